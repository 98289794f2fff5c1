// Writes tab-separated text.

import Papa from 'papaparse';

export type Cell = string | number;

const FORMULA = /^'*[=+\-@]/;
const NUMBER = /^[-+]?\d+(\.\d+)?$/;

/** A leading apostrophe makes a spreadsheet show text such as `+Dox` or `=A1` instead of computing it. */
function escapeFormula(text: string): string {
  return FORMULA.test(text) && !NUMBER.test(text) ? `'${text}` : text;
}

export function unescapeFormula(text: string): string {
  return text.startsWith("'") && FORMULA.test(text) ? text.slice(1) : text;
}

export function numberCell(value: number): string {
  return Number.isNaN(value) ? '' : String(value);
}

/** Tab-separated lines for a program to read: text is left as it is, numbers keep full precision, NaN is empty. */
export function plainTsv(rows: readonly (readonly Cell[])[]): string {
  if (rows.length === 0) return '';
  const cells = rows.map((row) => row.map((cell) => (typeof cell === 'number' ? numberCell(cell) : cell)));
  return `${Papa.unparse(cells, { delimiter: '\t', newline: '\n' })}\n`;
}

/** The same, for a table that someone may open in a spreadsheet. */
export function spreadsheetTsv(rows: readonly (readonly Cell[])[]): string {
  return plainTsv(
    rows.map((row) => row.map((cell) => (typeof cell === 'string' ? escapeFormula(cell) : cell))),
  );
}
