// Excel workbooks, which are read whole.

import Papa from 'papaparse';
import { type Problem, fail } from '../problems.ts';
import { listed, quoted } from '../text.ts';
import { unzip } from './archive.ts';
import { Header } from './header.ts';
import { type ByteSource, blobSource, checkSmallFile, readSmallFile } from './source.ts';

export interface Sheet {
  readonly name: string;
  readonly rows: readonly (readonly unknown[])[];
}

export async function readSheets(source: ByteSource): Promise<Sheet[]> {
  const bytes = await readSmallFile(source);
  const { default: readXlsxFile } = await import('read-excel-file/universal');
  // The workbook reader unpacks without a limit, so the parts that it will read are first unpacked under ours.
  for await (const part of unzip(source, (path) => /\.(xml|rels)$/.test(path))) checkSmallFile(part.size);
  const sheets = await readXlsxFile(bytes.buffer).catch(() =>
    fail({
      message: 'This is not an Excel workbook that can be read.',
      remedy: 'Save the sheet as .xlsx or as tab-separated text.',
    }),
  );
  return sheets.map(({ sheet, data }) => ({ name: sheet, rows: data }));
}

export function cellText(cell: unknown): string {
  if (cell instanceof Date) return cell.toJSON()?.slice(0, 10) ?? '';
  return ['string', 'number', 'boolean'].includes(typeof cell) ? String(cell) : '';
}

const MOST_TITLE_ROWS = 30;
const LAST_ROW = 2 ** 20;

const countNumbers = ({ rows }: Sheet): number =>
  rows.reduce((sum, row) => sum + row.filter((cell) => typeof cell === 'number').length, 0);

/** The first sheet with a header that `isKnown` accepts or, failing that, the first that is among the largest. */
export async function sheetAsText(
  source: ByteSource,
  isKnown: (header: Header) => boolean,
): Promise<{ text: ByteSource; warnings: Problem[] }> {
  const sheets = (await readSheets(source)).filter(({ rows }) => rows.length > 0);
  const chosen =
    sheets.find(({ rows }) =>
      rows.slice(0, MOST_TITLE_ROWS).some((row) => isKnown(new Header(row.map(cellText)))),
    ) ??
    sheets.find((sheet) => countNumbers(sheet) >= Math.max(...sheets.map(countNumbers)) / 2) ??
    fail({ message: 'The workbook is empty.', remedy: 'Export or copy it again.' });
  if (chosen.rows.length >= LAST_ROW)
    fail({
      message: 'The sheet is full to its last row, so the table was cut off there.',
      remedy: 'Add the text file that the search program wrote.',
    });
  // On one line each, so that a row's number is its line's.
  const cells = chosen.rows.map((row) => row.map((cell) => cellText(cell).replace(/[\t\r\n]+/g, ' ')));
  const others = sheets.filter((sheet) => sheet !== chosen).map(({ name }) => quoted(name));
  const choice = {
    message: `The sheet ${quoted(chosen.name)} was read, and not ${listed(others)}.`,
    remedy: 'To use another, save it as a file of its own.',
  };
  return {
    text: blobSource(new Blob([Papa.unparse(cells, { delimiter: '\t', newline: '\n' }), '\n']), source.name),
    warnings: others.length > 0 ? [choice] : [],
  };
}
