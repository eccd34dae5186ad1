import { defineConfig } from 'vitest/config';
import base from './vitest.config.js';

// What is too slow for `npm test`: tests/long/, and more rounds of the tests that take a number of them.
export default defineConfig({
  test: {
    ...base.test,
    include: ['tests/long/*.test.js', 'tests/storage/crash.test.js', 'tests/engine/random-queries.test.js'],
    exclude: [],
    env: { ...base.test.env, MILLRACE_KILLS: '20', SEEDS: '20' },
  },
});
