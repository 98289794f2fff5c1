import { describe, expect, test } from 'vitest';
import { fromXml, xlsx } from '../support/handmade-workbooks.ts';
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
});
