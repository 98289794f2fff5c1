// Whatever is done to a file, a parser gives a result or a problem: never another exception, and never a hang.

import { test } from 'vitest';
import { checkLayout } from '../../../src/core/design/checks.ts';
import { resolveDesign } from '../../../src/core/design/resolve.ts';
import { readGmt } from '../../../src/core/explore/enrichment/gmt.ts';
import { readSheet, writeSheet } from '../../../src/core/input/sheets/sheet.ts';
import { SILAC, silac, survives, swapped } from '../../support/damage.ts';
import { EXPORTS } from '../../support/exports.ts';
import { designOf, read, tsv } from '../../support/tables.ts';
import { workbook } from '../../support/workbook.ts';

test('damaged evidence', () => survives(silac, read));

test('a damaged workbook of data', async () =>
  survives(
    await workbook(EXPORTS.Sage.rows.slice(0, 4)),
    (file) => read({ ...file, name: 'lfq.xlsx' }),
    100,
  ));
const usable = (layout, data) => checkLayout(layout, data, resolveDesign(layout, data));
const sheet = writeSheet(designOf(swapped));
const column = (names, cells) => tsv([names, ...swapped.map(cells)]);

test.each(
  Object.entries({
    'design sheet': () => sheet,
    workbook: () =>
      workbook(
        sheet
          .trim()
          .split('\n')
          .map((line) => line.split('\t')),
      ),
    SDRF: () =>
      column(['source name', 'comment[data file]', 'comment[label]', 'factor value[x]'], (cell) => [
        cell.condition + cell.biorep,
        cell.rawFile,
        cell.label,
        cell.condition,
      ]),
    'MSstats annotation': () =>
      column(['Run', 'Channel', 'Condition', 'BioReplicate'], (cell) => [
        cell.rawFile,
        cell.label,
        cell.condition,
        `m${cell.biorep}`,
      ]),
  }),
)('damaged %s', async (_, content) =>
  survives(await content(), async (file) => usable((await readSheet(file, SILAC)).layout, SILAC)),
);

test('damaged gene sets', () => survives('set one\tx\tA\tB\nset two\t\tC\n', readGmt));
