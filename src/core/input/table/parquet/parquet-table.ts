import { range, sumOf, unique } from '../../../../common/collections.ts';
import { ProblemError, fail } from '../../../../common/problems.ts';
import { tidy } from '../../../../common/text.ts';
import { Header } from '../header.ts';
import type { ByteSource } from '../source.ts';
import type { Table } from '../table.ts';
import { BATCH_ROWS, Batcher, NUMBER_STYLE, type Readers } from './batcher.ts';
import { loadCodecs } from './codecs.ts';
import { readFooter } from './footer.ts';
import { GroupOpener } from './group-opener.ts';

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

/** Calls `visit` for stretches of rows that lie within one page of every column, and then closes the readers. */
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
  for (const reader of all) reader.close();
}

/** Reads only the wanted columns. A byte range has the row groups that start in it. */
export function openParquetTable(source: ByteSource): Promise<Table> {
  return decoding(async () => {
    const { schema, groups } = await readFooter(source);
    const names = schema.children.map(({ element }) => element.name);
    const codecs = await loadCodecs();
    const sampler = new GroupOpener(source, schema, codecs);
    const firstRows: string[][] = [];
    for (const group of groups) {
      const start = firstRows.length;
      const count = Math.min(FIRST_ROWS - start, group.rows);
      if (count === 0) break;
      firstRows.push(...range(count).map(() => names.map(() => '')));
      // A column at a time, because each one's first page may be megabytes.
      for (const column of range(names.length)) {
        const readers = sampler.byPages(group, [column]);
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
          const inRange = groups.filter(({ starts }) => !(starts[0] < start || starts[0] >= end));
          const opener = new GroupOpener(source, schema, codecs);
          try {
            for (const group of inRange) {
              const readers = await opener.whole(group, columns);
              await eachStretch(readers, group.rows, (rows, first) => {
                onBatch(batcher.batch(readers, rows, group.firstRow + first));
                onBytes?.((source.size * rows) / allRows);
              });
            }
          } finally {
            await opener.close();
          }
          return [];
        }),
    };
  });
}
