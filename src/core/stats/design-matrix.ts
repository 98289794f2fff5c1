// What the statistics are given: a design matrix, and contrasts of its coefficients.

import { range } from '../../common/collections.ts';
import type { Matrix } from '../model/columns.ts';

export interface DesignMatrix {
  /** Samples × coefficients. It needs no intercept, and need not have full rank. */
  readonly matrix: Matrix;
  /** The F-test is of the coefficients from this one on. Those before it are only adjusted for. */
  readonly firstTested: number;
  /** Further factors, each as every sample's level. They are adjusted for, and have no coefficients to contrast. */
  readonly blocks: readonly (readonly number[])[];
  /** Set if the samples' common level is left to the coefficients, which then are means. It needs no blocks. */
  readonly keepsLevel?: boolean;
  /** A factor that has no effects. Instead, the samples of each level are correlated. */
  readonly correlated?: { readonly levels: readonly number[]; readonly correlation: number };
}

/** A weighted sum of coefficients, without those whose weight is zero. */
export type Contrast = readonly { readonly coefficient: number; readonly weight: number }[];

export interface Pair {
  readonly numerator: number;
  readonly denominator: number;
}

/** Each later one against each earlier one. */
export function allPairs(count: number): Pair[] {
  return range(count).flatMap((denominator) =>
    range(count)
      .slice(denominator + 1)
      .map((numerator) => ({ numerator, denominator })),
  );
}

export function difference({ numerator, denominator }: Pair, firstCoefficient = 0): Contrast {
  return [
    { coefficient: firstCoefficient + numerator, weight: 1 },
    { coefficient: firstCoefficient + denominator, weight: -1 },
  ];
}
