// Public tables of every kind, from the folder to the answer that is known for them.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { median } from '../../src/core/stats/descriptive.ts';
import { proteosign, scratch } from '../support/command.ts';
import { TABLES, hasCases, readTsv, sharedCase, sharedTable } from '../support/real-data.ts';
import { tsv } from '../support/tables.ts';

const inspect = (...args) => JSON.parse(proteosign('inspect', ...args, '--json').stdout);

function run(...args) {
  const out = scratch();
  const outcome = proteosign('run', ...args, '--out', out);
  return { ...outcome, out, rows: outcome.status === 0 ? readTsv(join(out, 'results.tsv')) : [] };
}
const tested = (rows) => rows.filter(({ status }) => status === 'tested');
const between = (rows, top, bottom) =>
  tested(rows).filter((row) => row.numerator === top && row.denominator === bottom);
const typical = (rows, isWanted) => median(rows.filter(isWanted).map(({ log2fc }) => Number(log2fc)));
const expectNear = (value, truth, tolerance) =>
  expect(Math.abs(value - truth), `${value} against ${truth}`).toBeLessThan(tolerance);

describe.skipIf(Object.keys(TABLES).length === 0)('public tables', () => {
  const runTable = (name, ...options) =>
    run(sharedTable(name), '--design', sharedTable(name, 'design.tsv'), ...options).rows;

  test.each(Object.keys(TABLES))('%s is read as counted', (name) => {
    const { rawFiles, rows, scale } = inspect(sharedTable(name));
    expect(TABLES[name]).toMatchObject({ rawFileCount: rawFiles.length, rows, scale });
  });

  test.each([
    ['diann-protein-matrix', 'report.pg_matrix.tsv'],
    ['sage', undefined],
  ])('%s has human unchanged, yeast halved and E. coli four times up', (name, file) => {
    const entries = new Map(
      file ? readTsv(sharedTable(name, file)).map((row) => [row['Protein.Group'], row['Protein.Names']]) : [],
    );
    const rows = tested(runTable(name));
    const of = (species) =>
      typical(rows, ({ protein }) => (entries.get(protein) ?? protein).endsWith(species));
    expectNear(of('HUMAN'), 0, 0.15);
    expectNear(of('YEAST'), -1, 0.25);
    expectNear(of('ECOLI'), 2, 0.45);
  });

  test.each([
    ['mq-peptides', '6D', '6C', Math.log2(3)],
    ['perseus', '6C', '6B', Math.log2(3)],
    ['pd-proteins', 'UPS25000', 'UPS12500', 1],
  ])('%s has UPS1 up from one step to the next, and yeast unchanged', (name, top, bottom, truth) => {
    const rows = between(runTable(name), top, bottom);
    const isSpiked = ({ protein, description }) =>
      /ups|Homo sapiens/i.test(protein + (name === 'pd-proteins' ? description : ''));
    expectNear(typical(rows, isSpiked), truth, 0.4);
    expectNear(
      typical(rows, (row) => !isSpiked(row)),
      0,
      0.1,
    );
  });

  test('each pull-down has its bait', () => {
    const rows = runTable('fragpipe-protein', '--normalisation', 'none').filter(
      ({ denominator }) => denominator === 'RBC_ctrl',
    );
    for (const [gene, condition] of [
      ['Adnp', 'Adnp'],
      ['Chd4', 'Chd4BF'],
    ]) {
      const { status, log2fc } = rows.find((row) => row.gene === gene && row.numerator === condition);
      expect(status === `only in ${condition}` || Number(log2fc) > 3).toBe(true);
    }
  });

  test.each([
    ['fragpipe-tmt', 'Tumour', 'Normal', /^(CA9|NNMT|NDUFA4L2|PFKP)$/, /^(ALDOB|UMOD|AQP2|KNG1)$/],
    ['plain-heart', 'LV', 'LA', /^(MYL2|MYL3|MYH7)$/, /^(MYL7|MYL4|MYH6|NPPA)$/],
  ])('%s has the textbook markers of %s and %s', (name, top, bottom, higher, lower) => {
    const rows = between(runTable(name), top, bottom);
    expect(typical(rows, ({ gene }) => higher.test(gene))).toBeGreaterThan(1);
    expect(typical(rows, ({ gene }) => lower.test(gene))).toBeLessThan(-1);
  });

  test.each([
    ['perseus', { '6A': 9, '6B': 9, '6C': 9 }],
    ['msstats-fragpipe', { IDHwt: 3, IDHmut: 3 }],
    ['msstats-skyline', { Mix1: 3, Mix2: 3, Mix3: 3, Mix4: 3, Mix5: 3 }],
  ])('%s brings its design, and its parameters repeat the run', (name, replicates) => {
    const { out, rows } = run(sharedTable(name));
    const counts = {};
    for (const { condition } of readTsv(join(out, 'samples.tsv')))
      counts[condition] = (counts[condition] ?? 0) + 1;
    expect(counts).toEqual(replicates);
    expect(run(sharedTable(name), '--params', join(out, 'parameters.txt')).rows).toEqual(rows);
  });

  test('named columns and a scale are kept in the parameters', () => {
    const first = run(
      sharedTable('plain-heart'),
      '--design',
      sharedTable('plain-heart', 'design.tsv'),
      ...[
        '--id-column',
        'Majority protein IDs',
        '--sample-column',
        'L*',
        '--sample-column',
        'R*',
        '--scale',
        'log2',
      ],
    );
    expect(first.stderr).not.toMatch(/guessed|does not list/);
    const again = run(sharedTable('plain-heart'), '--params', join(first.out, 'parameters.txt'));
    expect(readFileSync(join(again.out, 'results.tsv'), 'utf8')).toBe(
      readFileSync(join(first.out, 'results.tsv'), 'utf8'),
    );
  });
});

