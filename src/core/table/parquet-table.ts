import { parquetMetadataAsync, parquetReadObjects, parquetSchema } from 'hyparquet';
import { compressors } from 'hyparquet-compressors';
import { Numbering, unique } from '../collections.ts';
import { ProblemError, fail } from '../problems.ts';
import { quoted, tidy } from '../text.ts';
import { ABSENT, Header, columnKey } from './header.ts';
import { parseCellNumber } from './numbers.ts';
import { type ByteSource, readBytes } from './source.ts';
import type { Batch, ScanPlan, Table } from './table.ts';

type Row = Record<string, unknown>;

const NUMBER_STYLE = { mark: '.', isGrouped: false } as const;
const FIRST_ROWS = 100;

async function decoding<Value>(work: () => Value | Promise<Value>): Promise<Value> {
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

function cellText(value: unknown): string {
  return ['string', 'number', 'bigint', 'boolean'].includes(typeof value) ? String(value) : '';
}

/** Turns decoded rows into the batches that a text table yields. Row numbers stand in for lines. */
function batcher(
  plan: ScanPlan,
  names: readonly string[],
): (rows: readonly Row[], firstRow: number) => Batch {
  const numberings = plan.groups.map(() => new Numbering<string>());
  return (rows, firstRow) => {
    const ids = new Int32Array(rows.length * plan.groups.length);
    const numbers = new Float64Array(rows.length * plan.numbers.length);
    const lines = Int32Array.from(rows, (_, index) => firstRow + index + 1);
    const newEntries = plan.groups.map((): string[][] => []);
    rows.forEach((row, index) => {
      const text = (column: number): string => (column === ABSENT ? '' : cellText(row[names[column]]));
      plan.groups.forEach(({ key, extra }, group) => {
        const known = numberings[group].keys.length;
        const id = numberings[group].of(key.map(text).join('\0'));
        ids[index * plan.groups.length + group] = id;
        if (id === known) newEntries[group].push([...key, ...extra].map((column) => tidy(text(column))));
      });
      plan.numbers.forEach((column, slot) => {
        const cell = row[names[column]];
        numbers[index * plan.numbers.length + slot] =
          typeof cell === 'number'
            ? cell
            : (parseCellNumber(text(column), NUMBER_STYLE) ??
              plan.words?.get(columnKey(text(column))) ??
              fail({
                line: lines[index],
                column: names[column],
                message: `${quoted(text(column))} is not a number.`,
                remedy: 'Export the report again.',
              }));
      });
    });
    return { rows: rows.length, ids, numbers, lines, newEntries };
  };
}

/** Reads one row group at a time, and of it only the wanted columns. */
export async function openParquetTable(source: ByteSource): Promise<Table> {
  const file = {
    byteLength: source.size,
    slice: async (start: number, end = source.size) => (await readBytes(source, start, end)).buffer,
  };
  const metadata = await decoding(() => parquetMetadataAsync(file));
  const names = await decoding(() => parquetSchema(metadata).children.map(({ element }) => element.name));
  const rowEnd = Math.min(FIRST_ROWS, Number(metadata.num_rows));
  const first =
    rowEnd > 0 ? await decoding(() => parquetReadObjects({ file, metadata, rowEnd, compressors })) : [];
  return {
    header: new Header(names, 0),
    annotations: [],
    firstRows: first.map((row) => names.map((name) => tidy(cellText(row[name])))),
    numberStyle: NUMBER_STYLE,
    split: () => Promise.resolve([]),
    async scan(plan, onBatch, { onBytes } = {}) {
      const wanted = unique([
        ...plan.groups.flatMap(({ key, extra }) => [...key, ...extra]),
        ...plan.numbers,
      ]);
      const columns = wanted.filter((column) => column !== ABSENT).map((column) => names[column]);
      const toBatch = batcher(plan, names);
      let rowStart = 0;
      for (const group of metadata.row_groups) {
        const rowEnd = rowStart + Number(group.num_rows);
        const rows = await decoding(() =>
          parquetReadObjects({ file, metadata, columns, rowStart, rowEnd, compressors }),
        );
        onBatch(toBatch(rows, rowStart));
        onBytes?.(source.size / metadata.row_groups.length);
        rowStart = rowEnd;
      }
      return [];
    },
  };
}
