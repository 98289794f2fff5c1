// The numbers behind box plots.

import type { Matrix } from '../../model/columns.ts';
import { mean, quantileOfSorted, standardDeviation, withoutMissing } from '../../stats/descriptive.ts';

/** The 5th, 25th, 50th, 75th and 95th percentiles; NaN with no values. */
export type Box = readonly number[];

/** Reorders the values. */
export function boxOf(values: Float64Array): Box {
  const sorted = withoutMissing(values, values).sort();
  return [0.05, 0.25, 0.5, 0.75, 0.95].map((share) =>
    sorted.length > 0 ? quantileOfSorted(sorted, share) : NaN,
  );
}

/** The proteins' coefficients of variation among these columns, in percent. */
export function variationOf(matrix: Matrix, samples: readonly number[]): Box {
  const linear = new Float64Array(samples.length);
  return boxOf(
    Float64Array.from({ length: matrix.rows }, (_, row) => {
      for (let at = 0; at < samples.length; at++)
        linear[at] = Math.exp(Math.LN2 * matrix.values[row * matrix.columns + samples[at]]);
      const intensities = withoutMissing(linear, linear);
      return intensities.length > 1 ? (100 * standardDeviation(intensities)) / mean(intensities) : NaN;
    }),
  );
}
