import { describe, expect, test } from 'vitest';
import { factorialChoices, trendChoices } from '../../../src/core/design/question-choices.ts';
import { describedSamples } from '../../../src/core/design/attributes.ts';
import { parseContrast } from '../../../src/core/design/contrast-text.ts';
import {
  conditionsFromAttributes,
  factorsInNames,
  replaceAttribute,
  splitConditionNames,
} from '../../../src/core/design/edits/attributes.ts';
import { mergeConditions } from '../../../src/core/design/edits/conditions.ts';
import { seriesOf } from '../../../src/core/design/series.ts';
import { checkAttributes } from '../../../src/core/explore/quality/attribute-checks.ts';
import { profileClusters } from '../../../src/core/explore/quality/profiles.ts';
import { comparableMatrix } from '../../../src/core/explore/quality/views.ts';
import { asNumbers, likelyKind } from '../../../src/core/guess/numbers.ts';
import { ALL_PAIRS } from '../../../src/core/model/questions.ts';
import { describeMethods } from '../../../src/core/output/methods.ts';
import { readParameters, writeParameters } from '../../../src/core/proteosign/parameters/parameters.ts';
import { mean, standardDeviation, withoutMissing } from '../../../src/core/stats/descriptive.ts';
import { rowOf } from '../../../src/core/stats/matrix.ts';
import { QUESTION_STUDIES, simulateStudy } from '../../../tools/simulator/question-studies.ts';
import {
  OWN_COLUMNS,
  fromFiles,
  plantedEvidence,
  proteinNumber,
  shareBelow,
  sheetWith,
} from '../../support/studies.ts';
import { source } from '../../support/tables.ts';
import { analyse } from '../../support/question-studies.ts';

const THRESHOLDS = { p: 0.05, log2fc: 0 };
const changing = (name, change) => ({
  ...QUESTION_STUDIES[name],
  samples: QUESTION_STUDIES[name].samples.map((sample, at) => ({ ...sample, ...change(sample, at) })),
});
const BATCHES = QUESTION_STUDIES['Uneven batches'];
const TIME = QUESTION_STUDIES['Trend in two genotypes'];
const REPEATED = QUESTION_STUDIES['Groups of subjects, each measured twice'];
const planted = (rows, changed = 40) =>
  mean(
    rows
      .filter((row) => proteinNumber(row) < changed && row.p)
      .map((row) => row.log2fc * (proteinNumber(row) % 2 ? 1 : -1)),
  );

describe.each(Object.entries(QUESTION_STUDIES))('%s', (_, study) => {
  test('finds the planted effect, and is saved whole', async () => {
    const { rows, plan, dataset } = await analyse(study);
    expect(planted(rows) * (study === TIME ? 8 : 1)).toBeCloseTo(1, 0.7);
    const loaded = await readParameters(
      source(writeParameters(plan, dataset), 'parameters.txt'),
      () => dataset,
    );
    expect(loaded.plan.settings).toEqual(plan.settings);
    expect(loaded.plan.layout.annotations).toEqual(plan.layout.annotations);
  });
});

