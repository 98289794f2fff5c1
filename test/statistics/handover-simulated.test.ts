// Each mend for ProteoSign's script, held on the folder that the command writes. The script itself is not run.

import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { unique } from '../../src/common/collections.ts';
import { scriptNames } from '../../src/core/proteosign/script/names.ts';
import { EXAMPLES } from '../../tools/examples.ts';
import { labelFreeDesign, mixedDesign } from '../../tools/simulator/designs.ts';
import { scratch } from '../support/command.ts';
import { expectRunnable, expectSameSamples, handOver, rowsOf } from '../support/handover.ts';
import { parseTsv, readTsv } from '../support/real-data.ts';
import { exampleFiles } from '../support/simulated.ts';
import { plantedEvidence } from '../support/studies.ts';
import { psms } from '../support/tables.ts';

// ProteoSign's script takes neither the pull-down's plain table nor sites.
const SEARCH_RESULTS = EXAMPLES.filter(({ isPullDown, isOfSites }) => !isPullDown && !isOfSites);

test.each(SEARCH_RESULTS)('the example $name', ({ name, study, discoverer }) => {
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
