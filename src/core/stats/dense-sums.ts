// A linear model's sums of products over one large group of samples, for designs with few terms. These long plain loops
// replace the sparse ones of linear-model.ts. With 2,000 samples and two covariates, they take the time from file to
// results from 7.6 s to 6.7 s (`npm run bench -- cohort`).

import { range } from '../../common/collections.ts';

const LEAST_SAMPLES = 12;
const MOST_TERMS = 8;
/** With a larger share of values missing, adding up the present ones is quicker than subtracting the others. */
const MOST_MISSING_SHARE = 0.3;

/** The length must be a multiple of four. */
export function dot(a: Float64Array, b: Float64Array): number {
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

function dotAt(a: Float64Array, b: Float64Array, places: Int32Array, count: number): number {
  let sum = 0;
  for (let at = 0; at < count; at++) sum += a[places[at]] * b[places[at]];
  return sum;
}

export class DenseSums {
  /** Arrays by sample are padded to a multiple of four, for `dot`. Missing values and padding have the weight 0. */
  private readonly terms: Float64Array[];
  private readonly weights: Float64Array;
  private readonly centred: Float64Array;
  private readonly scratch: Float64Array;
  private readonly ones: Float64Array;
  private readonly means: Float64Array;
  private readonly gaps: Int32Array;
  private readonly samples: Int32Array;
  /** `products[a][b]` is the sum over all samples of term a times term b. A last column holds the sum of term a. */
  private readonly products: Float64Array[];

  /** A sample's terms that are not zero are those from `starts[sample]` up to `starts[sample + 1]`. */
  constructor(
    samples: readonly number[],
    { starts, columns, values }: Record<'starts' | 'columns' | 'values', ArrayLike<number>>,
    size: number,
  ) {
    const blank = (): Float64Array => new Float64Array(4 * Math.ceil(samples.length / 4));
    [this.weights, this.centred, this.scratch] = [blank(), blank(), blank()];
    this.terms = range(size).map(blank);
    this.means = new Float64Array(size);
    samples.forEach((sample, at) => {
      for (let entry = starts[sample]; entry < starts[sample + 1]; entry++)
        this.terms[columns[entry]][at] = values[entry];
    });
    this.samples = Int32Array.from(samples);
    this.gaps = new Int32Array(samples.length);
    this.ones = blank().fill(1);
    this.products = this.terms.map((term) =>
      Float64Array.from([...this.terms, this.ones], (other) => dot(term, other)),
    );
  }

  static suits(samples: number, size: number): boolean {
    return samples >= LEAST_SAMPLES && size <= MOST_TERMS;
  }

  /**
   * Adds to the centred normal equations and each term's plain sum of squares. Returns the degrees of freedom left.
   * Without weights, all values count alike.
   */
  accumulate(
    y: Float64Array,
    given: Float64Array | undefined,
    system: Float64Array,
    squares: Float64Array,
  ): number {
    const { samples, terms, weights, centred, scratch, means, gaps, products } = this;
    let missing = 0;
    let total = 0;
    let sum = 0;
    for (let at = 0; at < samples.length; at++) {
      const value = y[samples[at]];
      if (Number.isNaN(value)) {
        weights[at] = 0;
        gaps[missing++] = at;
        continue;
      }
      const weight = given ? given[samples[at]] : 1;
      total += weights[at] = weight;
      sum += weight * (centred[at] = value);
    }
    if (samples.length - missing < 2) {
      weights.fill(0);
      return 0;
    }
    const mean = sum / total;
    for (let at = 0; at < samples.length; at++) centred[at] -= mean;
    for (let at = 0; at < missing; at++) centred[gaps[at]] = 0;
    const size = terms.length;
    // With few gaps it is quicker to subtract them from the sums over all samples. That loses no precision as long as
    // they make up less than half of each sum of squares.
    const subtracts =
      !given &&
      missing < MOST_MISSING_SHARE * samples.length &&
      terms.every((term, a) => 2 * dotAt(term, term, gaps, missing) <= products[a][a]);
    for (let a = 0; a < size; a++) {
      const term = terms[a];
      if (!subtracts) for (let at = 0; at < samples.length; at++) scratch[at] = weights[at] * term[at];
      const productWith = (b: number): number =>
        subtracts
          ? products[a][b] - dotAt(term, terms[b] ?? this.ones, gaps, missing)
          : dot(scratch, terms[b] ?? this.ones);
      const termSum = productWith(size);
      means[a] = termSum / total;
      system[a * (size + 1) + size] += dot(subtracts ? term : scratch, centred);
      for (let b = 0; b <= a; b++) {
        const product = productWith(b);
        if (a === b) squares[a] += product;
        system[a * (size + 1) + b] = system[b * (size + 1) + a] += product - termSum * means[b];
      }
    }
    return samples.length - missing - 1;
  }

  /** The residual sum of squares of the values last accumulated. It overwrites them, so call it once. */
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
