// The contract between a format (one file a search engine) and the reader that applies it to rows.

import type { Problem } from '../problems.ts';
import type { Header } from '../table/header.ts';
import type { ColumnGroup } from '../table/table.ts';
import { tidy } from '../text.ts';
import type { DropReason, ExperimentType, FileKind, Program, Protein, RawFileInfo } from './measurements.ts';

/** Text columns and what they mean. `read` runs once for each distinct combination of the key cells. */
export interface Interpreted<Meaning> extends ColumnGroup {
  read(cells: readonly string[]): Meaning;
}

export interface Identity {
  readonly protein: Protein;
  readonly peptide: string;
  readonly precursor: string;
  readonly group?: string;
  readonly dropped?: DropReason;
}

export interface RowState {
  readonly dropped?: DropReason;
  /** The only metabolic channel that this row measures; −1 for none. Left out if it measures all. */
  readonly channel?: number;
}

export interface Quantity {
  readonly type: ExperimentType;
  readonly labels: readonly string[];
  /** A column for each label; for wide tables, raw file after raw file. */
  readonly columns: readonly number[];
  /** True if the labels are named by the rows, so that only those with a value count as present. */
  readonly labelsFromRows?: boolean;
}

/** How to read one file, given its header. */
export interface Recipe {
  /** A column of raw files or, for wide tables, the raw files that the columns are named after. */
  readonly rawFiles: Interpreted<RawFileInfo> | readonly RawFileInfo[];
  readonly identity: Interpreted<Identity>;
  readonly state?: Interpreted<RowState>;
  /** The likeliest type first. */
  readonly quantities: readonly Quantity[];
  /** Rows with a value above MAX_Q_VALUE in any of these columns are left out. */
  readonly qValues?: readonly number[];
  /** May grow while the rows are read. */
  readonly warnings?: readonly Problem[];
}

export const MAX_Q_VALUE = 0.01;

export interface Format {
  readonly program: Program;
  readonly kind: FileKind;
  recognises(header: Header): boolean;
  /** Fails, naming the column, if a needed one is missing. */
  recipe(header: Header): Recipe;
}

/** Names the cells of a column group, so that a format reads them by name. */
export function interpreted<Key extends string, Meaning, Extra extends string = never>(
  key: Record<Key, number>,
  extra: Record<Extra, number>,
  read: (cells: NoInfer<Record<Key | Extra, string>>) => Meaning,
): Interpreted<Meaning> {
  const names = [...Object.keys(key), ...Object.keys(extra)];
  return {
    key: Object.values(key),
    extra: Object.values(extra),
    read(cells) {
      const named: Record<string, string> = {};
      for (let index = 0; index < names.length; index++) named[names[index]] = cells[index];
      return read(named);
    },
  };
}

export function labelFree(columns: readonly number[]): Quantity {
  return { type: 'LF', labels: [], columns };
}

/** What these columns mean in one whole row. */
export function readCells<Meaning>(group: Interpreted<Meaning>, row: readonly string[]): Meaning {
  return group.read([...group.key, ...group.extra].map((column) => tidy(row[column] ?? '')));
}
