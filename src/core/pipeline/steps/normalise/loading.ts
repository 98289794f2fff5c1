// Removes differences in loading between assays.

import { largest, range, thinned } from '../../../../common/collections.ts';
import type { Problem } from '../../../../common/problems.ts';
import type { Matrix } from '../../../model/columns.ts';
import type { Normalisation } from '../../../model/settings.ts';
import { median, medianInPlace, quantileOfSorted, withoutMissing } from '../../../stats/descriptive.ts';
import { columnOf, copyOf, emptyMatrix, meanOver } from '../../../stats/matrix.ts';
import type { AssayValues } from '../summarise/values.ts';
import { LEAST_VALUES_FOR_MODE, mode } from './mode.ts';

/** Where values are missing, a protein's mean depends on the shifts, so they are estimated again from the last round's. */
const ROUNDS = 3;
/**
 * From this many columns on, a protein's mean hardly depends on any one shift, so all rounds but the last use a
 * sample of the proteins.
 */
const MANY_COLUMNS = 200;
const FEW_PROTEINS = 500;
/** Columns are copied out of the matrix in bands of this many, which avoids a copy of the whole. */
const BAND = 32;

/**
 * The rows with a value in more than half of the columns. Rarer proteins are the least precise and the likeliest to
 * have changed, so they are used only if the common ones are too few.
 */
function commonRows({ rows, columns: width, values }: Matrix, columns: Int32Array): number[] {
  const counts = range(rows).map((row) => {
    let count = 0;
    for (let at = 0; at < columns.length; at++) count += +!Number.isNaN(values[row * width + columns[at]]);
    return count;
  });
  const common = range(rows).filter((row) => counts[row] > Math.max(1, columns.length / 2));
  return common.length >= 4 * LEAST_VALUES_FOR_MODE ? common : range(rows).filter((row) => counts[row] > 1);
}

/** A third of a site table is often missing, and weak values first, so ratios in rows with gaps lean upwards. */
function completeRows(matrix: Matrix, columns: Int32Array): number[] {
  const { rows, columns: width, values } = matrix;
  const complete = range(rows).filter((row) =>
    columns.every((at) => !Number.isNaN(values[row * width + at])),
  );
  return complete.length >= 4 * LEAST_VALUES_FOR_MODE ? complete : commonRows(matrix, columns);
}

/** The shifts that bring the centre of each column's log ratios to the proteins' means to zero. */
export function centreRatios(
  matrix: Matrix,
  chosen: readonly number[],
  centreOf: (ratios: Float64Array) => number,
  mayThin = false,
  chooseRows = commonRows,
): number[] {
  // Ascending, so that each row is read in memory order.
  const columns = Int32Array.from(chosen).sort();
  const all = chooseRows(matrix, columns);
  const some = mayThin && chosen.length >= MANY_COLUMNS ? thinned(all, FEW_PROTEINS) : all;
  const { values, columns: width } = matrix;
  const shifts = new Float64Array(columns.length);
  const means = new Float64Array(all.length);
  const ratios = new Float64Array(Math.min(BAND, columns.length) * all.length);
  const ends = new Int32Array(BAND);
  const meanOf = (first: number): number => {
    let sum = 0;
    let count = 0;
    for (let at = 0; at < columns.length; at++) {
      const value = values[first + columns[at]];
      if (Number.isNaN(value)) continue;
      sum += value - shifts[at];
      count++;
    }
    return sum / count;
  };
  const takeBand = (rows: readonly number[], start: number, band: number): void => {
    for (let at = 0; at < band; at++) ends[at] = at * rows.length;
    for (let row = 0; row < rows.length; row++) {
      const first = rows[row] * width;
      const centre = means[row];
      for (let at = 0; at < band; at++) {
        const ratio = (ratios[ends[at]] = values[first + columns[start + at]] - centre);
        ends[at] += +!Number.isNaN(ratio);
      }
    }
  };
  for (let round = 0; round < ROUNDS; round++) {
    const rows = round < ROUNDS - 1 ? some : all;
    for (let row = 0; row < rows.length; row++) means[row] = meanOf(rows[row] * width);
    for (let start = 0; start < columns.length; start += BAND) {
      const band = Math.min(BAND, columns.length - start);
      takeBand(rows, start, band);
      for (let at = 0; at < band; at++) {
        const taken = ratios.subarray(at * rows.length, ends[at]);
        if (taken.length > 0)
          shifts[start + at] = round === 0 ? medianInPlace(taken, taken.length) : centreOf(taken);
      }
    }
  }
  const byColumn = new Map([...columns].map((column, at) => [column, shifts[at]]));
  return chosen.map((column) => byColumn.get(column) ?? 0);
}

/**
 * Copies one plex's columns side by side into `room`, so that the rounds need not stride through the whole matrix.
 * Returns that narrow matrix, and the place of each chosen column in it.
 */
