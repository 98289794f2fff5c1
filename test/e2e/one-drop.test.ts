import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { proteosign, scratch } from '../support/command.ts';
import { SHEET, TWO_BY_THREE, cellsOf } from '../support/projects.ts';
import { filesOf, hasRealData, parseTsv, readTsv, real } from '../support/real-data.ts';
import { OWN_COLUMNS, plantedEvidence, sheetWith } from '../support/studies.ts';
import { newContext, openApp } from './browser.ts';
import { unzip } from './wizard.ts';

function onDisk(files) {
  const folder = scratch(files);
  return Object.keys(files).map((name) => join(folder, name));
}

async function analysed(files = onDisk({ 'evidence.txt': TWO_BY_THREE }), options) {
  const app = await openApp(options);
  await app.drop(files);
  await app.run();
  return app;
}

const allOf = async (app) => unzip((await app.download('Download all')).bytes);

describe('one drop', () => {
  test.skipIf(!hasRealData)('and one click take the yeast study to its volcano plot', async () => {
    const app = await analysed(filesOf('mq-lfq-yeast'));
    const out = scratch();
    proteosign(
      'run',
      ...filesOf('mq-lfq-yeast'),
      '--design',
      real('mq-lfq-yeast', 'design.tsv'),
      '--out',
      out,
    );
    const calls = (rows) =>
      rows
        .filter(({ call }) => /up|down/.test(call))
        .map((row) => `${row.protein} ${row.call === 'up' ? row.numerator : row.denominator}`)
        .sort();
    const found = calls(parseTsv(String((await allOf(app))['results.tsv'])));
    expect(found).toEqual(calls(readTsv(join(out, 'results.tsv'))));
    expect(found).toContain('sp|P46367|ALDH4_YEAST G');
  });

  test('uses a sheet that comes with the data, and a parameters file that comes before it', async () => {
    const [data, sheet] = onDisk({
      'evidence.txt': TWO_BY_THREE,
      'mine.tsv': SHEET.replaceAll('\tB\t', '\tdrug\t'),
    });
    expect(await (await analysed([sheet, data])).text('results-step h1')).toBe('drug vs A');
    const out = scratch();
    proteosign('run', data, sheet, '--out', out, '--p-threshold', '0.02');
    const app = await openApp();
    await app.drop([join(out, 'parameters.txt')]);
    await app.see('It will be used once the search results are added.');
    await app.drop([data]);
    expect(await app.text('.proposal')).toMatch(/^Your design.*drug/);
    await app.run();
    expect(await app.page.getByLabel('Adjusted p below').inputValue()).toBe('0.02');
  });

  test('of two samples gives fold changes, and says that there are no p-values', async () => {
    const cells = cellsOf(['A', 'B'], 1);
    const app = await analysed(
      onDisk({
        'evidence.txt': plantedEvidence(cells, { changed: 40 }),
        'design.tsv': sheetWith(cells, OWN_COLUMNS),
      }),
    );
    await app.see(/no p-values/);
    expect(await app.text('results-overview')).not.toMatch(/Adjusted p|Volcano|significant/);
    await app.click('Quality');
    await app.drawAll();
  });
});

describe('in a figure', () => {
  test('a sample is named, left out and brought back', async () => {
    const app = await analysed();
    await app.click('Quality');
    await app.drawAll();
    const dot = app.page.locator('[data-figure=pca] svg circle').first();
    await dot.evaluate((own) => own.scrollIntoView({ block: 'center' }));
    await dot.hover({ force: true });
    const name = await app.text('.sample-tip strong');
    await app.click(`Leave out ${name}`);
    await app.see(/left out/);
    const samples = async () =>
      parseTsv(String((await allOf(app))['samples.tsv'])).map(({ sample }) => sample);
    const all = cellsOf(['A', 'B'], 3).map(({ rawFile }) => rawFile);
    expect(all).toContain(name);
    await expect.poll(samples).toEqual(all.filter((own) => own !== name));
    await app.click('Undo');
    await expect.poll(samples).toEqual(all);
  });

  test('a box selects, zooms and copies', async () => {
    const app = await analysed(undefined, {
      context: await newContext({ permissions: ['clipboard-read', 'clipboard-write'] }),
    });
    const volcano = app.page.locator('[data-figure=volcano] svg').first();
    await volcano.scrollIntoViewIfNeeded();
    const { x, y, width, height } = await volcano.boundingBox();
    await app.page.mouse.move(x + 0.6 * width, y + 5);
    await app.page.mouse.down();
    await app.page.mouse.move(x + width, y + 0.6 * height, { steps: 3 });
    await app.page.mouse.up();
    await app.click('Copy the genes');
    const copied = (await app.page.evaluate(() => navigator.clipboard.readText())).trim().split('\n');
    // Of the first 40 proteins, the odd ones were raised.
    expect(copied.length).toBeGreaterThan(5);
    expect(copied.filter((name) => !(name.slice(1) < 40 && name.slice(1) % 2))).toEqual([]);
    expect(await volcano.textContent()).toContain('−1');
    await app.click('Zoom in');
    await expect.poll(() => volcano.textContent()).not.toContain('−1');
    expect(await volcano.textContent()).toContain(`${400 - copied.length} outside the axes`);
    await app.click('Edit Volcano plot');
    await app.click('Done');
    await app.click('Full range');
    await expect.poll(() => volcano.textContent()).not.toContain('outside');
  });
});

