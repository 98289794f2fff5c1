// Regressions with many observations and a few terms.

import { exp } from './elementary.ts';

const COLLINEAR = 1e-7;

export function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let index = 0; index < a.length; index++) sum += a[index] * b[index];
  return sum;
}

export interface LeastSquares {
  /** 0 for a term that the earlier ones already span. */
  readonly coefficients: Float64Array;
  readonly residualVariance: number;
}

/** By Gram–Schmidt. Each of `terms` has a value for every observation, and is overwritten. */
export function leastSquares(terms: readonly Float64Array[], y: ArrayLike<number>): LeastSquares {
  const residuals = Float64Array.from(y);
  const coefficients = new Float64Array(terms.length);
  // Each orthogonal direction remembers which combination of the terms it is.
  const directions: { values: Float64Array; weights: Float64Array; squares: number }[] = [];
  const subtract = (from: Float64Array, share: number, values: Float64Array): void => {
    for (let at = 0; at < from.length; at++) from[at] -= share * values[at];
  };
  terms.forEach((values, index) => {
    const weights = new Float64Array(terms.length);
    weights[index] = 1;
    const before = dot(values, values);
    for (const direction of directions) {
      const share = dot(values, direction.values) / direction.squares;
      subtract(values, share, direction.values);
      subtract(weights, share, direction.weights);
    }
    const squares = dot(values, values);
    if (squares <= before * COLLINEAR ** 2) return;
    directions.push({ values, weights, squares });
    const effect = dot(residuals, values) / squares;
    subtract(residuals, effect, values);
    subtract(coefficients, -effect, weights);
  });
  return { coefficients, residualVariance: dot(residuals, residuals) / (y.length - directions.length) };
}

const NEWTON_STEPS = 8;

export const logistic = (x: number): number => 1 / (1 + exp(-x));

/** The coefficients of logit P(success), by reweighted least squares. Successes may be shares. */
export function logisticRegression(terms: readonly Float64Array[], successes: Float64Array): Float64Array {
  let coefficients: Float64Array = new Float64Array(terms.length);
  for (let step = 0; step < NEWTON_STEPS; step++) {
    const roots = new Float64Array(successes.length);
    const working = successes.map((success, at) => {
      let linear = 0;
      for (let term = 0; term < terms.length; term++) linear += coefficients[term] * terms[term][at];
      const p = logistic(linear);
      roots[at] = Math.sqrt(Math.max(p * (1 - p), 1e-9));
      return roots[at] * linear + (success - p) / roots[at];
    });
    ({ coefficients } = leastSquares(
      terms.map((values) => values.map((value, at) => value * roots[at])),
      working,
    ));
  }
  return coefficients;
}
