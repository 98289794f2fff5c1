import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { compressors } from 'hyparquet-compressors';
import { parquetWriteBuffer } from 'hyparquet-writer';
import { describe, expect, test } from 'vitest';
import { combineMeasurements } from '../../../src/core/input/combine.ts';
import { readFile, splitFile } from '../../../src/core/input/read.ts';
import { BufferPool, Loan } from '../../../src/core/input/table/parquet/page-memory.ts';
import { decodeDictionary } from '../../../src/core/input/table/parquet/pages.ts';
import { openParquetTable } from '../../../src/core/input/table/parquet/parquet-table.ts';
import { Random } from '../../../src/core/stats/random.ts';
import { reportText, writeReportParquet } from '../../../tools/simulator/diann-writer.ts';
import { scratch } from '../../support/command.ts';
import { keptRows, problemFrom, read, source } from '../../support/tables.ts';

async function scanned(bytes, plan) {
  const table = await openParquetTable(source(new Uint8Array(bytes)));
  const [entries, rows] = [[], []];
  await table.scan(plan, ({ rows: count, ids, numbers, newEntries: [added] }) => {
    entries.push(...added);
    for (let row = 0; row < count; row++)
      rows.push([
        ...entries[ids[row]],
        ...numbers.subarray(row * plan.numbers.length, (row + 1) * plan.numbers.length),
      ]);
  });
  return { rows, entries, firstRows: table.firstRows };
}

describe('Parquet columns give back what was written', () => {
  const random = new Random(1);
  const column = (make) => Array.from({ length: 9000 }, () => (random.uniform() < 0.1 ? null : make()));
  const texts = column(() => `${'é'.repeat(random.integer(4))}${random.integer(700)}`);
  const [integers, floats] = [
    column(() => random.integer(5) - 2),
    column(() => Math.fround(random.uniform())),
  ];
  const expected = texts.map((text, row) => [
    text ?? '',
    String(integers[row] ?? ''),
    floats[row] ?? NaN,
    integers[row] ?? NaN,
  ]);

  test.each([
    ['plain', ['PLAIN', 'PLAIN', 'PLAIN'], { codec: 'UNCOMPRESSED' }],
    ['dictionaries', ['RLE_DICTIONARY', 'RLE_DICTIONARY', 'RLE_DICTIONARY'], { pageSize: 2000 }],
    ['rarer encodings', ['DELTA_BYTE_ARRAY', 'DELTA_BINARY_PACKED', 'BYTE_STREAM_SPLIT'], { pageSize: 5000 }],
    ['tiny row groups', [], { rowGroupSize: 37, codec: 'GZIP', compressors: { GZIP: gzipSync } }],
  ])('%s', async (_, encodings, options) => {
    const columnData = [
      { name: 'list', data: texts.map(() => [1, 2]) },
      { name: 'text', data: texts, type: 'STRING', encoding: encodings[0] },
      { name: 'integer', data: integers, type: 'INT32', encoding: encodings[1] },
      { name: 'float', data: floats, type: 'FLOAT', encoding: encodings[2] },
    ];
    const { rows, entries, firstRows } = await scanned(parquetWriteBuffer({ columnData, ...options }), {
      groups: [{ key: [1, 2], extra: [] }],
      numbers: [3, 2],
    });
    expect(rows).toEqual(expected);
    expect(entries).toHaveLength(new Set(entries.map(String)).size);
    expect(firstRows.map((cells) => cells.slice(1, 3))).toEqual(
      expected.slice(0, 100).map((cells) => cells.slice(0, 2)),
    );
  });

  test('and a word among numbers is refused with its place', async () => {
    const bytes = parquetWriteBuffer({ columnData: [{ name: 'Quantity', data: ['1', '2', 'many'] }] });
    expect(
      await problemFrom(() => scanned(bytes, { groups: [{ key: [], extra: [] }], numbers: [0] })),
    ).toMatchObject({ line: 3, column: 'Quantity' });
  });
});

test.each([
  { codec: 'ZSTD', groupRows: 700 },
  { codec: 'SNAPPY', groupRows: 5000 },
])('a report in $codec reads as its text does, whole and in ranges', async (form) => {
  const [size, path] = [{ runs: 6, proteins: 200 }, join(scratch(), 'report.parquet')];
  await writeReportParquet(path, size, form);
  const file = source(readFileSync(path), 'report.parquet');
  const [whole, text] = [
    keptRows((await read(file)).measurements),
    keptRows((await read([...reportText(size)].join(''))).measurements),
  ];
  expect(whole.map((row) => row.slice(0, 3))).toEqual(text.map((row) => row.slice(0, 3)));
  expect(whole.filter((row, at) => Math.abs(row[3] / text[at][3] - 1) > 1e-5)).toEqual([]);
  const ranges = await splitFile(file, 3);
  expect(ranges).toHaveLength(3);
  const parts = await Promise.all(ranges.map((range) => readFile(file, { range })));
  expect(keptRows(combineMeasurements(parts.map(({ measurements }) => measurements)))).toEqual(whole);
});

test('the empty dictionary of a column of nulls is read, though LZ4 writes a byte for it', () => {
  const header = { uncompressed_page_size: 0, dictionary_page_header: { num_values: 0 } };
  const decoder = { codec: 'LZ4_RAW', compressors, type: 'BYTE_ARRAY', element: { type: 'BYTE_ARRAY' } };
  const loan = new Loan(new BufferPool());
  expect(decodeDictionary(header, Uint8Array.of(0), decoder, loan).length).toBe(0);
});
