// A table of 10,000 proteins with two covariates, against R and against a tenth of the samples.

import { type FirstTiming, timeFirst } from './app-timing.ts';
import { cohortFiles } from './files.ts';
import { printTable } from './print-table.ts';
import { timeLimma } from './programs.ts';
import { type Run, inRounds } from './rounds.ts';

const SIZES = [200, 2000];

export async function reportCohort(run: Run): Promise<void> {
  const files = await Promise.all(SIZES.map((size) => cohortFiles(size)));
  const of = await inRounds('Cohort', run, async () => {
    const timings: (FirstTiming & { r: number })[] = [];
    for (const own of files)
      timings.push({ r: timeLimma(own).work, ...(await timeFirst(run.url, own, ['age', 'sex'])) });
    return timings;
  });
  const row = (
    title: string,
    pick: (timing: FirstTiming & { r: number }) => number,
    digits: number,
  ): string[] => [
    title,
    ...SIZES.map((_, at) =>
      of((all) => pick(all[at]))
        .toFixed(digits)
        .replace('NaN', 'needs R, limma and data.table'),
    ),
  ];
  printTable(
    ['10,000 proteins', ...SIZES.map((size) => `${size} samples`)],
    [
      row('Reading (s)', ({ read }) => read, 1),
      row('File to results.tsv (s)', ({ toResultsFile }) => toResultsFile, 1),
      row("R's fread, lmFit, eBayes and fwrite (s)", ({ r }) => r, 1),
      row("Times R's", ({ toResultsFile, r }) => toResultsFile / r, 2),
      row('Peak memory, with all figures (MB)', ({ memory }) => memory, 0),
      row('Longest main-thread task (ms)', ({ longestTask }) => 1000 * longestTask, 0),
    ],
  );
}
