// Weighted least squares, one protein at a time, on the samples that the protein has.
//
// The block with the most levels is removed by centring within its levels (Frisch–Waugh–Lovell), which leaves a
// small system however many levels there are. Sweeping it (Goodnight 1979) gives a generalised inverse, and with
// it the exact variance of every contrast that the present samples can estimate.
//
// Where samples are correlated within a factor, generalised least squares is the same centring, within that factor's
// levels and only in part.

import { Numbering, groupsOf, range } from '../../common/collections.ts';
import { DenseSums } from './dense-sums.ts';
import type { Contrast, DesignMatrix } from './design-matrix.ts';
import { log } from './elementary.ts';

/** As a share of a column's sum of squares, a pivot is either rounding noise or far above this. */
const ALIASED = 1e-10;

function renumbered(levels: readonly number[]): { levels: number[]; count: number } {
  const numbering = new Numbering<number>();
  return { levels: levels.map((level) => numbering.of(level)), count: numbering.keys.length };
}

export class LinearModel {
  residualDf = 0;
  residualSquares = 0;
  /** What the tested coefficients explain beyond the others and the blocks: the numerator of F. */
  testedDf = 0;
  testedSquares = 0;
  /** Of the design on the present samples, without the absorbed block. */
  rank = 0;
  /** May be changed between fits, if the design has one. */
  correlation: number | undefined;

  private logDeterminant = 0;
  /** The samples of each level of the absorbed or correlated block. */
  private readonly groups: number[][];
  /** A sample's entries are those from `starts[sample]` up to `starts[sample + 1]`. */
  private readonly starts: Int32Array;
  private readonly entryColumns: Int32Array;
  private readonly entryValues: Float64Array;
  /** The system's columns are the levels of the further blocks, then the coefficients. */
  private readonly firstCoefficient: number;
  private readonly firstTested: number;
  private readonly size: number;
  /** The normal equations, with the response as the last column. */
  private readonly system: Float64Array;
  private readonly isSwept: Uint8Array;
  private readonly squares: Float64Array;
  private readonly sums: Float64Array;
  private readonly touched: Int32Array;
  private readonly isTouched: Uint8Array;
  private readonly equalWeights: Float64Array;
  /** By group. */
  private readonly dense: readonly (DenseSums | undefined)[];
  private weights: Float64Array;
  /** What each value counts for in its group's mean. */
  private shares: Float64Array;

  constructor({ matrix, firstTested, blocks, correlated, keepsLevel }: DesignMatrix) {
    const fixed = blocks.map(renumbered).sort((a, b) => b.count - a.count);
    const [absorbed, ...rest] = correlated ? [renumbered(correlated.levels), ...fixed] : fixed;
    // A block whose samples correlate at 0 is not centred at all.
    this.correlation = correlated?.correlation ?? (keepsLevel ? 0 : undefined);
    this.groups = groupsOf(range(matrix.rows), (sample) => absorbed?.levels[sample] ?? 0);
    const further = rest.filter(
      ({ levels }) =>
        correlated ||
        this.groups.some((group) => group.some((sample) => levels[sample] !== levels[group[0]])),
    );
    const offsets = further.reduce((sums, { count }) => [...sums, sums[sums.length - 1] + count], [0]);
    this.firstCoefficient = offsets[further.length];
    this.firstTested = this.firstCoefficient + firstTested;
    this.size = this.firstCoefficient + matrix.columns;
    const [columns, values]: number[][] = [[], []];
    this.starts = new Int32Array(matrix.rows + 1);
    for (let sample = 0; sample < matrix.rows; sample++) {
      for (let block = 0; block < further.length; block++) {
        columns.push(offsets[block] + further[block].levels[sample]);
        values.push(1);
      }
      for (let at = 0; at < matrix.columns; at++) {
        const value = matrix.values[sample * matrix.columns + at];
        if (value === 0) continue;
        columns.push(this.firstCoefficient + at);
        values.push(value);
      }
      this.starts[sample + 1] = columns.length;
    }
    this.entryColumns = new Int32Array(columns);
    this.entryValues = new Float64Array(values);
    this.system = new Float64Array(this.size * (this.size + 1));
    this.isSwept = new Uint8Array(this.size);
    this.squares = new Float64Array(this.size);
    this.sums = new Float64Array(this.size);
    this.touched = new Int32Array(this.size);
    this.isTouched = new Uint8Array(this.size);
    this.weights = this.shares = this.equalWeights = new Float64Array(matrix.rows).fill(1);
    this.dense = this.groups.map((group) =>
      this.correlation === undefined && DenseSums.suits(group.length, this.size)
        ? new DenseSums(group, { starts: this.starts, columns, values }, this.size)
        : undefined,
    );
  }

