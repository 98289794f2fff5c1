import { join } from 'node:path';
import { expect, test } from 'vitest';
import { serveFolder } from '../../src/cli/server.ts';
import { QUESTION_STUDIES, simulateStudy } from '../../tools/simulator/question-studies.ts';
import { scratch } from '../support/command.ts';
import { TABLES, parseTsv, sharedTable } from '../support/real-data.ts';
import { openApp } from './browser.ts';
import { unzip } from './wizard.ts';

test.skipIf(!TABLES['fragpipe-tmt'])(
  'with the server stopped and no file loaded, tumours show less respiration',
  async () => {
    const { server, url } = await serveFolder('dist/app', 0);
    const app = await openApp({ url, serviceWorkers: 'allow' });
    await app.see('ready offline');
    server.close();
    server.closeAllConnections();
    await app.page.reload();
    await app.analyse(
      [sharedTable('fragpipe-tmt', 'abundance_gene_MD.tsv')],
      sharedTable('fragpipe-tmt', 'design.tsv'),
    );
    await app.click('Enrichment');
    await app.see('Annotations of 2022-09-12');
    await app.page.getByLabel('Find a set').fill('aerobic respiration');
    const line = app.page.getByRole('row', { name: /^aerobic respiration/ });
    expect(await line.innerText()).toContain('Normal');

    await app.click('aerobic respiration');
    const [, tested] = /\/ (\d+)/.exec(await line.innerText());
    const lit = () =>
      app.page.locator('[data-figure="volcano"] [data-part="lit"]').evaluateAll(
        (paths) =>
          paths
            .map((path) => path.getAttribute('d'))
            .join('')
            .split('M').length - 1,
      );
    await expect.poll(lit).toBe(Number(tested));
    await app.click('Overview');
    await app.page.getByLabel('Show').selectOption('Tested');
    expect(await app.text('protein-table .count')).toBe(`${tested} proteins`);
    await app.page.locator('protein-table tbody th button').first().click();
    await app.page.getByText('Terms and gene sets').click();
    await app.button('aerobic respiration', app.page.locator('protein-terms')).waitFor();
    await app.click('Show all');

    const members = await unzip((await app.download('Download all')).bytes);
    expect(
      parseTsv(String(members['enrichment.tsv'])).some(
        ({ name, direction }) => name === 'aerobic respiration' && direction === 'down',
      ),
    ).toBe(true);
    expect(String(members['report.html'])).toMatch(
      /Gene sets that shift together.*annotations of 2022-09-12|annotations of 2022-09-12.*Gene sets that shift together/s,
    );
  },
);

test('a FASTA file that comes with the data names the proteins, also after a reload', async () => {
  const { table, sheet } = simulateStudy(QUESTION_STUDIES['Each against a control'], {
    seed: 1,
    proteins: 100,
    changed: 20,
  });
  const fasta = Array.from(
    { length: 100 },
    (_, at) => `>sp|P${at}|E${at}_MOUSE Enzyme ${at} OS=Mus musculus GN=Enz${at}\nMK\n`,
  ).join('');
  const folder = scratch({ 'table.tsv': table, 'design.tsv': sheet, 'mouse.fasta': fasta });
  const app = await openApp();
  await app.analyse([join(folder, 'mouse.fasta'), join(folder, 'table.tsv')], join(folder, 'design.tsv'));
  await app.saved();
  await app.page.reload();
  await app.results();
  expect(await app.text('protein-panel')).toMatch(/^Enz(\d+) P\1 Enzyme \1 /);
  await app.click('Enrichment');
  await app.see('These proteins are from Mus musculus');
  await app.click('Use the human sets');
  await app.see('were matched by gene symbol');
  await app.see('0 of the');
});
