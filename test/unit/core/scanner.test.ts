import fc from 'fast-check';
import Papa from 'papaparse';
import { describe, expect, test } from 'vitest';
import { tidy } from '../../../src/common/text.ts';
import { combineMeasurements, combineSummaries } from '../../../src/core/input/combine.ts';
import { Packer, unpackMeasurements } from '../../../src/core/input/pack.ts';
import { readFile, splitFile, streamFile } from '../../../src/core/input/read.ts';
import { Header } from '../../../src/core/input/table/header.ts';
import { Scanner, compileScanner } from '../../../src/core/input/table/scanner.ts';
import { blobSource } from '../../../src/core/input/table/source.ts';
import { labelFreeDesign } from '../../../tools/simulator/designs.ts';
import { simulatedEvidence } from '../../support/simulated.ts';
import { keptRows, source } from '../../support/tables.ts';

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

describe.each([
  ['with SIMD', true],
  ['without SIMD', false],
])('the scanner %s', (_, useSimd) => {
  test('gives the cells that Papa Parse gives, wherever the chunks end', async () => {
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
    await fc.assert(fc.asyncProperty(tables, agrees), { seed: 20, numRuns: 600 });
  });
});

describe('a file of more rows than one block', () => {
  const { text: content } = simulatedEvidence({ type: 'LF', assignments: labelFreeDesign(['A', 'B'], 16) });

  test.each([2, 5])('read in %i byte ranges gives what one pass gives', async (count) => {
    const file = source(`\ufeff${content}`);
    const whole = await readFile(file);
    const ranges = await splitFile(file, count);
    const parts = await Promise.all(ranges.map((range) => readFile(file, { range })));
    expect(ranges).toHaveLength(count);
    expect(whole.measurements.blocks.length).toBeGreaterThan(1);
    expect(combineSummaries(parts.map(({ summary }) => summary))).toEqual(whole.summary);
    const joined = combineMeasurements(parts.map(({ measurements }) => measurements));
    expect({ ...joined, blocks: null }).toEqual({ ...whole.measurements, blocks: null });
    expect(String(keptRows(joined))).toBe(String(keptRows(whole.measurements)));
  });

  test('survives being packed into a Blob', async () => {
    const packer = new Packer();
    const { head } = await streamFile(blobSource(new Blob([content]), 'evidence.txt'), packer.add);
    const unpacked = await unpackMeasurements(packer.finish(head));
    expect(String(keptRows(unpacked))).toBe(String(keptRows((await readFile(source(content))).measurements)));
  });
});