  /** `y` has a value or NaN for each sample. A value's variance is the residual variance over its weight. */
  fit(y: Float64Array, weights = this.equalWeights): this {
    const { system, size, isSwept, squares } = this;
    this.weights = weights;
    this.shares = this.correlation === undefined ? weights : weights.map(Math.sqrt);
    this.rank = this.logDeterminant = 0;
    system.fill(0);
    squares.fill(0);
    this.residualDf = this.testedDf = this.testedSquares = this.residualSquares = 0;
    const { groups, dense } = this;
    for (let at = 0; at < groups.length; at++) {
      const sums = dense[at];
      if (sums)
        this.residualDf += sums.accumulate(
          y,
          weights === this.equalWeights ? undefined : weights,
          system,
          squares,
        );
      else this.accumulate(y, groups[at]);
    }
    for (let column = 0; column < size; column++) {
      const pivot = system[column * (size + 1) + column];
      isSwept[column] = pivot > ALIASED * squares[column] ? 1 : 0;
      if (!isSwept[column]) continue;
      this.residualDf--;
      this.rank++;
      if (this.correlation !== undefined) this.logDeterminant += log(pivot);
      if (column >= this.firstTested) {
        this.testedDf++;
        this.testedSquares += system[column * (size + 1) + size] ** 2 / pivot;
      }
      this.sweep(column, pivot);
    }
    // From the residuals themselves: subtracting sums of squares would lose small sums to cancellation.
    for (let at = 0; at < groups.length; at++)
      this.residualSquares +=
        dense[at]?.residualSquares((column) => this.solution(column)) ?? this.groupSquares(y, groups[at]);
    this.residualSquares /= this.scale;
    this.testedSquares /= this.scale;
    return this;
  }

  /** Of the correlation, in the fit just made, but for a constant. */
  restrictedLogLikelihood(): number {
    const { residualDf, residualSquares, logDeterminant, scale } = this;
    return -(residualDf * log(residualSquares * scale) + logDeterminant) / 2;
  }

  /** Meaningful only where `unscaledVariance` is not NaN. */
  estimate(contrast: Contrast): number {
    let sum = 0;
    for (const { coefficient, weight } of contrast)
      sum += weight * this.solution(this.firstCoefficient + coefficient);
    return sum;
  }

  /** The variance of `estimate` in units of the residual variance; NaN if the present samples cannot estimate it. */
  unscaledVariance(contrast: Contrast): number {
    const { system, size, isSwept, firstCoefficient } = this;
    // Each unswept column stands for a direction in which the coefficients are free; the contrast must not depend on it.
    for (let column = 0; column < size; column++) {
      if (isSwept[column]) continue;
      let slope = 0;
      for (const { coefficient, weight } of contrast) {
        const row = firstCoefficient + coefficient;
        slope += weight * (isSwept[row] ? -system[row * (size + 1) + column] : row === column ? 1 : 0);
      }
      if (Math.abs(slope) > 1e-6) return NaN;
    }
    let variance = 0;
    for (const a of contrast) {
      for (const b of contrast) {
        const row = firstCoefficient + a.coefficient;
        const column = firstCoefficient + b.coefficient;
        if (isSwept[row] && isSwept[column])
          variance += a.weight * b.weight * system[row * (size + 1) + column];
      }
    }
    return variance * this.scale;
  }

  /** Subtracts the blocks' effects and the first coefficients' from the `y` just fitted, and keeps its mean. For figures only. */
  removeBlocks(y: Float64Array, coefficients = 0): void {
    let removed = 0;
    let present = 0;
    for (const group of this.groups) {
      const level = this.correlation === undefined ? this.groupLevel(y, group) : 0;
      for (const sample of group) {
        if (Number.isNaN(y[sample])) continue;
        const effect = level + this.predicted(sample, this.firstCoefficient + coefficients);
        y[sample] -= effect;
        removed += effect;
        present++;
      }
    }
    for (let sample = 0; sample < y.length; sample++) y[sample] += removed / present;
  }

