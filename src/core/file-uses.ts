// Tells what each of the files that a user brings is for.

import { LIMITS } from '../common/limits.ts';
import { attempt } from '../common/problems.ts';
import { annotationKindOf } from './explore/enrichment/annotation-files.ts';
import { guessColumns } from './guess/columns/index.ts';
import { isProteinHeading, proteinColumnOf } from './guess/shape.ts';
import { DEFAULT_CHOICES } from './model/reading.ts';
import { PROJECT_EXTENSION, PROJECT_MANIFEST } from './output/project/names.ts';
import { TITLE } from './proteosign/parameters/pairs.ts';
import { openSearchResult } from './input/recognise.ts';
import { isSheetHeader } from './input/sheets/to-layout.ts';
import { findHeader } from './input/table/dialect.ts';
import { containerOf } from './input/table/encoding.ts';
import { firstLines } from './input/table/lines.ts';
import { readSmallTable } from './input/table/small-table.ts';
import { type ByteSource, readBytes } from './input/table/source.ts';
import type { Table } from './input/table/table.ts';

export type FileUse = 'data' | 'sheet' | 'parameters' | 'annotation' | 'project';

/** Where a zip archive has its first member's name. */
const FIRST_NAME_AT = 30;
const LINES_EXAMINED = 12;
/** A larger workbook is data, and would be slow to open twice. */
const LARGEST_SHEET_WORKBOOK = 2 ** 19;

/** A sheet may have some columns of numbers, such as age and weight. Data has more, or has proteins' identifiers. */
const MOST_CLINICAL_COLUMNS = 30;

function holdsQuantities(table: Table): boolean {
  const { samples, profiles } = guessColumns(table);
  if (table.layout?.shape === 'samples-in-rows')
    return (
      table.firstRows.length > MOST_CLINICAL_COLUMNS || table.firstRows.some(([id]) => isProteinHeading(id))
    );
  const measured = samples.filter((column) => !profiles[column].isWhole || profiles[column].size > 1000);
  return table.layout?.shape === 'long' || measured.length > (proteinColumnOf(profiles) ? 1 : 3);
}

async function isSheet(source: ByteSource, lines: string[] | undefined): Promise<boolean> {
  const header = lines
    ? findHeader(lines, isSheetHeader).header
    : (await readSmallTable(source, isSheetHeader)).header;
  if (!isSheetHeader(header) || source.size > LIMITS.smallFileBytes) return false;
  // MSstats tables and Spectronaut's reports have a design's columns too, and are data.
  const opened = await attempt('Looking', () => openSearchResult(source, DEFAULT_CHOICES));
  return !opened.ok || (opened.value.program === 'Table' && !holdsQuantities(opened.value.table));
}

async function examine(source: ByteSource): Promise<FileUse> {
  const container = await containerOf(source);
  const firstName = new TextDecoder().decode(
    await readBytes(source, FIRST_NAME_AT, FIRST_NAME_AT + PROJECT_MANIFEST.length),
  );
  if (
    source.name.toLowerCase().endsWith(PROJECT_EXTENSION) ||
    (container === 'zip' && firstName === PROJECT_MANIFEST)
  )
    return 'project';
  if (container === 'zip') {
    if (await annotationKindOf(source)) return 'annotation';
    return source.size <= LARGEST_SHEET_WORKBOOK && (await isSheet(source, undefined)) ? 'sheet' : 'data';
  }
  if (container !== undefined && container !== 'gzip') return 'data';
  const lines = await firstLines(source, LINES_EXAMINED);
  if (lines.some((line) => line.trim().startsWith(TITLE))) return 'parameters';
  if (await annotationKindOf(source)) return 'annotation';
  return (await isSheet(source, lines)) ? 'sheet' : 'data';
}

/** Anything unrecognised counts as data, because that reader gives the best advice on a wrong or damaged file. */
export async function useOf(source: ByteSource): Promise<FileUse> {
  const outcome = await attempt('Looking', () => examine(source));
  return outcome.ok ? outcome.value : 'data';
}
