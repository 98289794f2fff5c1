// The sites of a comparison as independent observations, for the summaries that count them.

import type { Rows } from '../model/rows.ts';

/**
 * For each row that `isCounted`, the row that stands for its site: its multiplicity with the most values, which is a
 * choice that does not look at the result. For other rows it is −1.
 */
export function bestFormOfSites({ id, sites }: Rows, isCounted: (row: number) => boolean): Int32Array {
  const best = new Int32Array(id.length).fill(-1);
  if (!sites) return best;
  const { byRow, measuredIn } = sites;
  const isSameSite = (a: number, b: number): boolean =>
    id[a] === id[b] && byRow[a].name !== '' && byRow[a].name === byRow[b].name;
  // A site's multiplicities are neighbouring rows.
  for (let first = 0, end = 1; first < id.length; first = end++) {
    while (end < id.length && isSameSite(first, end)) end++;
    let chosen = -1;
    for (let row = first; row < end; row++)
      if (isCounted(row) && (chosen < 0 || measuredIn[row] > measuredIn[chosen])) chosen = row;
    for (let row = first; row < end; row++) if (isCounted(row)) best[row] = chosen;
  }
  return best;
}
