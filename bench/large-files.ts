// Files of a gigabyte, as ratios to Papa Parse on the same file.

import { stat } from 'node:fs/promises';
import { formatCount } from '../src/common/text.ts';
import { type AppTiming, type FirstTiming, timeApp, timeFirst } from './app-timing.ts';
import { timeBaseline } from './baseline.ts';
import { FILES, type FileName, benchFile, intoCache } from './files.ts';
import { printTable } from './print-table.ts';
import { type Medians, type Run, inRounds } from './rounds.ts';

type Round = AppTiming & { readonly papa: number; readonly bare: number; readonly plainLimma: number };

async function measure(run: Run, name: FileName): Promise<{ size: number; of: Medians<Round> }> {
  const files = await benchFile(name);
  const of = await inRounds(FILES[name].title, run, async () => {
    await intoCache(files.data);
    const [papa, bare] = [await timeBaseline(files.data, 'papa'), await timeBaseline(files.data, 'bare')];
    const [plain, app] = [await timeFirst(run.url, files, ['Plain limma']), await timeApp(run.url, files)];
    // Papa Parse also counts the header, and may count an empty last line.
    if (![1, 2].includes(papa.count - app.rows))
      throw new Error(`The app read ${app.rows} rows, and Papa Parse ${papa.count} lines.`);
    return { ...app, papa: papa.seconds, bare: bare.seconds, plainLimma: plain.toResultsFile };
  });
  return { size: (await stat(files.data)).size, of };
}

async function reportTenfold({ url }: Run, single: Medians<Round>): Promise<void> {
  const files = await benchFile('label-free-10');
  const large = await timeFirst(url, files);
  const against = (title: string, pick: (timing: FirstTiming) => number, unit: string): string[] => [
    title,
    `${pick(large).toFixed(unit === 's' ? 1 : 0)} ${unit}`,
    (pick(large) / single(pick)).toFixed(1),
  ];
  printTable(
    [
      `Label-free, ${((await stat(files.data)).size / 1e9).toFixed(1)} GB, ${formatCount(large.rows)} rows`,
      'Measured',
      'Times that at 1 GB',
    ],
    [
      against('Reading to measurements', ({ read }) => read, 's'),
      against('File to results.tsv', ({ toResultsFile }) => toResultsFile, 's'),
      against('Peak memory of page and workers', ({ memory }) => memory, 'MB'),
    ],
  );
}

export async function reportLargeFiles(run: Run, names: readonly FileName[], tenfold = false): Promise<void> {
  const measured: Awaited<ReturnType<typeof measure>>[] = [];
  for (const name of names) measured.push(await measure(run, name));
  const row = (title: string, pick: (round: Round) => number, digits: number, unit = ''): string[] => [
    title,
    ...measured.map(({ of }) => `${of(pick).toFixed(digits)}${unit}`),
  ];
  const share = (title: string, key: keyof Round): string[] =>
    row(`${title}, share of Papa's time`, (round) => round[key] / round.papa, 3);
  printTable(
    ['Measure', ...names.map((name) => FILES[name].title)],
    [
      [
        'File',
        ...measured.map(
          ({ size, of }) => `${(size / 1e9).toFixed(2)} GB, ${formatCount(of(({ rows }) => rows))} rows`,
        ),
      ],
      row('Papa Parse, streaming', ({ papa }) => papa, 1, ' s'),
      row('Bare read', ({ bare }) => bare, 2, ' s'),
      row('Reading to measurements', ({ read }) => read, 2, ' s'),
      row('Times as fast as Papa', ({ read, papa }) => papa / read, 1),
      row('File to results.tsv', ({ toResultsFile }) => toResultsFile, 1, ' s'),
      share('File to results.tsv', 'toResultsFile'),
      row(
        'The same, times that with the limma preset',
        ({ toResultsFile, plainLimma }) => toResultsFile / plainLimma,
        2,
      ),
      share('Changed setting', 'changedSetting'),
      share('One raw file left out', 'changedDesign'),
      share('All summarised again', 'changedAll'),
      row('Peak memory of page and workers', ({ memory }) => memory, 0, ' MB'),
      row('The same after five analyses', ({ laterMemory }) => laterMemory, 0, ' MB'),
      row("Growth of the browser's main process", ({ browserGrowth }) => browserGrowth, 0, ' MB'),
      row('Longest main-thread task (0: none over 50 ms)', ({ longestTask }) => 1000 * longestTask, 0, ' ms'),
    ],
  );
  if (tenfold && names[0] === 'label-free') await reportTenfold(run, measured[0].of);
}
