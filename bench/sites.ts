// 100,000 sites × 100 samples with their total proteome, against one table of proteins with as many values.

import { timeFirst } from './app-timing.ts';
import { siteFiles } from './files.ts';
import { printTable } from './print-table.ts';
import { type ProcessTiming, timeCommand } from './programs.ts';
import { type Run, inRounds } from './rounds.ts';

export async function reportSites(run: Run): Promise<void> {
  const { sites, proteins } = await siteFiles();
  const inPage = async (files: typeof sites): Promise<ProcessTiming> => {
    const { toResultsFile, memory } = await timeFirst(run.url, files);
    return { seconds: toResultsFile, memory };
  };
  const of = await inRounds('Sites', run, async () => ({
    Command: [timeCommand(sites), timeCommand(proteins)],
    Page: [await inPage(sites), await inPage(proteins)],
  }));
  const rows = (['Command', 'Page'] as const).flatMap((where) =>
    (['seconds', 'memory'] as const).map((key) => [
      `${where}, ${key === 'seconds' ? 'time (s)' : 'memory (MB)'}`,
      ...[0, 1].map((at) => of((round) => round[where][at][key]).toFixed(key === 'seconds' ? 1 : 0)),
      of((round) => round[where][0][key] / round[where][1][key]).toFixed(2),
    ]),
  );
  printTable(['100 samples', 'Sites and their proteome', 'As many proteins', 'Ratio'], rows);
}
