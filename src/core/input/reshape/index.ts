// Turns files of other shapes into a table with a row for each protein and a column for each sample.

import { fail } from '../../../common/problems.ts';
import { guessShape } from '../../guess/shape.ts';
import type { ReadingQuestion, Shape, TableColumns, TableLayout } from '../../model/reading.ts';
import { ONE_COLUMN_A_SAMPLE } from '../programs/plain-table/recipe.ts';
import { readHead } from '../table/dialect.ts';
import { type Header, columnKey } from '../table/header.ts';
import type { ByteSource } from '../table/source.ts';
import type { Table } from '../table/table.ts';
import { readLongTable } from './long.ts';
import { isMzTab, readMzTab } from './mztab.ts';
import { olinkDelimiter, readOlinkWide } from './olink.ts';
import type { Reshaped } from './reshaped.ts';
import { readSamplesInRows } from './samples-in-rows.ts';
import { isAdat, readAdat } from './somascan.ts';

/** `undefined` unless the file has a layout of its own, which is more than one table under a header. */
export async function readOwnLayout(text: ByteSource): Promise<Reshaped | undefined> {
  const { lines } = await readHead(text);
  if (isMzTab(lines)) return readMzTab(text);
  if (isAdat(lines)) return readAdat(text);
  const delimiter = olinkDelimiter(lines);
  return delimiter === undefined ? undefined : readOlinkWide(text, delimiter);
}

const OF_SPECTRA = /^(spectrum(file)?|scan(number|nr)?)$/;
const OF_SAMPLES = /^(run|rawfile|filename|file|sample(name|id)?|condition|replicate)$/;

/** A table of peptides may name each one's best scan, beside its area in every sample. */
const hasAreas = (header: Header): boolean => header.matching(/^area.|.area$/).length > 2;

/** Refuses a table whose rows are spectra or samples, since its columns of numbers would be mistaken for samples. */
function checkRows({ names }: Header, ...patterns: RegExp[]): void {
  const column = names.find((name) => patterns.some((pattern) => pattern.test(columnKey(name))));
  if (column === undefined) return;
  fail({
    column,
    message:
      'This is not a search result that can be read here: it has rows for spectra or samples, in a layout that is not known.',
    remedy: `${ONE_COLUMN_A_SAMPLE} Or say yourself which way round the table is (--shape).`,
  });
}

const ANSWERS: readonly (readonly [Shape, string])[] = [
  ['proteins-in-rows', 'A protein'],
  ['samples-in-rows', 'A sample'],
];

/** The table as it is, or reshaped and with the format that then reads it. */
export async function withProteinsInRows(
  table: Table,
  layout: TableLayout,
  columns: Partial<TableColumns>,
): Promise<Pick<Reshaped, 'table'> & Partial<Reshaped>> {
  // Columns that were chosen in a reshaped table are not this table's.
  const namesOwnColumn =
    columns.id !== undefined &&
    table.header.has([columns.id]) &&
    columns.samples?.some((name) => name.includes('*') || table.header.has([name]));
  const stated =
    layout.shape ?? (layout.values !== undefined ? 'long' : namesOwnColumn ? 'proteins-in-rows' : undefined);
  const {
    value: shape,
    isSure,
    evidence,
  } = stated ? { value: stated, isSure: true, evidence: '' } : guessShape(table);
  if (!stated && shape === 'long') checkRows(table.header, OF_SPECTRA);
  if (!stated && shape === 'proteins-in-rows' && isSure && !columns.samples)
    checkRows(table.header, OF_SAMPLES, ...(hasAreas(table.header) ? [] : [OF_SPECTRA]));
  const question: ReadingQuestion = {
    question: 'What does each row of the table hold?',
    evidence,
    flag: '--shape',
    answers: ANSWERS.toSorted(([a], [b]) => Number(b === shape) - Number(a === shape)).map(
      ([answer, text]) => ({ text, choices: { table: { shape: answer } } }),
    ),
  };
  const found =
    shape === 'proteins-in-rows'
      ? { table }
      : await (shape === 'long' ? readLongTable : readSamplesInRows)(table, layout);
  return {
    ...found,
    table: {
      ...found.table,
      layout: { ...table.layout, shape, ...found.table.layout },
      questions: [...(isSure ? [] : [question]), ...(found.table.questions ?? [])],
    },
  };
}
