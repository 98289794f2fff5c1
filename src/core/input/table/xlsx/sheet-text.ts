// Chooses the sheet of a workbook that holds the data, and turns it into tab-separated text for the usual reader.

import { largest } from '../../../../common/collections.ts';
import { LIMITS, checkLimit } from '../../../../common/limits.ts';
import { type Problem, attempt, fail } from '../../../../common/problems.ts';
import { listed, plural, quoted } from '../../../../common/text.ts';
import { type SheetContents, firstLarge, guessSheet } from '../../../guess/sheet.ts';
import type { ReadingQuestion } from '../../../model/reading.ts';
import { Header } from '../header.ts';
import { parseTypedNumber } from '../numbers.ts';
import { CHOOSE_SHEET } from '../other-sheets.ts';
import { type ByteSource, blobSource } from '../source.ts';
import type { TableStart } from '../table.ts';
import { openTextTable } from '../text-table.ts';
import { type CellValue, SAVE_AS_TEXT } from './cells.ts';
import { type Sheet, cellText, checkSheetSize, openWorkbook } from './workbook.ts';

const MOST_TITLE_ROWS = 30;
/** A sheet of numbers that has this share of the chosen sheet's size might as well be the one that is wanted. */
const RIVAL_SHARE = 0.1;
const LAST_ROW = 2 ** 20;
/** So much text is collected before it goes into a Blob, which a browser can move to disk. */
const PART_LENGTH = 2 ** 20;

interface SheetStart {
  readonly sheet: Sheet;
  readonly rows: readonly (readonly string[])[];
}

export interface PlainText {
  readonly text: ByteSource;
  /** The name of the sheet, if the file is a workbook. */
  readonly sheet?: string;
  readonly warnings: readonly Problem[];
  readonly questions?: readonly ReadingQuestion[];
}

interface SheetText {
  readonly text: Blob;
  readonly numbers: number;
  readonly warnings: readonly Problem[];
}

/** The first rows of each sheet that is not empty. */
export async function startsOfSheets(source: ByteSource): Promise<SheetStart[]> {
  const starts: SheetStart[] = [];
  for (const sheet of await openWorkbook(source)) {
    const rows: string[][] = [];
    await sheet.readRows((values) => rows.push(values.map(cellText)), MOST_TITLE_ROWS);
    if (rows.length > 0) starts.push({ sheet, rows });
  }
  return starts;
}

/** A cell as a field of tab-separated text. Line breaks become spaces, so that line numbers stay row numbers. */
function field(value: CellValue): string {
  if (typeof value === 'number') return String(value);
  const text = cellText(value).replace(/[\t\r\n]+/g, ' ');
  return text.includes('"') ? `"${text.replaceAll('"', '""')}"` : text;
}

/** Some programs store their numbers as text. */
const isNumber = (value: CellValue): boolean =>
  typeof value === 'number' || (typeof value === 'string' && /^-?\d+([.,]\d+)?(e[-+]?\d+)?$/i.test(value));

const numbersIn = (values: readonly CellValue[]): number =>
  values.reduce<number>((count, value) => count + Number(isNumber(value)), 0);

async function countNumbers(sheet: Sheet): Promise<number> {
  let count = 0;
  await sheet.readRows((values) => (count += numbersIn(values)));
  return count;
}

/** The sheet as tab-separated text, with every line padded to the widest row. */
async function textOf(sheet: Sheet): Promise<SheetText> {
  const parts: { text: Blob; width: number }[] = [];
  let pending = '';
  let [lines, width, numbers, bytes] = [0, 1, 0, 0];
  const flush = (): void => {
    const text = new Blob([pending]);
    checkLimit((bytes += text.size), LIMITS.sheetTextBytes, 'bytes of text in the sheet', SAVE_AS_TEXT);
    parts.push({ text, width });
    pending = '';
  };
  const uncalculated = await sheet.readRows((values, line) => {
    if (line >= LAST_ROW)
      fail({
        message: 'The sheet is full to its last row, so the table was cut off there.',
        remedy: 'Add the text file that the search program wrote.',
      });
    if (values.length > width || pending.length > PART_LENGTH) flush();
    checkSheetSize(line, (width = Math.max(width, values.length)));
    if (line > lines + 1) pending += `${'\t'.repeat(width - 1)}\n`.repeat(line - lines - 1);
    pending += `${values.map(field).join('\t')}${'\t'.repeat(width - values.length)}\n`;
    lines = line;
    numbers += numbersIn(values);
  });
  flush();
  for (const part of parts.filter((part) => part.width < width))
    part.text = new Blob([(await part.text.text()).replaceAll('\n', `${'\t'.repeat(width - part.width)}\n`)]);
  const noResults = {
    message: `The workbook stores no result for ${plural(uncalculated, 'formula')}. Such cells are read as empty.`,
    remedy: 'Open it in a spreadsheet program and save it again.',
  };
  return {
    text: new Blob(parts.map(({ text }) => text)),
    numbers,
    warnings: uncalculated > 0 ? [noResults] : [],
  };
}

