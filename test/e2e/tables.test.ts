import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { Random } from '../../src/core/stats/random.ts';
import { proteosign, scratch } from '../support/command.ts';
import { EXPORTS, SAMPLES } from '../support/exports.ts';
import { TABLES, sharedTable } from '../support/real-data.ts';
import { tsv } from '../support/tables.ts';
import { openApp } from './browser.ts';
import { unzip } from './wizard.ts';

const SHEET = tsv([['raw_file', 'condition', 'biorep'], ...SAMPLES.map((name) => [name, ...name])]);
const inFolder = (files) => {
  const folder = scratch(files);
  return Object.keys(files).map((name) => join(folder, name));
};
const settled = (app) => app.page.locator('files-step progress').first().waitFor({ state: 'detached' });

async function resultsOf(app) {
  const members = await unzip((await app.download('Download all')).bytes);
  return String(Object.entries(members).find(([path]) => /(^|\/)results\.tsv$/.test(path))[1]);
}

describe.skipIf(Object.keys(TABLES).length === 0)(
  'a public table gives in the page what the command gives',
  () => {
    test.each([
      ['fragpipe-tmt', true],
      ['pd-proteins', true],
      ['perseus', false],
      ['msstats-skyline', false],
    ])('%s', async (name, hasSheet) => {
      const [file, sheet, out] = [
        sharedTable(name, TABLES[name].files[0]),
        sharedTable(name, 'design.tsv'),
        scratch(),
      ];
      proteosign('run', file, ...(hasSheet ? ['--design', sheet] : []), '--out', out);
      const app = await openApp();
      await app.addFiles(file);
      await app.goTo('Design');
      if (hasSheet) await app.loadSheet(sheet);
      else await app.see('The design is the one that the file states');
      await app.goTo('Parameters');
      await app.run();
      const columns = (text) =>
        text
          .split('\n')
          .map((line) =>
            line
              .split('\t')
              .map((cell) => (/^-?\d/.test(cell) && Number(cell) ? Number(cell).toPrecision(5) : cell))
              .join(),
          )
          .sort();
      expect(columns(await resultsOf(app))).toEqual(columns(readFileSync(join(out, 'results.tsv'), 'utf8')));
    });
  },
);

test('the columns and the scale of a plain table are corrected, saved, and asked for again after a reload', async () => {
  const [file, sheet] = inFolder({
    'mine.txt': tsv(EXPORTS['a plain table of proteins'].rows),
    'sheet.tsv': SHEET,
  });
  const app = await openApp();
  await app.addFiles(file);
  await app.see('The columns were guessed');
  await app.choice('Mean a is a sample').check();
  await app.see('7 columns are samples');
  await app.page.getByText('The columns were guessed').waitFor({ state: 'detached' });

  await app.page.getByText('How the files are read').click();
  await app.page.getByLabel('Scale of the values').selectOption('Log2');
  await app.see('too large to be a log2 value');
  expect(await app.page.getByLabel('Scale of the values').inputValue()).toBe('As detected: linear');

  await app.goTo('Design');
  await app.loadSheet(sheet);
  await app.goTo('Parameters');
  await app.see('Does not apply: the file has no peptide counts');
  const parameters = await app.download('Save parameters');
  await app.saved();

  await app.page.reload();
  await app.goTo('Files');
  await app.choice('Mean b is a sample').check();
  await app.see('must be added again');
  await app.addFiles(file);
  await app.page.locator('.found dd', { hasText: /^\s*8/ }).waitFor();
  expect(await app.page.locator('files-step .item-list li').count()).toBe(1);

  const other = await openApp();
  await other.addFiles(file);
  await other.choose('Load parameters', parameters.path);
  await other.see('The design and the parameters are loaded');
  await other.see('7 columns are samples');
  await other.goTo('Parameters');
  await other.run();
  expect([...app.errors, ...other.errors]).toEqual([]);
});

test('no normalisation reads the raw quantity', async () => {
  const [, ...rows] = EXPORTS['DIA-NN protein matrix'].rows;
  const header = [
    'Protein IDs',
    'Peptides',
    ...['LFQ intensity', 'Intensity'].flatMap((kind) => SAMPLES.map((name) => `${kind} ${name}`)),
  ];
  const body = rows.map(([id, count, , ...own]) => [
    id,
    count,
    ...own,
    ...own.map((value, at) => value * (at > 2 ? 8 : 1)),
  ]);
  const [file, sheet] = inFolder({ 'proteinGroups.txt': tsv([header, ...body]), 'sheet.tsv': SHEET });
  const app = await openApp();
  await app.addFiles(file);
  await app.see('MaxQuant had already normalised');
  await app.goTo('Design');
  await app.loadSheet(sheet);
  await app.goTo('Parameters');
  await app.page.getByText('Advanced').click();
  await app.page.getByRole('group', { name: 'Normalisation' }).getByRole('radio', { name: /^None/ }).check();
  await app.run();
  expect(await resultsOf(app)).toMatch(/\nP05\t\t\tb\ta\t(3\.0000|2\.9999|3\t)/);
});

