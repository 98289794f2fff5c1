// Which rows inform the variance prior in an analysis of sites, or of the total proteome beside them.

import type { PriorChoice } from '../../../model/tests.ts';

/**
 * By default, sites that share all their values count once. Without precision weights the fit is the one that plain
 * `lmFit` and `eBayes` give for the tested rows, which is what site analyses are usually compared with.
 */
export function choosePrior(
  rows: number,
  firstTwin: Int32Array,
  isTested: (row: number) => boolean,
  weighsPrecision: boolean,
): PriorChoice {
  const informs = (row: number): boolean =>
    weighsPrecision ? (firstTwin.at(row) ?? row) === row : isTested(row);
  return { rows: Uint8Array.from({ length: rows }, (_, row) => +informs(row)), hasTrend: weighsPrecision };
}
