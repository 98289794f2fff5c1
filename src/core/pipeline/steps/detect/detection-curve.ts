// How likely a protein is to be detected in a sample, given what the other replicates show of it (after Li and Smyth 2023).

import { groupBy, range, thinned } from '../../../../common/collections.ts';
import type { Matrix } from '../../../model/columns.ts';
import { quantileOfSorted, withoutMissing } from '../../../stats/descriptive.ts';
import { log } from '../../../stats/elementary.ts';
import { mapColumns } from '../../../stats/matrix.ts';
import { logistic, logisticRegression } from '../../../stats/regression.ts';
import type { ProteinValues } from '../collapse/index.ts';
import type { Grouping } from '../group/index.ts';

/** A sample's detection limit is taken to move with this quantile of its values. */
const LOW_QUANTILE = 0.1;
/** The curve learns from at most so many cells, and from fewer where each is predicted from many replicates. */
const MOST_CELLS = 30_000;
const MOST_STEPS = 600_000;
const LEAST_PROTEINS = 30;
const MOST_VALUES_FOR_LIMIT = 2000;
/** With fewer missing values than this the curve is flat, and with fewer detected ones there is no curve. */
const LEAST_CELLS = 10;

/** What a group of replicates shows of one protein. */
export interface ConditionSummary {
  /** The replicates in mixtures where the protein was seen, and those of them in which it was. */
  observable: number;
  seen: number;
  /** The number of measured values, their weighted mean and sum of squares, and their mean log technical variance. */
  count: number;
  mean: number;
  squares: number;
  logVariance: number;
  /** The sum of their weights. */
  weight: number;
  /** The mean detection limit of the observable replicates. */
  limit: number;
}

export interface DetectionCurve {
  summarise(row: number, samples: readonly number[]): ConditionSummary;
  /**
   * The probability of detection in a sample with this limit, if the protein is as abundant there as in the
   * summary.
   */
  probability(summary: ConditionSummary, limit: number): number;
}

/**
 * The predictors of the logistic regression: an intercept, the intensity above the limit, the technical variance,
 * and the log odds of detection in the other replicates.
 */
const terms = ({ mean, logVariance, seen, observable }: ConditionSummary, limit: number): number[] => [
  1,
  mean - limit,
  logVariance,
  log((seen + 0.5) / (observable - seen + 0.5)),
];

export function detectionCurve(
  { matrix, detected: seen, logVariances, gapSets }: ProteinValues,
  { samples, references }: Grouping,
  weights?: Matrix,
): DetectionCurve | undefined {
  const width = matrix.columns;
  const limitRows = thinned(range(matrix.rows), MOST_VALUES_FOR_LIMIT);
  const limits = mapColumns(matrix, limitRows, (column) =>
    quantileOfSorted(withoutMissing(column, column).sort(), LOW_QUANTILE),
  );
  const mixtureOf = gapSets ?? [...samples, ...references].map(({ mixture }) => mixture - 1);
  const mixtures = Math.max(...new Set(mixtureOf)) + 1;
  const isInMixture = new Uint8Array(matrix.rows * mixtures);
  for (let row = 0; row < matrix.rows; row++)
    for (let column = 0; column < width; column++)
      isInMixture[row * mixtures + mixtureOf[column]] |= seen[row * width + column];
  const isObservable = (row: number, sample: number): boolean =>
    isInMixture[row * mixtures + mixtureOf[sample]] === 1 && !Number.isNaN(limits[sample]);

  const summarise = (row: number, members: readonly number[]): ConditionSummary => {
    const { values } = matrix;
    let observable = 0;
    let seenIn = 0;
    let count = 0;
    let mean = 0;
    let squares = 0;
    let logVariance = 0;
    let weight = 0;
    let limit = 0;

    for (let at = 0; at < members.length; at++) {
      const sample = members[at];
      if (!isObservable(row, sample)) continue;
      const cell = row * width + sample;
      observable++;
      seenIn += seen[cell];
      limit += limits[sample];
      if (Number.isNaN(values[cell])) continue;
      const deviation = values[cell] - mean;
      const cellWeight = weights ? weights.values[cell] : 1;
      count++;
      mean += (deviation * cellWeight) / (weight += cellWeight);
      squares += cellWeight * deviation * (values[cell] - mean);
      logVariance += logVariances.values[logVariances.columns > 1 ? cell : row];
    }
    return {
      observable,
      seen: seenIn,
      count,
      mean,
      squares,
      logVariance: logVariance / count,
      weight,
      limit: limit / observable,
    };
  };

  // Each replicate is predicted from the others of its condition, so that no real change is taken for chance.
  const cells: { terms: number[]; isSeen: number }[] = [];
  const rows = thinned(
    range(matrix.rows),
    Math.max(LEAST_PROTEINS, Math.ceil(Math.min(MOST_CELLS, MOST_STEPS / samples.length) / samples.length)),
  );
  for (const members of groupBy(samples.keys(), (sample) => samples[sample].condition).values()) {
    for (const sample of members) {
      const others = members.filter((other) => other !== sample);
      for (const row of rows) {
        const summary = isObservable(row, sample) ? summarise(row, others) : undefined;
        if (summary?.count)
          cells.push({ terms: terms(summary, limits[sample]), isSeen: seen[row * width + sample] });
      }
    }
  }
  const gaps = cells.filter(({ isSeen }) => !isSeen).length;
  if (cells.length - gaps < LEAST_CELLS) return undefined;
  if (gaps < LEAST_CELLS) return { summarise, probability: () => 1 - (gaps + 1) / (cells.length + 2) };
  const coefficients = logisticRegression(
    cells[0].terms.map((_, term) => Float64Array.from(cells, (cell) => cell.terms[term])),
    Float64Array.from(cells, ({ isSeen }) => isSeen),
  );
  return {
    summarise,
    probability: (summary, limit) =>
      logistic(terms(summary, limit).reduce((sum, value, term) => sum + coefficients[term] * value, 0)),
  };
}
