// The rows of a file that is no single table under a header.

import { fail } from '../../../common/problems.ts';
import { quoted, tidy } from '../../../common/text.ts';
import { splitLine } from './dialect.ts';
import { lineBatches } from './lines.ts';
import { type NumberStyle, parseCellNumber } from './numbers.ts';
import type { ByteSource } from './source.ts';

export interface Row {
  readonly line: number;
  readonly cells: readonly string[];
}

/** The lines that are not empty. */
export async function* rowsOf(text: ByteSource, delimiter: string): AsyncGenerator<Row> {
  let line = 0;
  for await (const lines of lineBatches(text)) {
    for (const content of lines) {
      const cells = (content.includes('"') ? splitLine(content, delimiter) : content.split(delimiter)).map(
        tidy,
      );
      line++;
      if (cells.some(Boolean)) yield { line, cells };
    }
  }
}

/** The numbers in these columns. `names` are the header's, for the error about a cell that is none. */
export function numbersIn(
  { line, cells }: Row,
  columns: readonly number[],
  names: readonly string[],
  style: NumberStyle = { mark: '.', isGrouped: false },
): Float64Array {
  if (cells.length <= (columns.at(-1) ?? 0))
    fail({
      line,
      message: `The row is cut off: it has ${cells.length} of ${names.length} cells.`,
      remedy: 'Copy or export the file again.',
    });
  return Float64Array.from(
    columns,
    (column) =>
      parseCellNumber(cells[column], style) ??
      fail({
        line,
        column: names[column],
        message: `${quoted(cells[column])} is not a number.`,
        remedy: 'Correct or empty the cell, or export the file again.',
      }),
  );
}
