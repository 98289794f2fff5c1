// From a search result to the downloads, with the design entered by hand. It needs no public data, so it always runs.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parsePairs } from '../../src/core/proteosign/parameters/pairs.ts';
import { proteosign, scratch } from '../support/command.ts';
import { cellsOf } from '../support/projects.ts';
import { parseTsv } from '../support/real-data.ts';
import { OWN_COLUMNS, calledAmong, plantedEvidence, proteinNumber, sheetWith } from '../support/studies.ts';
import { openApp } from './browser.ts';
import { unzip } from './wizard.ts';

const CHANGED = 40;
// Names that tell nothing of the design.
const cells = cellsOf(['A', 'B'], 3).map((cell, at) => ({ ...cell, rawFile: `run${at + 1}` }));
const rawFilesWith = (field, value) =>
  cells.filter((cell) => cell[field] === value).map(({ rawFile }) => rawFile);

test("the wizard finds the planted changes, gives the command's files, and keeps them over a reload", async () => {
  const folder = scratch({
    'evidence.txt': plantedEvidence(cells, { changed: CHANGED }),
    'design.tsv': sheetWith(cells, OWN_COLUMNS),
  });
  const [data, sheet, out] = ['evidence.txt', 'design.tsv', 'out'].map((name) => join(folder, name));
  expect(proteosign('run', data, sheet, '--out', out, '--p-threshold', '0.01').status).toBe(0);
  const written = (path) => readFileSync(join(out, path), 'utf8');

  const app = await openApp();
  await app.addFiles([data]);
  await app.goTo('Design');
  for (const condition of ['A', 'B']) await app.assign(rawFilesWith('condition', condition), { condition });
  for (const biorep of [1, 2, 3]) await app.assign(rawFilesWith('biorep', biorep), { biorep });
  await app.click('Next: Parameters');
  await app.page.getByLabel('P threshold').fill('0.01');
  await app.run();
  expect(await app.text('results-step h1')).toBe('B vs A');
  for (const tab of ['Figures', 'Quality']) {
    await app.click(tab);
    await app.drawAll();
  }

  await app.click('Methods and files');
  const files = await unzip((await app.download('Download all')).bytes);
  for (const path of [
    'results.tsv',
    'proteins.tsv',
    'samples.tsv',
    'r/exp_struct.txt',
    'r/MSdiffexp_definitions.R',
  ])
    expect(String(files[path]), path).toBe(written(path));
  expect(parsePairs(String(files['parameters.txt'])).pairs).toEqual(
    parsePairs(written('parameters.txt')).pairs,
  );
  const found = calledAmong(parseTsv(written('results.tsv'))).filter((row) => proteinNumber(row) < CHANGED);
  expect(found.length).toBeGreaterThan(0.75 * CHANGED);

  await app.saved();
  await app.page.reload();
  await app.click('Methods and files');
  expect((await app.download('Download the results table only')).text).toBe(written('results.tsv'));
});
