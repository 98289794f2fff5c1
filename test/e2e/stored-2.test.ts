import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { expectSameResults, savedStudy } from '../release/format-2.ts';
import { proteosign, scratch } from '../support/command.ts';
import { openStored } from './browser.ts';

async function resultsTable(app) {
  await app.click('Methods and files');
  return (await app.download('Download the results table only')).text;
}

async function runAndReload(app) {
  await app.run();
  await app.saved();
  await app.page.reload();
  await app.results();
}

test('a paired project that release 6f2c419 stored shows its results, and keeps its figures through an edit and a reload', async () => {
  const stored = savedStudy('paired');
  const app = await openStored(stored);
  expectSameResults(await resultsTable(app), stored.results);

  await app.goTo('Parameters');
  await app.choice(/^Failed/).check();
  await runAndReload(app);
  await app.button('All comparisons').waitFor();
  expect(await app.page.getByLabel('Minimum log2 fold change').inputValue()).toBe('1');
  const volcano = app.page.locator('results-overview .answer > figure-card');
  expect(await volcano.locator('[data-part=protein]').allTextContents()).toEqual(['P4']);
  await app.click(/^Edit/, volcano);
  expect(await app.page.getByLabel('Title', { exact: true }).inputValue()).toBe('Treated donors');
  expect(await app.page.locator('input[type=color]').first().inputValue()).toBe('#112233');
  await app.click('Done');
  const out = scratch({
    'evidence.txt': stored.evidence,
    'parameters.txt': (await app.download('Save parameters')).text,
  });
  proteosign('run', join(out, 'evidence.txt'), join(out, 'parameters.txt'), '--out', join(out, 'run'));
  expectSameResults(await resultsTable(app), readFileSync(join(out, 'run/results.tsv'), 'utf8'));
});

test('a labelled project that it stored keeps its numbers when its merged condition is renamed and the page reloaded', async () => {
  const stored = savedStudy('labelled');
  const app = await openStored(stored);
  expectSameResults(await resultsTable(app), stored.results);

  await app.goTo('Design');
  await app.page
    .locator('conditions-panel')
    .getByRole('checkbox', { name: /merged/ })
    .check();
  await app.click('Rename…');
  await app.page.getByLabel('Name of the condition').fill('Both');
  await app.page.keyboard.press('Enter');
  await app.goTo('Parameters');
  await runAndReload(app);
  expect(await app.text('h1')).toBe('Both vs A');
  expectSameResults(await resultsTable(app), stored.results.replace(/\bB\b/g, 'Both'));
});
