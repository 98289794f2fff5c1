import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { LIMITS } from '../../../src/common/limits.ts';
import { evidence, evidenceRows, keptRows, problemFrom, read, source, tsv } from '../../support/tables.ts';

const ROWS = evidenceRows([
  { Sequence: 'AAK', Intensity: '1234567.5', Score: '12.25', 'Raw file': 'Müller' },
  { Sequence: 'CCK', Intensity: '1.23E+09', Score: '0.5' },
  { Sequence: 'DDK', Intensity: '2500', Score: '88.75' },
  { Sequence: 'EEK', Intensity: '', Score: '3.5' },
]);
const CLEAN = tsv(ROWS);
const KEPT = [
  ['Müller', 'P1', 'AAK/2', 1234567.5],
  ['run1', 'P1', 'CCK/2', 1.23e9],
  ['run1', 'P1', 'DDK/2', 2500],
].map(([...cells]) => [...cells.slice(0, 3), Math.fround(cells[3])]);

const mapCells = (change, delimiter) =>
  tsv(
    ROWS.map((cells, row) => cells.map((cell) => change(String(cell), row))),
    delimiter,
  );
const withCommas = (cell, row) => (row > 0 ? cell.replace('.', ',') : cell);
const missingAs = (word) => CLEAN.replace('EEK\t\t2\tP1\trun1\t0\t', `$&${word}`);

describe('an evidence file gives the same values', () => {
  test.each(
    Object.entries({
      'as written': CLEAN,
      'with a byte-order mark': `\ufeff${CLEAN}`,
      'in UTF-16': Buffer.from(`\ufeff${CLEAN}`, 'utf16le'),
      'in big-endian UTF-16 with no mark': Buffer.from(CLEAN, 'utf16le').swap16(),
      'in Windows-1252': Buffer.from(CLEAN, 'latin1'),
      'with accents as separate characters': CLEAN.normalize('NFD'),
      gzipped: gzipSync(CLEAN),
      'in gzipped UTF-16': gzipSync(Buffer.from(`\ufeff${CLEAN}`, 'utf16le')),
      'with CRLF': CLEAN.replaceAll('\n', '\r\n'),
      'with CR': CLEAN.replaceAll('\n', '\r'),
      'with no last line break': CLEAN.trimEnd(),
      'with empty rows': CLEAN.replaceAll('\n', '\n\t\t\n  \n'),
      'under a title': `Search of 3 May, by the core facility\n\n${CLEAN}`,
      'with commas': tsv(ROWS, ','),
      'with decimal commas': mapCells(withCommas),
      'with semicolons and decimal commas': mapCells(withCommas, ';'),
      'with commas and quoted decimal commas': mapCells((cell, row) => `"${withCommas(cell, row)}"`, ','),
      'with both decimal marks': CLEAN.replace('1234567.5', '1234567,5'),
      'with thousands commas': CLEAN.replace('1234567.5', '1,234,567.5').replace('2500', '2,500'),
      'with thousands points': mapCells(withCommas)
        .replace('1234567,5', '1.234.567,5')
        .replace('2500', '2.500'),
      'with thousands spaces': mapCells(withCommas).replace('1234567,5', '1\u00a0234\u00a0567,5'),
      'with spaces around the cells': mapCells((cell) => ` ${cell} `),
      "with R's column names and row numbers": tsv(
        ROWS.map((cells, row) =>
          row === 0 ? cells.map((name) => name.replaceAll(' ', '.')) : [row, ...cells],
        ),
      ),
      'with the columns reversed': tsv(ROWS.map((cells) => cells.toReversed())),
      'with 2 as 2.0': CLEAN.replaceAll('\t2\t', '\t2.0\t'),
      ...Object.fromEntries(
        ['NaN', 'NA', '#N/A', 'n. def.', '0'].map((word) => [`with ${word} for no value`, missingAs(word)]),
      ),
    }),
  )('%s', async (_, content) => {
    const { measurements, dataset } = await read(source(content, 'evidence.txt', [7, 1, 64]));
    expect(keptRows(measurements)).toEqual(KEPT);
    expect(dataset.rows).toBe(4);
  });
});

describe('what cannot be read for certain is refused, with its place', () => {
  test.each([
    [
      'a comma before three digits among points',
      CLEAN.replace('2500', '2,500'),
      { line: 4, column: 'Intensity' },
      /two ways/,
    ],
    [
      'a lone comma with nothing to go by',
      evidence([{ Intensity: '1,234' }]),
      { line: 2, column: 'Intensity' },
      /two ways/,
    ],
    ['a word', CLEAN.replace('2500', 'high'), { line: 4, column: 'Intensity' }, /not a number/],
    [
      'a spreadsheet error',
      CLEAN.replace('2500', '#DIV/0!'),
      { line: 4, column: 'Intensity' },
      /not a number/,
    ],
    ['an impossible number', CLEAN.replace('2500', '1e300'), { line: 4 }, /too large/],
    ['unquoted decimal commas in a CSV file', mapCells(withCommas, ','), { line: 2 }, /more cells/],
    ['a file cut off in mid-row', CLEAN.slice(0, CLEAN.indexOf('2500') + 2), { line: 4 }, /cut off/],
    ['a file cut off inside quotes', mapCells((cell) => `"${cell}"`).slice(0, -4), { line: 5 }, /cut off/],
    ['a gzip file cut off', gzipSync(CLEAN).subarray(0, 100), {}, /cut off/],
    ['two files joined', CLEAN + CLEAN, { line: 6 }, /header stands here again/],
    ['a totals row', `${CLEAN}\t\t\t\t\t\t99\n`, { line: 6 }, /no peptide sequence/],
    ['a doubled column', CLEAN.replace('Score', 'intensity'), { column: 'Intensity' }, /Two columns/],
    ['a header alone', tsv(ROWS.slice(0, 1)), {}, /no rows/],
    ['an empty file', '', {}, /empty/],
  ])('%s', async (_, content, place, message) => {
    const problem = await problemFrom(read(source(content, 'evidence.txt')));
    expect(problem).toMatchObject({
      file: 'evidence.txt',
      ...place,
      message: expect.stringMatching(message),
    });
    expect(problem.remedy).not.toBe('');
  });

  test('lines are counted through titles, blank lines and breaks inside quotes', async () => {
    const content = `Title\n\n${evidence([{ 'Protein names': '"two\nlines"' }, { Intensity: 'x' }])}`.replace(
      'lines"\n',
      '$&\n',
    );
    expect((await problemFrom(read(content))).line).toBe(7);
  });
});

