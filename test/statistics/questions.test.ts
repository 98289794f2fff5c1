// From a table and its sheet to the numbers, against limma with a model that R makes from the same sheet.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { simulateCohort } from '../../tools/simulator/cohort.ts';
import { worstRelativeError } from '../support/agreement.ts';
import { scratch } from '../support/command.ts';
import { expectFormulaAgrees, run, runStudy } from '../support/formulas.ts';
import { expectLimmaAgrees, hasLimma } from '../support/limma.ts';
import { TABLES, sharedTable } from '../support/real-data.ts';
import { OWN_COLUMNS, plantedEvidence, sheetWith } from '../support/studies.ts';

const runShared = (name, file, ...options) =>
  run(sharedTable(name, file), sharedTable(name, 'design.tsv'), ...options);

describe.skipIf(!hasLimma || !TABLES['plain-heart'])('public tables', () => {
  test('plain-heart: side × tissue within hearts', () => {
    const result = runShared(
      'plain-heart',
      'matrix.txt',
      '--factor',
      'side',
      '--factor',
      'tissue',
      '--contrast',
      'typed=(RV-RA)-(LV-LA)',
    );
    for (const name of ['typed', 'tissue × side: (V vs A) in R vs in L'])
      expectFormulaAgrees(result, name, '~ subject + side * tissue', 'sideR:tissueV');
    const setup = 'options(contrasts = c("contr.sum", "contr.poly"))';
    expectFormulaAgrees(result, 'tissue: V vs A', '~ subject + side * tissue', 'tissue1', {
      setup,
      factor: -2,
    });
    expectLimmaAgrees(result.out);
  });

  test('plain-yeast-batches', () => {
    const result = runShared('plain-yeast-batches', 'matrix.tsv', '--covariate', 'Batch');
    expectFormulaAgrees(result, 'Ethanol vs Glucose', '~ batch + condition', 'conditionGlucose', {
      factor: -1,
    });
    expectLimmaAgrees(result.out);
    expect(runShared('plain-yeast-batches', 'matrix.tsv').stderr).toMatch(
      /“batch” is not in the model.*--covariate batch/,
    );
  });

  test('diann-precursor-matrix: age and sex, and the trend over age', () => {
    const result = runShared(
      'diann-precursor-matrix',
      'report.pr_matrix.tsv',
      '--covariate',
      'age',
      '--covariate',
      'sex',
      '--all-pairs',
      '--trend',
      'age',
    );
    expect(result.stderr).toContain('“age” is largely confounded');
    expectFormulaAgrees(result, 'LongCOVID vs Healthy', '~ age + sex + condition', 'conditionLongCOVID');
    expectFormulaAgrees(result, 'age', '~ sex + condition + age', 'age');
    expectLimmaAgrees(result.out);
  });

  test('diann-precursor-matrix: a characteristic of its SDRF file makes the conditions', () => {
    const [data, sdrf] = ['report.pr_matrix.tsv', 'PXD036609.sdrf.tsv'].map((file) =>
      sharedTable('diann-precursor-matrix', file),
    );
    expect(run(data, sdrf).stderr).toMatch(/only one condition.*“disease”.*--condition/);
    const sizes = ({ rows }) =>
      rows
        .filter(({ p }) => p)
        .toSorted((a, b) => a.protein.localeCompare(b.protein))
        .map(({ log2fc }) => Math.abs(log2fc));
    const adjusted = ['--covariate', 'age'];
    expect(
      worstRelativeError(
        sizes(run(data, sdrf, '--condition', 'disease', ...adjusted)),
        sizes(runShared('diann-precursor-matrix', 'report.pr_matrix.tsv', ...adjusted)),
      ),
    ).toBeLessThan(1e-6);
  });

  test('fragpipe-tmt: pairs', () =>
    expectFormulaAgrees(
      runShared('fragpipe-tmt', 'abundance_gene_MD.tsv'),
      'Tumour vs Normal',
      '~ subject + condition',
      'conditionTumour',
    ));

  test('mq-peptides: laboratories, against a control', () => {
    const result = runShared('mq-peptides', 'peptides.txt', '--covariate', 'lab', '--control', '6B');
    expect([...new Set(result.rows.map(({ comparison }) => comparison))]).toEqual([
      '6A vs 6B',
      '6C vs 6B',
      '6D vs 6B',
      '6E vs 6B',
    ]);
    const setup = 's$group <- factor(s$condition, c("6B", "6A", "6C", "6D", "6E"))';
    expectFormulaAgrees(result, '6E vs 6B', '~ lab + group', 'group6E', { setup });
    expectLimmaAgrees(result.out);
  });
});

