// Which residues are more or less frequent around the changed sites than around all tested ones.

import { groupBy, range } from '../../common/collections.ts';
import { type Thresholds, direction } from '../model/calls.ts';
import { type Comparison, type Results, Status } from '../model/results.ts';
import { adjustBenjaminiHochberg } from '../stats/fdr.ts';
import { hypergeometricUpperTail } from '../stats/hypergeometric.ts';
import { middleOf } from './kinases/match.ts';

export const MOTIF_FLANK = 6;

export interface MotifResidue {
  /** From −MOTIF_FLANK to MOTIF_FLANK; the site is at 0. */
  readonly offset: number;
  readonly residue: string;
  /** Its share among the changed sites, less that among all tested sites. */
  readonly excess: number;
  readonly adjP: number;
}

export interface Motif {
  /** Distinct windows. */
  readonly changed: number;
  readonly tested: number;
  readonly residues: readonly MotifResidue[];
}

/** `sign` is 1 for the sites that are called up, and −1 for those called down. Each distinct window counts once. */
export function motifOf(
  { rows }: Results,
  comparison: Comparison,
  thresholds: Thresholds,
  sign: number,
): Motif {
  const [tested, changed] = [new Set<string>(), new Set<string>()];
  rows.sites?.byRow.forEach((site, row) => {
    const window = middleOf(site.window, MOTIF_FLANK);
    if (window === '' || (comparison.status[row] !== Status.tested && !comparison.detections.has(row)))
      return;
    tested.add(window);
    if (direction(comparison, row, thresholds) === sign) changed.add(window);
  });
  const found = range(2 * MOTIF_FLANK + 1).flatMap((at) => {
    const inChanged = groupBy(changed, (window) => window[at]);
    return [...groupBy(tested, (window) => window[at])]
      .filter(([residue]) => residue !== '_')
      .map(([residue, { length }]) => {
        const hits = inChanged.get(residue)?.length ?? 0;
        const tails = [
          hypergeometricUpperTail(hits, changed.size, tested.size, length),
          hypergeometricUpperTail(changed.size - hits, changed.size, tested.size, tested.size - length),
        ];
        const excess = hits / changed.size - length / tested.size;
        return { offset: at - MOTIF_FLANK, residue, excess, p: Math.min(1, 2 * Math.min(...tails)) };
      });
  });
  const adjP = adjustBenjaminiHochberg(found.map(({ p }) => p));
  const residues = changed.size > 0 ? found.map((entry, at) => ({ ...entry, adjP: adjP[at] })) : [];
  return { changed: changed.size, tested: tested.size, residues };
}
