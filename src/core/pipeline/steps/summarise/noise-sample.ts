// The proteins from which each plex's noise curve is learned.

import type { RowIndex } from '../read/row-index.ts';
import type { FeatureTable } from './feature-table.ts';
import type { Gatherer } from './gather.ts';

/** The curve has twenty points, which this many values fix closely. */
const ENOUGH_CELLS = 20_000;
/** With many samples a few proteins have that many values, but do not span the intensities. */
const LEAST_PROTEINS = 50;
const STRIDE = 37;

/**
 * For each plex that is not `skipped`, copies of the feature tables of proteins spread over the whole list. Each
 * plex is sampled independently, so that its curve does not depend on the others.
 */
export function sampleTables(
  gatherer: Gatherer,
  { peptides }: RowIndex,
  skipped: readonly unknown[],
): FeatureTable[][] {
  const samples = skipped.map((isSkipped) => ({
    tables: [] as FeatureTable[],
    cells: 0,
    isFull: Boolean(isSkipped),
  }));
  let unfilled = samples.filter(({ isFull }) => !isFull).length;
  for (let first = 0; first < STRIDE; first++) {
    for (let row = first; row < peptides.length && unfilled > 0; row += STRIDE) {
      gatherer.gather(peptides[row]);
      for (const plex of gatherer.filled) {
        const [sample, table] = [samples[plex], gatherer.tables[plex]];
        if (sample.isFull || table.features < 2) continue;
        sample.cells += table.cells;
        sample.isFull = sample.tables.push(table.copy()) >= LEAST_PROTEINS && sample.cells >= ENOUGH_CELLS;
        if (sample.isFull) unfilled--;
      }
    }
  }
  return samples.map(({ tables }) => tables);
}
