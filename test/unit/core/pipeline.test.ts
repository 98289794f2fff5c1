import { serialize } from 'node:v8';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { parseArguments } from '../../../src/cli/arguments.ts';
import { SETTING_OPTIONS, flaggedSettings } from '../../../src/cli/setting-flags.ts';
import { readSheet } from '../../../src/core/input/sheets/sheet.ts';
import { ALL_SETTINGS, DEFAULT_SETTINGS } from '../../../src/core/model/settings.ts';
import { StepCache } from '../../../src/core/pipeline/cache.ts';
import { readParameters, writeParameters } from '../../../src/core/proteosign/parameters/parameters.ts';
import { cellsOf } from '../../support/projects.ts';
import { plantedEvidence, sheetWith } from '../../support/studies.ts';
import { designOf, problemFrom, read, source } from '../../support/tables.ts';

const CELLS = cellsOf(['A', 'B', 'C'], 3).map((cell, at) => ({
  ...cell,
  attributes: { batch: at % 2 ? 'x' : 'y' },
}));
const LABELS = ['1', '2', '3'];
const MIXED = CELLS.map((cell) => ({
  ...cell,
  rawFile: `mix${cell.biorep}`,
  mixture: String(cell.biorep),
  label: LABELS['ABC'.indexOf(cell.condition)],
}));
const PLANTED = {
  proteins: 60,
  changed: 12,
  gaps: 0.15,
  isAbsent: (protein, { condition }) => protein > 55 && condition === 'B',
};
const STUDIES = {
  'label-free': { data: plantedEvidence(CELLS, PLANTED), cells: CELLS },
  labelled: { data: plantedEvidence(MIXED, { ...PLANTED, labels: LABELS }), cells: MIXED },
};

/** For the settings whose other values do not follow from their declaration. */
const OTHER_VALUE = {
  session: 1_700_000_000_000,
  id: 'Étude 2',
  description: 'Liver, 24 h',
  reading: { ...DEFAULT_SETTINGS.reading, razor: true, contaminantPrefixes: ['P1'] },
  excluded: ['C'],
  covariates: [{ attribute: 'batch', kind: 'category' }],
  asks: [{ kind: 'control', control: 'B' }],
  invertedRatios: [CELLS[0].rawFile],
  pullDownControl: 'A',
  baits: [['B', 'P1']],
  normaliseTo: ['P30'],
  minLocalisation: 0.9,
  proteomeReading: { ...DEFAULT_SETTINGS.reading, scale: 'log2' },
  proteomeSheet: {
    file: 'lysates.tsv',
    experimentType: 'LF',
    assignments: designOf(CELLS).assignments,
    paired: false,
  },
  minPeptides: 3,
  minBioreps: 3,
  pThreshold: 0.001,
  minLog2fc: 0.585,
  filterLabel: 'A',
  seed: 7,
  methodVersion: 1,
  goOrganism: 'hsapiens',
};

/** Every other value of every setting, each with the settings without which it says nothing. */
const CHANGES = ALL_SETTINGS.flatMap(([key, { options, default: initial }]) => {
  const values = options?.slice(1).map(({ value }) => value) ?? [
    typeof initial === 'boolean' ? !initial : OTHER_VALUE[key],
  ];
  const needed = key.startsWith('filter')
    ? { filterOn: true, filterLabel: 'A' }
    : key === 'seed'
      ? { imputation: 'downshift' }
      : {};
  return values.map((value) => [key, value, { ...needed, [key]: value }]);
});

/** The studies here hold intensities, which cannot be inverted. */
const ANALYSED_CHANGES = CHANGES.filter(([key]) => key !== 'invertedRatios');

async function opened({ data, cells } = STUDIES['label-free']) {
  const { pipeline, dataset } = await read(data);
  return (changes = {}, design = designOf(cells)) =>
    pipeline.analyse({
      experimentType: dataset.experimentType,
      design,
      settings: { ...DEFAULT_SETTINGS, ...changes },
    });
}

afterEach(() => vi.restoreAllMocks());

