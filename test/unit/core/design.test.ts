import { describe, expect, test } from 'vitest';
import { checkLayout, checkSettings } from '../../../src/core/design/checks.ts';
import {
  addSwap,
  describeSwap,
  mergeConditions,
  rawFilesAt,
  removeSwaps,
  restoreConditions,
  setMergedReplicates,
} from '../../../src/core/design/edits/conditions.ts';
import { copyMixtureLayout, rowsForMode, switchMode } from '../../../src/core/design/edits/modes.ts';
import { assignRows, fillDown, setUsed, writeCells } from '../../../src/core/design/edits/rows.ts';
import { layoutFromAssignments } from '../../../src/core/design/from-assignments.ts';
import { blankLayout, rowFields } from '../../../src/core/design/layout.ts';
import { conditionsOf, resolveDesign } from '../../../src/core/design/resolve.ts';
import { DEFAULT_SETTINGS } from '../../../src/core/model/settings.ts';
import { assignments, designOf, experiment, problemFrom } from '../../support/tables.ts';

const FREE = experiment('LF', [...'abcd']);
const TRIPLE = experiment('L', [...'abcd'], ['L', 'M', 'H']);
const places = (rows) =>
  rows.map(({ biorep, techrep, fraction }) =>
    [biorep, techrep, fraction].map((value) => value ?? '-').join(''),
  );
const assign = (data, ...steps) =>
  steps.reduce(
    (rows, [names, placement]) => assignRows(rows, rowFields(data), [...names], placement),
    blankLayout(data).rows,
  );
const holds = (layout, rawFile, data = TRIPLE) =>
  resolveDesign(layout, data)
    .assignments.filter((cell) => cell.rawFile === rawFile)
    .map(({ label, condition, biorep, techrep }) => `${label}=${condition} b${biorep}t${techrep}`);

describe('the raw-file table', () => {
  test('a blank technical replicate gives successive ones, going on from the highest', () => {
    expect(
      places(assign(TRIPLE, ['abc', { biorep: 1 }], ['b', { biorep: 2 }], ['d', { biorep: 1 }])),
    ).toEqual(['111', '211', '131', '141']);
  });

  test('both replicates give successive fractions, after those already there', () => {
    expect(
      places(assign(TRIPLE, ['cd', { biorep: 1, techrep: 1 }], ['ba', { biorep: 1, techrep: 1 }])),
    ).toEqual(['114', '113', '111', '112']);
  });

  test('fractions close up when a raw file leaves', () => {
    const rows = assign(TRIPLE, ['abcd', { biorep: 1, techrep: 1 }], ['a', { biorep: 2, techrep: 1 }]);
    expect(places(setUsed(rows, rowFields(TRIPLE), ['c'], false))).toEqual(['211', '111', '11-', '112']);
  });

  test('label-free fractions are numbered within each condition', () => {
    expect(
      places(
        assign(
          FREE,
          ['abcd', { biorep: 1, techrep: 1 }],
          ['ab', { condition: 'WT' }],
          ['cd', { condition: 'KO' }],
        ),
      ),
    ).toEqual(['111', '112', '111', '112']);
  });

  test('successive biological replicates count within each condition', () => {
    expect(
      places(
        assign(
          FREE,
          ['ac', { condition: 'WT' }],
          ['bd', { condition: 'KO' }],
          ['abcd', { biorep: 'successive' }],
        ),
      ),
    ).toEqual(['111', '111', '211', '211']);
  });

  test('a typed fraction takes its place among the others', () => {
    const rows = assign(TRIPLE, ['abcd', { biorep: 1, techrep: 1 }]);
    expect(places(writeCells(rows, rowFields(TRIPLE), ['a'], ['fraction'], [['3']]))).toEqual([
      '113',
      '111',
      '112',
      '114',
    ]);
  });

  test('a block is written whole or not at all, and a value can be filled down', async () => {
    const { rows } = blankLayout(FREE);
    const paste = (block) => writeCells(rows, rowFields(FREE), ['b', 'c'], rowFields(FREE), block);
    const pasted = paste([
      [' WT ', '1'],
      ['KO', '2', '3'],
    ]);
    expect(places(pasted)).toEqual(['---', '111', '231', '---']);
    expect(
      fillDown(pasted, rowFields(FREE), [...'bcd'], 'condition').map(({ condition }) => condition),
    ).toEqual(['', 'WT', 'WT', 'WT']);
    expect((await problemFrom(() => paste([['WT', '1.5']]))).message).toMatch(
      /“1.5” is not a biological replicate/,
    );
    expect((await problemFrom(() => paste([['x'], ['y'], ['z']]))).message).toMatch(/does not fit/);
  });
});

