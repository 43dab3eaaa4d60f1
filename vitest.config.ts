import { defineConfig } from 'vitest/config';

const MINUTE = 60_000;

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    maxWorkers: '100%',
    globalSetup: ['test/support/build.ts'],
    // Tests compile and simulate hardware, which is slow on a small or busy machine.
    testTimeout: 10 * MINUTE,
    hookTimeout: 10 * MINUTE,
  },
});
