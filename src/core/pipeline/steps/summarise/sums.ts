// The two summaries that ProteoSign has: the sum of all peptides, and the mean of the three most intense.

import { sumOf } from '../../../../common/collections.ts';
import { log2, pow } from '../../../stats/elementary.ts';
import type { FeatureTable } from './feature-table.ts';

/** Each peptide's summed intensity by column; 0 where it has none. */
export function peptideSums(table: FeatureTable): Map<number, Float64Array> {
  const { features, width, starts, peptides, columns, values, isLinear } = table;
  const sums = new Map<number, Float64Array>();
  for (let feature = 0; feature < features; feature++) {
    const row = sums.get(peptides[feature]) ?? new Float64Array(width);
    sums.set(peptides[feature], row);
    for (let cell = starts[feature]; cell < starts[feature + 1]; cell++)
      row[columns[cell]] += isLinear ? values[cell] : pow(2, values[cell]);
  }
  return sums;
}

/** Labels are compared only within a feature, so every column has to sum the same features: the most complete ones. */
function keepMostComplete(table: FeatureTable): void {
  const columnsOf = (feature: number): Int32Array =>
    table.columns.subarray(table.starts[feature], table.starts[feature + 1]);
  let widest = 0;
  for (let feature = 1; feature < table.features; feature++)
    if (table.size(feature) > table.size(widest)) widest = feature;
  if (table.size(widest) === table.width)
    return table.keepFeatures((feature) => table.size(feature) === table.width);
  const wanted = new Set(columnsOf(widest));
  table.keepFeatures(
    (feature) =>
      table.size(feature) === wanted.size && columnsOf(feature).every((column) => wanted.has(column)),
  );
}

export function sumPeptides(table: FeatureTable, effects: Float64Array, isLabelled: boolean): void {
  if (isLabelled) keepMostComplete(table);
  const rows = [...peptideSums(table).values()];
  for (let column = 0; column < table.width; column++)
    effects[column] = log2(sumOf(rows.map((row) => row[column])) || NaN);
}

export function topThree(table: FeatureTable, effects: Float64Array, isLabelled: boolean): void {
  if (isLabelled) keepMostComplete(table);
  const all = [...peptideSums(table).values()];
  const rows = isLabelled
    ? all
        .map((row) => ({ row, total: sumOf(row) }))
        .sort((a, b) => b.total - a.total)
        .slice(0, 3)
        .map(({ row }) => row)
    : all;
  for (let column = 0; column < table.width; column++) {
    let first = 0;
    let second = 0;
    let third = 0;
    for (const row of rows) {
      third = Math.max(third, Math.min(second, row[column]));
      second = Math.max(second, Math.min(first, row[column]));
      first = Math.max(first, row[column]);
    }
    effects[column] = log2(
      (first + second + third) / (Math.sign(first) + Math.sign(second) + Math.sign(third)),
    );
  }
}
