// Speed and memory of the page in Chromium and of the command, as ratios to a yardstick in the same run.
// npm run bench -- [--rounds N] [--tenfold] [label-free] [tmt] [pd-tmt] [parquet] [cohort] [command] [sites] [enrichment]

import { mkdir } from 'node:fs/promises';
import { availableParallelism, cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { gzipSync } from 'node:zlib';
import { serveFolder } from '../src/cli/server.ts';
import { sumOf } from '../src/common/collections.ts';
import { withBrowser } from './browser.ts';
import { reportCohort } from './cohort.ts';
import { reportCommand } from './command.ts';
import { timeEnrichment } from './enrichment.ts';
import { FOLDER } from './files.ts';
import { reportLargeFiles } from './large-files.ts';
import { reportParquet } from './parquet.ts';
import { inRounds } from './rounds.ts';
import { reportSites } from './sites.ts';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { rounds: { type: 'string', default: '3' }, tenfold: { type: 'boolean' } },
});
const isWanted = (name: string): boolean => positionals.length === 0 || positionals.includes(name);
const { server, url } = await serveFolder('dist/app', 0);
const run = { url, rounds: Number(values.rounds) };

async function firstScreenBytes(): Promise<number> {
  const scripts = await withBrowser(url, (page) =>
    page.evaluate<string[]>(
      "performance.getEntriesByType('resource').map(({ name }) => name).filter((name) => name.endsWith('.js'))",
    ),
  );
  return sumOf(
    await Promise.all(
      scripts.map(async (script) => gzipSync(await (await fetch(script)).arrayBuffer()).length),
    ),
  );
}

await mkdir(FOLDER, { recursive: true });
console.log(
  `${cpus()[0].model}, ${availableParallelism()} cores; medians of ${run.rounds} rounds; simulated files in ${FOLDER}\n`,
);
const large = (['label-free', 'tmt', 'pd-tmt'] as const).filter(isWanted);
if (large.length > 0) await reportLargeFiles(run, large, values.tenfold);
if (isWanted('parquet')) await reportParquet(run);
if (isWanted('cohort')) await reportCohort(run);
if (isWanted('command')) await reportCommand(run);
if (isWanted('sites')) await reportSites(run);
if (isWanted('enrichment')) {
  const of = await inRounds('Enrichment', run, () => timeEnrichment(url));
  console.log(
    `All of the Gene Ontology on 10,000 proteins: ${of(({ seconds }) => seconds).toFixed(2)} s, longest task ${of(({ longestTask }) => 1000 * longestTask).toFixed(0)} ms`,
  );
}
console.log(`First screen's JavaScript, gzipped: ${((await firstScreenBytes()) / 1000).toFixed(1)} kB`);
server.close();
