// Wilcoxon's rank-sum test of a set against the rest, with the variance that correlation within the set gives it
// (Wu and Smyth 2012). It equals limma 3.54's cameraPR(use.ranks = TRUE).

import { tTwoSided } from './distributions.ts';
import { SET_CORRELATION } from './set-correlation.ts';

export interface Ranking {
  /** From 1. Ties have the mean of their ranks. */
  readonly ranks: Float64Array;
  /** The correction for ties, by which the variance is multiplied. */
  readonly tieFactor: number;
}

export function rank(values: readonly number[]): Ranking {
  const order = [...values.keys()].sort((a, b) => values[a] - values[b]);
  const { length } = order;
  const ranks = new Float64Array(length);
  let ties = 0;
  for (let first = 0, end = 1; first < length; first = end++) {
    while (end < length && values[order[end]] === values[order[first]]) end++;
    for (let at = first; at < end; at++) ranks[order[at]] = (first + 1 + end) / 2;
    ties += (end - first) ** 3 - (end - first);
  }
  return { ranks, tieFactor: 1 - ties / (length ** 3 - length) };
}

/** `shift` is how often a member outranks a non-member, from −1 for never to 1 for always. */
export function rankSumTest(
  { ranks, tieFactor }: Ranking,
  members: readonly number[],
): { shift: number; p: number } {
  const [inside, outside] = [members.length, ranks.length - members.length];
  const pairs = inside * outside;
  const excess = members.reduce((sum, member) => sum + ranks[member], 0) - (inside * (ranks.length + 1)) / 2;
  // The covariance of two member/non-member comparisons depends on what they share. The four terms are for both
  // genes, the member, the non-member, and neither.
  const arcsines =
    Math.asin(1) +
    (outside - 1) * Math.asin(0.5) +
    (inside - 1) * Math.asin((1 + SET_CORRELATION) / 2) +
    (inside - 1) * (outside - 1) * Math.asin(SET_CORRELATION / 2);
  const z = Math.max(0, Math.abs(excess) - 0.5) / Math.sqrt((pairs * arcsines * tieFactor) / (2 * Math.PI));
  return { shift: (2 * excess) / pairs, p: z > 0 ? tTwoSided(z, Infinity) : 1 };
}
