// A DIA-NN report as Parquet, against the same rows as text.

import { stat } from 'node:fs/promises';
import { formatCount } from '../src/common/text.ts';
import { type ReadTiming, timeReading } from './app-timing.ts';
import { PARQUET_FORMS, reportFile } from './files.ts';
import { printTable } from './print-table.ts';
import { type Run, inRounds } from './rounds.ts';

export async function reportParquet(run: Run): Promise<void> {
  const files: { title: string; path: string; size: number }[] = [];
  for (const form of [undefined, ...PARQUET_FORMS]) {
    const path = await reportFile(form);
    const title = form
      ? `${form.codec.toLowerCase()}, groups of ${formatCount(form.groupRows)} rows`
      : 'Text';
    files.push({ title, path, size: (await stat(path)).size });
  }
  const of = await inRounds('DIA-NN report', run, async () => {
    const timings: ReadTiming[] = [];
    for (const { path } of files) timings.push(await timeReading(run.url, path));
    if (timings.some(({ rows }) => rows !== timings[0].rows))
      throw new Error('The forms differ in their rows.');
    return timings;
  });
  printTable(
    [
      `DIA-NN report of ${formatCount(of(([{ rows }]) => rows))} rows`,
      'File',
      'Reading',
      "Times the text's",
      'Memory',
      "Times the text's",
      'Longest task',
    ],
    files.map(({ title, size }, at) => [
      title,
      `${(size / 1e9).toFixed(2)} GB`,
      `${of((all) => all[at].read).toFixed(1)} s`,
      of((all) => all[at].read / all[0].read).toFixed(2),
      `${of((all) => all[at].memory).toFixed(0)} MB`,
      of((all) => all[at].memory / all[0].memory).toFixed(2),
      `${of((all) => 1000 * all[at].longestTask).toFixed(0)} ms`,
    ]),
  );
}