describe.skipIf(!hasCases)('search results that are easy to misread', () => {
  const runCase = (folder, file, ...options) =>
    run(sharedCase(folder, file), '--design', sharedCase(folder, 'design.tsv'), ...options);

  test.each(['proteinGroups-log2.txt', 'proteinGroups-log2-centred.txt', 'perseus-annotation-rows.txt'])(
    '%s is not logged again',
    (file) => {
      const { rows, stderr } = runCase('log-scale-input', file);
      expectNear(
        typical(tested(rows), ({ protein }) => /ups/.test(protein)),
        1.64,
        0.005,
      );
      expect(stderr).toMatch(/log2 scale/);
    },
  );

  test("DIA-NN's channels are read as labels, and Spectronaut's refused by name", () => {
    const file = sharedCase('labelled-dia', 'diann-1.8-silac.tsv');
    const cells = inspect(file).rawFiles.flatMap((name, at) =>
      ['L', 'H'].map((label) => [name, label, label + (at < 3 ? 'a' : 'b'), (at % 3) + 1]),
    );
    const sheet = join(
      scratch({ sheet: tsv([['raw_file', 'label', 'condition', 'biorep'], ...cells]) }),
      'sheet',
    );
    const { rows } = run(file, '--design', sheet, '--normalisation', 'none', '--min-peptides', '1');
    expectNear(
      typical(between(rows, 'Hb', 'Lb'), Boolean) - typical(between(rows, 'Ha', 'La'), Boolean),
      3,
      0.01,
    );
    expect(runCase('labelled-dia', 'spectronaut-silac.tsv').stderr).toMatch(
      /Spectronaut's report of a labelled search/,
    );
  });

  test('rows that fail a q-value are counted, warned of and named', () => {
    const { rows, stderr } = runCase('silent-row-loss', 'diann-half-over-q.tsv');
    expect(stderr).toMatch(/Warning: q-value above 1%: 52% of the rows/);
    expect(rows.filter(({ status }) => status === 'q-value above 1%')).toHaveLength(115);
    expect(runCase('silent-row-loss', 'diann-all-over-q.tsv').stderr).toMatch(/q-value above 1% \(100\)/);
  });

  test.each([
    ['diann-protein-q-value', 'report.tsv', [], 100, /^$/],
    [
      'pd-without-master-accessions',
      'PSMs.txt',
      ['--min-peptides', '1'],
      229,
      /no “Master Protein Accessions”/,
    ],
    ['pd-peptide-quan-usage', 'PSMs.txt', [], 59, /Rejected by the search program: 2 rows/],
    ['spectronaut-long-refused', 'no-qvalue.tsv', [], 1, /no “EG.Qvalue”/],
    ['spectronaut-long-refused', 'profiled.tsv', [], 1, /^(?![^]*Qvalue)/],
  ])('%s/%s', (folder, file, options, count, said) => {
    const { rows, stderr } = runCase(folder, file, ...options);
    expect(tested(rows)).toHaveLength(count);
    expect(stderr).toMatch(said);
  });

  test('labels named Lys8 and Arg10 pair up as the usual ones do', () => {
    expect(runCase('pd-silac-label-names', 'PSMs.txt').rows).toEqual(
      runCase('pd-silac-label-names', 'control.txt').rows,
    );
  });

  test('contaminants go under any usual prefix, and under one that the user adds', () => {
    const ids = (...options) =>
      runCase('contaminant-prefixes', 'report.tsv', ...options).rows.map(({ protein }) => protein);
    expect(ids().filter((id) => /con|crap/i.test(id))).toEqual([]);
    expect(ids('--contaminant-prefix', 'Q96')).toEqual(ids().filter((id) => !/(^|;)Q96/.test(id)));
  });

  test.each([
    ['spectronaut-long-refused/r-label.tsv', { program: 'Spectronaut', rows: 40 }],
    ['same-run-name-in-two-folders', { rawFiles: expect.objectContaining({ length: 6 }) }],
    ['experiments-named-L-M-H', { experimentType: 'LF', rawFiles: expect.objectContaining({ length: 12 }) }],
    ['wrong-diagnosis/diann-folder', { program: 'DIANN' }],
  ])('%s', (path, expected) => {
    expect(inspect(sharedCase(path))).toMatchObject(expected);
  });

  test('a SpectroMine report is named for what it is', () => {
    expect(proteosign('inspect', sharedCase('wrong-diagnosis', 'spectromine.csv')).stderr).toMatch(
      /SpectroMine/,
    );
  });
});
