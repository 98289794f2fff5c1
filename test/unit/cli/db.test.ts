import { execFileSync } from 'node:child_process';
import { copyFileSync, readFileSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import initSqlJs from 'sql.js';
import { describe, expect, test } from 'vitest';
import { checkLayout } from '../../../src/core/design/checks.ts';
import { resolveDesign } from '../../../src/core/design/resolve.ts';
import { writeSheet } from '../../../src/core/input/sheets/sheet.ts';
import { DatasetDatabase } from '../../../src/core/proteosign/examples/database.ts';
import { listExamples, loadPreset } from '../../../src/core/proteosign/examples/examples.ts';
import { writeParameters } from '../../../src/core/proteosign/parameters/parameters.ts';
import { isobaricDesign, labelFreeDesign, metabolicDesign } from '../../../tools/simulator/designs.ts';
import { proteosign, scratch } from '../../support/command.ts';
import { hasRealData, parseTsv, real } from '../../support/real-data.ts';
import { simulatedEvidence } from '../../support/simulated.ts';
import { designOf, experiment, read } from '../../support/tables.ts';

const sql = await initSqlJs();
const examplesIn = (path) => listExamples(new DatasetDatabase(sql, new Uint8Array(readFileSync(path))));

function analysed(study, ...options) {
  const { text } = simulatedEvidence(study, { proteins: 30 });
  const folder = scratch({ 'evidence.txt': text, 'design.tsv': writeSheet(designOf(study.assignments)) });
  proteosign(
    'run',
    join(folder, 'evidence.txt'),
    '--design',
    join(folder, 'design.tsv'),
    '--out',
    folder,
    ...options,
  );
  return { text, files: [join(folder, 'parameters.txt'), join(folder, 'evidence.txt')] };
}

function newDatabase() {
  const folder = scratch();
  const path = join(folder, 'testdatadb');
  return { folder, path, db: (...args) => proteosign('db', ...args, '--db', path) };
}

const FREE = { type: 'LF', assignments: labelFreeDesign(['WT', "K'O"], 2, { fractions: 2 }) };
const TAGS = [...'123456'];

test.each([
  ['label-free', FREE, ['--normalisation', 'none', '--paired', '--description', 'a | b']],
  [
    'a swap and a filter',
    {
      type: 'L',
      labels: ['L', 'H'],
      assignments: metabolicDesign(['L', 'H'], ['A', 'B'], 3, [2], { fractions: 2 }),
    },
    ['--filter-label', 'A', '--filter-level', 'peptide'],
  ],
  [
    'Replication Multiplexing',
    { type: 'IL', labels: TAGS, assignments: isobaricDesign(TAGS, [...'AABBC'], 1) },
    ['--exclude', 'C', '--min-peptides', '1'],
  ],
  [
    'a layout per mixture',
    { type: 'IL', labels: TAGS, assignments: isobaricDesign(TAGS, ['a|1', 'a|1', 'b'], 2) },
    [],
  ],
])('import → load → save gives back the same parameters: %s', async (_, study, options) => {
  const { text, files } = analysed(study, ...options);
  const { db, path } = newDatabase();
  expect(db('import', "x'); DROP TABLE dataset; --", ...files).status).toBe(0);
  const { dataset } = await read(text);
  const [example] = examplesIn(path);
  expect(example.description).toBe("x'); DROP TABLE dataset; --");
  expect(writeParameters(loadPreset(example, () => dataset).plan, dataset)).toBe(
    readFileSync(files[0], 'utf8'),
  );
});

describe('editing', () => {
  test('discarding keeps the files that another dataset uses, and importing overwrites none', () => {
    const { db, folder } = newDatabase();
    const [shared, other] = [analysed(FREE), analysed({ ...FREE, seed: 99 })];
    for (const [name, { files }] of Object.entries({ one: shared, two: shared, three: other }))
      db('import', name, ...files);
    expect(parseTsv(db('list').stdout).map(({ files }) => files)).toEqual([
      'evidence.txt',
      'evidence.txt',
      '2_evidence.txt',
    ]);
    db('discard', 'one');
    expect(readFileSync(join(folder, 'evidence.txt'), 'utf8')).toBe(shared.text);
    expect(db('discard', '2').stdout).toContain(`Deleted ${join(folder, 'evidence.txt')}`);
    expect(readdirSync(folder).sort()).toEqual(['2_evidence.txt', 'testdatadb']);
    expect(parseTsv(db('list').stdout)).toMatchObject([{ description: 'three', raw_files: '8' }]);
    expect(db('discard', 'three', '--keep-files').stdout).toMatch(/Kept .*2_evidence.txt/);
    expect([readdirSync(folder).sort(), parseTsv(db('list').stdout)]).toEqual([
      ['2_evidence.txt', 'testdatadb'],
      [],
    ]);
  });

  test('extend adds rows, and query and show print them', () => {
    const { db } = newDatabase();
    db('import', 'one', ...analysed(FREE).files);
    const rows = scratch({ 'named.csv': 'desc\n"two, quoted"\n', 'bare.tsv': '7\tseven\n' });
    for (const name of ['named.csv', 'bare.tsv']) db('extend', 'dataset', join(rows, name));
    expect(db('query', 'UPDATE dataset SET "desc" = upper("desc") WHERE id = 1').stdout).toBe('');
    expect(db('query', 'SELECT * FROM dataset').stdout).toBe('id\tdesc\n1\tONE\n2\ttwo, quoted\n7\tseven\n');
    expect(db('show').stdout.match(/^# \w+/gm)).toHaveLength(8);
  });

  test('reading never writes to the database', () => {
    const { db, path } = newDatabase();
    db('import', 'one', ...analysed(FREE).files);
    const stamp = () => [statSync(path).ino, statSync(path).mtimeMs];
    const before = stamp();
    for (const args of [['list'], ['show'], ['query', 'SELECT * FROM dataset']]) {
      expect(db(...args).status).toBe(0);
      expect(stamp(), args[0]).toEqual(before);
    }
  });

  test('a failed command leaves the database and its folder as they were', () => {
    const { db, path, folder } = newDatabase();
    const { files } = analysed(FREE);
    db('import', 'one', ...files);
    const before = [readFileSync(path, 'hex'), readdirSync(folder)];
    const failing = [
      ['import', 'one', ...analysed({ ...FREE, seed: 99 }).files],
      ['import', 'two', files[1], files[1]],
      ['extend', 'dataset', join(scratch({ 'rows.tsv': '5\tfive\n1\tclash\n' }), 'rows.tsv')],
      ['extend', 'dataset; DROP TABLE files', files[0]],
      ['query', 'DELETE FROM dataset; SELECT nothing FROM nowhere'],
      ['query', 'DROP TABLE files'],
      ['discard', '9'],
    ];
    for (const args of failing)
      expect(db(...args), args.join(' ')).toMatchObject({
        status: 1,
        stderr: expect.stringMatching(/^Error: /),
      });
    expect([readFileSync(path, 'hex'), readdirSync(folder)]).toEqual(before);
  });
});

describe.skipIf(!hasRealData)("ProteoSign's own database", () => {
  const PATH = real('proteosign-db', 'testdatadb');
  const TMT = { MQ: [...'012345'], PD: ['126', '127', '128', '129', '130', '131'] };
  // Its data files are not public, so each dataset is loaded against the labels that its description implies.
  const DATA = {
    4: ['L', ['L', 'H']],
    5: ['L', ['L', 'H']],
    6: ['L', ['Light', 'Heavy']],
    7: ['LF', []],
    10: ['IL', TMT.MQ],
    11: ['IL', TMT.PD],
    13: ['L', ['Light', 'Heavy']],
    15: ['L', ['L', 'M', 'H']],
    16: ['L', ['Light', 'Medium', 'Heavy']],
    18: ['IL', ['113', '117', '119', '121']],
  };

  test('lists its 10 datasets', () => {
    const { db, path } = newDatabase();
    copyFileSync(PATH, path);
    expect(parseTsv(db('list').stdout).map(({ id }) => id)).toEqual(Object.keys(DATA));
  });

  test('has designs, merges and swaps that all load', () => {
    const designs = {};
    for (const example of examplesIn(PATH)) {
      const names = example.preset.pairs.rawfiles_structure
        .split('\t\t')
        .filter(Boolean)
        .map((row) => row.split('\t')[0]);
      const data = {
        ...experiment(DATA[example.id][0], names, DATA[example.id][1]),
        program: example.preset.pairs.procprogram,
      };
      const { layout, settings } = loadPreset(example, () => data).plan;
      designs[example.id] = { ...resolveDesign(layout, data), settings };
      expect(checkLayout(layout, data, designs[example.id]).blockers, example.description).toEqual([]);
    }
    expect(designs[4].settings).toMatchObject({ id: 'SILAC_2_plex_MQ_', description: '0h' });
    expect([7, 10, 11].map((id) => designs[id].conditions.toSorted())).toEqual([
      ['WT', 'pfg377KO'],
      ['Lung_ADC', 'Lung_SCC'],
      ['Lung_ADC', 'Lung_SCC'],
    ]);
    const swappedIn = (id) =>
      designs[id].assignments
        .filter(({ label, condition }) => label !== condition)
        .map(({ biorep }) => biorep);
    for (const id of [15, 16]) expect([swappedIn(id).length, ...new Set(swappedIn(id))]).toEqual([80, 4, 5]);
  });

  test('takes a new dataset that inherits none of its orphan rows', () => {
    const { db, path } = newDatabase();
    copyFileSync(PATH, path);
    db('import', 'new', ...analysed(FREE).files);
    expect(parseTsv(db('list').stdout).at(-1)).toMatchObject({
      description: 'new',
      raw_files: '8',
      files: 'evidence.txt',
    });
  });
});

test('the shipped examples are what the simulator builds, marked as simulated, in at most 5 MB', () => {
  const [shipped, rebuilt] = ['public/test-data', join(scratch(), 'test-data')];
  execFileSync(process.execPath, ['--import', 'tsx', 'tools/build-examples.ts', rebuilt]);
  const files = readdirSync(shipped).filter((name) => name !== 'testdatadb');
  const content = (folder, name) =>
    (name.endsWith('.gz') ? gunzipSync : Buffer.from)(readFileSync(join(folder, name)));
  expect(
    files.filter(
      (name) => !name.startsWith('simulated_') || !content(shipped, name).equals(content(rebuilt, name)),
    ),
  ).toEqual([]);
  expect(examplesIn(join(shipped, 'testdatadb'))).toEqual(examplesIn(join(rebuilt, 'testdatadb')));
  expect(
    parseTsv(proteosign('db', 'list').stdout).filter(({ description }) =>
      description.endsWith('(simulated)'),
    ),
  ).toHaveLength(9);
  expect(
    readdirSync(shipped).reduce((sum, name) => sum + statSync(join(shipped, name)).size, 0),
  ).toBeLessThanOrEqual(5e6);
});
