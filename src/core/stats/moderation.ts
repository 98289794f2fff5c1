// Empirical Bayes moderation of variances (Smyth 2004, section 6.2), with a prior that follows intensity
// or another covariate (Law et al. 2014).
// The constants are those under which the results equal limma 3.54's eBayes(trend = TRUE).

import digamma from '@stdlib/math-base-special-digamma';
import trigamma from '@stdlib/math-base-special-trigamma';
import { range, sumOf, unique } from '../../common/collections.ts';
import { mean, median } from './descriptive.ts';
import { exp, log } from './elementary.ts';
import { fitNaturalSpline } from './natural-spline.ts';

export interface Moderated {
  readonly priorDf: number;
  readonly priorVariances: readonly number[];
  readonly variances: readonly number[];
  /** The degrees of freedom of each protein's t, which cannot exceed those of all proteins together. */
  readonly totalDf: readonly number[];
}

/** A variance of zero has no logarithm, so none counts as less than this share of the median. */
export const SMALLEST_SHARE = 1e-5;
/** The trend gains a degree of freedom at each of these numbers of proteins. */
const TREND_STEPS = [3, 6, 30];

/** Trigamma falls monotonically, so bisection on the log scale finds its inverse to full precision. */
function inverseTrigamma(value: number): number {
  let [low, high] = [-40, 40];
  for (let step = 0; step < 64; step++) {
    const middle = (low + high) / 2;
    if (trigamma(exp(middle)) > value) low = middle;
    else high = middle;
  }
  return exp(low);
}

/** How far the expected log of a variance estimate with `df` degrees of freedom lies below the log of its mean. */
export const logBias = (df: number): number => log(df / 2) - digamma(df / 2);

function estimatePrior(
  variances: readonly number[],
  df: readonly number[],
  intensities: readonly number[],
): { df: number; at: (intensity: number) => number } {
  if (variances.length === 1) return { df: 0, at: () => variances[0] };
  const floor = SMALLEST_SHARE * (median(variances) || 1);
  const floored = variances.map((variance) => Math.max(variance, floor));
  const knots = Math.min(
    1 + TREND_STEPS.filter((step) => variances.length >= step).length,
    unique(intensities).length,
  );
  const trend = fitNaturalSpline(
    intensities,
    floored.map((variance, index) => log(variance) + logBias(df[index])),
    knots,
  );
  // What the log variances scatter beyond sampling error is the spread of the true variances.
  const excess = trend.residualVariance - mean(df.map((value) => trigamma(value / 2)));
  if (excess > 0) {
    const priorDf = 2 * inverseTrigamma(excess);
    const bias = logBias(priorDf);
    return { df: priorDf, at: (intensity) => exp(trend.at(intensity) - bias) };
  }
  const pooled = mean(floored);
  return { df: Infinity, at: (intensity) => (knots < 2 ? pooled : exp(trend.at(intensity))) };
}

/** At least one protein that informs the prior must have a residual degree of freedom. */
export function moderate(
  variances: readonly number[],
  df: readonly number[],
  intensities: readonly number[],
  informsPrior: (index: number) => boolean = () => true,
): Moderated {
  const informative = range(df.length).filter((index) => df[index] > 0 && informsPrior(index));
  const pick = (values: readonly number[]): number[] => informative.map((index) => values[index]);
  const prior = estimatePrior(pick(variances), pick(df), pick(intensities));
  const pooledDf = sumOf(pick(df));
  const priorVariances = intensities.map(prior.at);
  return {
    priorDf: prior.df,
    priorVariances,
    variances: df.map((residualDf, index) => {
      const expected = priorVariances[index];
      return prior.df === Infinity || residualDf === 0
        ? expected
        : (prior.df * expected + residualDf * variances[index]) / (prior.df + residualDf);
    }),
    totalDf: df.map((residualDf) => Math.min(residualDf + prior.df, pooledDf)),
  };
}
