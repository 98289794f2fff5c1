// From file and sheet to results, over random designs: what must not matter does not, and the answer is the planted one.

import { expect, test } from 'vitest';
import { range, unique } from '../../src/common/collections.ts';
import { addSwap, mergeConditions, setMergedReplicates } from '../../src/core/design/edits/conditions.ts';
import { switchMode } from '../../src/core/design/edits/modes.ts';
import { conditionsOf } from '../../src/core/design/resolve.ts';
import { writeSheet } from '../../src/core/input/sheets/sheet.ts';
import { readParameters, writeParameters } from '../../src/core/proteosign/parameters/parameters.ts';
import { Random } from '../../src/core/stats/random.ts';
import {
  OWN_COLUMNS,
  fromFiles,
  plantedEvidence,
  plantedLevel,
  proteinNumber,
  sheetWith,
} from './studies.ts';
import { source } from './tables.ts';

const PROTEINS = 60;
const CHANGED = 10;

const shuffled = (items, random) =>
  items
    .map((item) => ({ item, key: random.uniform() }))
    .sort((a, b) => a.key - b.key)
    .map(({ item }) => item);

/** What goes into each tube: a sample, or the samples and references of a mixture. */
function randomTubes(kind, samples, random) {
  const pool = (count) => range(count).map(() => ({ condition: 'Pool', biorep: 1, role: 'reference' }));
  const groups = (keyOf) =>
    unique(samples.map(keyOf)).map((key) => samples.filter((sample) => keyOf(sample) === key));
  if (kind === 'label-free') return samples.map((sample) => [sample]);
  if (kind === 'SILAC') return groups(({ biorep }) => biorep);
  if (kind === 'super-SILAC') return samples.map((sample) => [sample, ...pool(1)]);
  const references = random.integer(2) + (kind === 'bridged' ? 1 : 0);
  const half = ({ biorep }) => (biorep > 2 ? 1 : 0);
  return groups((sample) => (kind === 'bridged' ? sample.condition + half(sample) : half(sample))).map(
    (own) => [...own, ...pool(references)],
  );
}

function randomStudy(seed) {
  const random = new Random(seed);
  const pick = (...items) => items[random.integer(items.length)];
  const kind = ['label-free', 'SILAC', 'super-SILAC', 'TMT', 'bridged'][seed % 5];
  const conditions = [...'ABCD'].slice(0, kind === 'SILAC' ? 3 : pick(3, 4));
  const [paired, techreps, fractions] = [pick(true, false), pick(1, 2), pick(1, 2)];
  const samples = conditions.flatMap((condition) =>
    [1, 2, 3, 4].map((biorep) => ({ condition, biorep, subject: paired ? `s${biorep}` : undefined })),
  );
  const tubes = randomTubes(kind, samples, random);
  const width = Math.max(...tubes.map((tube) => tube.length));
  const labels =
    { 'label-free': [], SILAC: ['L', 'M', 'H'], 'super-SILAC': ['L', 'H'] }[kind] ?? range(width).map(String);
  const cells = tubes.flatMap((tube, at) => {
    let order = shuffled(labels, random);
    return range(techreps).flatMap((techrep) => {
      if (kind === 'SILAC') order = shuffled(labels, random);
      return range(fractions).flatMap((fraction) =>
        tube.map((sample, place) => ({
          ...sample,
          rawFile: `t${at}i${techrep}f${fraction}`,
          label: order[place] ?? '',
          techrep: techrep + 1,
          fraction: fraction + 1,
          mixture: labels.length > 0 ? `m${at}` : undefined,
        })),
      );
    });
  });
  const columns = {
    ...OWN_COLUMNS,
    role: 'role',
    ...(paired ? { subject: 'subject' } : {}),
    ...(labels.length > 0 && pick(true, false) ? { mixture: 'mixture' } : {}),
  };
  const settings = {
    imputation: pick('none', 'none', 'minimum', 'downshift'),
    summarisation: pick('median-polish', 'median-polish', 'maxlfq', 'sum'),
    normalisation: pick('mode', 'mode', 'quantile'),
  };
  const options = { labels, seed, proteins: PROTEINS, changed: CHANGED };
  const data = plantedEvidence(cells, { ...options, gaps: 0.3 });
  return { kind, random, cells, labels, columns, settings, options, data, sheet: sheetWith(cells, columns) };
}

/** Each protein's result in each comparison, whichever way round that is and whatever the conditions are called. */
function numbersOf({ rows }, original = (name) => name) {
  return new Map(
    rows.map((row) => {
      const [top, bottom] = [original(row.numerator), original(row.denominator)];
      const status = row.status.replace(/(?<=^only in ).*/, original);
      const sign = top > bottom ? 1 : -1;
      return [
        `${row.protein} ${[top, bottom].sort()}`,
        { status, values: [sign * row.log2fc, Math.log(row.p || 1), Math.log(row.adj_p || 1)] },
      ];
    }),
  );
}

function expectSame(got, wanted) {
  expect([...wanted.values()].filter(({ status }) => status === 'tested').length).toBeGreaterThan(
    PROTEINS / 4,
  );
  const differs = ([key, { status, values }]) =>
    got.get(key)?.status !== status ||
    values.some((value, at) => !(Math.abs(value - got.get(key).values[at]) < 1e-6));
  expect(got.size).toBe(wanted.size);
  expect(
    [...wanted]
      .filter(differs)
      .slice(0, 2)
      .map(([key, value]) => JSON.stringify([key, value, got.get(key)])),
  ).toEqual([]);
}

