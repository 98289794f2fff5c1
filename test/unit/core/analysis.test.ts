import { describe, expect, test } from 'vitest';
import { flipped, tally } from '../../../src/core/model/calls.ts';
import { DEFAULT_SETTINGS, SETTINGS } from '../../../src/core/model/settings.ts';
import { resultsTable } from '../../../src/core/output/tables.ts';
import { fromOne, isobaricDesign, labelFreeDesign } from '../../../tools/simulator/designs.ts';
import { parseTsv } from '../../support/real-data.ts';
import { simulatedEvidence } from '../../support/simulated.ts';
import { analyse, assignments, designOf, evidence, problemFrom, psms, read } from '../../support/tables.ts';

const SUMMARISATIONS = SETTINGS.summarisation.options.map(({ value }) => value);

const RAW = { normalisation: 'none', minPeptides: 1 };
const RUNS = ['a1', 'a2', 'a3', 'b1', 'b2', 'b3'];
const FREE = assignments(...RUNS.map((run) => `${run},,${run[0].toUpperCase()},${run[1]}`));
const row = (protein, Sequence, run, cells) => ({
  'Leading razor protein': protein,
  Sequence,
  'Raw file': run,
  ...cells,
});
/** A peptide's intensity in each run; 0 for none. */
const peptide = (protein, sequence, values, runs = RUNS) =>
  values.map((Intensity, at) => row(protein, sequence, runs[at], { Intensity }));
const pair = (protein, sequence, run, light, heavy) =>
  row(protein, sequence, run, { 'Intensity L': light, 'Intensity H': heavy });
const spectrum = (run, values) =>
  row('P', 'AAK', run, Object.fromEntries(values.map((value, at) => [`Reporter intensity ${at}`, value])));
const NOISE = peptide('N', 'NNK', [10, 12, 11, 13, 9, 10]);
const SILAC = assignments(
  ...['m1', 'm2', 'm3'].flatMap((run) => [`${run},L,L,${run[1]}`, `${run},H,H,${run[1]}`]),
);
const SILAC_NOISE = [
  pair('N', 'NNK', 'm1', 10, 12),
  pair('N', 'NNK', 'm2', 11, 9),
  pair('N', 'NNK', 'm3', 10, 10),
];

