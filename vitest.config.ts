import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  assetsInclude: ['**/*.gz'],
  test: {
    include: ['test/{core,state,cli,e2e}/**/*.test.ts'],
    // Generous, so that a busy machine fails no test. Speed is the benchmarks' business.
    testTimeout: 300_000,
    hookTimeout: 120_000,
    expect: { poll: { timeout: 30_000 } },
    // Most tests wait for a browser, the command or R, so the main process needs no core to itself.
    maxWorkers: Math.min(4, availableParallelism()),
    reporters: ['verbose'],
  },
});