describe('after a spreadsheet', () => {
  const long = '1;'.repeat(16_380);

  test('a spilled cell that is not needed costs nothing', async () => {
    const content = evidence([{ Sequence: 'AAK', 'MS/MS IDs': `${long}\n2;3` }, { Sequence: 'CCK' }]);
    const { dataset, measurements } = await read(content);
    expect(keptRows(measurements).map((row) => row[2])).toEqual(['AAK/2', 'CCK/2']);
    expect(dataset.warnings[0].message).toMatch(/spilled/);
  });

  test('a spilled cell that takes needed ones with it is refused', async () => {
    expect(await problemFrom(read(evidence([{ 'Modified sequence': `${long}\n2;3` }])))).toMatchObject({
      line: 2,
      column: 'Modified sequence',
    });
  });

  test('gene names turned into dates are restored or left empty, with a warning', async () => {
    const rows = [
      { 'Gene names': '2-Sep', 'Fasta headers': '>sp|Q1|SEPT2_HUMAN Septin-2 GN=SEPT2 PE=1' },
      { 'Leading razor protein': 'P2', 'Gene names': '01.03.2024' },
      { 'Leading razor protein': 'P3', 'Gene names': 'MARCH1' },
    ];
    const { measurements, dataset } = await read(evidence(rows));
    expect(measurements.proteins.map(({ gene }) => gene)).toEqual(['SEPT2', '', 'MARCH1']);
    expect(dataset.warnings[0].message).toMatch(/dates/);
  });

  test.each(['1,234,567', '1.234.567', '1 234 567'])(
    '%s shows how whole numbers are grouped',
    async (grouped) => {
      const { measurements } = await read(
        evidence([{ Intensity: grouped }, { Intensity: grouped.slice(0, 5) }]),
      );
      expect(keptRows(measurements).map((row) => row[3])).toEqual([1234567, 1234]);
    },
  );

  test('a code page is reported', async () => {
    expect((await read(source(Buffer.from(CLEAN, 'latin1')))).dataset.warnings[0].message).toMatch(
      /Windows-1252/,
    );
  });
});

describe('limits', () => {
  const endless = (start) => {
    const file = { name: 'huge.txt', size: 2 ** 31, read: 0 };
    const filler = new Uint8Array(2 ** 20).fill(120);
    const head = new TextEncoder().encode(start);
    file.chunks = async function* (from, end) {
      if (head.length > 0) yield head.subarray(from, end);
      for (let at = head.length; at < end; at += filler.length, file.read += filler.length)
        yield filler.subarray(0, end - at);
    };
    return file;
  };

  test.each([
    ['from its start', ''],
    ['after a good start', evidence(Array(200).fill({}))],
  ])('a 2 GB file with no line break %s is refused after a few megabytes', async (_, start) => {
    const file = endless(start);
    expect((await problemFrom(read(file))).message).toMatch(/longer than 8 MB/);
    expect(file.read).toBeLessThan(3 * LIMITS.lineBytes);
  });

  test.each([
    ['columns', 'a\t'.repeat(LIMITS.columns + 1)],
    [
      'raw files',
      evidence(Array.from({ length: LIMITS.rawFiles + 1 }, (_, at) => ({ 'Raw file': `run${at}` }))),
    ],
    [
      'labels',
      evidence([
        Object.fromEntries(
          Array.from({ length: LIMITS.labels + 1 }, (_, at) => [`Reporter intensity ${at}`, 1]),
        ),
      ]),
    ],
  ])('too many %s are refused', async (what, content) => {
    expect((await problemFrom(read(content))).message).toContain(`${what}, which is the limit`);
  });

  test.each([
    ['fails', () => Promise.reject(new Error('gone'))],
    ['ends early', () => Promise.resolve()],
  ])('a file that %s in mid-read is reported', async (_, ending) => {
    const whole = source(evidence(Array(500).fill({})), 'evidence.txt');
    const vanishing = {
      ...whole,
      async *chunks(start, end) {
        yield* whole.chunks(start, Math.min(end, 9000));
        if (end > 9000) await ending();
      },
    };
    expect(await problemFrom(read(vanishing))).toMatchObject({
      file: 'evidence.txt',
      message: expect.stringMatching(/could not be read to its end/),
    });
  });
});
