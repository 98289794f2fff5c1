import { readFileSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { loadPreset } from '../../src/core/proteosign/examples/examples.ts';
import { writeParameters } from '../../src/core/proteosign/parameters/parameters.ts';
import { isobaricDesign, metabolicDesign } from '../../tools/simulator/designs.ts';
import { scratch } from '../support/command.ts';
import { FREE, analysed, examplesIn, newDatabase } from '../support/databases.ts';
import { parseTsv } from '../support/real-data.ts';
import { read } from '../support/tables.ts';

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
