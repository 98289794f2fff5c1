// Opens a file and finds its format.

import { fail } from '../../common/problems.ts';
import { guessColumns } from '../guess/columns.ts';
import type { ReadChoices } from '../model/reading.ts';
import { type Recognised, byHeader } from './known-formats.ts';
import { openSearchText } from './open-text.ts';
import { perseusMatrix } from './programs/perseus.ts';
import { anyTable } from './programs/plain-table/index.ts';
import { containerOf } from './table/encoding.ts';
import type { ByteSource } from './table/source.ts';
import type { Table } from './table/table.ts';
import { wrongPickByContainer, wrongTable } from './wrong-picks.ts';

function formatOf(table: Table, hasChosenColumns: boolean): Recognised {
  const { header, annotations } = table;
  if (annotations.length > 0) return { program: 'Perseus', format: perseusMatrix };
  const plain: Recognised = { program: 'Table', format: anyTable };
  if (hasChosenColumns) return plain;
  const known = byHeader(header);
  const wrongPick = known ? undefined : wrongTable(header, () => guessColumns(table).samples.length > 1);
  return wrongPick ? fail(wrongPick) : (known ?? plain);
}

async function openTable(source: ByteSource): Promise<Table> {
  const container = await containerOf(source);
  const wrongPick = wrongPickByContainer(source.name, container);
  if (wrongPick) fail(wrongPick);
  return container === 'parquet'
    ? (await import('./table/parquet/parquet-table.ts')).openParquetTable(source)
    : openSearchText(source);
}

/**
 * A cache: splitting, guessing the scale and each pass all open the file, which is slow if it is very wide or Parquet.
 */
const opened = new WeakMap<ByteSource, Table>();

export async function openSearchResult(
  source: ByteSource,
  { columns }: ReadChoices,
): Promise<Recognised & { table: Table }> {
  const table = opened.get(source) ?? (await openTable(source));
  opened.set(source, table);
  return { table, ...formatOf(table, Object.keys(columns).length > 0) };
}
