// Tests the difference of two independent estimates, each with its own standard error and degrees of freedom. The
// variances add up, and the degrees of freedom are Satterthwaite's (1946).

import tQuantile from '@stdlib/stats-base-dists-t-quantile';
import type { TTests } from '../model/tests.ts';
import { tTwoSided } from './distributions.ts';
import { adjustBenjaminiHochberg } from './fdr.ts';

/** Quantiles of t are slow, so those of the confidence intervals are taken at degrees of freedom rounded to this many digits. */
const DF_DIGITS = 3;

/** `partners` gives, for each row of `first`, the row of `second` that is subtracted from it, or −1. */
export function testDifferences(first: TTests, second: TTests, partners: Int32Array): TTests {
  const blank = (): Float64Array<ArrayBuffer> => new Float64Array(partners.length).fill(NaN);
  const [log2fc, margin, standardError, t, df, p] = [blank(), blank(), blank(), blank(), blank(), blank()];
  const criticalValues = new Map<string, number>();
  partners.forEach((partner, row) => {
    if (partner < 0) return;
    log2fc[row] = first.log2fc[row] - second.log2fc[partner];
    const [a, b] = [first.standardError[row] ** 2, second.standardError[partner] ** 2];
    if (Number.isNaN(log2fc[row] + a + b)) return;
    standardError[row] = Math.sqrt(a + b);
    df[row] = (a + b) ** 2 / (a ** 2 / first.df[row] + b ** 2 / second.df[partner]);
    t[row] = log2fc[row] / standardError[row];
    p[row] = tTwoSided(t[row], df[row]);
    const rounded = df[row].toPrecision(DF_DIGITS);
    const critical = criticalValues.get(rounded) ?? tQuantile(0.975, Number(rounded));
    criticalValues.set(rounded, critical);
    margin[row] = critical * standardError[row];
  });
  return { log2fc, margin, standardError, t, df, p, adjP: adjustBenjaminiHochberg(p) };
}
