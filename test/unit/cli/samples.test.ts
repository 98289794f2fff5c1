// From the user's file and sheet to the number: samples stay who they are, and are called what the user calls them.

import { existsSync, readFileSync, readdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { run } from '../../../src/cli/run.ts';
import { range } from '../../../src/common/collections.ts';
import { unwrap } from '../../../src/common/problems.ts';
import { unzipMembers } from '../../../src/core/input/table/archive.ts';
import { readProjectFile, writeProjectFile } from '../../../src/core/output/project/project-file.ts';
import { writeParameters } from '../../../src/core/proteosign/parameters/parameters.ts';
import { Random } from '../../../src/core/stats/random.ts';
import { Intake } from '../../../src/state/intake.ts';
import { ReadQueue } from '../../../src/state/read-queue.ts';
import { Workspace, emptyProject } from '../../../src/state/workspace.ts';
import '../../../src/workers/load.worker.ts';
import { scratch } from '../../support/command.ts';
import { hasLimma, rscript } from '../../support/limma.ts';
import { cellsOf } from '../../support/projects.ts';
import { parseTsv } from '../../support/real-data.ts';
import { plantedEvidence, proteinNumber, sheetWith } from '../../support/studies.ts';
import { problemFrom, source, tsv } from '../../support/tables.ts';

// The loading worker's own code runs in this process.
const loader = vi.hoisted(() => ({}));
vi.mock('../../../src/workers/endpoint.ts', () => ({ exposeWorker: (api) => Object.assign(loader, api) }));
vi.mock('../../../src/workers/clients.ts', () => ({
  withLoader: async (work) => unwrap(await work(loader)),
}));

/** A folder with these files. In the arguments of its `run`, `@` stands for the folder. */
function study(files) {
  const folder = scratch(files);
  const path = (...parts) => join(folder, ...parts);
  let count = 0;
  async function runIn(line, out = `out${++count}`) {
    const messages = [];
    const spies = ['log', 'error'].map((method) =>
      vi.spyOn(console, method).mockImplementation((text) => messages.push(text)),
    );
    const args = line.split(' ').map((word) => word.replace(/^@(.*)/, (_, name) => path(name)));
    await run([...args, '--out', path(out), '--threads', '1']).finally(() =>
      spies.forEach((spy) => spy.mockRestore()),
    );
    const text = (name) => readFileSync(path(out, name), 'utf8');
    const [rows, samples] = ['results.tsv', 'samples.tsv'].map((name) => parseTsv(text(name)));
    const up = rows
      .filter(({ call }) => call === 'up')
      .map(proteinNumber)
      .sort((a, b) => a - b);
    return { out, text, rows, samples, up, messages: messages.join('\n') };
  }
  return { path, run: runIn, bytes: (...parts) => readFileSync(path(...parts)) };
}

const CHANGED = 10;

/** A table of 100 proteins, of which the first ten are `rise(cell, protein)` higher in log2; NaN leaves a value out. */
function proteinTable(cells, rise, subjectSpread = 0) {
  const random = new Random(4);
  return tsv([
    ['Protein', ...cells.map(({ rawFile }) => rawFile)],
    ...range(100).map((protein) => {
      const ofSubject = range(12).map(() => random.normal(0, subjectSpread));
      const level = (cell) =>
        20 +
        protein / 20 +
        ofSubject[cell.person ?? cell.biorep] +
        random.normal(0, 0.1) +
        (protein < CHANGED ? rise(cell, protein) : 0);
      return [`P${protein}`, ...cells.map((cell) => Math.round(2 ** level(cell)) || '')];
    }),
  ]);
}

const sheet = (cells, ...columns) =>
  sheetWith(cells, {
    raw_file: 'rawFile',
    ...Object.fromEntries(['condition', 'biorep', ...columns].map((name) => [name, name])),
  });
const column = (rows, name) => rows.map((row) => row[name]);

const CELLS = cellsOf(['A', 'B'], 3, (condition, biorep) => `mouse${condition}${biorep}x`);
const inB = ({ condition }) => (condition === 'B' ? 2 : 0);
const PLAIN = { 'data.tsv': proteinTable(CELLS, inB), 'design.tsv': sheet(CELLS) };

describe('a project whose settings ask for another intensity column than it holds', () => {
  const random = new Random(2);
  const value = (rise) => Math.round(2 ** random.normal(22 + rise, 0.1));
  const files = {
    'proteinGroups.txt': tsv([
      ['Protein IDs', 'Majority protein IDs', 'Razor + unique peptides', 'id'].concat(
        ['Intensity', 'LFQ intensity'].flatMap((kind) => CELLS.map(({ rawFile }) => `${kind} ${rawFile}`)),
      ),
      ...range(60).map((protein) => [
        ...[`P${protein}`, `P${protein}`, 4, protein],
        ...CELLS.map(() => value(0)),
        ...CELLS.map((cell) => value(protein < CHANGED ? inB(cell) : 0)),
      ]),
    ]),
    'design.tsv': sheet(CELLS),
  };

  test('is refused until the file is added again, whether it was saved so or a flag asks', async () => {
    const { run, path, bytes } = study(files);
    const raw = await run(
      '@proteinGroups.txt @design.tsv --normalisation none --save-project @raw.proteosign',
    );
    expect(raw.up).not.toContain(0);
    expect((await run('@proteinGroups.txt @design.tsv')).up).toEqual(expect.arrayContaining(range(CHANGED)));
    const { project } = await readProjectFile(source(bytes('raw.proteosign')));
    const plan = { ...project.plan, settings: { ...project.plan.settings, normalisation: 'mode' } };
    const stale = await writeProjectFile({ project: { ...project, plan } });
    writeFileSync(path('stale.proteosign'), new Uint8Array(await stale.arrayBuffer()));
    for (const line of ['@stale.proteosign', '@raw.proteosign --normalisation mode'])
      expect((await problemFrom(run(line))).message).toContain('“proteinGroups.txt” must be added again');
  });
});

describe('making the conditions from an attribute', () => {
  test('keeps the pairs, though a subject lacks a visit and pairing comes later', async () => {
    const cells = cellsOf(['pre', 'post'], 6)
      .filter(({ rawFile }) => rawFile !== 'post_1')
      .map((cell) => ({ ...cell, visit: cell.condition }));
    const { run } = study({
      'data.tsv': proteinTable(cells, ({ visit }) => +(visit === 'post'), 1.5),
      'design.tsv': sheet(cells, 'visit'),
    });
    const first = await run('@data.tsv @design.tsv --condition visit');
    const later = await run(`@data.tsv --params @${first.out}/parameters.txt --paired`);
    expect(later.up).toEqual(range(CHANGED));
    expect(later.samples.map(({ name, subject }) => [name, subject])).toEqual(
      cells.map(({ rawFile, biorep }) => [rawFile, String(biorep)]),
    );
    expect(later.rows).toEqual((await run('@data.tsv @design.tsv --condition visit --paired')).rows);
  });

  const cells = cellsOf(['WT', 'KO', 'failed'], 4).map((cell) => ({
    ...cell,
    treatment: cell.biorep > 2 ? 'drug' : 'DMSO',
  }));
  const good = cells.filter(({ condition }) => condition !== 'failed');
  const files = {
    'data.tsv': proteinTable(cells, ({ condition, treatment }) =>
      condition === 'failed' ? -4 : +(treatment === 'drug'),
    ),
    'design.tsv': sheet(cells, 'treatment'),
  };

  test('leaves excluded samples out', async () => {
    const { run } = study(files);
    const first = await run('@data.tsv @design.tsv --exclude failed');
    const later = await run(`@data.tsv --params @${first.out}/parameters.txt --condition treatment`);
    expect(column(later.samples, 'name').sort()).toEqual(column(good, 'rawFile').sort());
    expect(later.up).toEqual(range(CHANGED));
  });

  test('a sheet that brings excluded samples back says so', async () => {
    const renamed = cells.map((cell) => ({ ...cell, condition: cell.condition.replace('failed', 'other') }));
    const { run } = study({ ...files, 'renamed.tsv': sheet(renamed) });
    await run('@data.tsv @design.tsv --exclude failed --save-project @a.proteosign');
    const [same, other] = [await run('@a.proteosign @design.tsv'), await run('@a.proteosign @renamed.tsv')];
    expect([same.samples.length, other.samples.length]).toEqual([8, 12]);
    expect(same.messages).not.toContain('left out');
    expect(other.messages).toMatch(/“failed”.* left out/);
  });
});

test('replicate numbers that restart in each cell line bring a warning that names the column', async () => {
  const cells = ['HeLa', 'U2OS', 'A549'].flatMap((line) =>
    cellsOf(['A', 'B'], 2, (condition, biorep) => `${line}_${condition}_${biorep}`).map((cell) => ({
      ...cell,
      line,
    })),
  );
  const { run } = study({
    'data.tsv': proteinTable(cells, inB),
    'design.tsv': sheetWith(cells, {
      label: 'rawFile',
      condition: 'condition',
      replicate: 'biorep',
      line: 'line',
    }),
  });
  const { messages, samples } = await run('@data.tsv @design.tsv');
  expect(messages).toMatch(/12 rows count as 4 biological samples.*“line”/);
  expect(samples[0].raw_files).toBe('A549_A_1;HeLa_A_1;U2OS_A_1');
});

/** Two groups of four people, each seen twice. */
const VISITS = cellsOf(['A', 'B', 'C', 'D'], 4).map((cell) => {
  const person = cell.biorep + ('AB'.includes(cell.condition) ? 0 : 4);
  return { ...cell, person, subject: `person${person}`, age: 20 + 5 * person };
});

test('the default preset gives a plan of the first format the default method, which compares groups of subjects', async () => {
  const { run, path } = study({
    'data.tsv': proteinTable(VISITS, inB, 0.3),
    'design.tsv': sheet(VISITS, 'subject'),
  });
  const fresh = await run('@data.tsv @design.tsv');
  writeFileSync(path('old.txt'), fresh.text('parameters.txt').replace(/(!LocalMethodVersion\r?\n)2/, '$11'));
  const tested = ({ rows }) =>
    new Set(
      column(
        rows.filter(({ p }) => p),
        'comparison',
      ),
    ).size;
  const [kept, renewed] = [
    await run('@data.tsv --params @old.txt'),
    await run('@data.tsv --params @old.txt --preset default'),
  ];
  expect([tested(kept), tested(renewed)]).toEqual([2, 6]);
  expect(renewed.rows).toEqual(fresh.rows);
});

test.each([
  ['ends the pairing, and says so', [], false],
  ['that names subjects keeps the pairing', ['subject'], true],
])('in page and command alike, a sheet over a paired project %s', async (_, columns, isPaired) => {
  const cells = CELLS.map((cell) => ({ ...cell, subject: `donor${cell.biorep}` }));
  const { run, bytes } = study({ ...PLAIN, 'later.tsv': sheet(cells, ...columns) });
  await run('@data.tsv @design.tsv --paired --save-project @paired.proteosign');
  const command = await run('@paired.proteosign @later.tsv');
  const workspace = new Workspace();
  workspace.open({
    ...emptyProject(),
    ...(await readProjectFile(source(bytes('paired.proteosign')))).project,
  });
  expect(workspace.study.design.paired).toBe(true);
  const warnings = await new Intake(workspace, new ReadQueue(workspace)).loadSheet(
    new File([bytes('later.tsv')], 'later.tsv'),
  );
  expect(workspace.study.design.paired).toBe(isPaired);
  expect(writeParameters(workspace.study, workspace.study.dataset)).toBe(command.text('parameters.txt'));
  for (const said of [command.messages, column(warnings, 'message').join()])
    expect(said.includes('pairing is now off')).toBe(!isPaired);
});

test('a later sheet leaves the samples their ids, and the names that it does not replace', async () => {
  const named = CELLS.map((cell, at) => ({ ...cell, display_name: `first ${at}` }));
  const later = CELLS.map((cell, at) => ({
    ...cell,
    condition: cell.condition === 'A' ? 'Z' : 'Y',
    display_name: at === 4 ? 'second' : '',
  })).reverse();
  const { run, bytes } = study({
    ...PLAIN,
    'named.tsv': sheet(named, 'display_name'),
    'later.tsv': sheet(later, 'display_name'),
  });
  await run('@data.tsv @named.tsv --save-project @first.proteosign');
  await run('@first.proteosign @later.tsv --save-project @second.proteosign');
  const samplesIn = async (file) => {
    const { plan } = (await readProjectFile(source(bytes(file)))).project;
    return Object.fromEntries(plan.layout.samples.map(({ id, name, cells }) => [cells[0][0], [id, name]]));
  };
  const [before, { rawFile }] = [await samplesIn('first.proteosign'), CELLS[4]];
  expect(before[rawFile][1]).toBe('first 4');
  expect(await samplesIn('second.proteosign')).toEqual({
    ...before,
    [rawFile]: [before[rawFile][0], 'second'],
  });
});

test('a trend between subjects counts subjects, not samples, for its minimum', async () => {
  const cells = VISITS.filter(({ condition }) => 'AB'.includes(condition));
  // P0 has four samples of two people, and P1 four samples of four people.
  const isAbsent = ({ person, condition }, protein) =>
    [[2, 3].includes(person), condition === 'AB'[person % 2]][protein];
  const { run } = study({
    'data.tsv': proteinTable(cells, (cell, protein) => (isAbsent(cell, protein) ? NaN : 0), 0.3),
    'design.tsv': sheet(cells, 'subject', 'age'),
  });
  const { rows, messages } = await run('@data.tsv @design.tsv --trend age');
  const [first, second] = ['P0', 'P1'].map((id) => rows.find(({ protein }) => protein === id));
  expect(messages).toContain('subjects');
  expect([first.status, first.p, second.status]).toEqual([expect.stringMatching(/too few/), '', 'tested']);
});

describe("the user's names for the samples", () => {
  const PLANTED = { proteins: 40, changed: 10 };
  const named = CELLS.map((cell, at) => ({ ...cell, name: `Liver${at}z` }));
  const fractions = named.flatMap((cell) =>
    [1, 2].map((fraction) => ({ ...cell, rawFile: `${cell.rawFile}F${fraction}`, fraction })),
  );
  const withExperiments = plantedEvidence(fractions, PLANTED)
    .replace('Raw file', 'Raw file\tExperiment')
    .replace(/\t(mouse..x)F\d/g, '$&\t$1');
  const channels = named.map((cell, at) => ({ ...cell, rawFile: 'plex', label: String(at + 1) }));
  const sdrf = (cells) =>
    sheetWith(cells, {
      'source name': 'name',
      'characteristics[biological replicate]': 'biorep',
      'assay name': (_, at) => `run ${at}`,
      'comment[label]': () => 'label free sample',
      'comment[data file]': ({ rawFile }) => `${rawFile}.raw`,
      'comment[fraction identifier]': 'fraction',
      'factor value[disease]': 'condition',
    });
  const [files, names] = [column(CELLS, 'rawFile'), column(named, 'name')];
  const bothFractions = files.map((name) => `${name}F1;${name}F2`);
  const HEADINGS = ['A_1', 'A_2', 'A_3', 'B_1', 'B_2', 'B_3'];

  test.each([
    ["a table's columns", PLAIN['data.tsv'], sheet(CELLS), files, files],
    ['the experiments of fractions', withExperiments, sheet(fractions, 'fraction'), files, bothFractions],
    ["a sheet's column of names", PLAIN['data.tsv'], sheet(named, 'name'), names, files],
    [
      "an SDRF file's raw files, where a sample has one,",
      plantedEvidence(CELLS, PLANTED),
      sdrf(named),
      files,
      files,
    ],
    [
      "an SDRF file's source names",
      plantedEvidence(fractions, PLANTED),
      sdrf(fractions),
      names,
      bothFractions,
    ],
    [
      'the names of TMT channels',
      plantedEvidence(channels, { ...PLANTED, labels: column(channels, 'label') }),
      sheet(channels, 'label', 'name'),
      names,
      files.map(() => 'plex'),
    ],
  ])(
    '%s are in samples.tsv, the report, figures and workbook, and the headings stay',
    async (_, data, design, wanted, rawFiles) => {
      const { run, path, bytes } = study({ 'data.tsv': data, 'design.tsv': design });
      const { samples, text, out } = await run('@data.tsv --design @design.tsv --report');
      expect(Object.keys(samples[0]).slice(-2)).toEqual(['name', 'raw_files']);
      expect(['sample', 'name', 'raw_files'].map((name) => column(samples, name))).toEqual([
        HEADINGS,
        wanted,
        rawFiles,
      ]);
      expect(text('proteins.tsv').split('\n')[0].split('\t')).toEqual(['protein', ...HEADINGS]);
      const figures = readdirSync(path(out, 'figures'), { recursive: true }).filter((name) =>
        /(pca|correlation).*\.svg$/.test(name),
      );
      expect(figures.length).toBeGreaterThan(1);
      const members = await unzipMembers(source(bytes(out, 'results.xlsx')), 2 ** 26);
      const workbook = (await Promise.all([...members.values()].map((member) => member.text()))).join();
      const shown = {
        workbook,
        ...Object.fromEntries(
          ['report.html', ...figures.map((name) => join('figures', name))].map((name) => [name, text(name)]),
        ),
      };
      for (const [where, content] of Object.entries(shown))
        expect(
          wanted.filter((name) => !content.includes(name)),
          where,
        ).toEqual([]);
      expect((await run(`@data.tsv --params @${out}/parameters.txt`)).samples).toEqual(samples);
    },
  );
});

describe('--min-log2fc', () => {
  const files = {
    ...PLAIN,
    'data.tsv': proteinTable(CELLS, (cell, protein) => inB(cell) / (protein < 5 ? 1 : 2)),
  };

  test('calls only the larger changes, changes no number, and is kept in parameters.txt', async () => {
    const { run } = study(files);
    const [all, large] = [
      await run('@data.tsv @design.tsv'),
      await run('@data.tsv @design.tsv --min-log2fc 1.5'),
    ];
    expect([all.up, large.up]).toEqual([range(CHANGED), range(5)]);
    expect(large.messages).toContain('5 up, 0 down');
    for (const name of ['log2fc', 'adj_p']) expect(column(large.rows, name)).toEqual(column(all.rows, name));
    const again = `@data.tsv --params @${large.out}/parameters.txt`;
    expect([(await run(again)).rows, (await run(`${again} --min-log2fc 0`)).rows]).toEqual([
      large.rows,
      all.rows,
    ]);
  });

  test.skipIf(!hasLimma)('gives the same calls in analysis.R', async () => {
    const { run, path } = study(files);
    const { out, text, rows } = await run('@data.tsv @design.tsv --min-log2fc 1.5');
    rscript(path(out, 'r'), 'analysis.R');
    const calls = (table) => Object.fromEntries(table.map(({ protein, call }) => [protein, call]));
    expect(calls(parseTsv(text('r/results-limma.tsv')))).toEqual(calls(rows));
  });

  test.each(['-1', 'twofold', '', 'Infinity'])('refuses “%s”', async (value) => {
    expect(
      (await problemFrom(study(files).run(`@data.tsv @design.tsv --min-log2fc=${value}`))).remedy,
    ).toContain('0 or more');
  });
});

describe('--save-project', () => {
  const files = {
    ...PLAIN,
    'names.fasta': range(100)
      .map((protein) => `>sp|P${protein}|G${protein}_YEAST Enzyme ${protein} GN=GENE${protein}\nMK\n`)
      .join(''),
    'sets.gmt': tsv(
      [0, 20].map((first) => [`Set${first}`, '', ...range(15).map((at) => `GENE${first + at}`)]),
    ),
  };
  const SAVE = '@data.tsv @design.tsv --save-project';

  test.each([
    ['--paired --min-log2fc 1 --preset limma', []],
    ['--fasta @names.fasta --gene-sets @sets.gmt', ['enrichment.tsv']],
    ['--fasta @names.fasta @sets.gmt --gene-sets none', []],
  ])(
    'with %s, a run of the project gives the same files, as does a run that saves none',
    async (flags, further) => {
      const { run, path } = study(files);
      const first = await run(`${SAVE} @study.proteosign ${flags}`);
      expect(first.rows[0].gene.startsWith('GENE')).toBe(flags.includes('fasta'));
      for (const other of [await run('@study.proteosign'), await run(`@data.tsv @design.tsv ${flags}`)]) {
        expect(existsSync(path(other.out, 'enrichment.tsv'))).toBe(further.length > 0);
        for (const name of ['results.tsv', 'samples.tsv', 'proteins.tsv', 'parameters.txt', ...further])
          expect(other.text(name), name).toBe(first.text(name));
      }
    },
  );

  test.each(['study.proteosign', 'out/study.proteosign', 'new/study.proteosign'])(
    'replaces the %s that the last run into the folder saved',
    async (name) => {
      const { run } = study(files);
      await run(`${SAVE} @${name}`, 'out');
      await run(`${SAVE} @${name} --min-log2fc 5`, 'out');
      expect((await run(`@${name}`)).up).toEqual([]);
    },
  );

  test('never overwrites an input, a link to one, or a file that no run into the folder wrote', async () => {
    const { run, path, bytes } = study({ ...files, 'mine.proteosign': 'mine' });
    await run(`${SAVE} @study.proteosign`, 'out');
    symlinkSync(path('data.tsv'), path('link.proteosign'));
    const contents = () =>
      ['study.proteosign', 'mine.proteosign', 'data.tsv', 'out/results.tsv'].map((name) => bytes(name));
    const before = contents();
    for (const [line, out, reason] of [
      ['@study.proteosign --save-project @study.proteosign', 'out', 'is one of its inputs'],
      [`${SAVE} @link.proteosign`, 'out', 'is one of its inputs'],
      [`${SAVE} @data.tsv`, 'out', 'ends in .proteosign'],
      [`${SAVE} @mine.proteosign`, 'out', 'no earlier run'],
      [`${SAVE} @study.proteosign`, 'other', 'no earlier run'],
    ])
      expect((await problemFrom(run(`${line} --min-log2fc 5`, out))).message, line).toContain(reason);
    expect([contents(), existsSync(path('other'))]).toEqual([before, false]);
  });

  test("keeps the user's copy of the last run's project", async () => {
    const { run, path, bytes } = study(files);
    await run(`${SAVE} @study.proteosign`, 'out');
    writeFileSync(path('backup.proteosign'), bytes('study.proteosign'));
    expect((await problemFrom(run(`${SAVE} @backup.proteosign --min-log2fc 5`, 'out'))).message).toContain(
      'no earlier run',
    );
  });
});
