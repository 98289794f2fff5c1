import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/{core,state,cli,e2e}/**/*.test.ts'],
    // Generous, so that a busy machine fails no test. Speed is the benchmarks' business.
    testTimeout: 300_000,
    hookTimeout: 120_000,
    expect: { poll: { timeout: 30_000 } },
    reporters: ['verbose'],
  },
});
