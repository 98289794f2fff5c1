// Finds the table in a text file or a workbook.

import { fail } from '../../common/problems.ts';
import type { TableLayout } from '../model/reading.ts';
import { byHeader } from './known-formats.ts';
import { containerOf } from './table/encoding.ts';
import type { Header } from './table/header.ts';
import type { ByteSource } from './table/source.ts';
import { type TextTable, openTextTable } from './table/text-table.ts';
import type { PlainText } from './table/xlsx/sheet-text.ts';
import { isWorkbook, wrongTable } from './wrong-picks.ts';

const isKnownHeader = (header: Header): boolean => Boolean(byHeader(header) ?? wrongTable(header));

/** Converting a sheet is slow, so each workbook keeps the text of the sheet that was last asked for. */
const converted = new WeakMap<ByteSource, { sheet: string | undefined; text: PlainText }>();

/**
 * A text file as it is, or a workbook's sheet as tab-separated text with a line for each row. No header is looked for.
 * The `text` may be packed or in any encoding: read it with `openText`, `readText` or `lineBatches`.
 */
export async function plainTextOf(source: ByteSource, { sheet }: TableLayout = {}): Promise<PlainText> {
  if (!isWorkbook(source.name, await containerOf(source))) {
    if (sheet === undefined) return { text: source, warnings: [] };
    fail({ message: 'A sheet was chosen, but this file is not a workbook.', remedy: 'Choose no sheet.' });
  }
  const kept = converted.get(source);
  if (kept && kept.sheet === sheet) return kept.text;
  const { sheetAsText } = await import('./table/xlsx/sheet-text.ts');
  const text = await sheetAsText(source, (header) => byHeader(header) !== undefined, sheet);
  converted.set(source, { sheet, text });
  return text;
}

/** A workbook is read as the text of its sheet. The table's `source` is that text. */
export async function openSearchText(source: ByteSource, layout: TableLayout = {}): Promise<TextTable> {
  const { text, warnings } = await plainTextOf(source, layout);
  const table = await openTextTable(text, isKnownHeader, layout.headerRow);
  if (text === source) return table;
  return {
    ...table,
    split: () => Promise.resolve([]),
    scan: async (plan, onBatch) => [...warnings, ...(await table.scan(plan, onBatch))],
  };
}
