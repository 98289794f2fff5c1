import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { openFile } from '../../../src/cli/files.ts';
import { checkLayout } from '../../../src/core/design/checks.ts';
import { labelMatcher } from '../../../src/core/design/matching.ts';
import { resolveDesign } from '../../../src/core/design/resolve.ts';
import { suggestDesign } from '../../../src/core/guess/design.ts';
import { readSheet, writeSheet } from '../../../src/core/input/sheets/sheet.ts';
import { referencesOf, replicatesOf } from '../../../src/core/model/samples.ts';
import {
  WITH_DESIGN,
  designLines,
  filesOf,
  hasRealData,
  readTsv,
  real,
  sheetLines,
} from '../../support/real-data.ts';
import {
  assignments,
  designOf,
  experiment,
  problemFrom,
  problemsFrom,
  read,
  source,
  tsv,
} from '../../support/tables.ts';
import { workbook } from '../../support/workbook.ts';

const DATA = experiment('LF', ['a.raw', 'b.raw', 'c.raw']);
const HEADER = ['raw_file', 'label', 'condition', 'biorep', 'techrep', 'fraction'];
const ROWS = [
  HEADER,
  ['c.raw', '', '2 µM', 1, 1, 1],
  ['a.raw', '', 'WT-1.x', 1, 1, 1],
  ['b.raw', '', 'WT-1.x', 2, 1, 1],
];
const load = async (content, data = DATA) => {
  const { layout, warnings } = await readSheet(
    content.chunks ? content : source(content, 'design.tsv'),
    data,
  );
  return { ...resolveDesign(layout, data), layout, warnings };
};
const realDataset = async (name) => (await read(...(await Promise.all(filesOf(name).map(openFile))))).dataset;

describe('a design sheet gives the same design', () => {
  test.each(
    Object.entries({
      'as text': () => tsv(ROWS),
      'in UTF-16': () => Buffer.from(`\ufeff${tsv(ROWS)}`, 'utf16le'),
      'with semicolons, in Windows-1252, under a title': () =>
        Buffer.from(`My design;\n\n${tsv(ROWS, ';')}`, 'latin1'),
      'with paths and other extensions': () =>
        tsv(ROWS).replace('a.raw', 'D:\\data\\A.mzML').replace('b.raw', 'b'),
      'with three columns': () => tsv(ROWS.map((cells) => [cells[0], cells[2], cells[3]])),
      'with named replicates': () =>
        tsv(ROWS.map((cells, row) => (row > 0 ? cells.with(3, `mouse ${cells[0]}`) : cells))),
      'on the second sheet of a workbook': () => workbook([['Notes']], [['Title'], ...ROWS]),
    }),
  )('%s', async (_, content) => {
    const design = await load(await content());
    expect(design.assignments).toMatchObject(
      assignments('a.raw,,WT-1.x,1', 'b.raw,,WT-1.x,2', 'c.raw,,2 µM,1'),
    );
    expect(design.conditions).toEqual(['2 µM', 'WT-1.x']);
  });
});

describe('a design sheet', () => {
  test('with a misspelt raw file lists what is unmatched on both sides', async () => {
    expect(await problemFrom(load(tsv(ROWS).replace('b.raw', 'bb.raw')))).toMatchObject({
      file: 'design.tsv',
      line: 4,
      message: expect.stringMatching(/Not in the data: “bb.raw”. Not in the sheet: “b.raw”/),
    });
  });

  test('with a raw file misspelt for one label is refused too', async () => {
    const sheet = writeSheet(designOf(assignments('a,L,A,1', 'a,H,B,1', 'b,L,A,2', 'bb,H,B,2')));
    expect((await problemFrom(load(sheet, experiment('L', ['a', 'b'], ['L', 'H'])))).message).toMatch(
      /“bb”.*every label.*“b”/,
    );
  });

  test('leaves unused what it does not list, and says so', async () => {
    const { layout, warnings } = await load(tsv(ROWS.slice(0, 3)));
    expect(layout.rows.map(({ used }) => used)).toEqual([true, false, true]);
    expect(warnings[0].message).toMatch(/does not list 1 raw file: “b.raw”/);
  });

  test('reports every wrong cell with its line and column', async () => {
    const problems = await problemsFrom(
      load(tsv([HEADER, ['a', 'H', 'A', 1, 1, 1], ['b', '', 'A', 2, 'x', 1], ['b', '', 'A', '', 1, 1]])),
    );
    expect(problems.map(({ line, column }) => `${line} ${column}`)).toEqual([
      '2 label',
      '3 techrep',
      '4 biorep',
      '4 raw_file',
    ]);
  });

  test('keeps formulas as text on the way out, and reads them back', async () => {
    const design = designOf(assignments('a.raw,,+Dox,1', 'b.raw,,=1+1,1', "c.raw,,'-x,1"));
    expect(writeSheet(design)).toContain("\t'=1+1\t");
    expect((await load(writeSheet(design))).assignments).toEqual(design.assignments);
  });
});

