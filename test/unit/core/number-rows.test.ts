import fc from 'fast-check';
import { expect, test } from 'vitest';
import { numberRows } from '../../../src/core/output/files/number-rows.ts';
import { plainTsv, spreadsheetCells, spreadsheetTsv } from '../../../src/core/output/files/tsv.ts';
import { Random } from '../../../src/core/stats/random.ts';

const written = (rows) => Array.from(numberRows(rows), (piece) => Buffer.from(piece).toString()).join('');

test('numbers are written as JavaScript writes them', () => {
  const random = new Random(1);
  const edges = [
    0,
    -0,
    NaN,
    Infinity,
    0.1,
    0.3,
    1 / 3,
    9.999999999999998,
    5e-324,
    -1.2345678901234567e-308,
    -1.2345678901234567e-6,
  ];
  const powers = Array.from({ length: 70 }, (_, at) => 2 ** (at - 12)).flatMap((power) => [
    power,
    power * (1 - 2 ** -53),
    power * (1 + 2 ** -52),
  ]);
  const ofEverySize = Array.from({ length: 200_000 }, (_, at) => random.normal(0, 1) * 2 ** ((at % 66) - 10));
  const short = ofEverySize.map((value, at) => Number(value.toPrecision(1 + (at % 16))));
  const values = [...edges, ...powers, ...ofEverySize, ...short, ...ofEverySize.map(Math.fround)];
  const cells = written([['P1', values]])
    .slice(0, -1)
    .split('\t')
    .slice(1);
  expect(cells).toHaveLength(values.length);
  expect(values.filter((value, at) => cells[at] !== (Number.isNaN(value) ? '' : String(value)))).toEqual([]);
});

test('rows in several parts and pieces come out whole', () => {
  const rows = Array.from({ length: 3000 }, (_, row) => [
    `Protéine ${row}`,
    new Float64Array(40).fill(row / 7),
    Uint8Array.of(1, 0),
  ]);
  expect(written(rows)).toBe(
    plainTsv(rows.map(([name, ...parts]) => [name, ...parts.flatMap((part) => [...part])])),
  );
});

test('a part of a line is escaped as a whole line is', () => {
  const text = fc.string({ unit: fc.constantFrom(...'aé1 \t\n\r"\'=+-@\ufeff\u00a0,') });
  fc.assert(
    fc.property(fc.array(fc.oneof(text, fc.double()), { minLength: 2 }), (cells) => {
      expect(`${spreadsheetCells(cells)}\n`).toBe(spreadsheetTsv([cells]));
    }),
    { numRuns: 2000 },
  );
});
