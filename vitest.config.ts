import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

const QUICK = ['test/unit/**/*.test.ts', 'test/e2e/main-job.test.ts'];
/** Web Test Runner runs these. */
const COMPONENTS = 'test/unit/components/**';

export default defineConfig({
  assetsInclude: ['**/*.gz'],
  test: {
    projects: [
      { extends: true, test: { name: 'quick', include: QUICK, exclude: [COMPONENTS] } },
      // Whatever is not quick is slow, so that no file is left out.
      { extends: true, test: { name: 'slow', include: ['test/**/*.test.ts'], exclude: QUICK } },
    ],
    // Generous, so that a busy machine fails no test. Speed is the benchmarks' business.
    testTimeout: 300_000,
    hookTimeout: 120_000,
    expect: { poll: { timeout: 30_000 } },
    // Most tests wait for a browser, the command or R, so the main process needs no core to itself.
    maxWorkers: Math.min(4, availableParallelism()),
    reporters: ['verbose'],
  },
});
