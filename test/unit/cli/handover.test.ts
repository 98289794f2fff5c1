// Each mend for ProteoSign's script, held on the folder that the command writes. The script itself is not run.

import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { groupBy, sumOf, unique } from '../../../src/common/collections.ts';
import { scriptNames } from '../../../src/core/proteosign/script/names.ts';
import { EXAMPLES } from '../../../tools/examples.ts';
import { labelFreeDesign, mixedDesign } from '../../../tools/simulator/designs.ts';
import { sheetOf } from '../../../tools/simulator/experiments.ts';
import { proteosign, scratch } from '../../support/command.ts';
import {
  EXPECTED,
  WITH_DESIGN,
  filesOf,
  hasRealData,
  parseTsv,
  readTsv,
  real,
} from '../../support/real-data.ts';
import { columnOf, scriptFolder } from '../../support/script-folder.ts';
import { exampleFiles } from '../../support/simulated.ts';
import { plantedEvidence } from '../../support/studies.ts';
import { psms } from '../../support/tables.ts';

const rowsOf = (path) =>
  path.endsWith('.gz')
    ? parseTsv(gunzipSync(readFileSync(path)).toString())
    : path.endsWith('.csv')
      ? parseTsv(readFileSync(path, 'utf8'), ',')
      : readTsv(path);

function valueColumn(rows, label) {
  if (label === '') return columnOf(rows, 'Precursor Abundance', 'Precursor Area') ?? 'Intensity';
  return ['Reporter intensity corrected', 'Reporter intensity', 'Intensity', 'Abundance', '']
    .map((prefix) => columnOf(rows, prefix + label))
    .find(Boolean);
}

/** The summed intensity of a raw file's label. */
function totals(rows) {
  const column = columnOf(rows, 'Raw file', 'Spectrum File') ?? columnOf(rows, 'File ID');
  const byRawFile = groupBy(rows, (row) => row[column]);
  return (rawFile, label) => {
    const name = valueColumn(rows, label);
    return sumOf(byRawFile.get(rawFile).map((row) => Number(row[name]) || 0));
  };
}

function handOver(files, cells, ...options) {
  const out = scratch({ 'design.tsv': sheetOf({ assignments: cells }) });
  const { status, stderr } = proteosign(
    'run',
    ...files,
    '--design',
    join(out, 'design.tsv'),
    '--out',
    out,
    ...options,
  );
  expect({ status, notes: stderr.match(/.*(script|Error).*/g) }).toEqual({ status: 0, notes: null });
  const isWritten = existsSync(join(out, 'r', 'MSdiffexp_definitions.R'));
  return isWritten
    ? scriptFolder(join(out, 'r'))
    : { refusal: readFileSync(join(out, 'r', 'README.txt'), 'utf8') };
}

/** What the script is known to stop on, or to get wrong. */
function expectRunnable({ is, selected, renames, swaps, peptides, proteins, readme }) {
  const columns = Object.keys(peptides[0]);
  const isMetabolic = !is('LabelFree') && !is('IsobaricLabel');
  const named = unique(
    renames
      .filter(([label, name]) => label !== name || is('LabelFree') || is('RMisused'))
      .map(([, name]) => name),
  );
  expect(
    named.filter(
      (name) =>
        !/^[A-Za-z][\w.]*$/.test(name) || named.some((other) => other !== name && other.includes(name)),
    ),
  ).toEqual([]);
  if (isMetabolic) expect(named).toEqual([]);
  expect(selected.filter((label) => !renames.some(([name]) => name === label))).toEqual([]);
  for (const step of ['cgi-bin/MSdiffexp.R', '"VennDiagram"', 'get(conditions[1])', 'Rscript MSdiffexp.R'])
    expect(readme).toContain(step);
  if (is('PDdata')) {
    expect(swaps.map(([name]) => name)).toEqual(['no_label_swap']);
    expect(peptides.every((row) => row[columnOf(peptides, 'Spectrum File')])).toBe(true);
    expect(columnOf(peptides, 'Annotated Sequence', 'Unique Sequence ID')).toBeDefined();
    expect(columns.filter((name) => /^Abundance/.test(name) && !/^Abundance: \d+[NC]?$/.test(name))).toEqual(
      [],
    );
    if (isMetabolic)
      expect(columns).toEqual(expect.arrayContaining(['Light', 'Heavy', 'Quan Channel', 'Quan Usage']));
    return;
  }
  const groups = proteins();
  const owners = new Map(peptides.map((row) => [row.id, row.Proteins]));
  const isShared = new Set(
    peptides.filter((row) => row['Protein group IDs'].includes(';')).map(({ id }) => id),
  );
  const isOwn = (group) =>
    group['Evidence IDs']
      .split(';')
      .every((id) => owners.get(id) === group['Protein IDs'].split(';')[0] || isShared.has(id));
  expect(groups.filter((group) => !group['Peptide IDs'] || !isOwn(group))).toEqual([]);
  expect(groups.length).toBeGreaterThan(4);
}

