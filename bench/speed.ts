// Reading and analysis in Chromium, as ratios to Papa Parse on the same file in the same run.
// npm run bench -- [--rounds N] [--tenfold] [label-free] [tmt] [pd-tmt]

import { stat } from 'node:fs/promises';
import { availableParallelism, cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { gzipSync } from 'node:zlib';
import { sumOf } from '../src/core/collections.ts';
import { serveFolder } from '../src/cli/server.ts';
import { median } from '../src/core/stats/descriptive.ts';
import { formatCount } from '../src/core/text.ts';
import { type AppTiming, timeApp } from './app-timing.ts';
import { timeBaseline } from './baseline.ts';
import { withBrowser } from './browser.ts';
import { FILES, FOLDER, type FileName, benchFile } from './files.ts';
import { printTable } from './print-table.ts';

type Round = AppTiming & { readonly papa: number; readonly bare: number; readonly plainLimma: number };
type Measure = (pick: (round: Round) => number) => number;

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { rounds: { type: 'string', default: '3' }, tenfold: { type: 'boolean' } },
});
const names = (['label-free', 'tmt', 'pd-tmt'] as const).filter(
  (name) => positionals.length === 0 || positionals.includes(name),
);
const { server, url } = await serveFolder('dist/app', 0);

/** The rounds take turns between the methods, so that a busy spell of the machine falls on all alike. */
async function measure(name: FileName): Promise<{ name: FileName; size: number; of: Measure }> {
  const files = await benchFile(name);
  const rounds: Round[] = [];
  while (rounds.length < Number(values.rounds)) {
    console.error(`${FILES[name].title}, round ${rounds.length + 1}…`);
    const [papa, bare, plain, app] = [
      await timeBaseline(files.data, 'papa'),
      await timeBaseline(files.data, 'bare'),
      await timeApp(url, files, 'Plain limma'),
      await timeApp(url, files),
    ];
    // Papa Parse also counts the header, and may count an empty last line.
    if (![1, 2].includes(papa.count - app.rows))
      throw new Error(`The app read ${app.rows} rows, and Papa Parse ${papa.count} lines.`);
    rounds.push({ ...app, papa: papa.seconds, bare: bare.seconds, plainLimma: plain.toResultsFile });
  }
  return { name, size: (await stat(files.data)).size, of: (pick) => median(rounds.map(pick)) };
}

async function firstScreenBytes(): Promise<number> {
  const scripts = await withBrowser(url, (page) =>
    page.evaluate<string[]>(
      "performance.getEntriesByType('resource').map(({ name }) => name).filter((name) => name.endsWith('.js'))",
    ),
  );
  const sizes = await Promise.all(
    scripts.map(async (script) => gzipSync(await (await fetch(script)).arrayBuffer()).length),
  );
  return sumOf(sizes);
}

const measured: Awaited<ReturnType<typeof measure>>[] = [];
for (const name of names) measured.push(await measure(name));

const row = (
  title: string,
  target: string,
  pick: (round: Round) => number,
  digits: number,
  unit = '',
): string[] => [title, ...measured.map(({ of }) => `${of(pick).toFixed(digits)}${unit}`), target];
console.log(
  `\n${cpus()[0].model}, ${availableParallelism()} cores; medians of ${values.rounds} rounds; simulated files in ${FOLDER}\n`,
);
printTable(
  ['Measure', ...names.map((name) => FILES[name].title), 'Target'],
  [
    [
      'File',
      ...measured.map(
        ({ size, of }) => `${(size / 1e9).toFixed(2)} GB, ${formatCount(of(({ rows }) => rows))} rows`,
      ),
      '',
    ],
    row('Papa Parse, streaming', '', ({ papa }) => papa, 1, ' s'),
    row('Bare read', '', ({ bare }) => bare, 2, ' s'),
    row('Reading to measurements', '', ({ read }) => read, 2, ' s'),
    row('Times as fast as Papa', '10 label-free, 6 others', ({ read, papa }) => papa / read, 1),
    row(
      "File to results.tsv, share of Papa's time",
      '0.33 label-free',
      ({ toResultsFile, papa }) => toResultsFile / papa,
      2,
    ),
    row(
      'The same, times that with the limma preset',
      '1.25 label-free',
      ({ toResultsFile, plainLimma }) => toResultsFile / plainLimma,
      2,
    ),
    row(
      "Changed setting, share of Papa's time",
      '0.10',
      ({ changedSetting, papa }) => changedSetting / papa,
      3,
    ),
    row("Changed design, share of Papa's time", '0.10', ({ changedDesign, papa }) => changedDesign / papa, 3),
    row('Peak memory of page and workers', '500 MB', ({ pageMemory }) => pageMemory, 0, ' MB'),
    row('The same after two further analyses', '', ({ laterMemory }) => laterMemory, 0, ' MB'),
    row("Growth of the browser's main process", '', ({ browserGrowth }) => browserGrowth, 0, ' MB'),
    row(
      'Longest main-thread task (0: none over 50 ms)',
      '100 ms',
      ({ longestTask }) => 1000 * longestTask,
      0,
      ' ms',
    ),
  ],
);
console.log(
  `First screen's JavaScript, gzipped: ${((await firstScreenBytes()) / 1000).toFixed(1)} kB (target 100 kB)\n`,
);

const single = measured.find(({ name }) => name === 'label-free');
if (values.tenfold && single) {
  const files = await benchFile('label-free-10');
  const large = await timeApp(url, files);
  const against = (title: string, pick: (timing: AppTiming) => number, unit: string): string[] => [
    title,
    `${pick(large).toFixed(unit === 's' ? 1 : 0)} ${unit}`,
    (pick(large) / single.of(pick)).toFixed(1),
  ];
  printTable(
    [
      `Label-free, ${((await stat(files.data)).size / 1e9).toFixed(1)} GB, ${formatCount(large.rows)} rows`,
      'Measured',
      'Times that at 1 GB (target 12)',
    ],
    [
      against('Reading to measurements', ({ read }) => read, 's'),
      against('File to results.tsv', ({ toResultsFile }) => toResultsFile, 's'),
      against('Peak memory of page and workers', ({ pageMemory }) => pageMemory, 'MB'),
    ],
  );
}
server.close();
