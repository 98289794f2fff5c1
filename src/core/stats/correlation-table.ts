// All pairwise correlations between columns with missing values, at one dot product for each pair.

import { dot } from './dense-sums.ts';
import { mean, pearson, withoutMissing } from './descriptive.ts';

/** A column less its mean, with 0 for a gap. Products of such columns need no test for gaps. */
export interface Centred {
  readonly values: Float64Array;
  /** The rows without a value if `listsGaps`, and otherwise those with one: whichever list is shorter. */
  readonly listed: Int32Array;
  readonly listsGaps: boolean;
  readonly isPresent: Uint8Array;
  readonly totals: Totals;
}

type Totals = [count: number, sum: number, squares: number];

function totalsAt({ values, isPresent }: Centred, rows: Int32Array): Totals {
  let count = 0;
  let sum = 0;
  let squares = 0;
  for (let at = 0; at < rows.length; at++) {
    const value = values[rows[at]];
    count += isPresent[rows[at]];
    sum += value;
    squares += value * value;
  }
  return [count, sum, squares];
}

/** The totals of `column` over the rows where `other` has a value. */
function totalsBeside(column: Centred, other: Centred): Totals {
  const part = totalsAt(column, other.listed);
  return other.listsGaps ? (column.totals.map((total, at) => total - part[at]) as Totals) : part;
}

/** Copies what it needs, so the caller may reuse the array. */
export function centredColumn(column: Float64Array): Centred {
  const { length } = column;
  const values = new Float64Array(4 * Math.ceil(length / 4));
  const present = withoutMissing(column, values);
  const [centre, listsGaps] = [mean(present), 2 * present.length > length];
  const isPresent = new Uint8Array(length);
  const listed = new Int32Array(listsGaps ? length - present.length : present.length);
  let sum = 0;
  for (let row = 0, count = 0; row < length; row++) {
    isPresent[row] = +!Number.isNaN(column[row]);
    sum += values[row] = isPresent[row] ? column[row] - centre : 0;
    if (isPresent[row] !== +listsGaps) listed[count++] = row;
  }
  return { values, isPresent, listed, listsGaps, totals: [present.length, sum, dot(values, values)] };
}

/** Pearson's r for each pair of columns, over the rows in which both have a value. */
export function correlationTable(columns: readonly Centred[]): number[][] {
  const lower = columns.map((column, a) =>
    columns.slice(0, a + 1).map((other) => {
      const [[pairs, ...x], [, ...y]] = [totalsBeside(column, other), totalsBeside(other, column)];
      return pearson(pairs, x, y, dot(column.values, other.values));
    }),
  );
  return columns.map((_, a) => columns.map((_, b) => lower[Math.max(a, b)][Math.min(a, b)]));
}
