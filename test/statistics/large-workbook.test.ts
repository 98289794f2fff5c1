// Reading and writing .xlsx files.

import { describe, expect, test } from 'vitest';
import { fromXml, numbers, xlsx } from '../support/handmade-workbooks.ts';
import { keptRows, read } from '../support/tables.ts';

describe('a workbook', () => {
  test('that unpacks to more than 64 MB gives every intensity', async () => {
    const text = (value) => `<c t="str"><v>${value}</v></c>`;
    const rows = Array.from(
      { length: 700 },
      (_, at) =>
        `<row>${text(`P${at}`)}<c><v>${1000 + at}</v></c><c><v>${2000 + at}</v></c></row>${' '.repeat(100_000)}`,
    );
    const bytes = await fromXml([
      `<row>${['Protein', 'A_1', 'B_1'].map(text).join('')}</row>${rows.join('')}`,
    ]);
    expect(keptRows((await read(xlsx(bytes))).measurements).map((row) => row[3])).toEqual(
      rows.flatMap((_, at) => [1000 + at, 2000 + at]),
    );
  });

  /** Changes the unpacked size in the archive's directory, of its last member. */
  const stating = async (size) => {
    const bytes = Buffer.from(await fromXml([numbers(1, 2).repeat(9)]));
    bytes.writeUInt32LE(size, bytes.lastIndexOf('PK\x01\x02') + 24);
    return bytes;
  };
});
