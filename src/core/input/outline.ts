// The top of a file as it is, for the user to say where its table lies.

import { range } from '../../common/collections.ts';
import { tidy } from '../../common/text.ts';
import { isKnownHeader } from './open-text.ts';
import { findHeader, readHead, splitLine } from './table/dialect.ts';
import { containerOf } from './table/encoding.ts';
import type { ByteSource } from './table/source.ts';
import { isWorkbook } from './wrong-picks.ts';

const MOST_ROWS = 60;
const MOST_COLUMNS = 200;

export interface Outline {
  /** Empty for a text file. */
  readonly sheet: string;
  readonly rows: readonly (readonly string[])[];
}

/** One for each sheet that is not empty. None for a file that has no rows of text, such as Parquet. */
export async function outlinesOf(source: ByteSource): Promise<Outline[]> {
  const container = await containerOf(source);
  const cut = (cells: readonly string[] = []): string[] => cells.slice(0, MOST_COLUMNS).map(tidy);
  if (isWorkbook(source.name, container)) {
    const { cellText, openWorkbook } = await import('./table/xlsx/workbook.ts');
    const outlines: Outline[] = [];
    for (const sheet of await openWorkbook(source)) {
      const rows: string[][] = [];
      await sheet.readRows((values, line) => (rows[line - 1] = values.map(cellText)), MOST_ROWS);
      if (rows.length > 0)
        outlines.push({ sheet: sheet.name, rows: range(rows.length).map((row) => cut(rows[row])) });
    }
    return outlines;
  }
  if (container !== undefined && container !== 'gzip') return [];
  const { lines } = await readHead(source);
  const { delimiter } = findHeader(lines, isKnownHeader);
  return [{ sheet: '', rows: lines.slice(0, MOST_ROWS).map((line) => cut(splitLine(line, delimiter))) }];
}
