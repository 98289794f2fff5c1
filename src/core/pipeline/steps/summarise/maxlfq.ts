// MaxLFQ's protein profile (Cox et al. 2014): the column effects that best fit the median ratio of each pair of columns.

import { median } from '../../../stats/descriptive.ts';
import { dot } from '../../../stats/regression.ts';
import type { FeatureTable } from './feature-table.ts';
import { addSummedLevel } from './two-way-fit.ts';

/**
 * All pairs would grow with the square of the samples. Within a feature, a column is paired with this many next
 * ones and then with ever more distant ones, so the method is exact up to 21 columns and nearly linear beyond.
 */
const NEIGHBOURS = 20;
const TOLERANCE = 1e-18;

interface Pairs {
  readonly from: number[];
  readonly to: number[];
  readonly ratios: number[];
}

function medianRatios({ features, width, starts, columns, values }: FeatureTable): Pairs {
  const places: { cells: number[]; rank: number }[][] = Array.from({ length: width }, () => []);
  for (let feature = 0; feature < features; feature++) {
    const cells: number[] = [];
    for (let cell = starts[feature]; cell < starts[feature + 1]; cell++) cells.push(cell);
    cells
      .sort((a, b) => columns[a] - columns[b])
      .forEach((cell, rank) => places[columns[cell]].push({ cells, rank }));
  }
  const pairs: Pairs = { from: [], to: [], ratios: [] };
  const ratios: number[][] = places.map(() => []);
  places.forEach((inColumn, column) => {
    const partners: number[] = [];
    for (const { cells, rank } of inColumn) {
      for (let step = 1; rank + step < cells.length; step += step < NEIGHBOURS ? 1 : step) {
        const cell = cells[rank + step];
        if (ratios[columns[cell]].push(values[cell] - values[cells[rank]]) === 1)
          partners.push(columns[cell]);
      }
    }
    for (const partner of partners) {
      const found = ratios[partner];
      pairs.from.push(column);
      pairs.to.push(partner);
      pairs.ratios.push(found.length < 3 ? (found[0] + found[found.length - 1]) / 2 : median(found));
      while (found.length > 0) found.pop();
    }
  });
  return pairs;
}

/** Least squares by conjugate gradients on the Laplacian of the graph of pairs. */
function solve({ from, to, ratios }: Pairs, width: number): Float64Array {
  const [solution, residual, product] = [0, 1, 2].map(() => new Float64Array(width));
  ratios.forEach((ratio, pair) => {
    residual[to[pair]] += ratio;
    residual[from[pair]] -= ratio;
  });
  const direction = residual.slice();
  let squares = dot(residual, residual);
  const goal = TOLERANCE * Math.max(squares, 1);
  for (let step = 0; step < 2 * width && squares > goal; step++) {
    product.fill(0);
    for (let pair = 0; pair < from.length; pair++) {
      const difference = direction[to[pair]] - direction[from[pair]];
      product[to[pair]] += difference;
      product[from[pair]] -= difference;
    }
    const length = squares / dot(direction, product);
    for (let column = 0; column < width; column++) {
      solution[column] += length * direction[column];
      residual[column] -= length * product[column];
    }
    const before = squares;
    squares = dot(residual, residual);
    for (let column = 0; column < width; column++)
      direction[column] = residual[column] + (squares / before) * direction[column];
  }
  return solution;
}

export function maxLfq(table: FeatureTable, effects: Float64Array): void {
  table.keepLinked();
  const solution = solve(medianRatios(table), table.width);
  effects.fill(NaN, 0, table.width);
  for (let cell = 0; cell < table.cells; cell++) effects[table.columns[cell]] = solution[table.columns[cell]];
  addSummedLevel(table, effects);
}