function copyPlex(
  { rows, columns: width, values }: Matrix,
  chosen: readonly number[],
  room: Float64Array<ArrayBuffer>,
): [Matrix, number[]] {
  const columns = Int32Array.from(chosen).sort();
  for (let row = 0, cell = 0; row < rows; row++)
    for (let at = 0; at < columns.length; at++) room[cell++] = values[row * width + columns[at]];
  return [{ rows, columns: columns.length, values: room }, chosen.map((column) => columns.indexOf(column))];
}

/** Gives every column the mean of their distributions (Bolstad et al. 2003). Returns how far each median moved. */
function equaliseQuantiles(matrix: Matrix, columns: readonly number[]): number[] {
  const sorted = columns.map((column) => withoutMissing(columnOf(matrix, column)).sort());
  const filled = sorted.filter((values) => values.length > 0);
  const points = Math.max(2, matrix.rows);
  const target = range(points).map(
    (point) =>
      filled.reduce((sum, values) => sum + quantileOfSorted(values, point / (points - 1)), 0) / filled.length,
  );
  return columns.map((column, at) => {
    const values = sorted[at];
    const replacements = new Map<number, number>();
    for (let first = 0, last = 0; first < values.length; first = ++last) {
      while (values[last + 1] === values[first]) last++;
      replacements.set(
        values[first],
        quantileOfSorted(target, values.length > 1 ? (first + last) / 2 / (values.length - 1) : 0.5),
      );
    }
    for (let cell = column; cell < matrix.values.length; cell += matrix.columns)
      matrix.values[cell] = replacements.get(matrix.values[cell]) ?? NaN;
    return values.length > 0 ? median(values) - median(target) : 0;
  });
}

/**
 * The offset of each plex that brings them all to one level. No contrast within a mixture depends on it, but the
 * intensity trend and the figures do.
 */
function plexLevels(
  matrix: Matrix,
  plexes: readonly (readonly number[])[],
  offsets: readonly number[],
  centreOf: (ratios: Float64Array) => number,
): number[] {
  const means = emptyMatrix(matrix.rows, plexes.length);
  const shifted = emptyMatrix(1, matrix.columns);
  for (let row = 0; row < matrix.rows; row++) {
    for (let assay = 0; assay < matrix.columns; assay++)
      shifted.values[assay] = matrix.values[row * matrix.columns + assay] - offsets[assay];
    plexes.forEach(
      (assays, plex) => (means.values[row * plexes.length + plex] = meanOver(shifted, 0, assays)),
    );
  }
  return centreRatios(means, range(plexes.length), centreOf);
}

/** The normalised values are `matrix` less `offsets`. Keeping the two apart spares a copy of the largest matrix. */
export interface Normalised {
  /** What was applied: the setting, unless there are too few proteins for any. */
  readonly method: Normalisation;
  readonly matrix: Matrix;
  readonly offsets: readonly number[];
  /** For each assay, how far it was lowered relative to the others of its plex. */
  readonly shifts: readonly number[];
  readonly isOnBackground?: boolean;
  /** The rows of the proteins that the assays were normalised to. */
  readonly standards?: readonly number[];
  readonly warnings?: readonly Problem[];
}

/** With fewer proteins, the shifts would mostly be their real changes, and normalising would remove the result. */
export const LEAST_PROTEINS_TO_NORMALISE = 10;

export const countProteins = ({ peptideCounts }: AssayValues): number => peptideCounts.filter(Boolean).length;

export function normalise(
  raw: Matrix,
  plexes: readonly (readonly number[])[],
  method: Normalisation,
  comparesPlexes = false,
  mayThin = false,
  isOfSites = false,
): Normalised {
  const chooseRows = isOfSites && method === 'median' ? completeRows : commonRows;
  const shifts = range(raw.columns).fill(0);
  if (method === 'none') return { method, matrix: raw, offsets: shifts, shifts };
  const matrix = method === 'quantile' ? copyOf(raw) : raw;
  const room = plexes.length > 1 && new Float64Array(raw.rows * largest(plexes.map(({ length }) => length)));
  for (const assays of plexes) {
    const [part, columns] = room && method !== 'quantile' ? copyPlex(matrix, assays, room) : [matrix, assays];
    const removed =
      method === 'quantile'
        ? equaliseQuantiles(matrix, assays)
        : centreRatios(part, columns, method === 'mode' ? mode : median, mayThin, chooseRows);
    assays.forEach((assay, at) => (shifts[assay] = removed[at]));
  }
  const offsets = shifts.map((shift) => (method === 'quantile' ? 0 : shift));
  if (plexes.length > 1) {
    const levels = plexLevels(matrix, plexes, offsets, comparesPlexes && method === 'mode' ? mode : median);
    for (const [plex, assays] of plexes.entries()) for (const assay of assays) offsets[assay] += levels[plex];
  }
  return { method, matrix, offsets, shifts };
}
