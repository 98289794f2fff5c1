// What is known of each column of a table, and how columns' values compare.

import { range, unique } from '../../../common/collections.ts';
import { valuesOfFirstRows } from '../../input/table/column-values.ts';
import { kindOfCell } from '../../input/table/numbers.ts';
import type { TableStart } from '../../input/table/table.ts';
import { correlation, median, quantileOfSorted } from '../../stats/descriptive.ts';
import { wordsOf } from './names.ts';

export interface Profile {
  readonly column: number;
  readonly name: string;
  readonly words: string;
  /** The words above and below its name, in a header of several rows. */
  readonly tierWords: string;
  /** Its cells in the first rows, without the empty ones. */
  readonly texts: readonly string[];
  /** An empty column counts as numeric. */
  readonly isNumeric: boolean;
  readonly isEmpty: boolean;
  readonly hasText: boolean;
  readonly isWhole: boolean;
  /** Of evenly spread rows. Zero is NaN here, because it mostly stands for a missing value. */
  readonly sample: Float64Array;
  /** The median and the 98th percentile of its values' sizes. */
  readonly size: number;
  readonly top: number;
}

export function profilesOf(start: TableStart): Profile[] {
  const { header, firstRows, tiers = [] } = start;
  const values = start.values ?? valuesOfFirstRows(start);
  return header.names.map((name, column) => {
    const counted = values.get(column);
    const isNumeric = counted !== undefined && counted.numbers >= counted.texts;
    const sample = (counted?.sample ?? new Float64Array(0)).map((value) => value || NaN);
    const sizes = sample.filter(Boolean).map(Math.abs).sort();
    return {
      column,
      name,
      words: wordsOf(name),
      tierWords: wordsOf(tiers.map((row) => row[column] ?? '').join(' ')),
      texts: isNumeric
        ? []
        : firstRows.map((row) => row[column] ?? '').filter((cell) => kindOfCell(cell) !== 'missing'),
      isNumeric,
      isEmpty: counted?.numbers === 0 && counted.texts === 0,
      hasText: counted?.texts !== 0,
      isWhole: counted?.fractional === 0,
      sample,
      size: quantileOfSorted(sizes, 0.5),
      top: quantileOfSorted(sizes, 0.98),
    };
  });
}

/** Whole numbers that only ever rise, from the first row's 0 or 1. */
export function isRowNumber({ isWhole, sample }: Profile): boolean {
  return (
    isWhole &&
    sample.length > 2 &&
    !(sample[0] > 1) &&
    sample.every((value, at) => at === 0 || value > (sample[at - 1] || 0))
  );
}

function ranksOf(values: Float64Array): Float64Array {
  const order = range(values.length)
    .filter((row) => !Number.isNaN(values[row]))
    .sort((a, b) => values[a] - values[b]);
  const ranks = new Float64Array(values.length).fill(NaN);
  order.forEach(
    (row, rank) => (ranks[row] = values[row] === values[order[rank - 1]] ? ranks[order[rank - 1]] : rank),
  );
  return ranks;
}

const LEAST_ROWS_COMPARED = 30;

/**
 * Gives a column's rank correlation with the rows' medians over `samples`. Abundant proteins are abundant in every
 * sample, so a sample's is high, and that of a mass or a score is not. NaN if too few rows tell.
 */
export function agreementWith(samples: readonly Profile[]): (profile: Profile) => number {
  const typical = ranksOf(
    samples[0].sample.map((_, row) => median(samples.map(({ sample }) => sample[row]).filter(Boolean))),
  );
  return ({ sample }) => {
    const { r, pairs } = correlation(ranksOf(sample), typical);
    return pairs < LEAST_ROWS_COMPARED ? NaN : r;
  };
}

/** Whether two columns put the rows in one order, as a column does with its normalised or logarithmic copy. */
export function isCopy({ sample: first }: Profile, { sample: second }: Profile): boolean {
  const rows = range(first.length)
    .filter((row) => first[row] && second[row])
    .sort((a, b) => first[a] - first[b] || second[a] - second[b]);
  return (
    unique(rows.map((row) => second[row])).length >= 2 * LEAST_ROWS_COMPARED &&
    rows.every((row, at) => at === 0 || second[row] >= second[rows[at - 1]])
  );
}

/** Means are rounded, to about three digits at worst. */
const ROUNDING = 0.002;
const LEAST_ROWS_AVERAGED = 10;

/**
 * Whether a column lies between the others in nearly every row, as their mean or median does however it was rounded.
 * One more replicate would be the lowest or highest in 2 of n + 1 rows.
 */
export function liesBetween({ sample }: Profile, parts: readonly Profile[]): boolean {
  const rows = range(sample.length).flatMap((row) => {
    const values = parts.map((part) => part.sample[row]);
    const [low, high] = [Math.min(...values), Math.max(...values)];
    return low < high && sample[row] ? [sample[row] >= low && sample[row] <= high] : [];
  });
  const expected = (2 * rows.length) / (parts.length + 1);
  return expected >= LEAST_ROWS_AVERAGED / 2 && rows.filter((isBetween) => !isBetween).length < expected / 10;
}

const MOST_CATEGORIES = 5;

/** Whether a column has a few values many times over, as the number of a cluster or a data set does. */
export function isCategory({ sample }: Profile): boolean {
  const values = sample.filter(Boolean);
  return values.length >= 2 * LEAST_ROWS_COMPARED && new Set(values).size <= MOST_CATEGORIES;
}

/** Whether a column is the mean or the sum of these, in the rows where they all have values that differ. */
export function isMeanOrSum({ sample }: Profile, parts: readonly Profile[]): boolean {
  return [parts.length, 1].some((divisor) => {
    let telling = 0;
    for (let row = 0; row < sample.length; row++) {
      const values = parts.map((part) => part.sample[row]);
      const expected = values.reduce((sum, value) => sum + value) / divisor;
      if (Number.isNaN(expected + sample[row])) continue;
      const tolerance = Math.max(ROUNDING * Math.abs(expected), Number.isInteger(sample[row]) ? 0.5 : 0.005);
      if (Math.abs(sample[row] - expected) > tolerance) return false;
      if (Math.max(...values) - Math.min(...values) > 10 * tolerance) telling++;
    }
    return telling >= LEAST_ROWS_AVERAGED;
  });
}
