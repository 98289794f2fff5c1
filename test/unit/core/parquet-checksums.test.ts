import { crc32 } from 'node:zlib';
import { ByteWriter } from 'hyparquet-writer';
import { writePageHeader } from 'hyparquet-writer/src/datapage.js';
import { writeMetadata } from 'hyparquet-writer/src/metadata.js';
import { describe, expect, test } from 'vitest';
import { openParquetTable } from '../../../src/core/input/table/parquet/parquet-table.ts';
import { problemFrom, source } from '../../support/tables.ts';

const ROWS = 120;
const doubles = (value, count = ROWS) => new Uint8Array(new Float64Array(count).fill(value).buffer);
const HEADERS = {
  dictionary: () => ({
    type: 'DICTIONARY_PAGE',
    dictionary_page_header: { num_values: 1, encoding: 'PLAIN' },
  }),
  1: (encoding) => ({
    type: 'DATA_PAGE',
    data_page_header: {
      num_values: ROWS,
      encoding,
      definition_level_encoding: 'RLE',
      repetition_level_encoding: 'RLE',
    },
  }),
  2: (encoding) => ({
    type: 'DATA_PAGE_V2',
    data_page_header_v2: {
      num_values: ROWS,
      num_nulls: 0,
      num_rows: ROWS,
      encoding,
      definition_levels_byte_length: 0,
      repetition_levels_byte_length: 0,
      is_compressed: false,
    },
  }),
};

/** One column of a dictionary, a page of its 7 and a plain page of 9. The writer in use has no checksums. */
function parquet(version, damagedPage) {
  const writer = new ByteWriter();
  const magic = new TextEncoder().encode('PAR1');
  writer.appendBytes(magic);
  [
    [HEADERS.dictionary(), doubles(7, 1)],
    // A bit width of 1, and one run of entry 0.
    [HEADERS[version]('RLE_DICTIONARY'), Uint8Array.of(1, 0x80 | ((2 * ROWS) & 0x7f), (2 * ROWS) >> 7, 0)],
    [HEADERS[version]('PLAIN'), doubles(9)],
  ].forEach(([header, bytes], page) => {
    const sizes = { uncompressed_page_size: bytes.length, compressed_page_size: bytes.length };
    writePageHeader(writer, { ...header, ...sizes, crc: crc32(bytes) | 0 });
    if (page === damagedPage) bytes[bytes.length - 1] ^= 1;
    writer.appendBytes(bytes);
  });
  const [size, rows] = [BigInt(writer.offset - 4), BigInt(2 * ROWS)];
  const meta_data = {
    type: 'DOUBLE',
    encodings: ['PLAIN', 'RLE_DICTIONARY'],
    path_in_schema: ['Quantity'],
    codec: 'UNCOMPRESSED',
    num_values: rows,
    total_uncompressed_size: size,
    total_compressed_size: size,
    data_page_offset: 4n,
    dictionary_page_offset: 4n,
  };
  writeMetadata(writer, {
    version: 2,
    schema: [
      { name: 'root', num_children: 1 },
      { name: 'Quantity', type: 'DOUBLE', repetition_type: 'REQUIRED' },
    ],
    num_rows: rows,
    row_groups: [{ columns: [{ file_offset: 4n, meta_data }], total_byte_size: size, num_rows: rows }],
  });
  writer.appendBytes(magic);
  return new Uint8Array(writer.getBuffer());
}

async function valuesOf(bytes) {
  const values = [];
  const table = await openParquetTable(source(bytes));
  await table.scan({ groups: [], numbers: [0] }, ({ rows, numbers }) =>
    values.push(...numbers.subarray(0, rows)),
  );
  return values;
}

describe.each([1, 2])('Parquet pages of version %i with checksums', (version) => {
  test('are read', async () => {
    expect(await valuesOf(parquet(version))).toEqual([...Array(ROWS).fill(7), ...Array(ROWS).fill(9)]);
  });

  // The first rows are read page by page, and later ones with their whole row group.
  test.each([
    ['the dictionary', 0],
    ['the first rows', 1],
    ['later rows', 2],
  ])('are refused for one changed bit in %s', async (_, page) => {
    expect(await problemFrom(valuesOf(parquet(version, page)))).toMatchObject({
      column: 'Quantity',
      message: expect.stringMatching(/damaged.*checksum/),
    });
  });
});