describe.skipIf(!hasLimma)('simulated studies', () => {
  test.each([
    [
      'Groups of subjects, each measured twice',
      'KO_ctrl vs WT_ctrl',
      '~ relevel(factor(condition), "WT_ctrl")',
      'relevel(factor(condition), \\"WT_ctrl\\")KO_ctrl',
    ],
    ['Three samples of each subject', 'B vs A', '~ condition', 'conditionB'],
  ])('%s', (name, ...model) => {
    const result = runStudy(name);
    expectFormulaAgrees(result, ...model, { block: 'subject' });
    expectLimmaAgrees(result.out);
  });

  test('mixtures of one condition each, with weights', () => {
    const labels = ['1', '2', '3'];
    const cells = ['A', 'B'].flatMap((condition) =>
      [0, 1, 2].flatMap((mixture) =>
        labels.map((label, at) => ({
          rawFile: condition + mixture,
          label,
          condition,
          biorep: 3 * mixture + at + 1,
          techrep: 1,
          fraction: 1,
        })),
      ),
    );
    const folder = scratch({
      'evidence.txt': plantedEvidence(cells, { labels, changed: 40, gaps: 0.2 }),
      'design.tsv': sheetWith(cells, OWN_COLUMNS),
    });
    const result = run(join(folder, 'evidence.txt'), join(folder, 'design.tsv'));
    expectFormulaAgrees(result, 'B vs A', '~ condition', 'conditionB', { block: 'raw_file' });
    expectLimmaAgrees(result.out);
  });
});

test.skipIf(!hasLimma)('a cohort with gaps and two covariates', () => {
  const { table, sheet } = simulateCohort(300, 240);
  // One protein is missing from all cases, and one from all but three samples of each condition.
  const blanked = (line, isKept) =>
    line
      .split('\t')
      .map((cell, at) => (at === 0 || isKept(at) ? cell : 'NA'))
      .join('\t');
  const lines = [...table].map((line) => line.trim());
  lines[1] = blanked(lines[1], (at) => at % 2);
  lines[2] = blanked(lines[2], (at) => at <= 6);
  const folder = scratch({ 'table.tsv': `${lines.join('\n')}\n`, 'design.tsv': sheet });
  const result = run(
    join(folder, 'table.tsv'),
    join(folder, 'design.tsv'),
    '--covariate',
    'age',
    '--covariate',
    'sex',
  );
  expectFormulaAgrees(result, 'case vs control', '~ age + sex + condition', 'conditioncontrol', {
    factor: -1,
  });
  expect(result.rows.find(({ protein }) => protein === 'SIM1').status).toBe('only in control');
});

test.skipIf(!hasLimma)(
  'one stray value of a covariate does no harm to the proteins that its sample lacks',
  () => {
    const { table, sheet } = simulateCohort(300, 60);
    const lines = [...table].map((line, at) => (at % 3 === 1 ? line.replace(/\t[^\t]*/, '\tNA') : line));
    const folder = scratch({
      'table.tsv': lines.join(''),
      'design.tsv': sheet.replace(/^(S1\t\w+\t1\t)\d+/m, '$1200000000'),
    });
    const result = run(join(folder, 'table.tsv'), join(folder, 'design.tsv'), '--covariate', 'age');
    expect(readFileSync(result.sheet, 'utf8')).toContain('\t200000000\t');
    expect(result.rows.filter(({ status }) => /side by side/.test(status))).toEqual([]);
    expectFormulaAgrees(result, 'case vs control', '~ age + condition', 'conditioncontrol', { factor: -1 });
  },
);
