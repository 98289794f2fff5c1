// The command, from a file to all its outputs, against R and Papa Parse.

import { benchFile, cohortFiles, intoCache } from './files.ts';
import { printTable } from './print-table.ts';
import { timeCommand, timeFread, timeLimma, timePapaInNode } from './programs.ts';
import { type Run, inRounds } from './rounds.ts';

export async function reportCommand(run: Run): Promise<void> {
  const [cohort, evidence] = [await cohortFiles(1000, 5000), await benchFile('label-free')];
  const measures = [
    {
      path: cohort.data,
      title: '5,000 proteins × 1,000 samples',
      against: "R's fread, lmFit, eBayes and fwrite",
      ours: () => timeCommand(cohort, '--covariate', 'age', '--covariate', 'sex'),
      theirs: () => timeLimma(cohort).whole,
    },
    {
      path: evidence.data,
      title: '1 GB label-free, --no-data-copy',
      against: "R's fread of seven columns",
      ours: () => timeCommand(evidence, '--no-data-copy'),
      theirs: () => timeFread(evidence.data).whole,
    },
    {
      path: evidence.data,
      title: '1 GB label-free, with the copy',
      against: 'Papa Parse in Node',
      ours: () => timeCommand(evidence),
      theirs: () => timePapaInNode(evidence.data),
    },
  ];
  const rows = [];
  for (const { title, path, against, ours, theirs } of measures) {
    const of = await inRounds(title, run, async () => {
      await intoCache(path);
      return { yardstick: theirs(), ...ours() };
    });
    rows.push([
      title,
      `${of(({ seconds }) => seconds).toFixed(2)} s`,
      `${of(({ memory }) => memory).toFixed(0)} MB`,
      `${against}: ${of(({ yardstick }) => yardstick).toFixed(2)} s`,
      of(({ seconds, yardstick }) => seconds / yardstick).toFixed(2),
    ]);
  }
  printTable(['Command', 'Time', 'Memory', 'Yardstick', 'Ratio'], rows);
}
