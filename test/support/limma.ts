import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { findOnPath } from '../../scripts/browser.js';
import { worstRelativeError } from './agreement.ts';
import { readTsv } from './real-data.ts';

export const hasLimma =
  Boolean(findOnPath('Rscript')) &&
  spawnSync('Rscript', ['-e', 'library(limma); library(statmod)']).status === 0;

export function rscript(folder, ...args) {
  const { status, stdout, stderr } = spawnSync('Rscript', args, { cwd: folder, encoding: 'utf8' });
  if (status !== 0) throw new Error(`R failed: ${stderr}`);
  return stdout;
}

export const STATISTICS = ['log2fc', 'ci_low', 'ci_high', 't', 'p', 'adj_p', 'adj_p_guarded'];
const OF_CORRECTION = ['protein_log2fc', 'corrected_log2fc', 'corrected_p', 'corrected_adj_p'];
const withoutNumbers = (rows) =>
  rows.map((row) =>
    Object.entries(row)
      .filter(([name]) => ![...STATISTICS, ...OF_CORRECTION].includes(name))
      .join(),
  );

/** Runs analysis.R in a run's output folder. */
export function expectLimmaAgrees(out) {
  rscript(join(out, 'r'), 'analysis.R');
  const [ours, limma] = [readTsv(join(out, 'results.tsv')), readTsv(join(out, 'r', 'results-limma.tsv'))];
  expect(withoutNumbers(limma)).toEqual(withoutNumbers(ours));
  for (const name of [...STATISTICS, ...OF_CORRECTION.filter((column) => column in ours[0])])
    expect(
      worstRelativeError(
        ours.map((row) => row[name]),
        limma.map((row) => row[name]),
      ),
      name,
    ).toBeLessThan(1e-6);
  expect(readFileSync(join(out, 'r', 'plots.pdf'), 'latin1')).toMatch(/^%PDF/);
}
