// The cells of a worksheet (ECMA-376, part 1, section 18.3), and the shared texts and styles that they refer to.

import { LIMITS, checkLimit } from '../../../../common/limits.ts';
import { fail } from '../../../../common/problems.ts';
import type { Member } from '../archive.ts';
import { type Attributes, failAsUnreadable, readXml, unescaped } from './xml.ts';

/** An empty cell, and one that shows an error such as `#N/A`, is ''. A formula is its stored result. */
export type CellValue = string | number | boolean | Date;

/** Gets each row that has a value, up to its last one, with its number from 1. */
export type RowHandler = (values: CellValue[], line: number) => void;

interface CellContext {
  readonly sharedTexts: readonly string[];
  /** By style: whether it shows a number as a date or time. */
  readonly isDateStyle: readonly boolean[];
  /** Whether days count from 1904, as in old workbooks from a Mac. */
  readonly isFrom1904: boolean;
}

export const SAVE_AS_TEXT = 'Save the sheet as tab-separated text.';
const LAST_COLUMN = 2 ** 14;
const DAY_MS = 86_400_000;
/** The day number of 1 January 1970, where days count from 1900 and from 1904. */
const UNIX_DAY = { 1900: 25_569, 1904: 24_107 };
/** The built-in number formats that are dates or times, with those of East Asia and Thailand. */
const DATE_FORMAT_RANGES = [
  [14, 22],
  [27, 36],
  [45, 47],
  [50, 58],
  [71, 81],
];

/** Collects the text of `<v>` and of the `<t>` runs of rich text, without the pronunciation guides in `<rPh>`. */
class TextCollector {
  private collected = '';
  private isInText = false;
  private isInGuide = false;

  /** Call at each start tag and end tag. */
  tag(name: string, isStart: boolean): void {
    if (name === 'v' || name === 't') this.isInText = isStart && !this.isInGuide;
    else if (name === 'rPh') this.isInGuide = isStart;
  }

  readonly add = (text: string): void => {
    if (this.isInText && (this.collected += text).length > LIMITS.lineBytes) failAsUnreadable();
  };

  take(): string {
    const { collected } = this;
    this.collected = '';
    return collected;
  }
}

/** Excel writes characters that XML forbids as `_x000D_`. */
export const plainText = (text: string): string =>
  text.replace(/_x([\da-fA-F]{4})_/g, (_, code: string) => String.fromCharCode(parseInt(code, 16))).trim();

export async function readSharedTexts(member: Member): Promise<string[]> {
  const texts: string[] = [];
  const collector = new TextCollector();
  await readXml(member, {
    open: (name) => collector.tag(name, true),
    text: collector.add,
    close(name) {
      if (name !== 'si') return collector.tag(name, false);
      texts.push(plainText(collector.take()));
      checkLimit(texts.length, LIMITS.workbookTexts, 'different texts in the workbook', SAVE_AS_TEXT);
    },
  });
  return texts;
}

/** Whether a format such as `d-mmm` has only the letters of dates, once literal text, colours and locales are set aside. */
function isDateFormat(code: string): boolean {
  const bare = code.replace(/"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|(?<=s\]?)[.,]0+|am\/pm|a\/p/gi, '');
  return bare
    .split(';')
    .some((section) => /[ymdhs]/i.test(section) && !/[^\W_ymdhsaeg]|[#?%]/i.test(section));
}

export async function readDateStyles(member: Member): Promise<boolean[]> {
  const customIsDate = new Map<number, boolean>();
  const formats: number[] = [];
  /** Other lists have elements of the same names, for conditional formats and named styles. */
  let list = '';
  await readXml(member, {
    open(name, attributes) {
      if (name === 'numFmts' || name === 'cellXfs') list = name;
      else if (list === 'cellXfs' && name === 'xf') formats.push(Number(attributes().numFmtId));
      else if (list === 'numFmts') {
        const { numFmtId, formatCode = '' } = attributes();
        customIsDate.set(Number(numFmtId), isDateFormat(unescaped(formatCode)));
      }
    },
    close(name) {
      if (name === list) list = '';
    },
  });
  return formats.map(
    (id) => customIsDate.get(id) ?? DATE_FORMAT_RANGES.some(([from, to]) => id >= from && id <= to),
  );
}

/** `undefined` if the text is not of the cell's type. */
function valueOf(
  text: string,
  { t: type = 'n', s: style }: Attributes,
  context: CellContext,
): CellValue | undefined {
  if (text === '') return '';
  switch (type) {
    case 'n': {
      const number = Number(text);
      if (Number.isNaN(number)) return text.trim();
      if (style === undefined || !context.isDateStyle[Number(style)]) return number;
      return new Date(Math.floor((number - UNIX_DAY[context.isFrom1904 ? 1904 : 1900]) * DAY_MS));
    }
    case 's':
      return context.sharedTexts[Number(text)];
    case 'str':
    case 'inlineStr':
      return plainText(text);
    case 'b':
      return /1|true/i.test(text);
    case 'd':
      // The day as written, whatever the computer's time zone.
      return new Date(text.slice(0, 10));
    case 'e':
      return '';
  }
  return undefined;
}

/** The column number, from 1, of a reference such as `AB12`. */
function columnOf(reference: string): number {
  let column = 0;
  for (let at = 0; reference.charCodeAt(at) > 64; at++)
    column = 26 * column + (reference.charCodeAt(at) & 31);
  return column;
}

/**
 * Goes through a sheet up to the row `lastLine`, or up to its first row with a value if that is later. The size that
 * the sheet states is ignored, because writers get it wrong. Resolves to the number of formulas with no stored result.
 */
export async function readRows(
  member: Member,
  context: CellContext,
  onRow: RowHandler,
  lastLine = Infinity,
): Promise<number> {
  const collector = new TextCollector();
  let values: CellValue[] = [];
  let cell: Attributes = {};
  let [line, column, uncalculated] = [0, 0, 0];
  let [isInData, hasFormula, hasRows, isDone] = [false, false, false, false];
  const failAsDamaged = (): never =>
    fail({
      line,
      message: 'The workbook is damaged in this row.',
      remedy: 'Open it in a spreadsheet program and save it again.',
    });
  await readXml(member, {
    open(name, attributes) {
      if (!isInData) isInData = name === 'sheetData';
      else if (name === 'c') {
        // Rows and cells may leave out their place, and then follow the one before.
        cell = attributes();
        const next = cell.r ? columnOf(cell.r) : column + 1;
        if (next <= column || next > LAST_COLUMN) failAsDamaged();
        column = next;
        hasFormula = false;
      } else if (name === 'row') {
        const next = Number(attributes().r ?? line + 1);
        if (!Number.isInteger(next) || next <= line) failAsDamaged();
        [line, column, values] = [next, 0, []];
      } else if (name === 'f') hasFormula = true;
      else collector.tag(name, true);
    },
    text: collector.add,
    close(name) {
      if (!isInData) return;
      if (name === 'c') {
        const text = collector.take();
        if (hasFormula && text === '' && cell.t !== 'str') uncalculated++;
        const value = valueOf(text, cell, context) ?? failAsDamaged();
        if (value === '') return;
        while (values.length < column - 1) values.push('');
        values.push(value);
      } else if (name === 'row') {
        isDone ||= hasRows && line > lastLine;
        if (isDone || values.length === 0) return;
        hasRows = true;
        onRow(values, line);
      } else if (name === 'sheetData') isInData = false;
      else collector.tag(name, false);
    },
    isDone: () => isDone,
  });
  return uncalculated;
}
