// From each program's table to the fold changes that were planted in it.

import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { sumOf } from '../../../src/common/collections.ts';
import { resolveDesign } from '../../../src/core/design/resolve.ts';
import { openingLayout } from '../../../src/core/guess/opening-layout.ts';
import { readSheet } from '../../../src/core/input/sheets/sheet.ts';
import { DEFAULT_SETTINGS } from '../../../src/core/model/settings.ts';
import { CHANGES, EXPORTS, SAMPLES } from '../../support/exports.ts';
import { read, source, tsv } from '../../support/tables.ts';
import { workbook } from '../../support/workbook.ts';

async function foldChanges(file, { cells, carriesDesign }) {
  const { dataset, pipeline } = await read(file);
  const sheet = tsv([
    ['raw_file', 'label', 'condition', 'biorep'],
    ...SAMPLES.map((name, at) => [...(cells?.[at] ?? [name, '']), ...name]),
  ]);
  const layout = carriesDesign ? openingLayout(dataset) : (await readSheet(source(sheet), dataset)).layout;
  const {
    results: { rows: proteins, comparisons, conditions, samples, shifts },
  } = await pipeline.analyse({
    experimentType: dataset.experimentType,
    design: resolveDesign(layout, dataset),
    settings: DEFAULT_SETTINGS,
  });
  // Without normalisation another column would be read, so what it removed is put back.
  const removed = sumOf(samples.map(({ condition }, at) => (condition === 1 ? shifts[at] : -shifts[at]))) / 3;
  return {
    dataset,
    found: proteins.id.map((id, row) => [
      id,
      (comparisons[0].log2fc[row] + removed) * (conditions[0] === 'a' ? 1 : -1),
    ]),
  };
}

function expectPlanted(found) {
  expect(found).toHaveLength(24);
  for (const [id, log2fc] of found) expect(log2fc, id).toBeCloseTo(CHANGES[id] ?? 0, 4);
}

const quote = (cell) => `"${cell}"`;
const withComma = (cell) => (typeof cell === 'number' ? String(cell).replace('.', ',') : cell);
const mapCells = (rows, change) => rows.map((cells) => cells.map(change));
const asInR = (name) => name.replace(/^(?![A-Za-z])/, 'X').replace(/[^\w.]/g, '.');

const FORMS = {
  'as written': tsv,
  'in UTF-16 with CRLF': (rows) => Buffer.from(`\ufeff${tsv(rows).replaceAll('\n', '\r\n')}`, 'utf16le'),
  'in two gzip members': (rows) =>
    Buffer.concat([gzipSync(tsv(rows.slice(0, 9))), gzipSync(tsv(rows.slice(9)))]),
  'as quoted CSV': (rows) => tsv(mapCells(rows, quote), ','),
  'with semicolons and decimal commas': (rows) =>
    tsv(
      mapCells(rows, (cell) => (String(cell).includes(';') ? quote(cell) : withComma(cell))),
      ';',
    ),
  'under a title, with empty rows': (rows) =>
    tsv([['Results of 3 May', ...rows[0].slice(1).fill('')], [], ...rows.slice(0, 9), [], ...rows.slice(9)]),
  'with empty lines under the header': (rows) =>
    tsv(rows.flatMap((cells, at) => (at < 3 ? [cells, []] : [cells]))),
  'with the columns reversed': (rows) => tsv(rows.map((cells) => cells.toReversed())),
  'as a workbook': (rows) => workbook([['About'], ['Simulated']], rows),
};

describe.each(Object.entries(EXPORTS))('%s', (name, written) => {
  test.each(Object.keys(FORMS))('%s gives the planted fold changes', async (form) => {
    const file = source(
      await FORMS[form](written.rows),
      form === 'as a workbook' ? 'table.xlsx' : 'table.txt',
    );
    const { dataset, found } = await foldChanges(file, written);
    expect(dataset).toMatchObject({ scale: 'linear', ...written.facts });
    expectPlanted(found);
  });

  // R makes a path's separators into full stops, and Perseus's annotation rows into data.
  if (/matrix|Perseus/.test(name)) return;
  test("with R's names and row numbers gives them too", async () => {
    const [header, ...rows] = written.rows;
    const content = tsv([header.map(asInR), ...rows.map((cells, at) => [at + 1, ...cells])]);
    expectPlanted((await foldChanges(source(content), written)).found);
  });
});
