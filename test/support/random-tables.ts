// Random tables in random chunks, read by the scanner and by Papa Parse.

import fc from 'fast-check';
import Papa from 'papaparse';
import { expect } from 'vitest';
import { tidy } from '../../src/common/text.ts';
import { Header } from '../../src/core/input/table/header.ts';
import { Scanner, compileScanner } from '../../src/core/input/table/scanner.ts';
import { source } from './tables.ts';

const text = fc.string({
  unit: fc.constantFrom(...'abcXYZ019 .é漢"\t,;\n', '\r\n', 'x'.repeat(37)),
  maxLength: 12,
});
const number = fc.oneof(
  fc.nat().map(String),
  fc.double({ min: -1e12, max: 1e12, noNaN: true }).map(String),
  fc.double({ min: 1e-30, max: 1e30, noNaN: true }).map((value) => value.toExponential(4).toUpperCase()),
  fc.constantFrom('', 'NaN', 'NA', '007', '12.', ' 5 '),
);
const tables = fc.record({
  rows: fc.array(
    fc.tuple(
      text,
      number,
      text,
      text,
      number.filter((cell) => /\d/.test(cell)),
      text,
    ),
    { maxLength: 25 },
  ),
  delimiter: fc.constantFrom('\t', ',', ';'),
  newline: fc.constantFrom('\n', '\r\n', '\r'),
  quoting: fc.constantFrom('all', 'needed', 'bare quotes in mid-cell'),
  isTerminated: fc.boolean(),
  cuts: fc.array(fc.integer({ min: 1, max: 200 }), { minLength: 1, maxLength: 6 }),
});

function write({ rows, delimiter, newline, quoting, isTerminated }) {
  const needsQuotes = (cell) =>
    quoting === 'all' ||
    cell.includes(delimiter) ||
    /[\r\n]/.test(cell) ||
    (quoting === 'needed' ? cell.includes('"') : cell.startsWith('"'));
  const lines = rows.map((cells) =>
    cells.map((cell) => (needsQuotes(cell) ? `"${cell.replaceAll('"', '""')}"` : cell)).join(delimiter),
  );
  return lines.join(newline) + (isTerminated ? newline : '');
}

export const SCANNERS = [
  ['with SIMD', true],
  ['without SIMD', false],
];

export async function agreesWithPapa(useSimd, numRuns) {
  const module = await compileScanner(useSimd);
  const agrees = async (table) => {
    const content = write(table);
    const dialect = {
      header: new Header([...'abcdef']),
      delimiter: table.delimiter,
      numberStyle: { mark: '.', isGrouped: false },
    };
    const plan = {
      groups: [
        { key: [0, 3], extra: [] },
        { key: [5], extra: [] },
      ],
      numbers: [1, 4],
    };
    const entries = [[], []];
    const got = [];
    const scanner = new Scanner(module, dialect, plan, ({ rows, ids, numbers, newEntries }) => {
      newEntries.forEach((added, group) => entries[group].push(...added));
      for (let row = 0; row < rows; row++) {
        got.push({
          texts: [...entries[0][ids[2 * row]], ...entries[1][ids[2 * row + 1]]],
          numbers: [...numbers.subarray(2 * row, 2 * row + 2)],
        });
      }
    });
    const file = source(content, 'table', table.cuts);
    for await (const chunk of file.chunks(0, file.size)) scanner.push(chunk);
    scanner.finish(true);

    const wanted = Papa.parse(content, {
      delimiter: table.delimiter,
      newline: table.newline,
      skipEmptyLines: true,
    }).data;
    expect(got.map(({ texts }) => texts)).toEqual(
      wanted.map((cells) => [cells[0], cells[3], cells[5]].map(tidy)),
    );
    wanted.forEach((cells, row) =>
      [cells[1], cells[4]].forEach((cell, at) => {
        const [value, exact] = [got[row].numbers[at], cell === '' ? NaN : Number(cell)];
        if (Number.isNaN(exact)) expect(value).toBeNaN();
        else expect(Math.abs(value - exact)).toBeLessThanOrEqual(Math.abs(exact) * 1e-15);
      }),
    );
  };
  await fc.assert(fc.asyncProperty(tables, agrees), { seed: 20, numRuns });
}
