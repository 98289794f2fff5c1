// A table of 10,000 proteins with two covariates, against R and against a tenth of the samples.

import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { type Files, type FirstTiming, timeFirst } from './app-timing.ts';
import { FOLDER, cohortFiles } from './files.ts';
import { printTable } from './print-table.ts';
import { type Run, inRounds } from './rounds.ts';

const SIZES = [200, 2000];
const IN_R = `library(data.table); library(limma); paths <- commandArgs(TRUE)
cat(system.time({
  values <- as.matrix(fread(paths[1]), rownames = 1)
  fit <- eBayes(lmFit(values, model.matrix(~ condition + age + sex, fread(paths[2]))))
  fwrite(topTable(fit, 2, number = Inf), paths[3], row.names = TRUE)
})[["elapsed"]])`
  .replaceAll('\n', '; ')
  .replace('{;', '{');

/** In seconds, without starting R; NaN without R, limma or data.table. */
function timeR({ data, sheet }: Files): number {
  const { status, stdout } = spawnSync('Rscript', ['-e', IN_R, data, sheet, join(FOLDER, 'from-r.csv')], {
    encoding: 'utf8',
  });
  return status === 0 ? Number(stdout) : NaN;
}

export async function reportCohort(run: Run): Promise<void> {
  const files = await Promise.all(SIZES.map(cohortFiles));
  const of = await inRounds('Cohort', run, async () => {
    const timings: (FirstTiming & { r: number })[] = [];
    for (const own of files)
      timings.push({ r: timeR(own), ...(await timeFirst(run.url, own, ['age', 'sex'])) });
    return timings;
  });
  const row = (
    title: string,
    pick: (timing: FirstTiming & { r: number }) => number,
    digits: number,
    target = '',
  ): string[] => [
    title,
    ...SIZES.map((_, at) =>
      of((all) => pick(all[at]))
        .toFixed(digits)
        .replace('NaN', 'needs R, limma and data.table'),
    ),
    target.includes('12') ? of(([small, large]) => pick(large) / pick(small)).toFixed(1) : '',
    target,
  ];
  printTable(
    ['10,000 proteins', ...SIZES.map((size) => `${size} samples`), 'Growth', 'Target'],
    [
      row('Reading (s)', ({ read }) => read, 1),
      row('File to results.tsv (s)', ({ toResultsFile }) => toResultsFile, 1, 'growth 12'),
      row("R's fread, lmFit, eBayes and fwrite (s)", ({ r }) => r, 1),
      row("Times R's", ({ toResultsFile, r }) => toResultsFile / r, 2, 'below 1'),
      row('Peak memory, with all figures (MB)', ({ memory }) => memory, 0, 'growth 12'),
      row('Longest main-thread task (ms)', ({ longestTask }) => 1000 * longestTask, 0, '100'),
    ],
  );
}
