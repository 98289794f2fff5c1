// Run order, loading, matching between runs and filters by group can make missing values follow the conditions.
// Relabelling the samples cannot reveal that, so these checks look for it among the unchanged proteins.

import { largest, sumOf } from '../../../../common/collections.ts';
import type { Matrix } from '../../../model/columns.ts';
import { countAtLeast } from '../../../stats/descriptive.ts';
import { meanOver } from '../../../stats/matrix.ts';
import type { DetectionCurve } from './detection-curve.ts';

export type Split = readonly [top: readonly number[], bottom: readonly number[]];

/** The share of unchanged proteins that counts as having lost features on one side. */
const LOPSIDED_SHARE = 0.03;
/** Proteins of like intensity are looked at in overlapping windows of this many. */
const WINDOW = 100;
const LEAST_Z = 2.5;

/**
 * A protein that lacks features on one side is less precise there. This is how many times more often that happens
 * to unchanged proteins under the real labels than under the others, and at least 1.
 */
export function excessOfGaps(
  logVariances: Matrix,
  unchanged: readonly number[],
  real: Split,
  others: readonly Split[],
): number {
  if (logVariances.columns === 1) return 1;
  const differences = ([top, bottom]: Split): number[] =>
    unchanged.map(
      (row) => Math.abs(meanOver(logVariances, row, top) - meanOver(logVariances, row, bottom)) || 0,
    );
  const byChance = Float64Array.from(others.flatMap(differences)).sort();
  // With a margin for rounding, where many differences are the same.
  const bound = byChance[Math.floor((1 - LOPSIDED_SHARE) * byChance.length)] + 1e-6;
  const count = differences(real).filter((difference) => difference >= bound).length;
  return Math.max(1, count / (1 + countAtLeast(byChance, bound) / others.length) || 1);
}

/**
 * The intensity on the `higher` side up to which the `lower` side has more missing values even among `controls`,
 * which are proteins that are not less abundant there. Below it, a missing value is no evidence of a change. It is
 * −Infinity if both sides were measured equally deeply.
 */
export function depthLimit(
  curve: DetectionCurve,
  controls: readonly number[],
  [higher, lower]: Split,
  others: readonly Split[],
): number {
  const lossOf = (row: number, [top, bottom]: Split): number => {
    const [above, below] = [curve.summarise(row, top), curve.summarise(row, bottom)];
    return above.seen / above.observable - below.seen / below.observable || 0;
  };
  const proteins = controls
    .map((row) => ({ row, level: curve.summarise(row, higher).mean, loss: lossOf(row, [higher, lower]) }))
    .sort((a, b) => b.level - a.level);
  for (let start = 0; start === 0 || start < proteins.length - WINDOW / 2; start += WINDOW / 2) {
    const window = proteins.slice(start, start + WINDOW);
    const loss = sumOf(window.map((protein) => protein.loss));
    if (loss <= LEAST_Z * Math.sqrt(sumOf(window.map((protein) => protein.loss ** 2)))) continue;
    // One poor run costs its side as much under any labels, and the relabellings allow for that.
    const byChance = largest(
      others.map((split) => Math.abs(sumOf(window.map(({ row }) => lossOf(row, split))))),
    );
    if (loss > byChance * (1 + 1e-9)) return window[0].level;
  }
  return -Infinity;
}
