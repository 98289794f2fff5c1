// Finds the table in a text file or a workbook.

import { fail } from '../../common/problems.ts';
import type { TableLayout } from '../model/reading.ts';
import { byHeader } from './known-formats.ts';
import { containerOf } from './table/encoding.ts';
import type { Header } from './table/header.ts';
import type { ByteSource } from './table/source.ts';
import type { Table } from './table/table.ts';
import { type TextTable, openTextTable } from './table/text-table.ts';
import type { PlainText } from './table/xlsx/sheet-text.ts';
import { isWorkbook, wrongTable } from './wrong-picks.ts';

export const isKnownHeader = (header: Header): boolean => Boolean(byHeader(header) ?? wrongTable(header));

/** A text file as it is, or a workbook's sheet as tab-separated text with a line for each row. No header is looked for. */
export async function plainTextOf(source: ByteSource, { sheet }: TableLayout = {}): Promise<PlainText> {
  if (isWorkbook(source.name, await containerOf(source))) {
    const { sheetAsText } = await import('./table/xlsx/sheet-text.ts');
    return sheetAsText(source, (header) => byHeader(header) !== undefined, sheet);
  }
  if (sheet === undefined) return { text: source, warnings: [] };
  fail({ message: 'A sheet was chosen, but this file is not a workbook.', remedy: 'Choose no sheet.' });
}

/** Adds to a table what is known of the sheet that it came from. Its text is in memory, and is not split. */
export function inSheet<Opened extends Table>(
  table: Opened,
  { sheet, warnings, questions = [] }: PlainText,
): Opened {
  if (sheet === undefined) return table;
  return {
    ...table,
    layout: { sheet, ...table.layout },
    questions: [...questions, ...(table.questions ?? [])],
    split: () => Promise.resolve([]),
    scan: async (plan, onBatch, options) => [
      ...warnings,
      ...(await table.scan(plan, onBatch, { isDone: options?.isDone })),
    ],
  };
}

/** A workbook is read as the text of its sheet. The table's `source` is that text. */
export async function openSearchText(source: ByteSource, layout: TableLayout = {}): Promise<TextTable> {
  const plain = await plainTextOf(source, layout);
  return inSheet(await openTextTable(plain.text, isKnownHeader, layout.headerRow), plain);
}
