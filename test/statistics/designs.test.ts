import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { EXPERIMENTS, sheetOf } from '../../tools/simulator/experiments.ts';
import { proteosign, scratch } from '../support/command.ts';
import { expectLimmaAgrees, hasLimma } from '../support/limma.ts';
import { hasCases, readTsv, real, sharedCase } from '../support/real-data.ts';
import { simulatedEvidence } from '../support/simulated.ts';
import { calledAmong, proteinNumber, shareBelow } from '../support/studies.ts';

function run(data, sheet, ...options) {
  const out = scratch();
  const { status, stderr } = proteosign('run', data, '--design', sheet, '--out', out, ...options);
  if (status !== 0) return { stderr };
  return { out, stderr, rows: readTsv(join(out, 'results.tsv')), samples: readTsv(join(out, 'samples.tsv')) };
}

describe.skipIf(!hasLimma)('analysis.R repeats to 1e-6', () => {
  test.each([
    ...Object.keys(EXPERIMENTS).map((name) => [name, 'none']),
    ['TMT, 10 pairs, bridged', 'minimum'],
    ['SILAC 3-plex, 3 mixtures', 'downshift'],
  ])('%s, imputing %s', (name, imputation) => {
    const folder = scratch({
      'evidence.txt': simulatedEvidence(EXPERIMENTS[name], { proteins: 400 }).text,
      'design.tsv': sheetOf(EXPERIMENTS[name]),
    });
    const { out, rows } = run(
      join(folder, 'evidence.txt'),
      join(folder, 'design.tsv'),
      '--imputation',
      imputation,
    );
    expect(calledAmong(rows).length).toBeGreaterThan(10);
    expectLimmaAgrees(out);
  });
});

describe.skipIf(!hasCases)('the shared cases', () => {
  const runCase = (name, sheet, ...options) =>
    run(sharedCase(name, 'evidence.txt'), sharedCase(name, sheet), ...options);
  const expectCalibrated = (rows) => expect(Math.abs(shareBelow(rows) - 0.05)).toBeLessThan(0.015);

  test('bridged-mixtures', () => {
    const { rows } = runCase('bridged-mixtures', 'annotation.tsv');
    expect(calledAmong(rows).filter((row) => proteinNumber(row) < 200).length).toBeGreaterThanOrEqual(180);
    expectCalibrated(rows.filter((row) => proteinNumber(row) >= 200));
  });

  test('reference-as-condition', () => {
    const { rows } = runCase('reference-as-condition', 'annotation.tsv');
    expect(new Set(rows.map(({ numerator, denominator }) => numerator + denominator))).toEqual(
      new Set(['BA']),
    );
    expectCalibrated(rows);
    expect(runCase('reference-as-condition', 'annotation.tsv', '--exclude', 'Norm').rows).toEqual(rows);
  });

  test.each([
    ['paired-with-reference', 'annotation.tsv', 'without-norm.tsv', 115],
    ['sdrf-paired-with-pool', 'design.sdrf.tsv', 'without-pool.sdrf.tsv', 103],
  ])('%s', (name, sheet, without, calls) => {
    const { rows } = runCase(name, sheet, '--paired');
    expect(calledAmong(runCase(name, sheet, '--paired', '--preset', 'limma').rows)).toHaveLength(calls);
    expect(rows).toEqual(runCase(name, without, '--paired').rows);
  });

  test('sdrf-pool and sdrf-one-slip', () => {
    expect(
      runCase('sdrf-pool', 'design.sdrf.tsv').samples.filter(({ role }) => role === 'reference'),
    ).toHaveLength(4);
    expect(runCase('sdrf-one-slip', 'clean.sdrf.tsv').samples).toHaveLength(6);
    expect(runCase('sdrf-one-slip', 'one-slip.sdrf.tsv').stderr).toMatch(/^Error.*Line 18 .* and line 19/);
  });

  test('sdrf-empty-channels', () => {
    const sheet = sharedCase('sdrf-empty-channels', 'sars2-with-empty-channels.sdrf.tsv');
    expect(
      calledAmong(run(real('mq-tmt16-sars2', 'evidence.txt'), sheet, '--preset', 'limma').rows),
    ).toHaveLength(135);
  });

  test('never-side-by-side', () => {
    const statuses = runCase('never-side-by-side', 'annotation.tsv').rows.map(({ status }) => status);
    expect(new Set(statuses)).toEqual(new Set(['tested', 'not measured side by side']));
  });

  test('exclusion-joins-mixtures', () => {
    const { rows } = runCase('exclusion-joins-mixtures', 'design.tsv', '--exclude', 'C');
    expect(rows).toHaveLength(300);
    expect(rows).toEqual(runCase('exclusion-joins-mixtures', 'without-mix3.tsv').rows);
  });

  test.each(['annotation.txt', 'annotation-plain-channels.txt'])('channel-zero with %s', (sheet) => {
    expect(new Set(runCase('channel-zero', sheet).samples.map(({ mixture }) => mixture)).size).toBe(5);
  });

  test.each([
    [real('pd-tmt10-mouse', 'PSMs.txt'), 'named-fractions/annotation.txt', 24],
    [sharedCase('peer-design-sheets/proteinGroups.txt'), 'peer-design-sheets/dep-design.txt', 12],
    [sharedCase('peer-design-sheets/combined_ion.tsv'), 'peer-design-sheets/experiment_annotation.tsv', 6],
    [real('mq-silac-ubiquitin', 'evidence.txt'), 'peer-design-sheets/msstats-silac-annotation.csv', 6],
  ])('sheet %# is read', (data, sheet, count) =>
    expect(run(data, sharedCase(sheet)).samples).toHaveLength(count),
  );

  test('imputed-over-measured and imputed-other-conditions', () => {
    const imputed = (name) => runCase(name, 'design.tsv', '--imputation', 'minimum').rows;
    expect(imputed('imputed-over-measured').find(({ protein }) => protein === 'P0999').p).toBe('');
    expectCalibrated(
      imputed('imputed-other-conditions').filter((row) => row.numerator === 'B' && proteinNumber(row) < 400),
    );
  });
});
