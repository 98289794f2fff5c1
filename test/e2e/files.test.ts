import { appendFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { chromium } from 'playwright-core';
import { describe, expect, onTestFinished, test } from 'vitest';
import { CHROME_FLAGS, findChrome } from '../../scripts/browser.js';
import { writeSheet } from '../../src/core/input/sheets/sheet.ts';
import { labelFreeDesign } from '../../tools/simulator/designs.ts';
import { writeReportParquet } from '../../tools/simulator/diann-writer.ts';
import { scratch } from '../support/command.ts';
import { hasRealData, real } from '../support/real-data.ts';
import { simulatedEvidence } from '../support/simulated.ts';
import { designOf, evidence, psms } from '../support/tables.ts';
import { workbook } from '../support/workbook.ts';
import { openApp } from './browser.ts';

const CELLS = labelFreeDesign(['A', 'B'], 3);
const { text: TEXT } = simulatedEvidence({ type: 'LF', assignments: CELLS });
const GROUPS = 'Protein IDs\tid\tPeptides\tReverse\tContaminant\nP1\t0\t2\t\t\n';

/** Just large enough to be split between two workers. */
function largeFile(ending = '') {
  const folder = scratch({ 'evidence.txt': TEXT, 'design.tsv': writeSheet(designOf(CELLS)) });
  const body = TEXT.slice(TEXT.indexOf('\n') + 1);
  const copies = Math.ceil(2 ** 27 / body.length);
  for (let copy = 0; copy < copies; copy++) appendFileSync(join(folder, 'evidence.txt'), body);
  appendFileSync(join(folder, 'evidence.txt'), ending);
  return {
    path: join(folder, 'evidence.txt'),
    sheet: join(folder, 'design.tsv'),
    rows: (copies + 1) * (body.split('\n').length - 1),
  };
}
const withCores = (count) => `Object.defineProperty(navigator, 'hardwareConcurrency', { value: ${count} })`;

/** Runs `script` in each reading worker ahead of the app's own code. */
function beforeReader(context, script) {
  return context.route('**/read.worker-*.js', async (route) =>
    route.fulfill({
      contentType: 'text/javascript',
      body: `${script};${await (await route.fetch()).text()}`,
    }),
  );
}

test('a wrong file is named with what is needed, and the good files stay', async () => {
  const folder = scratch({
    'evidence.txt': evidence([{}]),
    'peptides.txt': 'Sequence\tLeading razor protein\n',
    'PSMs.txt': psms([{ Intensity: 1 }]),
  });
  const app = await openApp();
  await app.addFiles(['evidence.txt', 'peptides.txt', 'PSMs.txt'].map((name) => join(folder, name)));
  expect(await app.page.getByRole('alert').allInnerTexts()).toEqual([
    expect.stringMatching(/^peptides.txt: .*Add evidence.txt/),
    expect.stringMatching(/^PSMs.txt: This file is from Proteome Discoverer/),
  ]);
  expect(await app.page.locator('.item-list strong').allInnerTexts()).toEqual(['evidence.txt']);
  expect(await app.button('Next: Design').isEnabled()).toBe(true);
});

test.each(['chosen', 'dropped'])('of a %s txt folder, the needed files are read', async (how) => {
  const folder = scratch({ 'evidence.txt': evidence([{}]), 'proteinGroups.txt': GROUPS, 'msms.txt': 'x' });
  const app = await openApp();
  if (how === 'chosen') await app.choose('Choose a folder', folder);
  else {
    const session = await app.page.context().newCDPSession(app.page);
    const { x, y } = await app.page.locator('.drop-zone').boundingBox();
    for (const type of ['dragEnter', 'dragOver', 'drop'])
      await session.send('Input.dispatchDragEvent', {
        type,
        x: x + 30,
        y: y + 30,
        data: { items: [], files: [folder], dragOperationsMask: 1 },
      });
  }
  await expect
    .poll(async () => (await app.page.locator('.item-list li:has(small) strong').allInnerTexts()).sort())
    .toEqual(['evidence.txt', 'proteinGroups.txt']);
});

test('the experiment type can be corrected without reading again', async () => {
  const folder = scratch({ 'evidence.txt': evidence([{ 'Intensity L': 1, 'Intensity H': 2 }]) });
  const app = await openApp();
  await app.addFiles(join(folder, 'evidence.txt'));
  rmSync(join(folder, 'evidence.txt'));
  await app.choice(/^Label-free/).check();
  await app.goTo('Design');
  await app.page.getByLabel('Condition of run1').waitFor();
  expect(await app.page.getByText('How are the labels used?').count()).toBe(0);
});

test.skipIf(!hasRealData)('Parquet is read in the page', async () => {
  const app = await openApp();
  await app.addFiles(real('diann-hye', 'other-run.parquet'));
  expect(await app.text('.found')).toMatch(/DIA-NN.* Rows 100/);
});

test('Parquet with zstd is read in the page, under its security policy', async () => {
  const path = join(scratch(), 'report.parquet');
  await writeReportParquet(path, { runs: 4, proteins: 30 }, { codec: 'ZSTD', groupRows: 500 });
  const app = await openApp();
  await app.addFiles(path);
  expect(await app.text('.found')).toMatch(/DIA-NN.* Raw files 4/);
});

test('a workbook is loaded as a design sheet', async () => {
  const folder = scratch({
    'evidence.txt': TEXT,
    'design.xlsx': await workbook([
      ['raw_file', 'condition', 'biorep'],
      ...CELLS.map(({ rawFile, condition, biorep }) => [rawFile, condition, biorep]),
    ]),
  });
  const app = await openApp();
  await app.analyse(join(folder, 'evidence.txt'), join(folder, 'design.xlsx'));
  expect(await app.text('h1')).toBe('B vs A');
});

describe('a large file', () => {
  test('gives the same bytes whether one worker reads it or two', async () => {
    const { path, sheet, rows } = largeFile();
    const tables = [];
    for (const cores of [1, 2]) {
      const app = await openApp({ before: withCores(cores) });
      let readers = 0;
      app.page.on('worker', (worker) => (readers += Number(worker.url().includes('read.worker'))));
      await app.analyse(path, sheet);
      await app.click('Methods and files');
      tables.push((await app.download('Download the results table only')).text);
      await app.goTo('Files');
      expect(await app.text('.found')).toContain(`Rows ${rows.toLocaleString('en-US')}`);
      expect(readers).toBe(cores);
    }
    expect(tables[1]).toBe(tables[0]);
  });

  test('names the right line for a fault in its second half', async () => {
    const { path, rows } = largeFile('AAK\t3');
    const app = await openApp({ before: withCores(2) });
    await app.addFiles(path);
    expect(await app.text('[role=alert]')).toContain(`line ${rows + 2}: The file is cut off`);
  });

  test('is read to its end while the garbage collector runs', async () => {
    const browser = await chromium.launch({
      executablePath: findChrome(),
      args: [...CHROME_FLAGS, '--js-flags=--expose-gc'],
    });
    onTestFinished(() => browser.close());
    const context = await browser.newContext({ serviceWorkers: 'block' });
    await beforeReader(context, 'setInterval(() => globalThis.gc(), 30)');
    const app = await openApp({ context });
    await app.addFiles(largeFile().path);
    expect(await app.text('.found')).toContain('MaxQuant');
  });
});

describe('a read that does not finish leaves the project intact', () => {
  async function withSecondFile(script) {
    const folder = scratch({ 'proteinGroups.txt': GROUPS, 'evidence.txt': evidence([{}]) });
    const app = await openApp();
    await app.addFiles(join(folder, 'evidence.txt'));
    await beforeReader(app.page.context(), script);
    await app.choose('Choose files', join(folder, 'proteinGroups.txt'));
    return app;
  }
  const expectIntact = (app) =>
    expect.poll(() => app.page.locator('.item-list strong').allInnerTexts()).toEqual(['evidence.txt']);
  const NEVER_READS = 'Blob.prototype.stream = () => new ReadableStream()';

  test('when it is cancelled', async () => {
    const app = await withSecondFile(NEVER_READS);
    await app.page.getByRole('progressbar', { name: 'proteinGroups.txt' }).waitFor();
    expect(await app.button('Next: Design').isDisabled()).toBe(true);
    await app.click('Cancel');
    await expectIntact(app);
    // The analysis's worker stays: it has compared the first file's samples for the proposed design.
    await expect
      .poll(() => app.page.workers().filter((worker) => !worker.url().includes('analyse')))
      .toEqual([]);
  });

  test('when its worker dies without a word', async () => {
    const app = await withSecondFile(`${NEVER_READS}; setTimeout(() => close(), 1500)`);
    expect(await app.text('[role=alert]')).toMatch(
      /^proteinGroups.txt: The background task stopped unexpectedly/,
    );
    await expectIntact(app);
  });

  test('when the file vanishes', async () => {
    const app = await withSecondFile(
      "Blob.prototype.stream = () => new ReadableStream({ pull: (controller) => controller.error(new DOMException('', 'NotFoundError')) })",
    );
    expect(await app.text('[role=alert]')).toMatch(
      /^proteinGroups.txt: The file could not be read to its end/,
    );
    await expectIntact(app);
  });
});

test('files are read in a browser without byte streams, SIMD, locks or popovers, as older Safari is', async () => {
  const folder = scratch({ 'evidence.txt': TEXT, 'design.tsv': writeSheet(designOf(CELLS)) });
  const app = await openApp({
    before: 'delete Navigator.prototype.locks; delete HTMLElement.prototype.showPopover',
  });
  await beforeReader(
    app.page.context(),
    `const { stream } = Blob.prototype;
    Blob.prototype.stream = function () { return stream.call(this).pipeThrough(new TransformStream()); };
    delete ReadableStream.prototype[Symbol.asyncIterator];
    WebAssembly.validate = () => false`,
  );
  await app.analyse(join(folder, 'evidence.txt'), join(folder, 'design.tsv'));
  expect(await app.text('.tiles')).toMatch(/^[1-9]\d* higher in B/);
});
