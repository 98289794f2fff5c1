// Finds the table in a text file or a workbook.

import { byHeader } from './known-formats.ts';
import { containerOf } from './table/encoding.ts';
import type { Header } from './table/header.ts';
import type { ByteSource } from './table/source.ts';
import { type TextTable, openTextTable } from './table/text-table.ts';
import { isWorkbook, wrongTable } from './wrong-picks.ts';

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