/** Five seeds in a row give one design of each kind. */
export function testRandomDesign(seed) {
  const { kind, random, cells, labels, columns, settings, options, data, sheet } = randomStudy(seed);
  let first;
  const base = () => (first ??= fromFiles(data, sheet, settings));
  const expectUnchanged = async (run, original) =>
    expectSame(numbersOf(await run, original), numbersOf(await base()));

  test('gives the planted fold changes, free of the effects of subjects and mixtures', async () => {
    const exact = plantedEvidence(cells, { ...options, biological: 0.004, technical: 0.004 });
    const { rows } = await fromFiles(exact, sheet, { normalisation: 'none' });
    const planted = (row, side) => plantedLevel(proteinNumber(row), row[side], CHANGED);
    const isRight = (row) =>
      row.status === 'tested' &&
      Math.abs(row.log2fc - planted(row, 'numerator') + planted(row, 'denominator')) < 0.03 &&
      row.ci_high - row.ci_low < 0.06;
    expect(rows.length).toBeGreaterThanOrEqual(3 * PROTEINS);
    expect(rows.filter((row) => !isRight(row))).toEqual([]);
  });

  test("is the same with the sheet's rows shuffled", () =>
    expectUnchanged(fromFiles(data, sheetWith(shuffled(cells, random), columns), settings)));

  test('is the same with everything renamed and renumbered', () => {
    const names = new Map();
    const rename = (kindOfName, old) => {
      const key = `${kindOfName} ${old}`;
      if (old !== undefined && !names.has(key)) names.set(key, 1 + random.integer(900) * 1000 + names.size);
      return names.get(key);
    };
    const renamed = cells.map((cell) => ({
      ...cell,
      rawFile: `run${rename('raw file', cell.rawFile)}`,
      condition: `c${rename('condition', cell.condition)}`,
      biorep: rename(cell.condition, cell.biorep),
      techrep: rename('techrep', cell.techrep),
      fraction: rename('fraction', cell.fraction),
      subject: rename('subject', cell.subject),
      mixture: rename('mixture', cell.mixture),
    }));
    const renamedData = data.replace(/t\d+i\df\d/g, (name) => `run${rename('raw file', name)}`);
    const original = (name) => cells[renamed.findIndex(({ condition }) => condition === name)].condition;
    return expectUnchanged(fromFiles(renamedData, sheetWith(renamed, columns), settings), original);
  });

  test('is the same beside an unused channel or raw file', () => {
    const [header, ...lines] = data.trimEnd().split('\n');
    const wider = /^\d/.test(labels[0] ?? '')
      ? [
          `${header}\tReporter intensity ${labels.length}`,
          ...lines.map((line) => `${line}\t${random.integer(1e7)}`),
        ]
      : [
          header,
          ...lines,
          ...lines.filter((line) => line.includes('t0i0f0')).map((line) => line.replace('t0i0f0', 'a blank')),
        ];
    return expectUnchanged(fromFiles(wider.join('\n'), sheet, settings));
  });

  test('is the same with a condition excluded as with it deleted from the sheet', async () => {
    const gone = 'ABC'[random.integer(3)];
    const without = sheetWith(
      cells.filter(({ condition }) => condition !== gone),
      columns,
    );
    expectSame(
      numbersOf(await fromFiles(data, sheet, { ...settings, excluded: [gone] })),
      numbersOf(await fromFiles(data, without, settings)),
    );
  });

  test('is the same with two conditions merged in the page as with one name in the sheet', async () => {
    const edit = (plan, dataset) => {
      const merged = mergeConditions(plan, dataset, ['B', 'C'], 'B');
      return { ...merged, layout: setMergedReplicates(merged.layout, 'B', 'biological') };
    };
    const named = cells.map((cell) =>
      cell.condition === 'C' ? { ...cell, condition: 'B', biorep: cell.biorep + 4 } : cell,
    );
    expectSame(
      numbersOf(await fromFiles(data, sheet, { ...settings, edit })),
      numbersOf(await fromFiles(data, sheetWith(named, columns), settings)),
    );
  });

  test('is the same from the saved sheet, the saved parameters and a layout per mixture', async () => {
    const { design, plan, dataset } = await base();
    await expectUnchanged(fromFiles(data, writeSheet(design), settings));
    const loaded = await readParameters(source(writeParameters(plan, dataset)), () => dataset);
    await expectUnchanged(fromFiles(data, sheet, { edit: () => loaded.plan }));
    const layout = labels.length > 0 ? switchMode(plan.layout, dataset, 'mixtures') : plan.layout;
    await expectUnchanged(fromFiles(data, sheet, { edit: () => ({ ...plan, layout }) }));
  });

  if (kind !== 'SILAC') return;
  test('is the same with a swap left out of the sheet and added in the page', () => {
    const exchanged = { A: 'B', B: 'A', C: 'C' };
    const rawFiles = unique(cells.map(({ rawFile }) => rawFile)).filter((name) => name.startsWith('t3'));
    const wrong = cells.map((cell) =>
      rawFiles.includes(cell.rawFile) ? { ...cell, condition: exchanged[cell.condition] } : cell,
    );
    const edit = (plan, dataset) => {
      const [a, b] = ['A', 'B'].map((name) =>
        conditionsOf(plan.layout, dataset).find((own) => own.name === name),
      );
      // Each raw file's own swaps come after this one.
      const { swaps } = addSwap({ ...plan.layout, swaps: [] }, a, b, rawFiles);
      return { ...plan, layout: { ...plan.layout, swaps: [...swaps, ...plan.layout.swaps] } };
    };
    return expectUnchanged(fromFiles(data, sheetWith(wrong, columns), { ...settings, edit }));
  });
}
