// What every kind of design sheet is read into.

import { compoundKey } from '../../../common/collections.ts';
import type { Problem } from '../../../common/problems.ts';
import type { Experiment } from '../../design/layout.ts';
import type { Attributes, Role } from '../../model/samples.ts';
import { ABSENT, type Header } from '../table/header.ts';
import type { SmallTable } from '../table/small-table.ts';

/** One line of a sheet, still as text. An empty technical replicate or fraction is numbered automatically. */
export interface Entry {
  readonly line: number;
  readonly rawFile: string;
  /** Another name that the data may have for the raw file. */
  readonly alias: string;
  readonly label: string;
  readonly condition: string;
  readonly biorep: string;
  readonly techrep: string;
  readonly fraction: string;
  readonly mixture: string;
  readonly subject: string;
  /** The source name of the material, as in SDRF. It may tell two references apart. */
  readonly source: string;
  /** The sample's name, from a column that holds nothing else. */
  readonly name: string;
  /** Absent for a biological sample. */
  readonly role?: Role;
  readonly attributes: Attributes;
}

export interface SheetContent {
  /** Without the lines that are unused. */
  readonly entries: readonly Entry[];
  readonly warnings?: readonly Problem[];
  /** The sheet has a column of roles, so no reference is inferred. */
  readonly statesRoles?: boolean;
  /** Subjects that recur across conditions switch pairing on. Otherwise it is only proposed. */
  readonly asksForPairing?: boolean;
}

export interface SheetFormat {
  recognises(header: Header): boolean;
  read(table: SmallTable, experiment: Experiment): SheetContent;
  /** Whether technical replicates and fractions may be names, which are then numbered. */
  readonly allowsNames?: boolean;
  /** People type it, so that rows with equal replicate numbers may be a slip and no repeated injections. */
  readonly warnsOfRepeats?: boolean;
  /** A technical replicate numbers the injections of a mixture, and not the measurements of a sample. */
  readonly numbersInjections?: boolean;
}

export const isEmpty = (cell: string): boolean => /^(-|NA|#N\/A|n\/a|NaN)?$/.test(cell);

export const blankIfEmpty = (cell: string): string => (isEmpty(cell) ? '' : cell);

/** Equal for the entries of one biological sample. */
export const sampleOf = ({ condition, biorep }: Entry): string => compoundKey(condition, biorep);

type TextField = Exclude<keyof Entry, 'line' | 'role' | 'attributes'>;

/** An entry for each row. Columns that are neither among `columns` nor `ignored` are attributes. */
export function entriesOf(
  { header, rows }: SmallTable,
  columns: Partial<Record<TextField, number>>,
  ignored: readonly number[] = [],
): Entry[] {
  const known = new Set([...Object.values(columns), ...ignored]);
  const further = [...header.names.entries()].filter(([column, name]) => name !== '' && !known.has(column));
  return rows.map(({ line, cells }) => {
    const text = (field: TextField): string => cells[columns[field] ?? ABSENT] ?? '';
    return {
      line,
      rawFile: text('rawFile'),
      alias: text('alias'),
      label: text('label'),
      condition: text('condition'),
      biorep: text('biorep'),
      techrep: blankIfEmpty(text('techrep')),
      fraction: blankIfEmpty(text('fraction')),
      mixture: blankIfEmpty(text('mixture')),
      subject: blankIfEmpty(text('subject')),
      source: text('source'),
      name: blankIfEmpty(text('name')),
      attributes: Object.fromEntries(
        further.flatMap(([column, name]) => (isEmpty(cells[column] ?? '') ? [] : [[name, cells[column]]])),
      ),
    };
  });
}

/** False for a row with only a raw file, which is how an exported sheet lists an unused one. */
export const assignsSomething = ({ condition, biorep, role }: Entry): boolean =>
  role !== undefined || !isEmpty(condition) || !isEmpty(biorep);