test.each([
  [['L', 'H'], 'SILAC heavy', 'H'],
  [['Light', 'Heavy'], 'NT=SILAC light;AC=PRIDE:0000611', 'Light'],
  [['126', '127N', '131'], 'TMT131N', '131'],
  [[...'0123456789'], 'TMT127C', '2'],
  [[...'1234'], 'ITRAQ117', '4'],
  [[...'123456'], 'channel.6', '6'],
  [[...'0123456789'], 'channel.0', '0'],
  [[...'0123456789'], '126C', '0'],
  [[...'0123456789'], 'TMT10plex-Lys127N', '1'],
  [['126', '127N', '127C'], 'TMT10_127C', '127C'],
  [['126', '127N', '127C'], '126.0', '126'],
  [['126', '127N', '127C'], 'TMT127', undefined],
])('among %j, %s is %s', (labels, given, wanted) => expect(labelMatcher(labels)(given)).toBe(wanted));

describe.skipIf(!hasRealData)('real sheets', () => {
  test.each(WITH_DESIGN)('%s resolves to exactly what it says', async (name) => {
    const dataset = await realDataset(name);
    const design = await load(await openFile(real(name, 'design.tsv')), dataset);
    expect(sheetLines(writeSheet(design))).toEqual(designLines(name));
  });

  test("the MSstats annotation of pd-tmt10-mouse gives its sheet's samples", async () => {
    const design = await load(
      await openFile(real('pd-tmt10-mouse', 'msstats-annotation.txt')),
      await realDataset('pd-tmt10-mouse'),
    );
    const brief = (cell) => [cell.raw_file ?? cell.rawFile, cell.label, cell.condition, cell.mixture].join();
    const wanted = readTsv(real('pd-tmt10-mouse', 'design.tsv')).map((row) => ({
      ...row,
      mixture: /^PAMI-\d+_Mouse_[^_]+/.exec(row.raw_file)[0],
    }));
    expect(design.assignments.map(brief).sort()).toEqual(wanted.map(brief).sort());
    expect(referencesOf(design)).toEqual(['Norm']);
    expect([...replicatesOf(design).values()].map((own) => own.length).sort()).toEqual([4, 5, 5, 5, 5]);
  });

  test.each([
    ['PXD003772', 'IL', [...'012345'], 12],
    ['PXD004684', 'LF', [], 15],
    ['PXD013923', 'L', ['L', 'M', 'H'], 20],
  ])('the SDRF file of %s assigns each of its rows', async (name, type, labels, rows) => {
    const path = real('sdrf', `${name}.sdrf.tsv`);
    const [header, ...lines] = readFileSync(path, 'utf8')
      .trim()
      .split(/\r?\n/)
      .map((line) => line.split('\t'));
    const data = experiment(
      type,
      [...new Set(lines.map((cells) => cells[header.indexOf('comment[data file]')].replace('.raw', '')))],
      labels,
    );
    const design = await load(await openFile(path), data);
    expect(design.assignments).toHaveLength(rows);
    expect(design.conditions.length).toBeGreaterThan(1);
    expect(
      checkLayout(design.layout, data, design).blockers.filter(({ message }) =>
        /same measurement/.test(message),
      ),
    ).toEqual([]);
  });
});