describe('summarising', () => {
  const FOURFOLD = [1, 1, 1, 4, 4, 4];
  const scaled = (sequence, size, change = (value) => value) =>
    peptide(
      'P',
      sequence,
      FOURFOLD.map((value, at) => change(value * size, at)),
    );

  test.each(SUMMARISATIONS)('%s recovers a fold change from complete data', async (summarisation) => {
    const { of } = await analyse(evidence([...NOISE, ...scaled('AAK', 100), ...scaled('CCK', 7000)]), FREE, {
      ...RAW,
      summarisation,
    });
    expect(of('P').log2fc).toBeCloseTo(2, 9);
  });

  test.each(['median-polish', 'maxlfq'])('%s is not moved by a gap or an outlier', async (summarisation) => {
    const rows = [
      ...scaled('AAK', 100),
      ...scaled('CCK', 9000, (value, at) => (at > 3 ? 0 : value)),
      ...scaled('DDK', 50, (value, at) => (at === 0 ? value * 64 : value)),
      ...scaled('EEK', 10),
      ...scaled('FFK', 20),
    ];
    expect(
      (await analyse(evidence([...NOISE, ...rows]), FREE, { ...RAW, summarisation })).of('P').log2fc,
    ).toBeCloseTo(2, 1);
  });

  test('MaxLFQ is right for more samples than it pairs in full', async () => {
    const cells = labelFreeDesign(['A', 'B'], 40);
    const runs = cells.map(({ rawFile }) => rawFile);
    const levels = runs.map((_, at) => 2 ** (at % 7));
    const rows = ['AAK', 'CCK', 'DDK'].flatMap((sequence, which) =>
      peptide(
        'P',
        sequence,
        levels.map((level, at) => (at % 3 === which ? 0 : level * 8 ** which)),
        runs,
      ),
    );
    const { values } = (await analyse(evidence(rows), cells, { ...RAW, summarisation: 'maxlfq' })).of('P');
    values.forEach((value, at) => expect(value - values[0]).toBeCloseTo(at % 7, 6));
  });

  test('top 3 takes the three most intense, and sum takes all', async () => {
    const rows = [...NOISE, ...[1, 20, 30, 70].flatMap((size, at) => scaled('ACDE'[at], size))];
    expect(
      (await analyse(evidence(rows), FREE, { ...RAW, summarisation: 'top3' })).of('P').values[0],
    ).toBeCloseTo(Math.log2(40));
    expect(
      (await analyse(evidence(rows), FREE, { ...RAW, summarisation: 'sum' })).of('P').values[0],
    ).toBeCloseTo(Math.log2(121));
  });

  test("fractions add up, and a precursor's repeated rows do not", async () => {
    const rows = [
      ...NOISE,
      ...peptide('P', 'AAK', [100, 28, 100, 60, 8, 8, 8, 8, 8], ['a1', 'a1f2', 'a1', 'a1', ...RUNS.slice(1)]),
    ];
    expect(
      (await analyse(evidence(rows), [...FREE, ...assignments('a1f2,,A,1,1,2')], RAW)).of('P').values[0],
    ).toBeCloseTo(7);
  });

  test('a scan that two search engines report counts once', async () => {
    const scan = (sequence, values) => ({
      'Annotated Sequence': sequence,
      ...Object.fromEntries(values.map((value, at) => [114 + at, value])),
    });
    const [first, second] = [scan('AAK', [10, 11, 20, 23]), scan('CCK', [6, 5, 9, 9])];
    const cells = assignments('run1.raw,114,A,1', 'run1.raw,115,A,2', 'run1.raw,116,B,1', 'run1.raw,117,B,2');
    expect(
      (await analyse(psms([first, second, first]), cells, { ...RAW, summarisation: 'sum' })).of('P1')
        .values[0],
    ).toBeCloseTo(4);
  });

  test.each(SUMMARISATIONS)('%s never compares the labels of different precursors', async (summarisation) => {
    const rows = ['m1', 'm2', 'm3'].flatMap((run) => [
      pair('Apart', 'AAK', run, 10, 0),
      pair('Apart', 'CCK', run, 0, 9000),
      pair('P', 'DDK', run, 10, 20),
      pair('P', 'EEK', run, 9000, 0),
    ]);
    const { of } = await analyse(evidence([...SILAC_NOISE, ...rows]), SILAC, { ...RAW, summarisation });
    expect(of('Apart')).toMatchObject({ status: 'too few replicates', log2fc: NaN });
    expect(of('P').log2fc).toBeCloseTo(1, 9);
  });
});

describe('the design', () => {
  test('technical replicates are averaged and add no degrees of freedom', async () => {
    const rows = peptide('P', 'AAK', [8, 16, 8, 64, 32, 64]);
    const repeats = rows.map((entry) => ({
      ...entry,
      'Raw file': `${entry['Raw file']}again`,
      Intensity: entry.Intensity * 4,
    }));
    const once = await analyse(evidence(rows), FREE, RAW);
    const twice = await analyse(
      evidence([...rows, ...repeats]),
      [...FREE, ...FREE.map((cell) => ({ ...cell, rawFile: `${cell.rawFile}again`, techrep: 2 }))],
      RAW,
    );
    expect(twice.of('P').values).toEqual([4, 5, 4, 7, 6, 7].map((value) => expect.closeTo(value, 9)));
    expect(twice.of('P').p).toBeCloseTo(once.of('P').p, 12);
  });

  test("a mixture's offset does not leak into an unbalanced contrast", async () => {
    const cells = assignments('m1,0,A,1', 'm1,1,A,2', 'm1,2,B,1', 'm2,0,A,3', 'm2,1,B,2', 'm2,2,B,3');
    const { of, results } = await analyse(
      evidence([spectrum('m1', [8, 32, 32]), spectrum('m2', [8192, 16384, 16384])]),
      cells,
      RAW,
    );
    expect(of('P').log2fc).toBeCloseTo(1, 9);
    expect(results.samples.map(({ mixture }) => mixture)).toEqual([1, 1, 2, 1, 2, 2]);
  });

  test("nor does an injection's level leak into a sample that it lacks", async () => {
    const cells = assignments(
      ...[1, 2].flatMap((techrep) =>
        ['0,A,1', '1,A,2', '2,B,1', '3,B,2'].map((cell) => `t${techrep},${cell},${techrep}`),
      ),
    );
    const { of } = await analyse(
      evidence([spectrum('t1', [8, 16, 16, 32]), spectrum('t2', [8192, 16384, 16384, 0])]),
      cells,
      RAW,
    );
    expect(of('P').log2fc).toBeCloseTo(1, 6);
  });

  test('pairing removes the differences between subjects', async () => {
    const content = evidence(peptide('P', 'AAK', [10, 1000, 100000, 21, 1900, 205000]));
    expect((await analyse(content, FREE, RAW)).of('P').p).toBeGreaterThan(0.5);
    expect((await analyse(content, FREE, RAW, true)).of('P').p).toBeLessThan(0.01);
  });

  const superSilac = (reference) =>
    assignments(
      ...['A', 'A', 'B', 'B'].flatMap((condition, at) => [
        `m${at},L,${condition},${at + 1}`,
        `m${at},H,Ref,${reference(at)}`,
      ]),
    );
  const SUPER = evidence(
    [
      [10, 10],
      [105, 100],
      [40, 10],
      [4100, 1000],
    ].map(([light, heavy], at) => pair('P', 'AAK', `m${at}`, light, heavy)),
  );

  test('a reference channel links conditions that never share a mixture', async () => {
    const { of, results } = await analyse(
      SUPER,
      superSilac((at) => at + 1),
      RAW,
    );
    expect(results.conditions).toEqual(['A', 'Ref', 'B']);
    expect(of('P', 1).log2fc).toBeCloseTo(1.98, 2);
  });

  test.each([
    [
      'paired with no pairs',
      () =>
        analyse(
          evidence(NOISE),
          FREE.map((cell, at) => ({ ...cell, biorep: at + 1 })),
          RAW,
          true,
        ),
      /share no biological replicate number/,
    ],
    [
      'without a protein that passes',
      () => analyse(evidence(NOISE), FREE, { minPeptides: 5 }),
      /No protein that passes/,
    ],
  ])('%s gets advice', async (_, run, message) => expect((await problemFrom(run)).message).toMatch(message));
});

