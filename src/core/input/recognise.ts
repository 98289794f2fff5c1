// Opens a file and finds its format.

import { fail } from '../../common/problems.ts';
import { guessColumns } from '../guess/columns.ts';
import type { Program } from '../model/measurements.ts';
import type { ReadChoices } from '../model/reading.ts';
import type { Format } from './format.ts';
import { PROGRAMS } from './programs/index.ts';
import { perseusMatrix } from './programs/perseus.ts';
import { anyTable } from './programs/plain-table/index.ts';
import { containerOf } from './table/encoding.ts';
import type { Header } from './table/header.ts';
import type { ByteSource } from './table/source.ts';
import type { Table } from './table/table.ts';
import { type TextTable, openTextTable } from './table/text-table.ts';
import { isWorkbook, wrongPickByContainer, wrongTable } from './wrong-picks.ts';

export interface Recognised {
  readonly program: Program;
  readonly format: Format;
}

export const FORMATS: readonly Recognised[] = (Object.keys(PROGRAMS) as Program[]).flatMap((program) =>
  PROGRAMS[program].formats.map((format) => ({ program, format })),
);

const byHeader = (header: Header): Recognised | undefined =>
  FORMATS.find(({ format }) => format.recognises(header));

const isKnownHeader = (header: Header): boolean => Boolean(byHeader(header) ?? wrongTable(header));

/** A workbook is read as the text of its sheet. The table's `source` is that text. */
export async function openSearchText(source: ByteSource): Promise<TextTable> {
  if (!isWorkbook(source.name, await containerOf(source))) return openTextTable(source, isKnownHeader);
  const { sheetAsText } = await import('./table/xlsx/sheet-text.ts');
  const { text, warnings } = await sheetAsText(source, (header) => byHeader(header) !== undefined);
  const table = await openTextTable(text, isKnownHeader);
  return {
    ...table,
    split: () => Promise.resolve([]),
    scan: async (plan, onBatch) => [...warnings, ...(await table.scan(plan, onBatch))],
  };
}

function formatOf(table: Table, hasChosenColumns: boolean): Recognised {
  const { header, annotations } = table;
  if (annotations.length > 0) return { program: 'Perseus', format: perseusMatrix };
  const plain: Recognised = { program: 'Table', format: anyTable };
  if (hasChosenColumns) return plain;
  const known = byHeader(header);
  const wrongPick = known ? undefined : wrongTable(header, () => guessColumns(table).samples.length > 1);
  return wrongPick ? fail(wrongPick) : (known ?? plain);
}

async function openTable(source: ByteSource): Promise<Table> {
  const container = await containerOf(source);
  const wrongPick = wrongPickByContainer(source.name, container);
  if (wrongPick) fail(wrongPick);
  return container === 'parquet'
    ? (await import('./table/parquet/parquet-table.ts')).openParquetTable(source)
    : openSearchText(source);
}

/**
 * A cache: splitting, guessing the scale and each pass all open the file, which is slow if it is very wide or Parquet.
 */
const opened = new WeakMap<ByteSource, Table>();

export async function openSearchResult(
  source: ByteSource,
  { columns }: ReadChoices,
): Promise<Recognised & { table: Table }> {
  const table = opened.get(source) ?? (await openTable(source));
  opened.set(source, table);
  return { table, ...formatOf(table, Object.keys(columns).length > 0) };
}