describe('the cache', () => {
  const STEPS = [
    'read',
    'group',
    'summarise',
    'invert',
    'normalise',
    'level',
    'collapse',
    'impute',
    'twins',
    'fit',
    'guard',
    'detect',
  ];
  const from = (first) => STEPS.slice(STEPS.indexOf(first));

  /** The steps whose output is not the very object that it was under the defaults. */
  async function stepsAgain(...change) {
    const analyse = await opened();
    const { mock } = vi.spyOn(StepCache.prototype, 'run');
    await analyse();
    await analyse(...change);
    const outputs = await Promise.all(mock.results.map(({ value }) => value));
    expect(outputs).toHaveLength(2 * STEPS.length);
    return STEPS.filter((_, at) => outputs[at] !== outputs[at + STEPS.length]);
  }

  test.each([
    [{}, []],
    [{ pThreshold: 0.01, minLog2fc: 1, id: 'Other', description: 'Other' }, []],
    [{ testsDetection: false }, ['detect']],
    [{ guardsCrossTalk: false }, from('guard')],
    [{ weighsPrecision: false }, from('fit')],
    [{ imputation: 'minimum' }, from('impute')],
    [{ minPeptides: 3 }, from('collapse')],
    [{ normalisation: 'none' }, from('normalise')],
    [{ summarisation: 'sum' }, from('summarise')],
    [{ minBioreps: 3 }, ['group', ...from('collapse')]],
    [{ asks: OTHER_VALUE.asks }, ['group', ...from('collapse')]],
    [{ covariates: OTHER_VALUE.covariates }, ['group', ...from('collapse')]],
    [{ excluded: ['C'] }, from('group')],
    [{ reading: OTHER_VALUE.reading }, STEPS],
  ])('after the change %j, only %j run again', async (changes, steps) => {
    expect(await stepsAgain(changes)).toEqual(steps);
  });

  test('pairing the samples neither reads nor summarises again', async () => {
    expect(await stepsAgain({}, designOf(CELLS, true))).toEqual(['group', ...from('collapse')]);
  });

  test('an analysis that fails leaves the next one unharmed', async () => {
    const analyse = await opened();
    const { results } = await analyse();
    expect((await problemFrom(analyse({ minPeptides: 50 }))).message).toMatch(/No protein/);
    expect((await analyse()).results).toEqual(results);
  });
});

describe.each(Object.keys(STUDIES))(
  'one pipeline that analyses %s data under every setting in turn',
  (name) => {
    const contentOf = ({ results, byAssay, peptidesOf }) => ({ results, byAssay, peptides: peptidesOf(3) });

    test('leaves the earlier results byte for byte', async () => {
      const analyse = await opened(STUDIES[name]);
      const earlier = [];
      for (const [key, , changes] of [['nothing', '', {}], ...ANALYSED_CHANGES]) {
        const analysis = await analyse(changes);
        earlier.push({ key, analysis, copy: structuredClone(contentOf(analysis)) });
      }
      const bytesOf = (content) => serialize(structuredClone(content));
      const changed = earlier.filter(
        ({ analysis, copy }) => !bytesOf(contentOf(analysis)).equals(bytesOf(copy)),
      );
      expect(changed.map(({ key }) => key)).toEqual([]);
    });

    test('gives what a new pipeline gives', async () => {
      const analyse = await opened(STUDIES[name]);
      for (const [key, value, changes] of ANALYSED_CHANGES) {
        const fresh = await (await opened(STUDIES[name]))(changes);
        expect(contentOf(await analyse(changes)), `${key} ${value}`).toEqual(contentOf(fresh));
      }
    });
  },
);

describe('settings', () => {
  async function throughFile(changes) {
    const { dataset } = await read(STUDIES['label-free'].data);
    const sheet = sheetWith(CELLS, { raw_file: 'rawFile', condition: 'condition', biorep: 'biorep' });
    const { layout } = await readSheet(source(sheet), dataset);
    const text = writeParameters({ layout, settings: { ...DEFAULT_SETTINGS, ...changes } }, dataset);
    return (await readParameters(source(text), () => dataset)).plan.settings;
  }
  const declared = Object.fromEntries(ALL_SETTINGS);

  test('each has another value that is tried here', () => {
    expect(CHANGES.filter(([, value]) => value === undefined)).toEqual([]);
  });

  test.each(CHANGES)(
    '%s = %j comes back from the parameters file, and changes no other',
    async (_key, _value, changes) => {
      expect(await throughFile(changes)).toEqual({ ...DEFAULT_SETTINGS, ...changes });
    },
  );

  test('all at once come back from the parameters file', async () => {
    const changes = Object.assign({}, ...CHANGES.map((change) => change[2]));
    expect(await throughFile(changes)).toEqual(changes);
  });

  test.each(CHANGES.filter(([key]) => declared[key].flag))('%s = %j is what its flag gives', (key, value) => {
    const args = [`--${declared[key].flag[0]}`, ...(typeof value === 'boolean' ? [] : [String(value)])];
    expect(flaggedSettings(parseArguments(args, SETTING_OPTIONS).values)).toEqual({
      [key]: value,
      ...(key === 'filterLabel' && { filterOn: true }),
    });
  });
});
