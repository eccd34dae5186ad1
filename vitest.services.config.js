import { defineConfig } from 'vitest/config';
import base from './vitest.config.js';

// Each file starts the real server that it needs, and fails if that is not installed.
export default defineConfig({
  test: {
    ...base.test,
    include: ['tests/services/*.test.js'],
    exclude: [],
    testTimeout: 120_000,
    hookTimeout: 180_000,
  },
});
