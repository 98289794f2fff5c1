// Finds the sites that share all their values, as those of one peptide do. They are one observation, not several.

import type { Matrix } from '../../model/columns.ts';
import { rowOf } from '../../stats/matrix.ts';
import { step } from '../cache.ts';
import type { ProteinValues } from './collapse/index.ts';
import type { Data } from './read/index.ts';

/** Fewer values, if they are rounded, agree by chance among thousands of rows. They then count only within a protein. */
const LEAST_VALUES_ACROSS_PROTEINS = 4;

export interface Twins {
  /** By row: the first row with the same values. Empty unless the rows are sites. */
  readonly firstTwin: Int32Array;
  readonly measuredIn: Int32Array;
}

function areEqual(matrix: Matrix, a: number, b: number): boolean {
  const other = rowOf(matrix, b);
  return rowOf(matrix, a).every((value, column) => Object.is(value, other[column]));
}

export const twinsStep = step([], ({ data, values }: { data: Data; values: ProteinValues }): Twins => {
  const { matrix, imputed } = values;
  const rows = data.sites ? matrix.rows : 0;
  const [firstTwin, measuredIn] = [new Int32Array(rows), new Int32Array(rows)];
  /** Rows by a weighted sum of their values, which twins share and others hardly ever do. */
  const bySum = new Map<number, number[]>();
  for (let row = 0; row < rows; row++) {
    let sum = 0;
    for (let column = 0, cell = row * matrix.columns; column < matrix.columns; column++, cell++) {
      if (Number.isNaN(matrix.values[cell])) continue;
      sum += matrix.values[cell] * (column + 1);
      if (!imputed[cell]) measuredIn[row]++;
    }
    firstTwin[row] = row;
    if (measuredIn[row] === 0) continue;
    const candidates = bySum.get(sum) ?? [];
    const twin = candidates.find(
      (other) =>
        (measuredIn[row] >= LEAST_VALUES_ACROSS_PROTEINS || data.proteins[other] === data.proteins[row]) &&
        areEqual(matrix, other, row),
    );
    if (twin !== undefined) firstTwin[row] = twin;
    else bySum.set(sum, [...candidates, row]);
  }
  return { firstTwin, measuredIn };
});
