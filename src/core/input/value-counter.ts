// Counts each raw file's values by size, from which `guessScale` tells logarithms from intensities.

import { LIMITS } from '../../common/limits.ts';
import { COUNTS_PER_RAW_FILE, Count, LARGEST_LOGARITHM, Noise, type ValueTally } from '../guess/scale.ts';
import { median } from '../stats/descriptive.ts';

/** How far the mean and variance of a row of z-scores may be from 0 and 1, after rounding. */
const TOLERANCE = 0.02;
/** A row's noise is measured in so many of its first samples. */
const NOISE_SAMPLES = 10;

export class ValueCounter {
  private readonly counts = new Float64Array(LIMITS.rawFiles * COUNTS_PER_RAW_FILE);
  private readonly noise = Object.keys(Noise).map(() => 0);
  private standardisedRows = 0;
  private rowsWithZeros = 0;
  private rowsOfShares = 0;

  add(rawFile: number, value: number): void {
    const { counts } = this;
    const at = rawFile * COUNTS_PER_RAW_FILE;
    if (Math.abs(value) > LARGEST_LOGARITHM) counts[at + Count.large]++;
    else if (value === 0) counts[at + Count.zero]++;
    else if (!Number.isNaN(value)) {
      counts[at + Count.small]++;
      if (value < 0) {
        counts[at + Count.negative]++;
        counts[at + Count.negativeSquares] += value * value;
      }
      if (value !== Math.trunc(value)) counts[at + Count.fractional]++;
      counts[at + Count.sum] += value;
      counts[at + Count.squares] += value * value;
    }
  }

  /** Notes whether a row has many zeros, is percentages, or is z-scores by either kind of standard deviation. */
  addRow(values: Float64Array): void {
    let count = 0;
    let zeros = 0;
    let sum = 0;
    let squares = 0;
    for (let at = 0; at < values.length; at++) {
      const value = values[at];
      if (Math.abs(value) > 100) return;
      if (Number.isNaN(value)) continue;
      count++;
      if (value === 0) zeros++;
      sum += value;
      squares += value * value;
    }
    this.addNoise(values.subarray(0, NOISE_SAMPLES).filter(Boolean));
    if (zeros > Math.max(2, count / 10)) this.rowsWithZeros++;
    if (Math.abs(sum - 100) < 0.5) this.rowsOfShares++;
    const hasUnitVariance = squares > (count - 1) * (1 - TOLERANCE) && squares < count * (1 + TOLERANCE);
    if (count > 2 && Math.abs(sum) < TOLERANCE * count && hasUnitVariance) this.standardisedRows++;
  }

  /** Neighbouring columns are mostly replicates, so their median difference is noise, even where conditions differ. */
  private addNoise(values: Float64Array): void {
    if (values.length < 3 || values.some((value) => value < 0)) return;
    const x = Math.log(median(values));
    const y = Math.log(median(values.subarray(1).map((value, at) => Math.abs(value - values[at]))));
    if (y > -Infinity) [1, x, y, x * x, x * y, y * y].forEach((term, at) => (this.noise[at] += term));
  }

  tally(rawFiles: readonly string[]): ValueTally {
    const size = COUNTS_PER_RAW_FILE;
    return {
      byRawFile: rawFiles.map((name, at) => [name, [...this.counts.subarray(at * size, (at + 1) * size)]]),
      standardisedRows: this.standardisedRows,
      rowsWithZeros: this.rowsWithZeros,
      rowsOfShares: this.rowsOfShares,
      noise: this.noise,
    };
  }
}
