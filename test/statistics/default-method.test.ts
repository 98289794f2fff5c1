// The default method's false calls, on simulated data and on a real spike-in.

import { describe, expect, test } from 'vitest';
import { TRUTH_DATASETS, scoreDataset } from '../../bench/real-truth.ts';
import { presetSettings } from '../../src/core/model/settings.ts';
import { depthNotes } from '../../src/core/output/absence-notes.ts';
import { analyse, byDetection } from '../support/noisy-peptides.ts';

describe('the detection test', () => {
  test.each([
    ['nothing differs', 3, 18],
    ['one condition of three replicates was measured less deeply', 3, 20.5],
    ['one condition of six replicates was measured less deeply', 6, 21],
  ])('calls next to nothing where %s', async (_, replicates, inB) => {
    const limit = ({ condition }) => (condition === 'B' ? inB : 18);
    const runs = await Promise.all([1, 2, 3, 4, 5].map((seed) => analyse({ seed, limit, replicates })));
    const rows = runs.flatMap((run) => run.rows);
    expect(rows.filter(({ status }) => /^only in|replicates/.test(status)).length).toBeGreaterThan(200);
    expect(
      runs.every(({ results }) => /more gaps in B/.test(depthNotes(results, results.comparisons[0]).join())),
    ).toBe(inB > 18);
    expect(byDetection(rows).length).toBeLessThanOrEqual(3);
  });
});

describe.skipIf(TRUTH_DATASETS.length === 0)('on a real spike-in', () => {
  test("the limma preset makes the first release's calls, and the default more true and fewer false ones", async () => {
    const [plain, present] = await scoreDataset('lfqbench-spectronaut', [
      presetSettings('limma'),
      presetSettings('default'),
    ]);
    expect(plain).toMatchObject({ changed: 374, true: 297, false: 35 });
    expect(present.true).toBeGreaterThan(plain.true);
    expect(present.false).toBeLessThan(plain.false / 2);
  });
});