test('a gzip file of several members is read whole', async () => {
  const lines = tsv(EXPORTS.Sage.rows).split(/(?<=\n)/);
  const app = await openApp();
  await app.addFiles(inFolder({ 'lfq.tsv.gz': Buffer.concat(lines.map((line) => gzipSync(line))) }));
  expect(await app.text('files-step .item-list')).toContain('48 rows');
});

test('a matrix of 10,000 proteins by 1,000 samples opens', async () => {
  const names = Array.from({ length: 1000 }, (_, at) => `s${at}`);
  const line = (row) =>
    `P${row}\t${names.map((_, at) => (20 + ((row * 7 + at * 13) % 997) / 100).toFixed(2)).join('\t')}\n`;
  const content = `Protein\t${names.join('\t')}\n${Array.from({ length: 10_000 }, (_, row) => line(row)).join('')}`;
  const app = await openApp();
  await app.addFiles(inFolder({ 'cohort.tsv': content }));
  await settled(app);
  expect(await app.text('.found .definitions')).toMatch(/Samples 1,000 .* Log2.* Rows 10,000/);
});

describe('with over a thousand samples', () => {
  const names = Array.from({ length: 1100 }, (_, at) => `S${at + 1}`);
  const random = new Random(1);
  const line = (row) =>
    `P${row}\t${names.map(() => random.normal(18 + (row % 9), 0.4).toFixed(3)).join('\t')}\n`;
  async function opened() {
    const [file, sheet] = inFolder({
      'cohort.tsv': `Protein\t${names.join('\t')}\n${Array.from({ length: 1000 }, (_, row) => line(row)).join('')}`,
      'sheet.tsv': tsv([
        ['raw_file', 'condition', 'biorep'],
        ...names.map((name, at) => [name, 'AB'[at % 2], at + 1]),
      ]),
    });
    const app = await openApp();
    await app.addFiles(file);
    await app.goTo('Design');
    await app.loadSheet(sheet);
    return app;
  }

  test('an edit is kept when the next follows at once', async () => {
    const app = await opened();
    await app.page.getByLabel('Condition of S2', { exact: true }).fill('C');
    await app.page.getByLabel('Use S5', { exact: true }).evaluate(async (box) => {
      document.activeElement.blur();
      for (let turn = 0; turn < 20; turn++) await null;
      box.click();
    });
    const { text } = await app.download('Save sheet');
    expect(text).toMatch(/^S2\t\t?C\t/m);
    expect(text).not.toMatch(/^S5\t\t?A\t/m);
  });

  test('a new analysis cancels a workbook that still waits for the old one, and shows no error', async () => {
    const app = await opened();
    await app.goTo('Parameters');
    await app.run();
    await app.page.evaluate(async () => {
      const press = async (selector, text) => {
        const find = () =>
          [...document.querySelectorAll(selector)].find((own) => own.textContent.includes(text));
        while (!find()) await new Promise((resume) => setTimeout(resume, 5));
        find().click();
      };
      await press('.tabs button', 'Methods and files');
      await press('button', 'Download the Excel workbook');
      await new Promise((resume) => setTimeout(resume, 450));
      await press('.steps button', 'Parameters');
      await press('label.choice', 'Plain limma');
      await press('button', 'Run analysis');
    });
    await app.click('Quality');
    await app.page.locator('[data-figure=pca] svg').waitFor();
    expect(await app.page.locator('.message.error').allInnerTexts()).toEqual([]);
  });
});

test('a minimum shows its cost and is lowered in one click, and a preset sets the whole method', async () => {
  const [header, ...rows] = EXPORTS['DIA-NN protein matrix'].rows;
  const [file, sheet] = inFolder({
    'matrix.tsv': tsv([header, ...rows.map((cells, at) => cells.with(1, at < 5 ? 1 : 2))]),
    'sheet.tsv': SHEET,
  });
  const app = await openApp();
  await app.analyse(file, sheet);
  await app.see('5 proteins have fewer than 2 peptides');
  await app.click('Allow 1 peptide');
  await app.button(/^24\s*tested/).waitFor();

  await app.goTo('Parameters');
  await app.page.getByText('Advanced').click();
  await app.choice(/^Plain limma/).check();
  expect(await app.choice(/^Guard against/).isChecked()).toBe(false);
  await app.run();
  await app.click('Methods and files');
  expect(await app.text('.methods')).not.toContain('cross-talk');
});
