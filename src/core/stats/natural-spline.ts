// Regression on a natural cubic spline (Hastie, Tibshirani and Friedman 2009, section 5.2.1).

import { range, unique } from '../../common/collections.ts';
import { quantileOfSorted } from './descriptive.ts';
import { pow } from './elementary.ts';
import { leastSquares } from './regression.ts';

export interface SplineFit {
  readonly at: (x: number) => number;
  readonly residualVariance: number;
}

/** Knots lie at evenly spaced quantiles of x, the outer two at its ends. With fewer than two, the fit is a constant. */
export function splineBasis(x: readonly number[], knotCount: number): ((value: number) => number)[] {
  if (knotCount < 2) return [() => 1];
  const sorted = Float64Array.from(x).sort();
  const knots = unique(range(knotCount).map((index) => quantileOfSorted(sorted, index / (knotCount - 1))));
  const [first, last] = [knots[0], knots[knots.length - 1]];
  const cube = (value: number, knot: number): number => pow(Math.max(0, value - knot), 3);
  const slope = (value: number, knot: number): number =>
    (cube(value, knot) - cube(value, last)) / (last - knot);
  const bends = knots
    .slice(0, -2)
    .map((knot) => (value: number) => slope(value, knot) - slope(value, knots[knots.length - 2]));
  return [() => 1, (value) => value - first, ...bends];
}

export function fitNaturalSpline(x: readonly number[], y: readonly number[], knotCount: number): SplineFit {
  const basis = splineBasis(x, knotCount);
  const { coefficients, residualVariance } = leastSquares(
    basis.map((term) => Float64Array.from(x, term)),
    y,
  );
  return {
    at: (value) => basis.reduce((sum, term, index) => sum + coefficients[index] * term(value), 0),
    residualVariance,
  };
}
