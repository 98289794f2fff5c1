// Tables that people edit: read whole, from text or from a workbook.

import Papa from 'papaparse';
import { range } from '../../../common/collections.ts';
import { LIMITS } from '../../../common/limits.ts';
import { type Problem, fail } from '../../../common/problems.ts';
import { tidy } from '../../../common/text.ts';
import { unescapeFormula } from '../../output/files/tsv.ts';
import { findHeader } from './dialect.ts';
import { containerOf, readText } from './encoding.ts';
import { Header } from './header.ts';
import type { ByteSource } from './source.ts';

interface SmallRow {
  readonly line: number;
  readonly cells: readonly string[];
}

export interface SmallTable {
  readonly header: Header;
  readonly rows: readonly SmallRow[];
  readonly warnings: readonly Problem[];
}

function smallTable(header: Header, rows: readonly SmallRow[], warnings: readonly Problem[]): SmallTable {
  const tidied = rows.map(({ line, cells }) => ({
    line,
    cells: cells.map((cell) => unescapeFormula(tidy(cell))),
  }));
  const filled = tidied.filter(({ cells }) => cells.some(Boolean));
  const tooLong = filled.find(({ cells }) => cells.slice(header.names.length).some(Boolean));
  if (tooLong) {
    fail({
      line: tooLong.line,
      message: `This row has more cells than the header's ${header.names.length}.`,
      remedy: 'Remove the stray separator, or put the name that holds it in double quotes.',
    });
  }
  return { header, rows: filled, warnings };
}

async function readWorkbook(source: ByteSource, isHeader: (header: Header) => boolean): Promise<SmallTable> {
  const { cellText, checkSheetSize, openWorkbook } = await import('./xlsx/workbook.ts');
  for (const sheet of await openWorkbook(source, LIMITS.smallFileBytes)) {
    const rows: SmallRow[] = [];
    /** By column, the first line below the header that has a date. */
    const dates = new Map<number, number>();
    let width = 0;
    await sheet.readRows((values, line) => {
      checkSheetSize(line, (width = Math.max(width, values.length)));
      const cells = values.map(cellText);
      if (rows.length === 0 && !isHeader(new Header(cells))) return;
      if (rows.push({ line, cells }) === 1) return;
      values.forEach((value, column) => {
        if (value instanceof Date && !dates.has(column)) dates.set(column, line);
      });
    });
    if (rows.length === 0) continue;
    const [{ cells, line }, ...body] = rows;
    const names = range(width).map((column) => cells[column] ?? '');
    const header = new Header(names, line);
    const warnings = [...dates].map(([column, line]) => ({
      file: source.name,
      line,
      column: header.names[column],
      message: 'The spreadsheet holds a date here.',
      remedy: 'If it was a name, format the column as text and type it again.',
    }));
    return smallTable(header, body, warnings);
  }
  return smallTable(new Header([]), [], []);
}

/** Rows above the header are skipped. If no row is a header, the result has no rows. */
export async function readSmallTable(
  source: ByteSource,
  isHeader: (header: Header) => boolean,
): Promise<SmallTable> {
  const container = await containerOf(source);
  if (container === 'zip') return readWorkbook(source, isHeader);
  if (container === 'oldWorkbook') {
    fail({
      message: 'This is an old or password-protected Excel workbook.',
      remedy: 'Save the sheet as .xlsx or as tab-separated text.',
    });
  }
  const { text, warnings } = await readText(source);
  if (text.trim() === '') fail({ message: 'The file is empty.', remedy: 'Save it again.' });
  const lines = text.split('\n').map((line) => (/^```\w*$/.test(line.trim()) ? '' : line));
  const { header, delimiter } = findHeader(lines, isHeader);
  if (!isHeader(header)) return smallTable(header, [], warnings);
  const { data, errors } = Papa.parse<string[]>(lines.slice(header.line).join('\n'), {
    delimiter,
    newline: '\n',
  });
  let next = header.line + 1;
  const rows = data.map((cells) => {
    const line = next;
    next += cells.join('').split('\n').length;
    return { line, cells };
  });
  if (errors.length > 0) {
    fail({
      line: rows[errors[0].row ?? 0]?.line,
      message: 'A quotation mark here is never closed.',
      remedy: 'Close or remove it.',
    });
  }
  return smallTable(header, rows, warnings);
}
