// The sums of a linear model over one large group of samples, with its own level and few terms. Long plain loops make them several times
// as fast as the sparse ones of linear-model.ts.

import { range } from '../collections.ts';

const LEAST_SAMPLES = 40;
const MOST_TERMS = 8;

function dot(a: Float64Array, b: Float64Array): number {
  let first = 0;
  let second = 0;
  let third = 0;
  let fourth = 0;
  for (let at = 0; at < a.length; at += 4) {
    first += a[at] * b[at];
    second += a[at + 1] * b[at + 1];
    third += a[at + 2] * b[at + 2];
    fourth += a[at + 3] * b[at + 3];
  }
  return first + second + (third + fourth);
}

export class DenseSums {
  /** All have a multiple of four samples. One that is missing has the weight 0. */
  private readonly terms: Float64Array[];
  private readonly weights: Float64Array;
  private readonly centred: Float64Array;
  private readonly scratch: Float64Array;
  private readonly means: Float64Array;

  /** For each sample, its terms that are not zero, as pairs of a column and a value. */
  constructor(
    private readonly samples: readonly number[],
    entries: readonly (readonly number[])[][],
    size: number,
  ) {
    const blank = (): Float64Array => new Float64Array(4 * Math.ceil(samples.length / 4));
    [this.weights, this.centred, this.scratch] = [blank(), blank(), blank()];
    this.terms = range(size).map(blank);
    this.means = new Float64Array(size);
    samples.forEach((sample, at) =>
      entries[sample].forEach(([column, value]) => (this.terms[column][at] = value)),
    );
  }

  static suits(samples: number, size: number): boolean {
    return samples >= LEAST_SAMPLES && size <= MOST_TERMS;
  }

  /** Adds to the centred normal equations and each term's plain sum of squares. Returns the degrees of freedom left. */
  accumulate(y: Float64Array, given: Float64Array, system: Float64Array, squares: Float64Array): number {
    const { samples, terms, weights, centred, scratch, means } = this;
    let present = 0;
    let total = 0;
    for (let at = 0; at < samples.length; at++) {
      const isMissing = Number.isNaN(y[samples[at]]);
      total += weights[at] = isMissing ? 0 : given[samples[at]];
      centred[at] = isMissing ? 0 : y[samples[at]];
      present += +!isMissing;
    }
    if (present < 2) {
      weights.fill(0);
      return 0;
    }
    const mean = dot(weights, centred) / total;
    for (let at = 0; at < samples.length; at++) centred[at] -= mean;
    const size = terms.length;
    terms.forEach((term, a) => {
      let sum = 0;
      for (let at = 0; at < samples.length; at++) sum += scratch[at] = weights[at] * term[at];
      means[a] = sum / total;
      system[a * (size + 1) + size] += dot(scratch, centred);
      for (let b = 0; b <= a; b++) {
        const product = dot(scratch, terms[b]);
        if (a === b) squares[a] += product;
        system[a * (size + 1) + b] = system[b * (size + 1) + a] += product - sum * means[b];
      }
    });
    return present - 1;
  }

  /** Of the values last accumulated, which it uses up. */
  residualSquares(solution: (column: number) => number): number {
    const { weights, centred, means } = this;
    let level = 0;
    this.terms.forEach((term, column) => {
      const slope = solution(column);
      if (slope === 0) return;
      level += slope * means[column];
      for (let at = 0; at < term.length; at++) centred[at] -= slope * term[at];
    });
    const shift = level;
    let sum = 0;
    for (let at = 0; at < weights.length; at++)
      sum += weights[at] * (centred[at] + shift) * (centred[at] + shift);
    return sum;
  }
}
