// Helpers for row-major matrices, in which NaN is a missing value.

import type { Matrix } from '../model/columns.ts';

export function emptyMatrix(rows: number, columns: number): Matrix {
  return { rows, columns, values: new Float64Array(rows * columns).fill(NaN) };
}

export function copyOf(matrix: Matrix): Matrix {
  return { ...matrix, values: matrix.values.slice() };
}

/** The columns from `start` up to `end`; the matrix itself if that is all of them. */
export function columnRange(matrix: Matrix, start: number, end: number): Matrix {
  if (end - start === matrix.columns) return matrix;
  const part = emptyMatrix(matrix.rows, end - start);
  for (let row = 0; row < matrix.rows; row++) rowOf(part, row).set(rowOf(matrix, row).subarray(start, end));
  return part;
}

/** A view: writing to it writes to the matrix. */
export function rowOf({ columns, values }: Matrix, row: number): Float64Array {
  return values.subarray(row * columns, (row + 1) * columns);
}

/**
 * Returns a copy. A loop over all columns should pass one array to fill, so as not to allocate a whole matrix of
 * garbage.
 */
export function columnOf(
  { rows, columns, values }: Matrix,
  column: number,
  copy = new Float64Array(rows),
): Float64Array {
  for (let row = 0; row < rows; row++) copy[row] = values[row * columns + column];
  return copy;
}

/** Calls `use` with each column's values in these rows. The array that it gets is reused for the next column. */
export function mapColumns<Value>(
  { columns, values }: Matrix,
  rows: readonly number[],
  use: (column: Float64Array) => Value,
): Value[] {
  const buffer = new Float64Array(rows.length);
  return Array.from({ length: columns }, (_, column) => {
    for (let at = 0; at < rows.length; at++) buffer[at] = values[rows[at] * columns + column];
    return use(buffer);
  });
}

/** The mean of a row's values in these columns; NaN if it has none. */
export function meanOver({ columns, values }: Matrix, row: number, chosen: readonly number[]): number {
  let sum = 0;
  let count = 0;
  for (let at = 0; at < chosen.length; at++) {
    const value = values[row * columns + chosen[at]];
    if (Number.isNaN(value)) continue;
    sum += value;
    count++;
  }
  return sum / count;
}

/** The same over all columns. */
export function rowMean({ columns, values }: Matrix, row: number): number {
  let sum = 0;
  let count = 0;
  for (let cell = row * columns, end = cell + columns; cell < end; cell++) {
    if (Number.isNaN(values[cell])) continue;
    sum += values[cell];
    count++;
  }
  return sum / count;
}