/** Every measurement reaches the script under its own condition, and replicates count from 1. */
function expectSameSamples(folder, original, cells) {
  const [before, after] = [totals(original), totals(folder.peptides)];
  const labels = unique([
    ...cells.map(({ label }) => label),
    ...folder.renames
      .map(([label]) => label)
      .filter((label) => !folder.is('LabelFree') && !folder.is('RMisused') && label),
  ]);
  const placed = unique(cells.map(({ rawFile }) => rawFile)).flatMap((rawFile) =>
    labels
      .map((label) => ({ rawFile, label, ...folder.place(rawFile, label) }))
      .filter(({ condition }) => condition),
  );
  expect(
    placed
      .map(
        ({ rawFile, label, condition }) => `${rawFile} ${folder.ourName(condition)} ${after(rawFile, label)}`,
      )
      .sort(),
  ).toEqual(
    cells.map(({ rawFile, label, condition }) => `${rawFile} ${condition} ${before(rawFile, label)}`).sort(),
  );
  for (const own of groupBy(placed, ({ condition }) => condition).values()) {
    const bioreps = unique(own.map(({ biorep }) => Number(biorep))).sort((a, b) => a - b);
    expect(bioreps).toEqual(bioreps.map((_, at) => at + 1));
  }
}

test.each(EXAMPLES)('the example $name', ({ name, study, discoverer }) => {
  const files = exampleFiles(name);
  const folder = handOver(files, study.assignments);
  expectRunnable(folder);
  expectSameSamples(folder, rowsOf(files[0]), study.assignments);
  expect(folder.readme).not.toMatch(/were exchanged|made from the evidence/);
  // ProteoSign's page finds the labels by the ratios that the programs write.
  if (study.type === 'L' || discoverer?.version === 1) {
    const ratios = Object.keys(rowsOf(files[0])[0]).flatMap(
      (column) => /^(?:Ratio )?(\w+)\/(\w+)$/.exec(column)?.slice(1) ?? [],
    );
    expect(ratios).toEqual(expect.arrayContaining(study.labels));
  }
});

describe.skipIf(!hasRealData)('real data', () => {
  const cellsOf = (name) =>
    readTsv(real(name, 'design.tsv')).map((row) => ({ ...row, rawFile: row.raw_file }));
  const names = WITH_DESIGN.filter((name) => /^(MQ|PD)$/.test(EXPECTED[name].program));
  const LEFT_OUT = {
    'mq-proteingroups-ubilength': /needs MaxQuant's evidence/,
    'pd-tmt10-mouse': /as many labels in one raw file/,
  };

  test.each(names.filter((name) => name !== 'pd-silac-swap'))('%s', (name) => {
    const folder = handOver(filesOf(name), cellsOf(name));
    if (name in LEFT_OUT) return expect(folder.refusal).toMatch(LEFT_OUT[name]);
    expectRunnable(folder);
    expectSameSamples(folder, rowsOf(filesOf(name)[0]), cellsOf(name));
  });

  test('pd-silac-swap has a row for each precursor and raw file, and its enrichment in one label throughout', () => {
    const folder = handOver(filesOf('pd-silac-swap'), cellsOf('pd-silac-swap'));
    expectRunnable(folder);
    expect(unique(folder.peptides.map((row) => row['Quan Usage']))).toEqual(['Used']);
    const enriched = ['Light', 'Heavy'].sort((a) => (folder.ourName(a) === 'CL' ? -1 : 1));
    for (const rows of groupBy(folder.peptides, (row) => row['Spectrum File']).values()) {
      const pairs = rows.filter((row) => row.Light && row.Heavy);
      expect(pairs.length).toBeGreaterThan(200);
      expect(
        pairs.filter((row) => Number(row[enriched[0]]) > Number(row[enriched[1]])).length,
      ).toBeGreaterThan(0.65 * pairs.length);
    }
  });
});

