import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { QUESTION_STUDIES, simulateStudy } from '../../tools/simulator/question-studies.ts';
import { proteosign, scratch } from '../support/command.ts';
import { TABLES, parseTsv, readTsv, sharedTable } from '../support/real-data.ts';
import { openApp } from './browser.ts';

async function resultRows(app) {
  await app.click('Methods and files');
  return parseTsv((await app.download('Download the results table only')).text);
}

function commandRows(data, sheet, ...options) {
  const out = scratch();
  proteosign('run', data, '--design', sheet, '--out', out, ...options);
  return readTsv(join(out, 'results.tsv'));
}

/** The engines' logarithms may differ in the last bit. */
const pValues = (rows) =>
  Object.fromEntries(rows.map(({ protein, p }) => [protein, p && Number(p).toPrecision(6)]));

describe.skipIf(!TABLES['plain-heart'])('public tables', () => {
  test('the heart study, by clicks alone and with no sheet', async () => {
    const data = sharedTable('plain-heart', 'matrix.txt');
    const app = await openApp();
    await app.addFiles([data]);
    await app.goTo('Design');
    await app.click('Suggest a design');
    await app.page.getByRole('radiogroup', { name: /^LA/ }).getByLabel('Condition').check();
    await app.page.getByRole('radiogroup', { name: '3, 4 and 8' }).getByLabel('Replicate').check();
    await app.click('Use this design');
    await app.choice(/^Samples are paired/).check();
    await app.goTo('Parameters');
    for (const name of [/^SepA/, /^SepV/]) await app.choice(name).uncheck();
    await app.click('Treat L/R/Sep and A/V as two factors');
    await app.choice('How does each condition differ from each other one?').uncheck();
    await app.choice('What is the effect of A/V, averaged over L/R/Sep?').check();
    await app.choice('Does the effect of A/V depend on L/R/Sep?').check();
    await app.run();
    expect(await app.text('results-view h1')).toBe('A/V: V vs A');
    expect(await app.page.locator('protein-panel [data-part="subject"]').count()).toBe(3);

    await app.click('All comparisons');
    await app.page.locator('[data-figure="profiles"]').waitFor();
    await app.drawAll();
    const drawn = await app.page.locator('[data-figure="calls"] [data-part="up"]').allTextContents();
    const rows = await resultRows(app);
    const ups = rows.filter(({ call, comparison }) => call === 'up' && comparison === 'A/V: V vs A');
    expect(drawn[0]).toBe(String(ups.length));
    expect(pValues(rows.filter(({ comparison }) => comparison.includes('×')))).toEqual(
      pValues(commandRows(data, sharedTable('plain-heart', 'design.tsv'), '--contrast', 'x=(RV-RA)-(LV-LA)')),
    );
  });

  test('a batch is pointed out, adjusted for in one click, and can be taken out of the figures', async () => {
    const [data, sheet] = ['matrix.tsv', 'design.tsv'].map((file) =>
      sharedTable('plain-yeast-batches', file),
    );
    const app = await openApp();
    await app.analyse([data], sheet);
    await app.click('Adjust for batch');
    await app.results();
    await app.click('Quality');
    await app.page.getByLabel('Colour samples by').selectOption('batch');
    // How far apart the two batches lie, in the plot's pixels.
    const gap = () =>
      app.page.locator('[data-figure="pca"] [data-part="sample"]').evaluateAll((dots) => {
        const batches = Object.values(Object.groupBy(dots, (dot) => dot.getAttribute('fill')));
        const centre = (own, axis) =>
          own.reduce((sum, dot) => sum + Number(dot.getAttribute(axis)), 0) / own.length;
        return (
          batches.length === 2 &&
          Math.hypot(...['cx', 'cy'].map((axis) => centre(batches[0], axis) - centre(batches[1], axis)))
        );
      });
    await app.page.locator('[data-figure="pca"] svg').getByText('batch p2370').waitFor();
    expect(await gap()).toBeGreaterThan(100);
    await app.choice('Remove the effects of batch').check();
    // The conditions are 5 + 4 in one batch and 4 + 5 in the other, which leaves a ninth of the plot's width.
    await expect.poll(gap).toBeLessThan(600 / 9);
    expect(pValues(await resultRows(app))).toEqual(pValues(commandRows(data, sheet, '--covariate', 'batch')));
  });
});

test('an attribute that is added in the page gives a trend, and is there after a reload', async () => {
  const study = QUESTION_STUDIES['Age, which differs between the groups'];
  const { table, sheet } = simulateStudy(study, { seed: 1, proteins: 300, changed: 30 });
  const folder = scratch({
    'table.tsv': table,
    'full.tsv': sheet,
    'bare.tsv': sheet.replace(/\t[^\t]*$/gm, '\n').replaceAll('\n\n', '\n'),
  });
  const app = await openApp();
  await app.addFiles([join(folder, 'table.tsv')]);
  await app.goTo('Design');
  await app.loadSheet(join(folder, 'bare.tsv'));
  await app.goTo('Parameters');
  expect(await app.page.getByRole('group', { name: /Questions|Adjust for/ }).count()).toBe(0);
  await app.goTo('Design');
  await app.click('Add an attribute…');
  await app.page.getByLabel('Name of the attribute').fill('age');
  await app.click('Add');
  await app.paste('age of run A 1', study.samples.map(({ age }) => age).join('\n'));
  await app.goTo('Parameters');
  await app.choice('How does each condition differ from each other one?').uncheck();
  await app.choice('What rises or falls with age?').check();
  await app.run();
  await app.saved();
  await app.page.reload();
  await app.results();
  expect(await app.text('.tiles')).toMatch(/rises with age .* falls with age/);
  await expect.poll(() => app.page.locator('protein-panel [data-part="trend"]').count()).toBe(2);
  expect(pValues(await resultRows(app))).toEqual(
    pValues(commandRows(join(folder, 'table.tsv'), join(folder, 'full.tsv'), '--trend', 'age')),
  );
});