describe('a suggested design', () => {
  const suggested = (data) => resolveDesign(suggestDesign(data).layout, data);
  const brief = ({ condition, biorep, techrep, fraction }) => `${condition} ${biorep}${techrep}${fraction}`;

  test.each([
    ['WT_1 WT_2 KO_1 KO_2', 'WT 111,WT 211,KO 111,KO 211'],
    [
      '240101_07_liver-ctrl_01.raw 240101_08_liver-ctrl_02.raw 240102_09_liver-drug_10uM_03.raw 240102_10_liver-drug_10uM_04.raw',
      'ctrl 111,ctrl 211,drug_10uM 111,drug_10uM 211',
    ],
    ['CD4-_1 CD4-_2 CD4+_1 CD4+_2', 'CD4- 111,CD4- 211,CD4+ 111,CD4+ 211'],
    ['x_-Dox_1 x_-Dox_2 x_+Dox_1 x_+Dox_2', '-Dox 111,-Dox 211,+Dox 111,+Dox 211'],
    ['D_0.1_1 D_0.1_2 D_0.5_1 D_0.5_2', 'Group 0.1 111,Group 0.1 211,Group 0.5 111,Group 0.5 211'],
    ['m1_day1 m2_day1 m1_day7 m2_day7', 'day1 111,day1 211,day7 111,day7 211'],
    ['N1 N2 T1 T2', 'N 111,N 211,T 111,T 211'],
    ['F1 F2 M1 M2', 'F 111,F 211,M 111,M 211'],
    ['a_rep1_F01 a_rep1_F02 a_rep2_F01 b_rep1_F01 b_rep2_F01', 'a 111,a 112,a 211,b 111,b 211'],
    ['0h_r1_inj1 0h_r1_inj2 0h_r2_inj1 24h_r1_inj1 24h_r2_inj1', '0h 111,0h 121,0h 211,24h 111,24h 211'],
  ])('follows the names %s', (names, wanted) => {
    expect(
      suggested(experiment('LF', names.split(' ')))
        .assignments.map(brief)
        .join(),
    ).toBe(wanted);
  });

  test.each(['QE0412 QE0413 QE0414 QE0415', 'alpha beta gamma delta', 'a1 b2 c3 d4'])(
    'is not made from %s',
    (names) => {
      expect(suggestDesign(experiment('LF', names.split(' ')))).toBeUndefined();
    },
  );

  test.each([
    'day1 day3 day7',
    'T0 T1 T2',
    '0 6 24',
    '10 100 1000',
    '0 0.5uM 2uM',
    '30min 2h 4h',
    '1a 1b 2a 2b',
  ])('is not proposed with %s as the replicates', (endings) => {
    const data = experiment(
      'LF',
      ['WT', 'KO'].flatMap((group) => endings.split(' ').map((ending) => `${group}_${ending}`)),
    );
    expect(suggestDesign(data)?.isSure).toBeFalsy();
  });

  test('is proposed with the control as what the others are compared with', () => {
    const data = experiment('LF', ['KO_1', 'KO_2', 'KO_4', 'WT_1', 'WT_2', 'WT_4']);
    expect(resolveDesign(suggestDesign(data).layout, data).conditions).toEqual(['WT', 'KO']);
  });

  test.skipIf(!hasRealData).each([
    ['mq-lfq-yeast', { G: 'G', D: 'D' }],
    ['pd-lfq-rnase', { RNase_neg: 'neg', RNase_pos: 'positive' }],
  ])('gets %s right', async (name, names) => {
    const wanted = readTsv(real(name, 'design.tsv')).map(
      (row) => `${row.raw_file} ${brief({ ...row, condition: names[row.condition] })}`,
    );
    expect(
      suggested(await realDataset(name)).assignments.map((cell) => `${cell.rawFile} ${brief(cell)}`),
    ).toEqual(wanted);
  });

  test.skipIf(!hasRealData)('gets the 9 × 3 × 4 runs of mq-silac-108-runs right', async () => {
    const dataset = await realDataset('mq-silac-108-runs');
    const design = suggested(dataset);
    expect([...replicatesOf(design).values()]).toEqual(Array(18).fill([1, 2, 3]));
    for (const { name, experiment: given, fraction } of dataset.rawFiles) {
      const [, group, biorep] = /^(.*)\.r(\d)$/.exec(given);
      expect(design.assignments.filter(({ rawFile }) => rawFile === name).map(brief)).toEqual(
        ['L', 'H'].map((label) => `${group} ${label} ${biorep}1${fraction}`),
      );
    }
  });
});
