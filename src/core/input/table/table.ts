// What the formats see of a table. How the cells are found stays behind this interface.

import type { Problem } from '../../../common/problems.ts';
import type { ReadingQuestion, TableLayout } from '../../model/reading.ts';
import type { Header } from './header.ts';
import type { NumberStyle } from './numbers.ts';
import type { ByteRange } from './source.ts';

/**
 * Text columns that are numbered as a unit. Rows with the same `key` cells get the same number, and the cells
 * become strings only the first time. `extra` cells are taken from that first row.
 */
export interface ColumnGroup {
  readonly key: readonly number[];
  readonly extra: readonly number[];
}

export interface ScanPlan {
  readonly groups: readonly ColumnGroup[];
  readonly numbers: readonly number[];
  /** Words that stand for numbers, by their `columnKey`. */
  readonly words?: ReadonlyMap<string, number>;
  /** Text in a number column is read as Infinity, and is no error. */
  readonly toleratesText?: boolean;
  /** Notes and totals under the table are passed over, with a warning. */
  readonly skipsFooter?: boolean;
}

/** Some consecutive rows. The arrays are reused for the next batch. */
export interface Batch {
  readonly rows: number;
  /** rows × groups. Each group counts from 0 in order of first appearance. */
  readonly ids: Int32Array;
  /** rows × number columns; NaN where there is no value. */
  readonly numbers: Float64Array;
  readonly lines: Int32Array;
  /** For each group: the key and extra cells, tidied, of each id that first appears in this batch. */
  readonly newEntries: readonly (readonly string[])[][];
}

export interface ScanOptions {
  /** Only the rows in this part of the file: one of the ranges from `Table.split`. */
  readonly range?: ByteRange;
  /** Called with the number of bytes just read, for progress. */
  readonly onBytes?: (count: number) => void;
  /** Asked now and then whether enough rows have been seen. */
  readonly isDone?: () => boolean;
}

/** What a column holds, counted over its rows. */
export interface ColumnValues {
  readonly numbers: number;
  readonly texts: number;
  readonly fractional: number;
  /** The values of evenly spread rows, which are the same rows in every column. NaN where there is no number. */
  readonly sample: Float64Array;
}

/** What is known of a table before its rows are read. */
export interface TableStart {
  readonly header: Header;
  /** Perseus's rows under the header, which start with `#!{`. They are not among the rows. */
  readonly annotations: readonly (readonly string[])[];
  /** The other rows of a header of several rows, from the top, with merged cells filled in. */
  readonly tiers?: readonly (readonly string[])[];
  /** Up to a hundred rows, tidied. */
  readonly firstRows: readonly (readonly string[])[];
  /** From the length of the first lines. Too few for a compressed file, and absent where there is no text. */
  readonly estimatedRows?: number;
  readonly numberStyle: NumberStyle;
  /** Set where columns are guessed. Columns that start with text are left out. */
  readonly values?: ReadonlyMap<number, ColumnValues>;
  /** In a workbook: what `scan` would say of the sheet, for a refusal that comes before it. */
  readonly sheetWarnings?: readonly Problem[];
}

export interface Table extends TableStart {
  /** Where in the file the table was found. */
  readonly layout?: TableLayout;
  /** What is unsure about where the table lies in the file. */
  readonly questions?: readonly ReadingQuestion[];
  /** Up to `count` byte ranges that end at line breaks; none if the file can only be read whole. */
  split(count: number): Promise<ByteRange[]>;
  /** Passes over the rows once, and resolves to warnings. */
  scan(plan: ScanPlan, onBatch: (batch: Batch) => void, options?: ScanOptions): Promise<Problem[]>;
}
