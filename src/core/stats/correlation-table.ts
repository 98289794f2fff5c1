import { discard } from '../buffers.ts';
import { dot } from './dense-sums.ts';
import { mean, pearson, withoutMissing } from './descriptive.ts';

/** A column less its mean, with 0 for a gap. Products of such columns need no test for gaps. */
interface Centred {
  readonly values: Float64Array;
  /** The rows without a value or, if those are the more, the rows with one. */
  readonly listed: Int32Array;
  readonly listsGaps: boolean;
  readonly isPresent: Uint8Array;
  readonly totals: Totals;
}

type Totals = [count: number, sum: number, squares: number];

function totalsAt({ values, isPresent }: Pick<Centred, 'values' | 'isPresent'>, rows: Int32Array): Totals {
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

/** Of one column's values in the rows where the other has one. */
function totalsBeside(own: Centred, other: Centred): Totals {
  const part = totalsAt(own, other.listed);
  return other.listsGaps ? (own.totals.map((total, at) => total - part[at]) as Totals) : part;
}

/** Pearson's r of each of these columns with each, over the rows in which both have a value. It keeps none of them. */
export function correlationTable(given: Iterable<Float64Array>): number[][] {
  const columns = Array.from(given, (column): Centred => {
    const rows = new Int32Array(column.length).map((_, row) => row);
    const values = new Float64Array(4 * Math.ceil(rows.length / 4));
    const present = withoutMissing(column, values);
    const [centre, listsGaps] = [mean(present), 2 * present.length > rows.length];
    const isPresent = new Uint8Array(rows.length);
    for (let row = 0; row < rows.length; row++) {
      isPresent[row] = +!Number.isNaN(column[row]);
      values[row] = isPresent[row] ? column[row] - centre : 0;
    }
    const listed = rows.filter((row) => isPresent[row] !== Number(listsGaps));
    return { values, isPresent, listed, listsGaps, totals: totalsAt({ values, isPresent }, rows) };
  });
  const lower = columns.map((own, a) =>
    columns.slice(0, a + 1).map((other) => {
      const [[pairs, ...x], [, ...y]] = [totalsBeside(own, other), totalsBeside(other, own)];
      return pearson(pairs, x, y, dot(own.values, other.values));
    }),
  );
  discard(...columns.map(({ values }) => values));
  return columns.map((_, a) => columns.map((_, b) => lower[Math.max(a, b)][Math.min(a, b)]));
}