/** The table that starts in a sheet's first rows, if there is one. */
async function tableIn({ sheet, rows }: SheetStart): Promise<TableStart | undefined> {
  const width = largest(rows.map(({ length }) => length));
  const lines = rows.map((cells) => `${cells.map(field).join('\t')}${'\t'.repeat(width - cells.length)}\n`);
  const opened = await attempt('Reading the sheet', () =>
    openTextTable(blobSource(new Blob(lines), sheet.name), () => false),
  );
  return opened.ok ? opened.value : undefined;
}

async function likeliestSheet(starts: readonly SheetStart[]): Promise<[Sheet, SheetText]> {
  // The XML's size nearly always predicts the choice, so that sheet is converted while its numbers are counted.
  const predicted = starts[firstLarge(starts.map(({ sheet }) => sheet.bytes))].sheet;
  const text = await textOf(predicted);
  const contents: SheetContents[] = [];
  for (const start of starts)
    contents.push({
      numbers: start.sheet === predicted ? text.numbers : await countNumbers(start.sheet),
      start: starts.length > 1 ? await tableIn(start) : undefined,
    });
  const { sheet } = starts[guessSheet(contents)];
  return [sheet, sheet === predicted ? text : await textOf(sheet)];
}

const hasNumberTable = ({ rows }: SheetStart): boolean =>
  rows.filter((cells) => cells.filter((cell) => parseTypedNumber(cell) !== undefined).length > 1).length > 1;

/**
 * The first sheet with a header that `isKnown` accepts or, failing that, the one that `guessSheet` chooses.
 * Hidden sheets count only if no visible one holds a table of numbers.
 */
export async function sheetAsText(
  source: ByteSource,
  isKnown: (header: Header) => boolean,
  name?: string,
): Promise<PlainText> {
  const starts = await startsOfSheets(source);
  if (starts.length === 0) fail({ message: 'The workbook is empty.', remedy: 'Export or copy it again.' });
  if (name !== undefined) {
    const { sheet } =
      starts.find(({ sheet }) => sheet.name === name) ??
      fail({
        message: `The workbook has no sheet ${quoted(name)} with anything in it.`,
        remedy: `Its sheets are ${listed(starts.map(({ sheet }) => quoted(sheet.name)))}.`,
      });
    const { text, warnings } = await textOf(sheet);
    return { text: blobSource(text, source.name), sheet: name, warnings };
  }
  const visible = starts.filter(({ sheet }) => !sheet.isHidden);
  const candidates = visible.some(hasNumberTable) ? visible : starts;
  const isOfProgram = ({ rows }: SheetStart): boolean => rows.some((cells) => isKnown(new Header(cells)));
  const known = candidates.find(isOfProgram);
  const [chosen, { text, warnings }] = await likeliestSheet(known ? [known] : candidates);
  const nameOf = ({ name, isHidden }: Sheet): string => quoted(name) + (isHidden ? ' (hidden)' : '');
  const others = starts.filter(({ sheet }) => sheet !== chosen).map(({ sheet }) => nameOf(sheet));
  const choice = {
    message: `The sheet ${nameOf(chosen)} was read, and not ${listed(others)}.`,
    remedy: CHOOSE_SHEET,
  };
  const rivals = candidates.filter(
    (start) =>
      start.sheet !== chosen &&
      (known ? isOfProgram(start) : hasNumberTable(start) && start.sheet.bytes > RIVAL_SHARE * chosen.bytes),
  );
  const question: ReadingQuestion = {
    question: 'Which sheet has the quantities?',
    evidence: `${plural(rivals.length + 1, 'sheet')} of the workbook have a table of numbers.`,
    flag: '--sheet',
    answers: [chosen, ...rivals.map(({ sheet }) => sheet)].map((sheet) => ({
      text: sheet.name,
      choices: { table: { sheet: sheet.name } },
    })),
  };
  return {
    text: blobSource(text, source.name),
    sheet: chosen.name,
    warnings: [...(others.length > 0 ? [choice] : []), ...warnings],
    questions: rivals.length > 0 ? [question] : [],
  };
}