describe('covariates', () => {
  test('left out, age makes false calls', async () => {
    const { rows } = await analyse(QUESTION_STUDIES['Age, which differs between the groups'], {
      proteins: 2000,
      changed: 0,
      covariates: [],
    });
    expect(shareBelow(rows)).toBeGreaterThan(0.1);
  });

  test.each([
    ['equal to', ({ condition }) => ({ batch: condition })],
    ['nested in', ({ condition, biorep }) => ({ batch: condition + (biorep % 2) })],
  ])('a batch that is %s the conditions is refused', (_, change) =>
    expect(analyse(changing('Uneven batches', change))).rejects.toThrow(
      /“batch” is wholly confounded with the conditions/,
    ),
  );

  test('one that mostly follows them gets a warning, and an even one none', async () => {
    const lopsided = changing('Uneven batches', ({ condition }, at) => ({
      batch: at === 0 ? 'B' : condition,
    }));
    // One sample of A against six of B, in place of six against six.
    expect((await analyse(lopsided)).warnings).toMatch(/“batch” is largely confounded .* gives up 71% of/);
    expect((await analyse(BATCHES)).warnings).toBe('');
  });

  test('a sample without a value is named, and counts as if it were not in the sheet', async () => {
    const { table, sheet } = simulateStudy(
      changing('Uneven batches', (_, at) => (at === 3 ? { batch: 'NA' } : {})),
      { seed: 1, proteins: 300, changed: 30 },
    );
    const got = await fromFiles(table, sheet, BATCHES.settings);
    expect(got.warnings).toContain('1 sample (“run A 4”) has no value of “batch”, and is left out');
    expect(got.table).toBe(
      (await fromFiles(table, sheet.replace(/^run A 4.*\n/m, ''), BATCHES.settings)).table,
    );
  });

  test('one that the model lacks is pointed out, and the figures can do without it', async () => {
    const plain = await analyse(BATCHES, { covariates: [], changed: 0 });
    expect(checkAttributes(plain.results)).toMatchObject([
      { adjustFor: { attribute: 'batch', kind: 'category' } },
    ]);
    expect(checkAttributes((await analyse({ ...BATCHES, levels: [] }, { covariates: [] })).results)).toEqual(
      [],
    );
    const { results } = await analyse(BATCHES, { changed: 0 });
    expect(checkAttributes(results)).toEqual([]);
    const spread = (matrix) =>
      mean(results.rows.id.map((_, row) => standardDeviation(withoutMissing(rowOf(matrix, row)))));
    expect(spread(comparableMatrix(results))).toBeGreaterThan(0.33);
    expect(spread(comparableMatrix(results, 'all'))).toBeLessThan(0.26);
  });

  test.each([
    ['batch', ['20170314', '20180313', '20190101'], 'category'],
    ['run day', ['1', '1', '2', '2', '3', '3'], 'category'],
    ['tank', ['T1', 'T5', 'T9'], 'category'],
    ['age', ['58Y', '6M', '', '23Y'], 'number'],
    ['dose', ['0', '0', '1', '1', '10', '10'], 'number'],
    ['bmi', ['21,5', '30.1', 'unknown'], 'category'],
    ['age', ['30', '41', '52', 'sixty'], 'number'],
  ])('%s with %j is a %s', (name, values, kind) => expect(likelyKind(name, values)).toBe(kind));

  test('like units are converted, and others are no numbers', () => {
    expect(asNumbers(['0', '30 min', '2h', '6 h', '1 d', ''])).toEqual({
      values: [0, 0.5, 2, 6, 24, NaN],
      unit: 'h',
    });
    expect(asNumbers(['10 nM', '100 nM', '1 µM']).values).toEqual([10, 100, 1000]);
    expect(asNumbers(['0', '100 nM', '1,000 nM']).values).toEqual([0, 100, 1000]);
    expect(asNumbers(['1,125', '2,5', '3']).values).toEqual([1.125, 2.5, 3]);
    expect(asNumbers(['30Y', '41Y6M']).values).toEqual([30, 41.5]);
    expect(asNumbers(['day 3', 'Day10']).values).toEqual([3, 10]);
    expect([asNumbers(['2 h', '3 kg']), asNumbers(['A1', 'B2']), asNumbers(['20-30', '30-40'])]).toEqual([
      undefined,
      undefined,
      undefined,
    ]);
  });
});

describe('repeated measures', () => {
  test('counted as independent, they make false calls', async () => {
    const study = QUESTION_STUDIES['Three samples of each subject'];
    const { rows, warnings } = await analyse(study, { proteins: 2000, changed: 0, paired: false });
    expect(shareBelow(rows)).toBeGreaterThan(0.12);
    expect(warnings).toContain('count as independent');
  });

  test('only comparisons between subjects use the correlation, and no question changes another', async () => {
    const { results, rows, dataset } = await analyse(REPEATED, {
      asks: [ALL_PAIRS, ...REPEATED.settings.asks],
    });
    expect(results.comparisons.filter(({ correlated }) => !correlated).map(({ name }) => name)).toEqual([
      'WT_drug vs WT_ctrl',
      'KO_drug vs KO_ctrl',
    ]);
    // 0.3² of 0.3² + 0.25².
    expect(results.comparisons[1].correlated.correlation).toBeCloseTo(0.57, 0.8);
    expect(rows.filter(({ comparison }) => comparison === 'genotype: KO vs WT')).toEqual(
      (await analyse(REPEATED)).rows,
    );
    const { paragraph } = describeMethods(results, dataset, THRESHOLDS);
    expect(paragraph).toMatch(/consensus correlation of 0\.5\d\d .*Smyth, Michaud and Scott 2005/);
    expect(paragraph).toContain(
      'genotype: KO vs WT = 0.5 × KO_ctrl + 0.5 × KO_drug − 0.5 × WT_ctrl − 0.5 × WT_drug',
    );
  });

  test('a subject that a slip puts into both groups is named, and does not answer alone', async () => {
    const slip = changing('Groups of subjects, each measured twice', ({ subject }) => ({
      subject: subject === 'KO0' ? 'WT0' : subject,
    }));
    const { results, warnings } = await analyse(slip);
    expect(warnings).toContain('Only 1 of 9 subjects (“WT0”) differs within itself');
    expect(results.comparisons[0].correlated.block).toBe('subject');
  });

  test('one repeat among single samples says nothing of a correlation', () =>
    expect(
      analyse(
        changing('Uneven batches', (_, at) => ({ subject: `s${at === 6 ? 0 : at}` })),
        { covariates: [] },
      ),
    ).rejects.toThrow(/no replication is left/));

  test('one subject in each group is no replication', () =>
    expect(
      analyse(changing('Three samples of each subject', ({ condition }) => ({ subject: condition }))),
    ).rejects.toThrow(/each group needs at least two/));

  test('mixtures of one condition each are compared as replicates, with a warning', async () => {
    const labels = ['1', '2', '3', '4'];
    const cells = ['A', 'B'].flatMap((condition) =>
      [0, 1, 2, 3].flatMap((mixture) =>
        labels.map((label, at) => ({
          rawFile: condition + mixture,
          label,
          condition,
          biorep: 4 * mixture + at + 1,
          techrep: 1,
          fraction: 1,
        })),
      ),
    );
    const { rows, warnings } = await fromFiles(
      plantedEvidence(cells, { labels, proteins: 3000 }),
      sheetWith(cells, OWN_COLUMNS),
    );
    const single = cells.filter(({ rawFile }) => rawFile.endsWith('0'));
    await expect(
      fromFiles(plantedEvidence(single, { labels }), sheetWith(single, OWN_COLUMNS)),
    ).rejects.toThrow(/never share a mixture/);
    expect(warnings).toContain('mixtures are the replicates');
    expect(Math.abs(shareBelow(rows) - 0.05)).toBeLessThan(0.015);
  });
});