  /** The system leaves out this common factor of the variances: the part that the samples of a group do not share. */
  private get scale(): number {
    return 1 - (this.correlation ?? 0);
  }

  /** How much of the square of a correlated group's sum its samples have in common. */
  private sharedPart(present: number): number {
    const { correlation = 0 } = this;
    return correlation / (1 + (present - 1) * correlation);
  }

  private groupSquares(y: Float64Array, group: readonly number[]): number {
    const level = this.correlation === undefined ? this.groupLevel(y, group) : 0;
    let squares = 0;
    let sum = 0;
    let present = 0;
    for (const sample of group) {
      if (Number.isNaN(y[sample])) continue;
      const residual = y[sample] - this.predicted(sample) - level;
      squares += this.weights[sample] * residual ** 2;
      sum += this.shares[sample] * residual;
      present++;
    }
    return squares - this.sharedPart(present) * sum ** 2;
  }

  private solution(column: number): number {
    return this.isSwept[column] ? this.system[column * (this.size + 1) + this.size] : 0;
  }

  /** From the system's columns before `end`. */
  private predicted(sample: number, end = this.size): number {
    const { starts, entryColumns, entryValues } = this;
    let sum = 0;
    for (let entry = starts[sample]; entry < starts[sample + 1] && entryColumns[entry] < end; entry++)
      sum += entryValues[entry] * this.solution(entryColumns[entry]);
    return sum;
  }

  private groupLevel(y: Float64Array, group: readonly number[]): number {
    let sum = 0;
    let total = 0;
    for (const sample of group) {
      if (Number.isNaN(y[sample])) continue;
      sum += this.weights[sample] * (y[sample] - this.predicted(sample));
      total += this.weights[sample];
    }
    return sum / total;
  }

  private accumulate(y: Float64Array, group: readonly number[]): void {
    const { system, size, starts, entryColumns, entryValues, weights, shares, sums, touched, isTouched } =
      this;
    let sum = 0;
    let total = 0;
    let present = 0;
    for (const sample of group) {
      if (Number.isNaN(y[sample])) continue;
      sum += shares[sample] * y[sample];
      total += shares[sample];
      present++;
    }
    const isAbsorbed = this.correlation === undefined;
    if (present < (isAbsorbed ? 2 : 1)) return;
    this.residualDf += isAbsorbed ? present - 1 : present;
    const part = isAbsorbed ? 1 / total : this.sharedPart(present);
    if (!isAbsorbed) this.logDeterminant -= log(1 - present * part);
    let touchedCount = 0;
    for (const sample of group) {
      if (Number.isNaN(y[sample])) continue;
      for (let entry = starts[sample]; entry < starts[sample + 1]; entry++) {
        const column = entryColumns[entry];
        const weighted = weights[sample] * entryValues[entry];
        if (!isTouched[column]) touched[touchedCount++] = column;
        isTouched[column] = 1;
        sums[column] += shares[sample] * entryValues[entry];
        this.squares[column] += weighted * entryValues[entry];
        const row = column * (size + 1);
        system[row + size] += weighted * (y[sample] - (sum * part * shares[sample]) / weights[sample]);
        for (let other = starts[sample]; other < starts[sample + 1]; other++)
          system[row + entryColumns[other]] += weighted * entryValues[other];
      }
    }
    for (let a = 0; a < touchedCount; a++) {
      for (let b = 0; b < touchedCount; b++)
        system[touched[a] * (size + 1) + touched[b]] -= sums[touched[a]] * sums[touched[b]] * part;
    }
    for (let a = 0; a < touchedCount; a++) sums[touched[a]] = isTouched[touched[a]] = 0;
  }

  private sweep(pivotColumn: number, pivot: number): void {
    const { system, size } = this;
    const pivotRow = pivotColumn * (size + 1);
    for (let column = 0; column <= size; column++) system[pivotRow + column] /= pivot;
    for (let row = 0; row < size * (size + 1); row += size + 1) {
      const factor = system[row + pivotColumn];
      if (row === pivotRow || factor === 0) continue;
      for (let column = 0; column <= size; column++)
        system[row + column] -= factor * system[pivotRow + column];
      system[row + pivotColumn] = -factor / pivot;
    }
    system[pivotRow + pivotColumn] = 1 / pivot;
  }
}