describe('no protein vanishes, and every parameter has its effect', () => {
  const both = (protein, values) => [...peptide(protein, 'AAK', values), ...peptide(protein, 'CCK', values)];
  const CONTENT = evidence([
    ...both('Full', [10, 12, 11, 23, 19, 20]),
    ...both('OnlyB', [0, 0, 0, 5, 6, 0]),
    ...both('Thin', [7, 0, 0, 5, 6, 8]),
    ...both('Two', [7, 8, 0, 5, 6, 8]),
    ...both('Empty', [0, 0, 0, 0, 0, 0]),
    ...NOISE,
    ...NOISE.map((entry) => ({ ...entry, Charge: 3 })),
    row('Shared', 'DDK', 'a1', { 'Protein group IDs': '1;2' }),
    row('REV__X', 'DDK', 'a1', {}),
  ]);
  const statuses = async (settings) => {
    const { results, of } = await analyse(CONTENT, FREE, { normalisation: 'none', ...settings });
    return Object.fromEntries(results.rows.id.map((id) => [id, of(id).status]));
  };

  test('by default', async () => {
    expect(await statuses()).toEqual({
      Empty: 'no usable intensity',
      Full: 'tested',
      N: 'too few peptides',
      OnlyB: 'only in B',
      Shared: 'only shared peptides',
      Thin: 'too few replicates',
      Two: 'tested',
    });
  });

  test('least peptides and least replicates', async () => {
    expect(await statuses({ minPeptides: 1, minBioreps: 1 })).toMatchObject({
      N: 'tested',
      Thin: 'tested',
      OnlyB: 'only in B',
    });
    expect(await statuses({ minBioreps: 3 })).toMatchObject({
      Full: 'tested',
      Two: 'too few replicates',
      OnlyB: 'too few replicates',
    });
  });

  test("ProteoSign's counting adds peptides and replicates up over all conditions", async () => {
    const counted = (settings) => statuses({ counting: 'proteosign', ...settings });
    expect(await counted()).toMatchObject({ N: 'tested', Thin: 'tested', OnlyB: 'only in B' });
    expect(await counted({ minPeptides: 7 })).toMatchObject({ N: 'too few peptides', Thin: 'tested' });
    expect(await counted({ minBioreps: 5 })).toMatchObject({ Two: 'tested', Thin: 'too few replicates' });
  });

  test('imputation fills the gaps, and its seed decides how', async () => {
    const values = async (settings) =>
      (await analyse(CONTENT, FREE, { normalisation: 'none', ...settings })).of('OnlyB').values;
    expect(await statuses({ imputation: 'minimum' })).toMatchObject({ OnlyB: 'tested' });
    expect((await values({ imputation: 'minimum' }))[0]).toBeCloseTo(Math.log2(10));
    expect(await values({ imputation: 'downshift', seed: 4 })).toEqual(
      await values({ imputation: 'downshift', seed: 4 }),
    );
    expect(await values({ imputation: 'downshift', seed: 4 })).not.toEqual(
      await values({ imputation: 'downshift', seed: 5 }),
    );
  });

  test('quantitation filtering, at each level', async () => {
    const rows = ['m1', 'm2', 'm3'].flatMap((run) => [
      pair('Keratin', 'AAK', run, 10, 0),
      pair('Mixed', 'CCK', run, 10, 0),
      pair('Mixed', 'DDK', run, 10, 20),
    ]);
    const run = (settings) =>
      analyse(evidence([...SILAC_NOISE, ...rows]), SILAC, { ...RAW, filterLabel: 'L', ...settings });
    const [off, byProtein, byPeptide] = [
      await run({}),
      await run({ filterOn: true }),
      await run({ filterOn: true, filterLevel: 'peptide' }),
    ];
    expect([off, byProtein, byPeptide].map(({ of }) => of('Keratin').status)).toEqual([
      'only in L',
      'filtered: identified only by L',
      'filtered: identified only by L',
    ]);
    expect([off, byProtein, byPeptide].map(({ of }) => of('Mixed').peptides)).toEqual([2, 2, 1]);
  });

  test('flipping a comparison turns signs and statuses round', async () => {
    const [comparison] = (await analyse(CONTENT, FREE, { normalisation: 'none' })).results.comparisons;
    const thresholds = { p: 0.05, log2fc: 0 };
    expect(tally(comparison, thresholds)).toMatchObject({
      up: 1,
      down: 0,
      onlyInNumerator: 1,
      onlyInDenominator: 0,
    });
    expect(tally(flipped(comparison), thresholds)).toMatchObject({
      up: 0,
      down: 1,
      onlyInNumerator: 0,
      onlyInDenominator: 1,
    });
  });

  test("users' text stays text in the results table", async () => {
    const { results } = await analyse(
      evidence(NOISE.map((entry) => ({ ...entry, 'Gene names': '=cmd|x', 'Protein names': '5" @home' }))),
      FREE.map((cell) => ({ ...cell, condition: `+${cell.condition}` })),
      RAW,
    );
    expect(parseTsv([...resultsTable(results)].join(''))[0]).toMatchObject({
      gene: "'=cmd|x",
      description: '5" @home',
      numerator: "'+B",
    });
  });
});