describe('trends', () => {
  test('conditions that differ in more than time get lines of their own, by attribute or by name', async () => {
    const unnamed = {
      ...TIME,
      samples: TIME.samples.map(({ condition, biorep, time }) => ({ condition, biorep, time })),
      levels: [],
    };
    for (const study of [TIME, unnamed])
      expect((await analyse(study)).results.comparisons[0].trend.series).toEqual([0, 0, 0, 1, 1]);
  });

  test.each([
    ['a time that is off its schedule', { T0: 0, T6: 6, T24: [24, 24.5] }, [0, 0, 0]],
    ['groups at different times', { WT_0: 0, WT_2: 2, WT_6: 6, KO_8: 8, KO_14: 14 }, [0, 0, 0, 1, 1]],
    ['a shared control', { DMSO: 0, A_1uM: 1, A_10uM: 10, B_1uM: 1, B_10uM: 10 }, [0, 0, 0, 0, 0]],
    [
      'other numbers in the names',
      { '0h_HEK293': 0, '24h_HEK293': 24, '0h_MCF7': 0, '24h_MCF7': 24 },
      [0, 0, 1, 1],
    ],
  ])('the series with %s', (_, times, series) => {
    const samples = Object.keys(times).flatMap((condition) =>
      [0, 1].map((at) => ({ condition, attributes: {}, time: times[condition][at] ?? times[condition] })),
    );
    expect(
      seriesOf(
        samples,
        Object.keys(times),
        samples.map(({ time }) => time),
      ),
    ).toEqual(series);
  });

  test('the unit changes the slope, and no p-value or call', async () => {
    const { table, sheet } = simulateStudy(TIME, { seed: 1, proteins: 400, changed: 150 });
    const [hours, minutes] = [
      await fromFiles(table, sheet, TIME.settings),
      await fromFiles(
        table,
        sheet.replace(/\t(\d)$/gm, (_, time) => `\t${time * 60} min`),
        TIME.settings,
      ),
    ].map(({ results }) => results.comparisons[0]);
    expect(minutes.log2fc[0] * 60).toBeCloseTo(hours.log2fc[0], 9);
    expect(hours.guard.shift).toBeGreaterThan(0);
    hours.guard.adjP.forEach((p, row) => expect(minutes.guard.adjP[row] || 0).toBeCloseTo(p || 0, 8));
  });

  test.each([
    ['one condition', (dose) => ({ condition: 'all', biorep: dose + 1, dose })],
    ['no replicates', (dose) => ({ condition: `${dose} nM`, biorep: 1, dose })],
  ])('need neither two conditions nor replicates: %s', async (_, sample) => {
    const study = {
      samples: [0, 1, 2, 3, 4, 6, 8, 10].map(sample),
      signal: ({ dose }) => dose / 10,
      settings: {},
    };
    const { rows, design } = await analyse(study, { asks: [{ kind: 'trend', attribute: 'dose' }] });
    expect(planted(rows)).toBeCloseTo(0.1, 1.7);
    expect(trendChoices(describedSamples(design))).toContainEqual({
      kind: 'trend',
      attribute: 'dose',
      by: [],
    });
    const asPairs = await analyse(study).then(({ rows: own }) => own.some(({ p }) => p !== ''), String);
    expect(asPairs).toEqual(
      design.conditions.length > 1 ? false : expect.stringMatching(/Fewer than two conditions/),
    );
  });

  test('words are refused by name', () =>
    expect(analyse(TIME, { asks: [{ kind: 'trend', attribute: 'genotype' }] })).rejects.toThrow(
      /“WT” and “KO”\) are not all numbers/,
    ));
});