describe('simulated designs', () => {
  function check(cells, labels, excluded = []) {
    const path = join(scratch(), 'evidence.txt');
    writeFileSync(path, plantedEvidence(cells, { labels, proteins: 20 }));
    const folder = handOver([path], cells, ...excluded.flatMap((name) => ['--exclude', name]));
    if (folder.refusal) return folder;
    expectRunnable(folder);
    expectSameSamples(
      folder,
      readTsv(path),
      cells.filter(({ condition, role }) => !role && !excluded.includes(condition)),
    );
    return folder;
  }

  test('label-free, with odd names and replicates numbered straight through', () => {
    const cells = labelFreeDesign(['0h', 'wild type', 'WT', 'WT2'], 3).map((cell, at) => ({
      ...cell,
      biorep: at + 1,
    }));
    expect(check(cells.slice(1), []).readme).toMatch(/Condition1 is “0h”.*stops at the Venn diagram/s);
  });

  test.each([
    ['named SILAC conditions with a swap', ['L', 'H'], ['WT KO', 'WT KO', 'KO WT'], []],
    ['three labels in rotation', ['L', 'M', 'H'], ['A B C', 'B C A', 'C A B'], []],
    ['a swap with an excluded label', ['L', 'M', 'H'], ['A B C', 'C B A', 'A B C'], ['C']],
    ['an excluded, renamed isobaric condition', ['1', '2', '3'], ['A B C', 'B A C', 'A B C'], ['C']],
    ['an excluded condition under Replication Multiplexing', [...'123456'], ['A A B B C C'], ['B']],
    ['mixtures laid out differently, with a reference', [...'12345'], ['R A A B B', 'B A R B A'], []],
  ])('%s', (_, labels, mixtures, excluded) =>
    expect(check(mixedDesign(labels, mixtures), labels, excluded).refusal).toBeUndefined(),
  );

  test.each([
    [['L', 'M', 'H'], ['A A B', 'A A B'], /one condition of several SILAC/],
    [[...'123'], ['R A A', 'R B B'], /cannot link mixtures/],
  ])('%j with %j is left out, with the reason', (labels, mixtures, reason) =>
    expect(check(mixedDesign(labels, mixtures), labels).refusal).toMatch(reason),
  );

  test("Proteome Discoverer's swaps are made in the copy, which gets the columns that it lacks", () => {
    const cells = mixedDesign(['Light', 'Heavy'], ['WT KO', 'WT KO', 'KO WT']);
    const rows = unique(cells.map(({ rawFile }) => rawFile)).flatMap((name, run) =>
      ['AAK', 'CCK', 'aAK'].map((sequence, at) => ({
        'Annotated Sequence': sequence,
        'Spectrum File': name,
        Light: 10 + run + at,
        Heavy: 50 + run * run,
        'Heavy/Light': 5,
        'Quan Usage': 'Used',
      })),
    );
    const text = psms(rows).replace('Annotated Sequence', 'Sequence').replace('Spectrum File', 'File ID');
    const folder = handOver([join(scratch({ 'PSMs.txt': text }), 'PSMs.txt')], cells);
    expectRunnable(folder);
    expectSameSamples(folder, parseTsv(text), cells);
    expect(folder.peptides.at(-1)).toMatchObject({ Light: '54', Heavy: '14' });
    expect(folder.peptides.map((row) => row['Unique Sequence ID']).join('')).toBe('121121121');
  });
});

test("no condition's name in the script holds another's", () => {
  const names = scriptNames([...'ABCDEFGHIJKL']);
  expect([names[0], names[9], names[11]]).toEqual(['Condition01', 'Condition10', 'Condition12']);
});
