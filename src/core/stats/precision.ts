// Turns each value's technical variance into limma's weights and the covariate of its variance prior
// (after Law et al. 2014 and Zhu et al. 2020).

import { range } from '../../common/collections.ts';
import type { Matrix } from '../model/columns.ts';
import { median } from './descriptive.ts';
import type { DesignMatrix } from './design-matrix.ts';
import { exp, log } from './elementary.ts';
import { LinearModel } from './linear-model.ts';
import { emptyMatrix, rowMean, rowOf } from './matrix.ts';
import { SMALLEST_SHARE, logBias } from './moderation.ts';
import { splineBasis } from './natural-spline.ts';
import { leastSquares } from './regression.ts';

/** The regression has five terms. With fewer proteins, the test is the unweighted one. */
const LEAST_PROTEINS = 50;
const INTENSITY_KNOTS = 4;

export interface PrecisionRequest {
  readonly matrix: Matrix;
  /** Like the matrix; NaN where a value has none. For the trend alone, one column may stand for all. */
  readonly logVariances: Matrix;
  readonly design: DesignMatrix;
}

/** The residual variance of one protein, with its degrees of freedom and mean intensity. */
export interface Residual {
  readonly row: number;
  readonly variance: number;
  readonly df: number;
  readonly intensity: number;
}

export interface VarianceTrend {
  /** Of the log residual variance on the log technical variance. */
  readonly slope: number;
  /** By row: the fitted log residual variance. */
  readonly expected: Float64Array<ArrayBuffer>;
}

export function varianceTrend(
  { matrix, logVariances, design }: PrecisionRequest,
  weights?: Matrix,
): VarianceTrend | undefined {
  const model = new LinearModel(design);
  const residuals = range(matrix.rows).flatMap((row) => {
    const intensity = rowMean(matrix, row);
    if (Number.isNaN(intensity)) return [];
    model.fit(rowOf(matrix, row), weights && rowOf(weights, row));
    return { row, intensity, df: model.residualDf, variance: model.residualSquares / model.residualDf };
  });
  return trendOfResiduals(residuals, logVariances);
}

/** Regresses the proteins' log residual variances on a spline of their intensity and their mean log technical variance. */
export function trendOfResiduals(
  proteins: readonly Residual[],
  logVariances: Matrix,
): VarianceTrend | undefined {
  const technical = Float64Array.from(range(logVariances.rows), (row) => rowMean(logVariances, row) || 0);
  const informative = proteins.filter(({ df }) => df > 0);
  if (informative.length < LEAST_PROTEINS) return undefined;
  const intensities = proteins.map(({ intensity }) => intensity);
  const terms = [
    ...splineBasis(intensities, INTENSITY_KNOTS).map((term) => (fit: Residual) => term(fit.intensity)),
    ({ row }: Residual) => technical[row],
  ];
  const floor = SMALLEST_SHARE * (median(informative.map(({ variance }) => variance)) || 1);
  const { coefficients } = leastSquares(
    terms.map((term) => Float64Array.from(informative, term)),
    informative.map(({ variance, df }) => log(Math.max(variance, floor)) + logBias(df)),
  );
  const expected = new Float64Array(logVariances.rows).fill(NaN);
  for (const protein of proteins)
    expected[protein.row] = terms.reduce((sum, term, at) => sum + coefficients[at] * term(protein), 0);
  return { slope: coefficients[terms.length - 1], expected };
}

/**
 * A value's variance is partly biological, so it grows with a power of the technical one, between 0 and 1. That power
 * is learned across proteins and applied within each. A row's weights have a geometric mean of 1.
 */
export function precisionWeights(request: PrecisionRequest): Matrix | undefined {
  const trend = varianceTrend(request);
  if (!trend) return undefined;
  const { logVariances } = request;
  const power = Math.min(1, Math.max(0, trend.slope));
  const weights = emptyMatrix(logVariances.rows, logVariances.columns);
  for (let row = 0; row < weights.rows; row++) {
    const usual = rowMean(logVariances, row);
    for (let cell = row * weights.columns; cell < (row + 1) * weights.columns; cell++)
      weights.values[cell] = exp(power * (usual - logVariances.values[cell])) || 1;
  }
  return weights;
}

/** Whether, within each protein, all values have the same technical variance. */
export function areEquallyPrecise({ rows, columns, values }: Matrix): boolean {
  for (let row = 0; row < rows; row++) {
    let known = NaN;
    for (let cell = row * columns; cell < (row + 1) * columns; cell++) {
      if (Math.abs(values[cell] - known) > 0) return false;
      if (Number.isNaN(known)) known = values[cell];
    }
  }
  return true;
}
