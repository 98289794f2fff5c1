import { copyFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { checkLayout } from '../../src/core/design/checks.ts';
import { resolveDesign } from '../../src/core/design/resolve.ts';
import { loadPreset } from '../../src/core/proteosign/examples/examples.ts';
import { FREE, analysed, examplesIn, newDatabase } from '../support/databases.ts';
import { hasRealData, parseTsv, real } from '../support/real-data.ts';
import { experiment } from '../support/tables.ts';

describe.skipIf(!hasRealData)("ProteoSign's own database", () => {
  const PATH = real('proteosign-db', 'testdatadb');
  const TMT = { MQ: [...'012345'], PD: ['126', '127', '128', '129', '130', '131'] };
  // Its data files are not public, so each dataset is loaded against the labels that its description implies.
  const DATA = {
    4: ['L', ['L', 'H']],
    5: ['L', ['L', 'H']],
    6: ['L', ['Light', 'Heavy']],
    7: ['LF', []],
    10: ['IL', TMT.MQ],
    11: ['IL', TMT.PD],
    13: ['L', ['Light', 'Heavy']],
    15: ['L', ['L', 'M', 'H']],
    16: ['L', ['Light', 'Medium', 'Heavy']],
    18: ['IL', ['113', '117', '119', '121']],
  };

  test('lists its 10 datasets', () => {
    const { db, path } = newDatabase();
    copyFileSync(PATH, path);
    expect(parseTsv(db('list').stdout).map(({ id }) => id)).toEqual(Object.keys(DATA));
  });

  test('has designs, merges and swaps that all load', () => {
    const designs = {};
    for (const example of examplesIn(PATH)) {
      const names = example.preset.pairs.rawfiles_structure
        .split('\t\t')
        .filter(Boolean)
        .map((row) => row.split('\t')[0]);
      const data = {
        ...experiment(DATA[example.id][0], names, DATA[example.id][1]),
        program: example.preset.pairs.procprogram,
      };
      const { layout, settings } = loadPreset(example, () => data).plan;
      designs[example.id] = { ...resolveDesign(layout, data), settings };
      expect(checkLayout(layout, data, designs[example.id]).blockers, example.description).toEqual([]);
    }
    expect(designs[4].settings).toMatchObject({ id: 'SILAC_2_plex_MQ_', description: '0h' });
    expect([7, 10, 11].map((id) => designs[id].conditions.toSorted())).toEqual([
      ['WT', 'pfg377KO'],
      ['Lung_ADC', 'Lung_SCC'],
      ['Lung_ADC', 'Lung_SCC'],
    ]);
    const swappedIn = (id) =>
      designs[id].assignments
        .filter(({ label, condition }) => label !== condition)
        .map(({ biorep }) => biorep);
    for (const id of [15, 16]) expect([swappedIn(id).length, ...new Set(swappedIn(id))]).toEqual([80, 4, 5]);
  });

  test('takes a new dataset that inherits none of its orphan rows', () => {
    const { db, path } = newDatabase();
    copyFileSync(PATH, path);
    db('import', 'new', ...analysed(FREE).files);
    expect(parseTsv(db('list').stdout).at(-1)).toMatchObject({
      description: 'new',
      raw_files: '8',
      files: 'evidence.txt',
    });
  });
});
