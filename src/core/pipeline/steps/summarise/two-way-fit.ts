// Fits log2 intensity = feature effect + column effect to a sparse table, by medians (Tukey 1977) or by means.

import { medianInPlace } from '../../../stats/descriptive.ts';
import { exp, log2 } from '../../../stats/elementary.ts';
import type { FeatureTable } from './feature-table.ts';

/** In log2 units: far below the noise of any measurement. */
const POLISH_TOLERANCE = 0.01;
const MOST_POLISH_ROUNDS = 10;
const MEAN_TOLERANCE = 1e-9;
const MOST_MEAN_ROUNDS = 500;
/** Medians can get stuck far from the answer when many cells are missing, so they start from a few rounds of means. */
const STARTING_ROUNDS = 3;

let featureEffects = new Float64Array(0);
let scratch = new Float64Array(0);
let columnValues = new Float64Array(0);
let columnFeatures = new Int32Array(0);
let columnStarts = new Int32Array(0);

/** Lays the cells out by column too, and marks the columns that have none with NaN. */
function prepare(
  { features, cells, width, starts, columns, values }: FeatureTable,
  effects: Float64Array,
): void {
  if (scratch.length < cells) {
    [featureEffects, scratch, columnValues] = [0, 1, 2].map(() => new Float64Array(cells * 2));
    columnFeatures = new Int32Array(cells * 2);
  }
  if (columnStarts.length < width + 2) columnStarts = new Int32Array(width + 2);
  columnStarts.fill(0, 0, width + 2);
  for (let cell = 0; cell < cells; cell++) columnStarts[columns[cell] + 2]++;
  for (let column = 0; column < width; column++) {
    effects[column] = columnStarts[column + 2] > 0 ? 0 : NaN;
    columnStarts[column + 2] += columnStarts[column + 1];
  }
  for (let feature = 0; feature < features; feature++) {
    for (let cell = starts[feature]; cell < starts[feature + 1]; cell++) {
      const at = columnStarts[columns[cell] + 1]++;
      columnValues[at] = values[cell];
      columnFeatures[at] = feature;
    }
  }
}

/**
 * Re-estimates the feature effects from the column effects, or the reverse, and returns the largest change.
 * `crossing` gives each cell's index into `others`.
 */
function update(
  effects: Float64Array,
  count: number,
  starts: Int32Array,
  values: Float64Array,
  crossing: Int32Array,
  others: Float64Array,
  byMedian: boolean,
): number {
  const work = scratch;
  let change = 0;
  for (let index = 0; index < count; index++) {
    const first = starts[index];
    const size = starts[index + 1] - first;
    if (size === 0) continue;
    let sum = 0;
    for (let at = 0; at < size; at++) sum += work[at] = values[first + at] - others[crossing[first + at]];
    const effect = byMedian && size > 2 ? medianInPlace(work, size) : sum / size;
    change = Math.max(change, Math.abs(effect - effects[index]));
    effects[index] = effect;
  }
  return change;
}

function iterate(
  table: FeatureTable,
  effects: Float64Array,
  byMedian: boolean,
  rounds: number,
  tolerance: number,
): void {
  const { features, width, starts, values, columns } = table;
  for (let round = 0; round < rounds; round++) {
    update(featureEffects, features, starts, values, columns, effects, byMedian);
    const step = update(effects, width, columnStarts, columnValues, columnFeatures, featureEffects, byMedian);
    if (step < tolerance) return;
  }
}

function addLevel(effects: Float64Array, width: number, level: number): void {
  for (let column = 0; column < width; column++) effects[column] += level;
}

/**
 * Puts relative column effects on the scale of the features' summed intensity. Unlike a typical feature's
 * intensity, that sum grows with the number of features, as precision does, which suits the variance trend.
 */
export function addSummedLevel(table: FeatureTable, effects: Float64Array): void {
  const { features, starts, columns, values } = table;
  let total = 0;
  for (let feature = 0; feature < features; feature++) {
    let sum = 0;
    for (let cell = starts[feature]; cell < starts[feature + 1]; cell++)
      sum += values[cell] - effects[columns[cell]];
    total += exp((Math.LN2 * sum) / table.size(feature));
  }
  addLevel(effects, table.width, log2(total));
}

export function medianPolish(table: FeatureTable, effects: Float64Array): void {
  if (table.features === 1) {
    effects.fill(NaN, 0, table.width);
    for (let cell = 0; cell < table.cells; cell++) effects[table.columns[cell]] = table.values[cell];
    return;
  }
  table.keepLinked();
  prepare(table, effects);
  const isComplete = table.cells === table.features * table.width;
  iterate(table, effects, false, isComplete ? 1 : STARTING_ROUNDS, POLISH_TOLERANCE);
  if (table.features > 2) iterate(table, effects, true, MOST_POLISH_ROUNDS, POLISH_TOLERANCE);
  addSummedLevel(table, effects);
}

/** Least squares, at the level of the average feature. With no cell missing, these are the column means. */
export function meanPolish(table: FeatureTable, effects: Float64Array): void {
  table.keepLinked();
  prepare(table, effects);
  iterate(table, effects, false, MOST_MEAN_ROUNDS, MEAN_TOLERANCE);
  let sum = 0;
  for (let feature = 0; feature < table.features; feature++) sum += featureEffects[feature];
  addLevel(effects, table.width, sum / table.features);
}