describe('merges and swaps', () => {
  const layout = {
    ...blankLayout(TRIPLE),
    rows: assign(TRIPLE, ['ab', { biorep: 1 }], ['cd', { biorep: 2, techrep: 1 }]),
  };
  const swap = (from, first, second, biorep, techrep = null) => {
    const [a, b] = [first, second].map((name) =>
      conditionsOf(from, TRIPLE).find((condition) => condition.name === name),
    );
    return addSwap(from, a, b, rawFilesAt(from.rows, biorep, techrep));
  };
  const plan = (own, settings) => ({ layout: own, settings: { ...DEFAULT_SETTINGS, ...settings } });

  test('a swap affects the raw files of its replicate only, and can be removed', () => {
    const swapped = swap(layout, 'L', 'H', 1, 2);
    expect(holds(swapped, 'a')).toEqual(['L=L b1t1', 'M=M b1t1', 'H=H b1t1']);
    expect(holds(swapped, 'b')).toEqual(['L=H b1t2', 'M=M b1t2', 'H=L b1t2']);
    expect(describeSwap(swapped.swaps[0], layout.rows, conditionsOf(layout, TRIPLE))).toBe('L - H in b1t2');
    expect(removeSwaps(swapped, swapped.swaps)).toEqual(layout);
  });

  test('a swap is refused twice, the other way round, or with itself', async () => {
    expect((await problemFrom(() => swap(swap(layout, 'L', 'H', 1), 'H', 'L', 1, 2))).message).toMatch(
      /already/,
    );
    expect((await problemFrom(() => swap(layout, 'L', 'L', 1))).message).toMatch(/itself/);
  });

  test('merged labels are technical replicates until the user says otherwise', () => {
    const merged = mergeConditions(plan(layout), TRIPLE, ['L', 'H'], 'Tumour').layout;
    expect(holds(merged, 'c')).toEqual(['L=Tumour b2t1', 'M=M b2t1', 'H=Tumour b2t2']);
    expect(holds(setMergedReplicates(merged, 'Tumour', 'biological'), 'c')).toEqual([
      'L=Tumour b3t1',
      'M=M b2t1',
      'H=Tumour b4t1',
    ]);
  });

  test('a swap and the filter label follow a merge, and the other merged label is not dragged along', () => {
    const merged = mergeConditions(
      plan(swap(layout, 'M', 'H', 2), { filterLabel: 'L' }),
      TRIPLE,
      ['L', 'M'],
      'X',
    );
    expect(holds(merged.layout, 'c')).toEqual(['L=X b2t1', 'M=H b2t1', 'H=X b2t2']);
    expect(merged.settings.filterLabel).toBe('X');
    expect(holds(restoreConditions(merged, TRIPLE, ['X']).layout, 'c')).toEqual([
      'L=L b2t1',
      'M=H b2t1',
      'H=M b2t1',
    ]);
  });

  test('a swap within one condition goes, and a name in use is refused', async () => {
    expect(mergeConditions(plan(swap(layout, 'M', 'H', 2)), TRIPLE, ['M', 'H'], 'X').layout.swaps).toEqual(
      [],
    );
    expect((await problemFrom(() => mergeConditions(plan(layout), TRIPLE, ['M', 'H'], 'L'))).message).toMatch(
      /already in use/,
    );
  });

  test('going over to a layout per mixture keeps the design', () => {
    const swapped = swap(layout, 'L', 'H', 2);
    expect(resolveDesign(switchMode(swapped, TRIPLE, 'mixtures'), TRIPLE)).toEqual(
      resolveDesign(swapped, TRIPLE),
    );
  });

  test('looking at another mode leaves the channels that were typed', () => {
    const typed = layoutFromAssignments(
      assignments('a,L,A,1', 'a,M,A,2', 'a,H,B,1', 'b,L,B,2', 'b,H,A,3'),
      TRIPLE,
    );
    expect(resolveDesign(switchMode(switchMode(typed, TRIPLE, 'table'), TRIPLE, 'mixtures'), TRIPLE)).toEqual(
      resolveDesign(typed, TRIPLE),
    );
  });

  test("a mixture's layout is copied with new biological replicates", () => {
    const first = layoutFromAssignments(assignments('a,L,A,1', 'a,M,A,2', 'a,H,B,1'), TRIPLE);
    expect(
      holds(
        copyMixtureLayout({ ...first, rows: rowsForMode(layout.rows, 'mixtures') }, 1, TRIPLE.labels),
        'c',
      ),
    ).toEqual(['L=A b3t1', 'M=A b4t1', 'H=B b2t1']);
  });
});

