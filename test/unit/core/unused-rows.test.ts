// A sample that is left out, and used again after the tables were filled anew, is still the same sample.

import { describe, expect, test } from 'vitest';
import { checkLayout } from '../../../src/core/design/checks.ts';
import { conditionsFromAttributes } from '../../../src/core/design/edits/attributes.ts';
import { setMixtureTags } from '../../../src/core/design/edits/modes.ts';
import { setUsed, writeCells } from '../../../src/core/design/edits/rows.ts';
import { withoutSample } from '../../../src/core/design/edits/samples.ts';
import { rowFields } from '../../../src/core/design/layout.ts';
import { resolveDesign } from '../../../src/core/design/resolve.ts';
import { readSheet } from '../../../src/core/input/sheets/sheet.ts';
import { subjectOf } from '../../../src/core/model/samples.ts';
import { DEFAULT_SETTINGS } from '../../../src/core/model/settings.ts';
import { cellsOf } from '../../support/projects.ts';
import { plantedEvidence, sheetWith } from '../../support/studies.ts';
import { read, source } from '../../support/tables.ts';

const COLUMNS = { raw_file: 'rawFile', condition: 'condition', biorep: 'biorep', display_name: 'name' };

async function opened(cells, columns, labels) {
  const { dataset } = await read(plantedEvidence(cells, { proteins: 10, changed: 2, labels }));
  const { layout } = await readSheet(source(sheetWith(cells, { ...COLUMNS, ...columns })), dataset);
  return { dataset, layout };
}

const cellNamed = (layout, dataset, name) =>
  resolveDesign(layout, dataset).assignments.find((cell) => cell.name === name);

describe('a label-free run that is unused while the conditions are made from an attribute', () => {
  const cells = cellsOf(['WT_rest', 'WT_drug', 'KO_rest', 'KO_drug'], 3).map((cell) => ({
    ...cell,
    name: `dish ${cell.condition} ${cell.biorep}`,
    treatment: cell.condition.slice(3),
  }));
  const [, { rawFile, name }, third] = cells;

  async function usedAgain(paired, typed) {
    const { dataset, layout } = await opened(cells, { treatment: 'treatment' });
    const fields = rowFields(dataset);
    const unused = { ...layout, paired, rows: setUsed(layout.rows, fields, [rawFile], false) };
    const made = conditionsFromAttributes({ layout: unused, settings: DEFAULT_SETTINGS }, dataset, [
      'treatment',
    ]);
    const rows = setUsed(made.plan.layout.rows, fields, [rawFile], true);
    const edited = writeCells(rows, fields, [rawFile], ['condition', 'biorep'], [typed]);
    return { dataset, layout: { ...made.plan.layout, rows: edited } };
  }

  test('comes back with its name, its former condition and its subject', async () => {
    const { dataset, layout } = await usedAgain(true, []);
    const cell = cellNamed(layout, dataset, name);
    expect([cell.rawFile, cell.condition, subjectOf(cell)]).toEqual([rawFile, 'WT_rest', '2']);
  });

  test("is refused under another subject's number", async () => {
    const { dataset, layout } = await usedAgain(true, ['rest', '2']);
    expect(checkLayout(layout, dataset).blockers[0].message).toMatch(/more than one subject/);
  });

  test('brings a warning under the number of another named sample', async () => {
    const { dataset, layout } = await usedAgain(false, ['rest', '2']);
    const said = checkLayout(layout, dataset).warnings.map(({ message }) => message);
    expect(said).toContain(
      `Samples with different names count as one: “${third.name}” is part of “${name}”.`,
    );
  });
});

test('a channel that is left out and used again gives the design that there was', async () => {
  const labels = ['1', '2', '3', '4'];
  const cells = cellsOf(['A', 'B'], 4).map((cell) => ({
    ...cell,
    rawFile: `mix${Math.ceil(cell.biorep / 2)}`,
    label: labels[(cell.condition === 'A' ? 0 : 2) + (cell.biorep % 2)],
    name: `flask ${cell.condition}${cell.biorep}`,
    subject: `strain ${cell.biorep}`,
  }));
  const { dataset, layout } = await opened(cells, { label: 'label', subject: 'subject' }, labels);
  const summary = (of) =>
    resolveDesign(of, dataset).assignments.map((cell) =>
      ['rawFile', 'label', 'condition', 'biorep', 'subject', 'name', 'sampleId'].map((key) => cell[key]),
    );
  const without = withoutSample(layout, dataset, cellNamed(layout, dataset, 'flask B3').sampleId);
  expect(summary(without)).toHaveLength(7);
  const tags = without.mixtures[1].tags.map((tag) => ({ ...tag, used: true }));
  expect(summary(setMixtureTags(without, 2, tags))).toEqual(summary(layout));
});
