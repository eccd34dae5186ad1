import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

// Tests import the build, as the pool's workers do, so it is left to Node.js to load. So are artefacts.
export default defineConfig({
  test: {
    include: ['tests/**/*.test.js'],
    exclude: ['tests/services/**', 'tests/long/**'],
    env: { TZ: 'UTC' },
    maxWorkers: Math.max(2, availableParallelism() - 1),
    testTimeout: 60_000,
    server: { deps: { external: [/\/dist\//, /millrace-test-/] } },
  },
});
