// Notes, legends and totals under a table.

import type { Problem } from '../../../common/problems.ts';
import { plural, quoted, tidy } from '../../../common/text.ts';
import { type Dialect, splitLine } from './dialect.ts';
import { decodeMixed } from './encoding.ts';
import { kindOfCell } from './numbers.ts';

/** A footer is looked for in so many of a file's last bytes. */
export const FOOTER_BYTES = 128 * 1024;

const SUMMARY = /^((grand|column) )?(totals?|sums?|means?|averages?|medians?|st\.? ?dev|sd)\b[\p{L} ]*:?$/iu;
const isProse = (cell: string): boolean => /^[*#†‡§]|\S\s+\S+\s+\S/.test(cell);

interface Line {
  readonly start: number;
  /** The cells that are not empty. */
  readonly cells: readonly string[];
}

function* linesFromEnd(bytes: Uint8Array, delimiter: string): Generator<Line> {
  const isBreak = (byte: number): boolean => byte === 10 || byte === 13;
  for (let end = bytes.length; end > 0;) {
    const start = bytes.subarray(0, end).findLastIndex(isBreak) + 1;
    const { text } = decodeMixed(bytes.subarray(start, end));
    // The first line may be cut, and an odd quotation mark means that a cell goes on over several lines.
    if (start === 0 || text.split('"').length % 2 === 0) return;
    yield { start, cells: splitLine(text, delimiter).map(tidy).filter(Boolean) };
    end = start - (bytes[start - 1] === 10 && bytes[start - 2] === 13 ? 2 : 1);
  }
}

/**
 * Where the table ends in the last bytes of a file. A row that merely lacks its values must not pass for a note, so a
 * footer starts only after an empty line, with a sentence, or with a word such as "Total".
 */
export function findFooter(bytes: Uint8Array, dialect: Dialect): { end: number; warnings: Problem[] } {
  const { delimiter, header } = dialect;
  const isSummary = ({ cells }: Line): boolean =>
    SUMMARY.test(cells[0]) && cells.slice(1).every((cell) => kindOfCell(cell) !== 'text');
  const isNote = ({ cells }: Line): boolean =>
    cells.every((cell) => kindOfCell(cell) === 'text') ||
    (cells.length < header.names.length / 4 && cells.some(isProse));
  const lines: Line[] = [];
  for (const line of linesFromEnd(bytes, delimiter)) {
    if (!isNote(line) && !isSummary(line)) break;
    lines.unshift(line);
  }
  const first = lines.findIndex(
    (line, at) =>
      line.cells.length > 0 &&
      (lines[at - 1]?.cells.length === 0 ||
        isSummary(line) ||
        (line.cells.length === 1 && isProse(line.cells[0]))),
  );
  if (first < 0) return { end: bytes.length, warnings: [] };
  const skipped = lines.slice(first).filter(({ cells }) => cells.length > 0);
  const warning = {
    message: `${plural(skipped.length, 'line')} under the table ${skipped.length > 1 ? 'are' : 'is'} not read, starting with ${quoted(skipped[0].cells[0])}.`,
    remedy: 'Notes and totals are no proteins.',
  };
  return { end: lines[first].start, warnings: [warning] };
}
