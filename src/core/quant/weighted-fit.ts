// Fits log2 intensity = feature effect + column effect by reweighted least squares. It never sees the conditions.
//
// A cell's weight has three factors: the noise at its intensity, how noisy its feature is besides, and a Student-t
// weight against outliers (Lange, Little and Taylor 1989).

import type { FeatureTable } from './feature-table.ts';
import { type NoiseCurve, type Residuals, fitNoiseCurve } from './noise-curve.ts';

/** How many residual degrees of freedom the noise curve counts for in a feature's own variance. */
const PRIOR_DF = 4;
const STUDENT_DF = 4;
const ROUNDS = 5;
/** Weights that will change again need no exact solution. */
const MOST_FULL_SWEEPS = 5;
const MOST_SWEEPS = 2;
/** In log2 units: far below the noise of any measurement. */
const TOLERANCE = 0.005;
/** A residual that keeps less of its cell's error than this says too little about it. */
const LEAST_FREEDOM = 0.2;
/** Even a feature's only cell says a little about its column. */
const LEAST_SHARE = 0.05;

export class WeightedFit {
  private weights = new Float64Array(0);
  /** Each cell's squared residual in units of its noise, and that noise. */
  private scaled = new Float64Array(0);
  private noises = new Float64Array(0);
  private featureEffects = new Float64Array(0);
  private featureWeights = new Float64Array(0);
  private columnWeights = new Float64Array(0);
  private sums = new Float64Array(0);
  private effects = new Float64Array(0);

  /** Writes a value and its technical variance, or NaN, for each of the table's columns. */
  summarise(table: FeatureTable, noise: NoiseCurve, effects: Float64Array, variances: Float64Array): void {
    this.fit(table, noise, table.features > 1 ? ROUNDS : 1);
    const { features, starts, columns, width } = table;
    const { weights, featureEffects, featureWeights, columnWeights, sums } = this;
    let total = 0;
    sums.fill(0, 0, width);
    for (let feature = 0; feature < features; feature++) {
      total += Math.exp(Math.LN2 * featureEffects[feature]);
      for (let cell = starts[feature]; cell < starts[feature + 1]; cell++)
        sums[columns[cell]] +=
          weights[cell] * Math.max(1 - weights[cell] / featureWeights[feature], LEAST_SHARE);
    }
    const level = Math.log2(total);
    for (let column = 0; column < width; column++) {
      const isPresent = columnWeights[column] > 0;
      effects[column] = isPresent ? this.effects[column] + level : NaN;
      variances[column] = isPresent ? Math.max(1, width - 1) / width / sums[column] : NaN;
    }
  }

  /** The curve of an unweighted fit of these tables, refined by a weighted one. */
  noiseCurve(tables: readonly FeatureTable[]): NoiseCurve {
    let noise: NoiseCurve = () => 1;
    for (const rounds of [0, 1]) {
      const residuals: Residuals = { intensities: [], squares: [] };
      for (const table of tables) {
        this.fit(table, noise, rounds);
        this.addResiduals(table, residuals);
      }
      noise = fitNoiseCurve(residuals);
    }
    return noise;
  }

  private fit(table: FeatureTable, noise: NoiseCurve, rounds: number): void {
    table.keepLinked();
    const { cells, width } = table;
    if (this.weights.length < cells)
      [this.weights, this.scaled, this.noises, this.featureEffects, this.featureWeights] = [
        0, 1, 2, 3, 4,
      ].map(() => new Float64Array(2 * cells));
    if (this.sums.length < width)
      [this.sums, this.effects, this.columnWeights] = [0, 1, 2].map(() => new Float64Array(width));
    this.weights.fill(1, 0, cells);
    this.effects.fill(0, 0, width);
    this.solve(table, MOST_FULL_SWEEPS);
    for (let round = 0; round < rounds; round++) {
      this.reweigh(table, noise);
      if (this.solve(table, round < rounds - 1 ? MOST_SWEEPS : MOST_FULL_SWEEPS) === 1 && round > 0) return;
    }
  }

  /** Alternates between the two margins until the column effects settle. Returns the number of sweeps. */
  private solve({ features, starts, columns, values, width }: FeatureTable, mostSweeps: number): number {
    const { weights, effects, featureEffects, featureWeights, columnWeights, sums } = this;
    columnWeights.fill(0, 0, width);
    for (let feature = 0; feature < features; feature++) {
      let total = 0;
      for (let cell = starts[feature]; cell < starts[feature + 1]; cell++) {
        total += weights[cell];
        columnWeights[columns[cell]] += weights[cell];
      }
      featureWeights[feature] = total;
    }
    for (let sweep = 1; ; sweep++) {
      sums.fill(0, 0, width);
      for (let feature = 0; feature < features; feature++) {
        const [from, to] = [starts[feature], starts[feature + 1]];
        let sum = 0;
        for (let cell = from; cell < to; cell++)
          sum += weights[cell] * (values[cell] - effects[columns[cell]]);
        const level = (featureEffects[feature] = sum / featureWeights[feature]);
        for (let cell = from; cell < to; cell++)
          sums[columns[cell]] += weights[cell] * (values[cell] - level);
      }
      let change = 0;
      for (let column = 0; column < width; column++) {
        if (columnWeights[column] === 0) continue;
        const effect = sums[column] / columnWeights[column];
        change = Math.max(change, Math.abs(effect - effects[column]));
        effects[column] = effect;
      }
      if (change < TOLERANCE || sweep === mostSweeps) return sweep;
    }
  }

  /** The share of a cell's error that stays in its residual. */
  private freedom(cell: number, feature: number, column: number): number {
    const weight = this.weights[cell];
    return (1 - weight / this.featureWeights[feature]) * (1 - weight / this.columnWeights[column]);
  }

  private reweigh({ features, starts, columns, values }: FeatureTable, noise: NoiseCurve): void {
    const { weights, scaled, noises, effects, featureEffects } = this;
    for (let feature = 0; feature < features; feature++) {
      const [from, to] = [starts[feature], starts[feature + 1]];
      let squares = PRIOR_DF;
      let df = PRIOR_DF;
      for (let cell = from; cell < to; cell++) {
        const fitted = featureEffects[feature] + effects[columns[cell]];
        const freedom = this.freedom(cell, feature, columns[cell]);
        const square = (values[cell] - fitted) ** 2 / (noises[cell] = noise(fitted));
        squares += square;
        df += freedom;
        // A cell that is fitted exactly gets the Student weight of a typical residual.
        scaled[cell] = freedom < 1e-6 ? NaN : square / Math.max(freedom, LEAST_FREEDOM);
      }
      const spread = squares / df;
      for (let cell = from; cell < to; cell++)
        weights[cell] =
          (STUDENT_DF + 1) /
          (noises[cell] * (STUDENT_DF * spread + (Number.isNaN(scaled[cell]) ? spread : scaled[cell])));
    }
  }

  private addResiduals({ features, starts, columns, values }: FeatureTable, residuals: Residuals): void {
    for (let feature = 0; feature < features; feature++) {
      for (let cell = starts[feature]; cell < starts[feature + 1]; cell++) {
        const freedom = this.freedom(cell, feature, columns[cell]);
        // With a margin, because small complete tables meet the bound exactly, but for rounding.
        if (freedom < LEAST_FREEDOM + 1e-9) continue;
        const fitted = this.featureEffects[feature] + this.effects[columns[cell]];
        residuals.intensities.push(fitted);
        residuals.squares.push((values[cell] - fitted) ** 2 / freedom);
      }
    }
  }
}
