import { defineConfig } from 'vitest/config';

// Tests import the build, as the pool's workers do, so it is left to Node.js to load.
export default defineConfig({
  test: {
    include: ['tests/**/*.test.js'],
    env: { TZ: 'UTC' },
    testTimeout: 60_000,
    server: { deps: { external: [/\/dist\//] } },
  },
});
