// The cross-talk guard, which is this project's own rule.
//
// When much of a sample changes, unchanged proteins shift a little, alike in every replicate, so that no test on
// replicates can see it. The guard asks that a fold change also stand out from a shift of that size.

import type { Guard, TTests } from '../model/tests.ts';
import { tTwoSided } from './distributions.ts';
import { adjustBenjaminiHochberg } from './fdr.ts';

/** The shift, as a share of the root mean square of the changes. */
const LEAK = 0.2;
/** In log2 units. A few huge changes leak no more than large ones. */
const LARGEST_CHANGE = 3;
/** Fixed, so that the guard does not depend on the user's threshold. */
const CALLED_BELOW = 0.05;

/**
 * A protein's shift has a part that its peptides share, and an equal part for each peptide, which averages out over
 * them.
 */
export const shiftOfProtein = (shift: number, peptides: number): number =>
  shift * Math.sqrt(1 + 1 / Math.max(1, peptides));

/** `peptidesOf` is infinite where the file gives no counts. For a trend, the slope's change over `span` is what is capped. */
export function guardAgainstCrossTalk(
  { log2fc, standardError, p, adjP }: TTests,
  peptidesOf: (row: number) => number,
  span = 1,
): Guard {
  let [squares, count] = [0, 0];
  p.forEach((value, row) => {
    if (Number.isNaN(value)) return;
    count++;
    if (adjP[row] < CALLED_BELOW) squares += Math.min(log2fc[row] ** 2, (LARGEST_CHANGE / span) ** 2);
  });
  const shift = LEAK * Math.sqrt(squares / count || 0);
  // The normal tail is never above the t's, so with no shift there is nothing to add.
  if (shift === 0) return { shift, adjP };
  const guarded = p.map((value, row) =>
    Number.isNaN(value)
      ? NaN
      : Math.max(
          value,
          tTwoSided(
            log2fc[row] / Math.sqrt(standardError[row] ** 2 + shiftOfProtein(shift, peptidesOf(row)) ** 2),
            Infinity,
          ),
        ),
  );
  return { shift, adjP: adjustBenjaminiHochberg(guarded) };
}
