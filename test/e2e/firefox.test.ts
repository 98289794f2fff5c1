// Playwright drives only its own build of Firefox, so this goes through Puppeteer and WebDriver BiDi.

import { existsSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import puppeteer from 'puppeteer-core';
import { expect, onTestFinished, test } from 'vitest';
import { findOnPath } from '../../scripts/browser.js';
import { serveFolder } from '../../src/cli/server.ts';
import { writeSheet } from '../../src/core/input/sheets/sheet.ts';
import { labelFreeDesign } from '../../tools/simulator/designs.ts';
import { worstRelativeError } from '../support/agreement.ts';
import { proteosign, scratch } from '../support/command.ts';
import { parseTsv, readTsv } from '../support/real-data.ts';
import { simulatedEvidence } from '../support/simulated.ts';
import { designOf } from '../support/tables.ts';
import { unzip } from './wizard.ts';

const firefox = findOnPath('firefox-esr', 'firefox');

test.skipIf(!firefox)("in Firefox, the main path gives the command's results", async () => {
  const cells = labelFreeDesign(['A', 'B'], 3);
  const folder = scratch({
    'evidence.txt': simulatedEvidence({ type: 'LF', assignments: cells }).text,
    'design.tsv': writeSheet(designOf(cells)),
  });
  proteosign('run', join(folder, 'evidence.txt'), '--design', join(folder, 'design.tsv'), '--out', folder);
  const { server, url } = await serveFolder('dist/app', 0);
  const extraPrefsFirefox = {
    'browser.download.folderList': 2,
    'browser.download.dir': folder,
    'pdfjs.disabled': true,
    'network.captive-portal-service.enabled': false,
  };
  const browser = await puppeteer.launch({
    browser: 'firefox',
    executablePath: firefox,
    extraPrefsFirefox,
    defaultViewport: { width: 1360, height: 900 },
    timeout: 120_000,
  });
  onTestFinished(() => browser.close().finally(() => server.close()));
  const page = await browser.newPage();
  page.setDefaultTimeout(90_000);
  const errors = [];
  page.on('pageerror', (error) => errors.push(error.message));
  const click = (text) =>
    page.waitForFunction(
      (wanted) => {
        const button = [...document.querySelectorAll('button:enabled')].find(
          (element) => (element.ariaLabel ?? element.textContent).trim() === wanted,
        );
        button?.click();
        return Boolean(button);
      },
      {},
      text,
    );
  const saved = async (name) => {
    const path = join(folder, name);
    await expect.poll(() => existsSync(path) && statSync(path).size > 0, { timeout: 90_000 }).toBe(true);
    return readFileSync(path);
  };

  await page.goto(url);
  await (await page.waitForSelector('files-step input[type=file]')).uploadFile(join(folder, 'evidence.txt'));
  await click('Next: Design');
  await click('Suggest a design');
  await click('Use this design');
  await click('Next: Parameters');
  await page.waitForFunction(
    () =>
      document.querySelector('parameters-step h1') &&
      document.querySelector('.save-state').textContent.startsWith('Saved'),
  );
  await page.reload();
  await click('Run analysis');
  await page.waitForSelector('[data-figure=volcano] svg');
  await click('Download all');
  const results = parseTsv(String((await unzip(await saved('Experiment_results.zip')))['results.tsv']));
  await click('Save Volcano plot as PNG');

  expect((await saved('B_vs_A_volcano.png')).toString('latin1', 1, 4)).toBe('PNG');
  expect(
    worstRelativeError(
      results.map(({ p }) => p),
      readTsv(join(folder, 'results.tsv')).map(({ p }) => p),
    ),
  ).toBeLessThan(1e-9);
  expect(errors).toEqual([]);
});