describe('what blocks the next step is said in words', () => {
  const findings = (layout, data = FREE) => checkLayout(layout, data, resolveDesign(layout, data));
  const of = (...lines) => findings(layoutFromAssignments(assignments(...lines), FREE));

  test.each([
    [() => findings(blankLayout(FREE)), /4 raw files have no condition: “a”, “b”, “c” and “d”/],
    [() => findings(blankLayout(TRIPLE), TRIPLE), /have no biological replicate/],
    [() => of(), /No raw file is used/],
    [() => of('a,,WT,1', 'b,,WT,2'), /only one condition/],
    [() => of('a,,WT,1', 'b,,WT,1', 'c,,KO,1', 'd,,KO,2'), /“a” and “b” are entered as the same measurement/],
  ])('%#', (check, message) => expect(check().blockers[0].message).toMatch(message));

  test('technical replicates alone block nothing, with a warning that there is no test', () => {
    const { blockers, warnings } = of('a,,WT,1', 'b,,WT,2', 'c,,KO,1,1', 'd,,KO,1,2');
    expect([blockers, warnings[0].message]).toEqual([
      [],
      expect.stringMatching(/“KO” has only one biological replicate.*no p-values/),
    ]);
  });

  test('conditions that differ only in capitals get a warning', () => {
    expect(of('a,,Mock,1', 'b,,Mock,2', 'c,,MOCK,1', 'd,,MOCK,2').warnings[0].message).toMatch(
      /“Mock” and “MOCK” count as different/,
    );
  });

  test('one unreplicated group among replicated ones is only a warning', () => {
    const data = experiment('LF', [...'abcde']);
    const { blockers, warnings } = findings(
      layoutFromAssignments(assignments('a,,A,1', 'b,,A,2', 'c,,B,1', 'd,,B,2', 'e,,Pool,1'), data),
      data,
    );
    expect(blockers).toEqual([]);
    expect(warnings[0].message).toMatch(/“Pool” has only one/);
  });

  test.each([
    [{ id: ' ' }, /no id/],
    [{ excluded: ['A'] }, /Fewer than two/],
    [{ minBioreps: 3 }, /no two selected conditions have that many/],
    [{ filterOn: true, filterLabel: 'Z' }, /“Z”, is not among/],
  ])('settings %j', (settings, message) => {
    const design = designOf(assignments('a,,A,1', 'b,,A,2', 'c,,B,1', 'd,,B,2'));
    expect(checkSettings(DEFAULT_SETTINGS, design)).toEqual([]);
    expect(checkSettings({ ...DEFAULT_SETTINGS, ...settings }, design)[0].message).toMatch(message);
  });
});
