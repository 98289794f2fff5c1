// The columns that the analysis does not read: the real names, with made-up values of the real length.

import { range } from '../../src/common/collections.ts';
import type { Random } from '../../src/core/stats/random.ts';

/** A fixed text, or the range and significant digits of a number. */
export type FillerColumns = Readonly<
  Record<string, string | readonly [low: number, high: number, digits: number]>
>;

export interface WriterOptions {
  /** How many different runs of filler cells there are. Few make a file compress well. */
  readonly variety: number;
}

/** Drawing every cell would make a gigabyte take minutes, so rows pick from runs of cells made beforehand. */
export function filler(
  columns: FillerColumns,
  separator: string,
  random: Random,
  { variety }: WriterOptions,
): () => string {
  const runs = range(variety).map(() =>
    Object.values(columns)
      .map((column) =>
        typeof column === 'string'
          ? column
          : Number((column[0] + random.uniform() * (column[1] - column[0])).toPrecision(column[2])),
      )
      .join(separator),
  );
  return () => runs[random.integer(variety)];
}

/** A positive value with about this many significant digits, written out in full. */
export function significant(value: number, digits: number): number {
  const exponent = Math.floor(Math.log10(value)) + 1 - digits;
  return exponent >= 0
    ? Math.round(value / 10 ** exponent) * 10 ** exponent
    : Math.round(value * 10 ** -exponent) / 10 ** -exponent;
}

/** Joins lines into pieces of about a megabyte. */
export function* inPieces(lines: Iterable<string>): Generator<string> {
  let piece = '';
  for (const line of lines) {
    piece += line;
    if (piece.length < 2 ** 20) continue;
    yield piece;
    piece = '';
  }
  yield piece;
}