describe('typed contrasts', () => {
  const NAMES = ['A', 'B', 'KO-1', 'KO', '1', '2', '+Dox 2 h', 'a/b'];
  test.each([
    ['x=(B+KO)/2-A', { B: 0.5, KO: 0.5, A: -1 }],
    ['x = KO-1 - KO', { 'KO-1': 1, KO: -1 }],
    ['x="KO"-1', { KO: 1, 1: -1 }],
    ['x=(1+2)/2-A', { 1: 0.5, 2: 0.5, A: -1 }],
    ['x=0.5*1+0.5*2-A', { 1: 0.5, 2: 0.5, A: -1 }],
    ['x=+Dox 2 h-a/b', { '+Dox 2 h': 1, 'a/b': -1 }],
    ['x=-(A-B)−(KO-B)', { A: -1, B: 2, KO: -1 }],
  ])('%s', (text, weights) =>
    expect(Object.fromEntries(parseContrast(text, NAMES).weights)).toEqual(weights),
  );

  test.each([
    ['x=B+KO-A', /do not add up to zero/],
    ['x=B-C', /“C”, which is no condition/],
    ['x=B/A', /a ratio is a difference/],
    ['x=(B-A', /closing bracket/],
    ['x=B-', /incomplete/],
    ['x=A-A', /cancels out/],
    [`x=${'('.repeat(1e4)}`, /too many brackets/],
  ])('%# is refused', (text, why) => expect(() => parseContrast(text, NAMES)).toThrow(why));
});

describe('edits', () => {
  test('conditions made from attributes keep who is paired with whom', async () => {
    const edit = (plan, dataset) => conditionsFromAttributes(plan, dataset, ['treatment']).plan;
    const { results } = await analyse(REPEATED, { asks: [ALL_PAIRS], edit });
    expect(results.conditions).toEqual(['ctrl', 'drug']);
    expect(results.samples.map(({ subject }) => subject).slice(3, 7)).toEqual(['WT3', 'WT4', 'KO0', 'KO1']);
    const again = (plan, dataset) =>
      conditionsFromAttributes(edit(plan, dataset), dataset, ['genotype', 'treatment']).plan;
    expect((await analyse(REPEATED, { edit: again })).table).toBe((await analyse(REPEATED)).table);
  });

  test('questions and covariates follow a renaming', async () => {
    const renamed = await analyse(QUESTION_STUDIES['Each against a control'], {
      edit: (plan, dataset) => mergeConditions(plan, dataset, ['B'], 'Mock'),
    });
    expect(renamed.results.comparisons.map(({ name }) => name)).toEqual(['A vs Mock', 'C vs Mock']);
    expect((await analyse(BATCHES, { edit: (plan) => replaceAttribute(plan, 'batch', 'day') })).table).toBe(
      (await analyse(BATCHES)).table,
    );
  });

  test('a question about an excluded condition is refused, not changed', () =>
    expect(analyse(QUESTION_STUDIES['A group against another'], { excluded: ['C'] })).rejects.toThrow(
      /“C” is not among the selected/,
    ));

  test('names spell out two factors only if they have every combination', async () => {
    expect(factorsInNames(['LA', 'LV', 'RA', 'RV']).names).toEqual(['L/R', 'A/V']);
    expect([factorsInNames(['WT_a', 'WT_b', 'KO_a']), factorsInNames(['A', 'B', 'C', 'D'])]).toEqual([
      undefined,
      undefined,
    ]);
    const study = QUESTION_STUDIES.Interaction;
    const bare = {
      ...study,
      levels: [],
      samples: study.samples.map(({ condition, biorep }) => ({ condition, biorep })),
    };
    const edit = (plan, dataset) => ({ ...plan, layout: splitConditionNames(plan.layout, dataset) });
    const { design } = await analyse(bare, { asks: [ALL_PAIRS], edit });
    const { rows } = await analyse(bare, { asks: factorialChoices(describedSamples(design)).slice(2), edit });
    expect(planted(rows)).toBeCloseTo(1, 0.7);
  });
});

test('profiles of one shape share a cluster', async () => {
  const { results } = await analyse(QUESTION_STUDIES['Each against a control'], { changed: 60 });
  const clusters = profileClusters(results, THRESHOLDS).map(({ rows }) =>
    rows.map((row) => Number(results.rows.id[row].slice(1))).filter((number) => number < 60),
  );
  expect(clusters.flat().length).toBeGreaterThan(45);
  for (const numbers of clusters) expect(new Set(numbers.map((number) => number % 2)).size).toBeLessThan(2);
});
