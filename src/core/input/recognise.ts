// Opens a file and finds its format.

import { fail } from '../../common/problems.ts';
import { guessColumns } from '../guess/columns/index.ts';
import type { ReadChoices } from '../model/reading.ts';
import { withAddedSamples } from './added-samples.ts';
import { type Recognised, byHeader } from './known-formats.ts';
import { inSheet, isKnownHeader, plainTextOf } from './open-text.ts';
import { perseusMatrix } from './programs/perseus.ts';
import { plainTableFormat } from './programs/plain-table/index.ts';
import { readOwnLayout, withProteinsInRows } from './reshape/index.ts';
import { withColumnValues } from './table/column-values.ts';
import { containerOf } from './table/encoding.ts';
import { rethrowWithOtherSheets } from './table/other-sheets.ts';
import type { ByteSource } from './table/source.ts';
import type { Table } from './table/table.ts';
import { openTextTable } from './table/text-table.ts';
import { wrongPickByContainer, wrongTable } from './wrong-picks.ts';

type Opened = Recognised & { readonly table: Table };

/** Columns of counts do not count: MaxQuant has one for each fraction. */
function hasOwnSamples(table: Table): boolean {
  const { samples, profiles } = guessColumns(table);
  return samples.filter((column) => !profiles[column].isWhole).length > 2;
}

async function recognise(table: Table, choices: ReadChoices): Promise<Opened> {
  const { columns, table: layout = {} } = choices;
  const { header, annotations } = table;
  if (annotations.length > 0)
    return { program: 'Perseus', format: perseusMatrix, table: await withColumnValues(table) };
  const isPlain = Object.keys(columns).length > 0 || layout.shape !== undefined;
  const byProgram = byHeader(header);
  const extended = byProgram && (await withAddedSamples(byProgram, table, choices));
  if (extended) return extended;
  const known = isPlain ? undefined : byProgram;
  if (known && !(known.format.lacksSamples?.(header) && hasOwnSamples(table)))
    return { ...known, table: known.format.guessesColumns ? await withColumnValues(table) : table };
  const wrongPick = isPlain || known ? undefined : wrongTable(header, table);
  if (wrongPick) fail(wrongPick);
  const { format, table: turned } = await withProteinsInRows(table, layout, columns);
  return {
    program: 'Table',
    format: format ?? plainTableFormat(header),
    table: format ? turned : await withColumnValues(turned),
  };
}

async function openText(text: ByteSource, choices: ReadChoices): Promise<Opened> {
  const own = await readOwnLayout(text);
  if (own) return { program: 'Table', ...own };
  return recognise(await openTextTable(text, isKnownHeader, choices.table?.headerRow), choices);
}

async function open(source: ByteSource, choices: ReadChoices): Promise<Opened> {
  const container = await containerOf(source);
  const wrongPick = wrongPickByContainer(source.name, container);
  if (wrongPick) fail(wrongPick);
  if (container === 'parquet')
    return recognise(
      await (await import('./table/parquet/parquet-table.ts')).openParquetTable(source),
      choices,
    );
  const plain = await plainTextOf(source, choices.table);
  const { warnings } = plain;
  const found = await openText(plain.text, choices).catch((error: unknown) =>
    rethrowWithOtherSheets(error, warnings),
  );
  return { ...found, table: { ...inSheet(found.table, plain), sheetWarnings: warnings } };
}

/** A cache: splitting, guessing the scale and each pass all open the file, which is slow if it is very wide, Parquet or a workbook. */
const latest = new WeakMap<ByteSource, { key: string; opened: Opened }>();

export async function openSearchResult(source: ByteSource, choices: ReadChoices): Promise<Opened> {
  const key = JSON.stringify([choices.table ?? {}, choices.columns]);
  const known = latest.get(source);
  const opened = known?.key === key ? known.opened : await open(source, choices);
  latest.set(source, { key, opened });
  return opened;
}
