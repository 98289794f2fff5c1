// All of the Gene Ontology on 10,000 simulated proteins with human identifiers, in the page.

import { readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { parseTable } from '../src/core/explore/annotation/packed-table.ts';
import { QUESTION_STUDIES, simulateStudy } from '../tools/simulator/question-studies.ts';
import { withBrowser } from './browser.ts';
import { FOLDER } from './files.ts';
import { longestTask, timed, watchTasks } from './page-clock.ts';

const PROTEINS = 10_000;

/** In seconds, from the click on the tab, when no term has been loaded yet, to the table of sets. */
export async function timeEnrichment(url: string): Promise<{ seconds: number; longestTask: number }> {
  const { rows } = parseTable(
    gunzipSync(await readFile('src/core/explore/annotation/data/human-genes.tsv.gz')).toString(),
  );
  // Neighbouring Entrez ids are often one family, so the changed proteins make many significant sets.
  const { table, sheet } = simulateStudy(QUESTION_STUDIES['Uneven batches'], {
    seed: 1,
    proteins: PROTEINS,
    changed: 2000,
  });
  const [data, design] = ['simulated-human.tsv', 'simulated-human-design.tsv'].map((name) =>
    join(FOLDER, name),
  );
  await writeFile(
    data,
    table.replace(
      /^P(\d+)/gm,
      (_, at: string) => rows[Number(at) % 2 ? Number(at) >> 1 : PROTEINS - (Number(at) >> 1)][1],
    ),
  );
  await writeFile(design, sheet);
  return withBrowser(url, async (page) => {
    await page.locator('files-step input[type=file]').first().setInputFiles(data);
    await page.locator('.steps button:has-text("Design")').click();
    await page.locator('design-step input[type=file]').setInputFiles(design);
    await page.locator('button[title="Undo: load the sheet"]').waitFor();
    await page.locator('.steps button:has-text("Parameters")').click();
    await page.locator('footer button:has-text("Run analysis")').click();
    await page.locator('.tabs button:has-text("Quality")').click();
    await page.locator('[data-figure=pca] svg').waitFor();
    await watchTasks(page);
    const seconds = await timed(
      page,
      'click',
      () => page.locator('.tabs button:has-text("Enrichment")').click(),
      '.sets tbody th',
    );
    await page.locator('[data-figure=volcano] svg').waitFor();
    return { seconds, longestTask: await longestTask(page) };
  });
}
