// What the page asks when it is unsure, and how the user corrects a guess. All tables are simulated.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratch } from '../support/command.ts';
import { SIX, matrixRows, matrixText, plantedEffect, rounded } from '../support/matrices.ts';
import { parseTsv } from '../support/real-data.ts';
import { tsv } from '../support/tables.ts';
import { workbook } from '../support/workbook.ts';
import { openApp } from './browser.ts';

async function withFiles(files) {
  const [folder, app] = [scratch(files), await openApp()];
  await app.addFiles(Object.keys(files).map((name) => join(folder, name)));
  return app;
}

async function results(app) {
  await app.click('Methods and files');
  return parseTsv((await app.download('Download the results table only')).text);
}

async function expectAccessible(app) {
  await app.page.evaluate(readFileSync('node_modules/axe-core/axe.min.js', 'utf8'));
  const { violations } = await app.page.evaluate('axe.run()');
  expect(
    violations
      .filter(({ impact }) => ['serious', 'critical'].includes(impact))
      .map(({ id, nodes }) => `${id} at ${nodes[0].target}`),
  ).toEqual([]);
}

test('an unsure scale is asked before any result, and a sheet waits for the answer', async () => {
  const app = await withFiles({
    'npx.tsv': matrixText(SIX, { centre: 5, spread: 1.1 }, rounded),
    'sheet.tsv': tsv([['sample', 'condition'], ...SIX.map((name) => [name, name.slice(0, 2)])]),
  });
  await app.see('On which scale are the values?');
  expect(await app.button('Next: Design').isDisabled()).toBe(true);
  expect(await app.button('Run analysis').count()).toBe(0);
  await expectAccessible(app);
  await app.click('Log10');
  await app.see('Your design');
  await app.run();
  expect(plantedEffect(await results(app))).toBeCloseTo(Math.log2(10), 0.2);
});

test('a question can still be answered after a reload', async () => {
  const app = await withFiles({ 'npx.tsv': matrixText(SIX, { centre: 5, spread: 1.1 }, rounded) });
  await app.saved();
  await app.page.reload();
  await app.click('Log2');
  await app.run();
  expect(plantedEffect(await results(app))).toBeCloseTo(1, 0.7);
});

test('a workbook that was turned away is read once its sheet and header row are chosen', async () => {
  const notes = Array.from({ length: 35 }, (_, at) => [`Note ${at}`]);
  const app = await withFiles({ 'study.xlsx': await workbook([['Legend']], [...notes, ...matrixRows(SIX)]) });
  await app.click('Choose the sheet or header row…');
  await app.page.getByLabel('Sheet').selectOption('S2');
  await app.page.getByLabel('Row 36 is the header').check();
  await expectAccessible(app);
  await app.click('Read the file');
  await app.see('Is this your design?');
  expect(await app.text('.item-list')).toContain('sheet S2 · 200 rows');
});

test('a question with one answer says how to refuse it, and several columns can name the samples', async () => {
  const [, ...rows] = matrixRows(SIX);
  const lines = SIX.flatMap((name, at) =>
    rows.map((row) => [row[0], ...name.split('_'), row.at(at - SIX.length)].join('\t')),
  );
  const app = await withFiles({ 'data.tsv': ['Protein\tgenotype\tdish\tIntensity', ...lines].join('\n') });
  await app.see('If not, choose the columns');
  expect(await app.button('Yes: genotype and dish').count()).toBe(1);
  await app.click('Header…');
  await app.page.getByLabel("Samples' names").selectOption('dish');
  await app.page.getByLabel('Together with (2)').selectOption('genotype');
  await app.click('Read the file');
  await app.see('“dish” and “genotype” together name the samples');
  expect(await app.page.locator('section[aria-label="Question"]').count()).toBe(0);
});

test('the parts of unclear names are given their meanings by clicks', async () => {
  const names = [11, 23, 37, 41].flatMap((subject) => [1, 2].map((visit) => `Sample${subject}_${visit}`));
  const app = await withFiles({ 'data.tsv': matrixText(names, { change: (name) => name.at(-1) - 1 }) });
  await app.see("What do the samples' names mean?");
  expect(await app.button('Run analysis').count()).toBe(0);
  expect(await app.page.locator('name-parts input:checked').count()).toBe(0);
  expect(await app.button('Use this design').isDisabled()).toBe(true);
  await app.page
    .getByRole('radiogroup', { name: /^Sample11/ })
    .getByLabel('Subject')
    .check();
  await app.page.getByRole('radiogroup', { name: '1 and 2' }).getByLabel('Condition').check();
  await app.see('paired by subject');
  await expectAccessible(app);
  await app.click('Use this design');
  await app.run();
  const rows = await results(app);
  expect([rows[0].comparison, plantedEffect(rows)]).toEqual(['Group 2 vs Group 1', expect.closeTo(1, 0.7)]);
});

test('QC pools stay out of the one-click analysis, and show in Quality', async () => {
  const app = await withFiles({ 'data.tsv': matrixText([...SIX, 'QC_1', 'QC_2', 'QC_3', 'Blank']) });
  await app.run();
  expect(await app.text('results-view h1')).toBe('KO vs WT');
  await app.click('Quality');
  await app.drawAll();
  expect(await app.text('[data-figure=pool-variation]')).toContain('3 measurements of QC');
  expect(await app.page.locator('[data-figure=blanks] svg').count()).toBe(1);
});

test('a table of ratios is tested against zero, with every figure', async () => {
  const names = ['Ratio 1', 'Ratio 2', 'Ratio 3'];
  const app = await withFiles({
    'data.tsv': matrixText(names, { centre: 0, spread: 0, change: () => 2 }, rounded),
  });
  await app.click('Choose the questions');
  await app.choice(/^Which log2 ratios differ from zero/).check();
  await app.run();
  expect(await app.text('.tiles')).toMatch(/^20 above zero/);
  for (const tab of ['Figures', 'Quality']) {
    await app.click(tab);
    await app.drawAll();
  }
  expect(plantedEffect(await results(app))).toBeCloseTo(2, 0.7);
});