describe('on simulated data', () => {
  const cells = labelFreeDesign(['A', 'B'], 4);
  const { text, changed } = simulatedEvidence(
    { type: 'LF', assignments: cells },
    { proteins: 1500, upShare: 1, changedShare: 0.3 },
  );
  const falseShare = async (normalisation) => {
    const { results } = await analyse(text, cells, { normalisation });
    const called = results.rows.id.filter((_, at) => results.comparisons[0].adjP[at] < 0.05);
    expect(called.length).toBeGreaterThan(changed.size / 2);
    return called.filter((id) => !changed.has(id)).length / called.length;
  };

  test('the default holds where changes in one direction mislead the other normalisations', async () => {
    expect(await falseShare('mode')).toBeLessThan(0.07);
    expect(await falseShare('median')).toBeGreaterThan(0.07);
    expect(await falseShare('quantile')).toBeGreaterThan(0.3);
  });

  test('a pipeline that has seen other designs gives the bytes that a new one gives', async () => {
    const labels = fromOne(6).map(String);
    const all = isobaricDesign(labels, [...'AABBCC'], 3, { fractions: 2 });
    const { text } = simulatedEvidence({ type: 'IL', labels, assignments: all }, { proteins: 150 });
    const table = async ({ pipeline }, [cells, changes]) => {
      const settings = { ...DEFAULT_SETTINGS, ...changes };
      const { results } = await pipeline.analyse({ experimentType: 'IL', design: designOf(cells), settings });
      return [...resultsTable(results)].join('');
    };
    const filter = { filterOn: true, filterLevel: 'peptide' };
    const steps = [
      [all],
      [all.slice(6)],
      [all.slice(12)],
      [all.toReversed()],
      [all, { summarisation: 'sum' }],
      [all, { excluded: ['B'] }],
      [all, { ...filter, filterLabel: 'A' }],
      [all, { ...filter, filterLabel: 'C' }],
      [all],
    ];
    const used = await read(text);
    for (const step of steps) expect(await table(used, step)).toBe(await table(await read(text), step));
  });
});
