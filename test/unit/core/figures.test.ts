import { expect, test } from 'vitest';
import { volcano } from '../../../src/figures/protein-scatters.ts';
import { labelFreeDesign } from '../../../tools/simulator/designs.ts';
import { simulatedEvidence } from '../../support/simulated.ts';
import { analyse } from '../../support/tables.ts';

test("the volcano's caption speaks of the line only if a protein reaches it", async () => {
  const cells = labelFreeDesign(['A', 'B'], 3);
  const { results } = await analyse(simulatedEvidence({ type: 'LF', assignments: cells }).text, cells);
  const captionAt = (p) =>
    volcano({ results, comparison: results.comparisons[0], thresholds: { p, log2fc: 0 } }).caption;
  expect(captionAt(0.05)).toContain('horizontal line have an adjusted p-value below 0.05.');
  expect(captionAt(1e-200)).toContain('None has an adjusted p-value below 1e-200.');
  expect(captionAt(1e-200)).not.toContain('horizontal line');
});
