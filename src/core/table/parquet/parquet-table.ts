import type { Compressors, SchemaTree } from 'hyparquet';
import { compressors as usual } from 'hyparquet-compressors';
import { CompressionCodecs } from 'hyparquet/src/constants.js';
import { DEFAULT_PARSERS } from 'hyparquet/src/convert.js';
import { getPhysicalColumns } from 'hyparquet/src/schema.js';
import { ZSTDDecoder } from 'zstddec';
import { range, sumOf, unique } from '../../collections.ts';
import { ProblemError, fail } from '../../problems.ts';
import { tidy } from '../../text.ts';
import { Header } from '../header.ts';
import type { ByteSource } from '../source.ts';
import type { Table } from '../table.ts';
import { BATCH_ROWS, Batcher, NUMBER_STYLE, type Readers } from './batcher.ts';
import { ColumnReader, readStarts } from './column-reader.ts';
import { type RowGroup, readFooter } from './footer.ts';

const FIRST_ROWS = 100;

async function decoding<Value>(work: () => Promise<Value>): Promise<Value> {
  try {
    return await work();
  } catch (error) {
    if (error instanceof ProblemError) throw error;
    fail({
      message: 'The Parquet file is damaged or cut off.',
      remedy: 'Copy it again, or add the report as a .tsv file.',
    });
  }
}

/** The zstd of hyparquet's set is JavaScript, and several times as slow. */
async function loadCompressors(): Promise<Compressors> {
  const zstd = new ZSTDDecoder();
  await zstd.init();
  return { ...usual, ZSTD: (bytes, length) => zstd.decode(bytes, length) };
}

/** Opens columns of a row group. Lists and other nested columns count as empty. */
function opener(
  source: ByteSource,
  schema: SchemaTree,
  compressors: Compressors,
): (group: RowGroup, columns: readonly number[]) => Promise<Readers> {
  const { children } = schema;
  const sizes = children.map((child) => getPhysicalColumns({ ...schema, children: [child] }).length);
  const places = sizes.map((_, column) => sumOf(sizes.slice(0, column)));
  return async ({ starts, lengths, codecs }, columns) => {
    const flat = columns.flatMap((column) => {
      const { element, path } = children[column] ?? {};
      if (!element?.type || element.repetition_type === 'REPEATED') return [];
      const [start, codec] = [starts[places[column]], CompressionCodecs[codecs[places[column]]]];
      const decoder = {
        type: element.type,
        element,
        codec,
        compressors,
        parsers: DEFAULT_PARSERS,
        pathInSchema: path,
        schemaPath: [schema, children[column]],
      };
      return { column, decoder, start, end: start + lengths[places[column]] };
    });
    if (!flat.every(({ start, end }) => start > 0 && end >= start && end <= source.size))
      throw new RangeError('A column lies outside the file');
    const held = await readStarts(source, flat);
    return new Map(flat.map((own, at) => [own.column, new ColumnReader(source, own, own.decoder, held[at])]));
  };
}

/** Calls `visit` for stretches of rows that lie within one page of every column. */
async function eachStretch(
  readers: Readers,
  total: number,
  visit: (rows: number, first: number) => void,
): Promise<void> {
  const all = [...readers.values()];
  for (let first = 0; first < total;) {
    await Promise.all(all.flatMap((reader) => (reader.left === 0 ? reader.nextPage() : [])));
    const rows = all.reduce((least, { left }) => Math.min(least, left), Math.min(BATCH_ROWS, total - first));
    visit(rows, first);
    for (const reader of all) [reader.row, reader.left] = [reader.row + rows, reader.left - rows];
    first += rows;
  }
}

/** Reads only the wanted columns. A byte range has the row groups that start in it. */
export function openParquetTable(source: ByteSource): Promise<Table> {
  return decoding(async () => {
    const { schema, groups } = await readFooter(source);
    const names = schema.children.map(({ element }) => element.name);
    const open = opener(source, schema, await loadCompressors());
    const firstRows: string[][] = [];
    for (const group of groups) {
      const start = firstRows.length;
      const count = Math.min(FIRST_ROWS - start, group.rows);
      if (count === 0) break;
      firstRows.push(...range(count).map(() => names.map(() => '')));
      // A column at a time, because each one's first page may be megabytes.
      for (const column of range(names.length)) {
        const readers = await open(group, [column]);
        await eachStretch(readers, count, (rows, first) => {
          for (let row = 0; row < rows; row++)
            firstRows[start + first + row][column] = tidy(readers.get(column)?.text(row) ?? '');
        });
      }
    }
    const allRows = sumOf(groups.map(({ rows }) => rows));
    return {
      header: new Header(names, 0),
      annotations: [],
      firstRows,
      numberStyle: NUMBER_STYLE,
      split(count) {
        const isInOrder = groups.every((group, at) => at === 0 || group.starts[0] > groups[at - 1].starts[0]);
        const firsts = range(isInOrder ? count : 1).flatMap(
          (part) => groups.find(({ firstRow, rows }) => firstRow + rows / 2 > (part * allRows) / count) ?? [],
        );
        const starts = unique([groups[0], ...firsts]).map((group, part) =>
          part === 0 ? 0 : group.starts[0],
        );
        return Promise.resolve(
          starts.map((start, part) => ({ start, end: starts[part + 1] ?? source.size })),
        );
      },
      scan: (plan, onBatch, { range: { start, end } = { start: 0, end: Infinity }, onBytes } = {}) =>
        decoding(async () => {
          const columns = unique([
            ...plan.groups.flatMap(({ key, extra }) => [...key, ...extra]),
            ...plan.numbers,
          ]);
          const batcher = new Batcher(plan, names);
          const own = groups.filter(({ starts }) => !(starts[0] < start || starts[0] >= end));
          let next = own.length > 0 ? open(own[0], columns) : undefined;
          for (const [at, group] of own.entries()) {
            const readers = (await next) ?? new Map();
            next = at + 1 < own.length ? open(own[at + 1], columns) : undefined;
            next?.catch(() => undefined);
            await eachStretch(readers, group.rows, (rows, first) => {
              onBatch(batcher.batch(readers, rows, group.firstRow + first));
              onBytes?.((source.size * rows) / allRows);
            });
          }
          return [];
        }),
    };
  });
}