describe('a saved project', () => {
  test('gives the same results and figures in a new profile and in the command', async () => {
    const app = await analysed();
    await app.click('Edit Volcano plot');
    for (const [label, text] of Object.entries({
      Title: 'Drug <b>',
      'Width (mm)': 89,
      'Font (pt)': 7,
      'x to': 4,
    }))
      await app.type(label, text);
    await app.page.getByRole('dialog').getByLabel('B', { exact: true }).fill('#aa00aa');
    await app.click('Done');
    const original = await allOf(app);
    const volcano = String(original['figures/1-B_vs_A/volcano.svg']);
    for (const text of ['Drug &#60;b&#62;', '#aa00aa']) expect(volcano).toContain(text);
    const saved = await app.download('Save project');
    const [path] = onDisk({ [saved.name]: saved.bytes });

    const other = await openApp();
    await other.drop([path]);
    await other.results();
    const again = await allOf(other);
    expect(String(again['results.tsv'])).toBe(String(original['results.tsv']));
    expect(String(again['figures/1-B_vs_A/volcano.svg'])).toBe(volcano);
    const out = scratch();
    expect(proteosign('run', path, '--out', out, '--report').status).toBe(0);
    expect(readFileSync(join(out, 'results.tsv'), 'utf8')).toBe(String(original['results.tsv']));
    expect(readFileSync(join(out, 'figures/1-B_vs_A/volcano.svg'), 'utf8')).toContain('Drug &#60;b&#62;');

    writeFileSync(path, saved.bytes.subarray(0, saved.bytes.length / 2));
    await other.drop([path]);
    expect(await other.text('.message.error')).toContain(saved.name);
    await other.saved();
    await other.page.reload();
    await other.results();
  });

  test.each([true, false])(
    'is urged only if persistent storage is refused (granted: %s)',
    async (isGranted) => {
      const before = `navigator.storage.persisted = async () => false; navigator.storage.persist = async () => (window.wasAsked = true) && ${isGranted};`;
      const app = await analysed(undefined, { before });
      await app.page.waitForFunction('window.wasAsked');
      await expect
        .poll(() => app.page.getByText('refused persistent storage').count())
        .toBe(isGranted ? 0 : 1);
    },
  );
});

test("the report's table can be searched and its volcano plot pointed at", async () => {
  const [data, sheet] = onDisk({ 'evidence.txt': TWO_BY_THREE, 'design.tsv': SHEET });
  const out = scratch();
  proteosign('run', data, sheet, '--out', out, '--report');
  const { page } = await openApp();
  await page.goto(`file://${join(out, 'report.html')}`);
  await page.getByRole('searchbox').fill('p399');
  expect(await page.locator('table.proteins tbody tr').allInnerTexts()).toEqual([
    expect.stringContaining('P399'),
  ]);
  const [top] = readTsv(join(out, 'results.tsv'));
  const label = await page.locator('.answer svg text').getByText(top.protein, { exact: true }).boundingBox();
  const named = [];
  for (const x of [label.x - 6, label.x + label.width + 6]) {
    await page.mouse.move(x, label.y + label.height / 2);
    named.push((await page.locator('.tip').textContent()).split('\n')[0]);
  }
  expect(named).toContain(top.protein);
});
