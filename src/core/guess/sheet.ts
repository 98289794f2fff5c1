// Guesses which of a workbook's sheets holds the quantities.

import { largest } from '../../common/collections.ts';
import type { TableStart } from '../input/table/table.ts';
import { guessColumns } from './columns/index.ts';
import { guessShape } from './shape.ts';

export interface SheetContents {
  /** How many of its cells hold numbers. */
  readonly numbers: number;
  /** Absent if no table was found in its first rows. */
  readonly start?: TableStart;
}

/** The place of the first size that is at least half as large as any other. */
export const firstLarge = (sizes: readonly number[]): number =>
  sizes.findIndex((size) => size >= largest(sizes) / 2);

/** The columns of samples, and about how many numbers they hold. None unless the proteins are in rows. */
function samplesOf({ numbers, start }: SheetContents): { columns: number; values: number } {
  if (!start || guessShape(start).value !== 'proteins-in-rows') return { columns: 0, values: 0 };
  const { samples, numeric } = guessColumns(start);
  return { columns: samples.length, values: (numbers * samples.length) / (numeric.length || 1) };
}

/**
 * The first sheet among those with most numbers. But a sheet of scores and counts may have the most, and a few pools or
 * means that pass for samples, so it gives way to one with over twice the samples and more of their values.
 */
export function guessSheet(sheets: readonly SheetContents[]): number {
  const fullest = firstLarge(sheets.map(({ numbers }) => numbers));
  const samples = sheets.map(samplesOf);
  const { columns, values } = samples[fullest];
  // A sheet that is wider than long may be the same table turned round.
  const better = samples.findIndex(
    (other) => other.columns > 2 * columns && other.values > Math.max(values, other.columns ** 2),
  );
  return columns > 0 && better >= 0 ? better : fullest;
}
