// Tables that people edit: read whole, from text or from a workbook.

import Papa from 'papaparse';
import { type Problem, fail } from '../problems.ts';
import { tidy } from '../text.ts';
import { findHeader } from './dialect.ts';
import { containerOf, readText } from './encoding.ts';
import { Header } from './header.ts';
import type { ByteSource } from './source.ts';
import { unescapeFormula } from './write.ts';

export interface SmallRow {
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
  const { cellText, readSheets } = await import('./workbook.ts');
  for (const { rows: data } of await readSheets(source)) {
    const texts = data.map((row) => row.map(cellText));
    const index = texts.findIndex((cells) => isHeader(new Header(cells)));
    if (index < 0) continue;
    const header = new Header(texts[index], index + 1);
    const warnings: Problem[] = [];
    const rows = data.slice(index + 1).map((row, offset) => {
      const line = header.line + offset + 1;
      const cells = row.map((cell, column) => {
        if (!(cell instanceof Date)) return cellText(cell);
        if (!warnings.some((warning) => warning.column === header.names[column])) {
          const remedy = 'If it was a name, format the column as text and type it again.';
          warnings.push({
            file: source.name,
            line,
            column: header.names[column],
            message: 'The spreadsheet holds a date here.',
            remedy,
          });
        }
        return cellText(cell);
      });
      return { line, cells };
    });
    return smallTable(header, rows, warnings);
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
