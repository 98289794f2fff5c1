// Ordinary designs, from a simulated file and the sheet that a user would bring, against what was planted.

import { describe, expect, test } from 'vitest';
import { mergeConditions, setMergedReplicates } from '../../../src/core/design/edits/conditions.ts';
import { samplesTable } from '../../../src/core/output/tables.ts';
import { fromOne, labelFreeDesign, mixedDesign } from '../../../tools/simulator/designs.ts';
import { parseTsv } from '../../support/real-data.ts';
import {
  OWN_COLUMNS,
  calledAmong,
  fromFiles,
  plantedEvidence,
  proteinNumber,
  shareBelow,
  sheetWith,
} from '../../support/studies.ts';
import { problemFrom } from '../../support/tables.ts';

const isPool = ({ role }) => role === 'reference';
const mixtureOf = ({ rawFile }) => /mix\d+/.exec(rawFile)[0];
const WITH_ROLE = { ...OWN_COLUMNS, role: 'role' };
const MSSTATS = {
  Run: 'rawFile',
  Fraction: 'fraction',
  TechRepMixture: 'techrep',
  Mixture: mixtureOf,
  Channel: ({ label }) => `channel.${label}`,
  Condition: (cell) => (isPool(cell) ? 'Norm' : cell.condition),
  BioReplicate: (cell) => (isPool(cell) ? 'Norm' : (cell.subject ?? cell.condition + cell.biorep)),
};
const SDRF = {
  'source name': (cell) => (isPool(cell) ? 'pool' : cell.condition + cell.biorep),
  'characteristics[biological replicate]': (cell) =>
    isPool(cell) ? 'pooled' : (cell.subject ?? cell.biorep),
  'comment[label]': ({ label }) => (label ? `TMT${125 + Number(label)}` : 'label free sample'),
  'comment[technical replicate]': 'techrep',
  'comment[fraction identifier]': 'fraction',
  'comment[data file]': ({ rawFile }) => `${rawFile}.raw`,
  'factor value[disease]': (cell) => (isPool(cell) ? 'pooled' : cell.condition),
};
const SHEETS = Object.entries({ 'our sheet': WITH_ROLE, MSstatsTMT: MSSTATS, SDRF });

function tmt(mixtures, options, repeats) {
  const labels = fromOne(mixtures[0].split(' ').length).map(String);
  const cells = mixedDesign(labels, mixtures, repeats);
  return { cells, data: plantedEvidence(cells, { labels, ...options }) };
}

function expectCalibrated(rows) {
  expect(shareBelow(rows)).toBeGreaterThan(0.03);
  expect(shareBelow(rows)).toBeLessThan(0.07);
}

const BRIDGED = ['R A A A A A', 'R A A A A A', 'R B B B B B', 'R B B B B B'];

describe('a reference channel', () => {
  const bridged = tmt(BRIDGED, { proteins: 1200, changed: 100 });

  test.each(SHEETS)('links conditions that never share a mixture, in %s', async (_, columns) => {
    const { rows, results } = await fromFiles(bridged.data, sheetWith(bridged.cells, columns));
    expect(results.conditions).toEqual(['A', 'B']);
    expect(calledAmong(rows).filter((row) => proteinNumber(row) < 100)).toHaveLength(100);
    expectCalibrated(rows.filter((row) => proteinNumber(row) >= 100));
    const listed = parseTsv([...samplesTable(results)].join(''));
    expect(listed.filter(isPool).map(({ mixture }) => mixture)).toEqual(['1', '2', '3', '4']);
  });

  test.each([
    [0.05, BRIDGED],
    [0.6, BRIDGED],
    [0.3, ['R A A A A R', 'R A A A A -', 'R B B B B R', 'R B B B B -']],
    [0.3, ['R A A A A A', 'R B B B B B']],
    [0.3, ['R A A B B', 'R A A B B', 'R C C C C', 'R C C C C']],
  ])('with a technical error of %f gives honest p-values in %j', async (technical, mixtures) => {
    const { cells, data } = tmt(mixtures, { proteins: 1500, technical });
    const { rows } = await fromFiles(data, sheetWith(cells, WITH_ROLE));
    const last = cells.findLast((cell) => !isPool(cell)).condition;
    expectCalibrated(rows.filter(({ numerator }) => numerator === last));
  });

  test('is used where one mixed plex would otherwise stand for all the others', async () => {
    const { cells, data } = tmt([...BRIDGED, 'R A A B B -'], { changed: 40, biological: 0.4 });
    const { rows } = await fromFiles(data, sheetWith(cells, WITH_ROLE));
    expect(calledAmong(rows).filter((row) => proteinNumber(row) < 40).length).toBeGreaterThan(35);
  });

  test.each([
    [
      'a factor value of a condition',
      { 'factor value[disease]': (cell) => (isPool(cell) ? 'A' : cell.condition) },
    ],
    [
      'a source name in each mixture',
      {
        'source name': (cell) => (isPool(cell) ? mixtureOf(cell) : cell.condition + cell.biorep),
        'factor value[disease]': (cell) => (isPool(cell) ? 'normal' : cell.condition),
      },
    ],
    [
      'nothing but its source name',
      {
        'characteristics[biological replicate]': 'biorep',
        'factor value[disease]': (cell) => (isPool(cell) ? 'not applicable' : cell.condition),
      },
    ],
  ])('is found in an SDRF file that gives it %s', async (_, changes) => {
    const { cells, data } = tmt(BRIDGED, { proteins: 60 });
    expect((await fromFiles(data, sheetWith(cells, { ...SDRF, ...changes }))).table).toBe(
      (await fromFiles(data, sheetWith(cells, SDRF))).table,
    );
  });

  test('has the variance that was planted', async () => {
    const { cells, data } = tmt(BRIDGED, { proteins: 1200, biological: 0.2, technical: 0.3 });
    const { results } = await fromFiles(data, sheetWith(cells, WITH_ROLE), { summarisation: 'maxlfq' });
    // Of three peptides' errors, between the variance of their mean and that of their median remains.
    const [least, most] = [1 / 3, 0.45].map((share) => (0.09 * share) / (0.09 * share + 0.04));
    expect(results.bridge.varianceRatio).toBeGreaterThan(least * 0.85);
    expect(results.bridge.varianceRatio).toBeLessThan(most * 1.15);
  });

  test.each(SHEETS)('changes nothing where conditions share their mixtures, in %s', async (_, columns) => {
    const { cells, data } = tmt(['R A:1 B:2 A:2 B:1 R', 'R A:3 B:4 A:4 B:3 R'], { changed: 40 });
    const run = (own) =>
      fromFiles(data, sheetWith(own, { ...columns, ...(columns === WITH_ROLE && { biorep: 'subject' }) }), {
        paired: true,
      });
    const [given, without] = [await run(cells), await run(cells.filter((cell) => !isPool(cell)))];
    expect(given.table).toBe(without.table);
    expect(calledAmong(given.rows).filter((row) => proteinNumber(row) < 40).length).toBeGreaterThan(35);
  });

  test('is inferred, with a warning, from one sample in several mixtures, and survives an exclusion', async () => {
    const { cells, data } = tmt(['R A A A', 'R B B B', 'R C C C'], { changed: 20 });
    const numbered = cells.map((cell) =>
      isPool(cell) ? { ...cell, techrep: mixtureOf(cell).slice(3) } : cell,
    );
    const excluded = await fromFiles(data, sheetWith(numbered, OWN_COLUMNS), { excluded: ['C'] });
    const deleted = await fromFiles(data, sheetWith(numbered.slice(0, 8), OWN_COLUMNS));
    expect(excluded.warnings).toMatch(/“Pool” is one sample.*taken for a reference/);
    expect(excluded.table).toBe(deleted.table);
    expect(calledAmong(excluded.rows).filter((row) => proteinNumber(row) >= 20).length).toBeLessThan(4);
  });

  test('that is entered as a replicated condition stays one, with a warning', async () => {
    const { cells, data } = tmt(['R A A B B', 'R A A B B']);
    const numbered = cells.map((cell) =>
      isPool(cell) ? { ...cell, biorep: mixtureOf(cell).slice(3) } : cell,
    );
    const { results, warnings } = await fromFiles(data, sheetWith(numbered, OWN_COLUMNS));
    expect(results.conditions).toEqual(['Pool', 'A', 'B']);
    expect(warnings).toMatch(/“Pool” is in every mixture and is named like a reference/);
  });

  test('of another pool links nothing', async () => {
    const apart = bridged.cells.map((cell) =>
      isPool(cell) && mixtureOf(cell) > 'mix2' ? { ...cell, condition: 'Other' } : cell,
    );
    expect((await problemFrom(fromFiles(bridged.data, sheetWith(apart, WITH_ROLE)))).remedy).toMatch(
      /same name/,
    );
  });
});

describe('subjects', () => {
  const cells = labelFreeDesign(['A', 'B', 'B2'], 4).map((cell) => ({ ...cell, subject: `p${cell.biorep}` }));
  const data = plantedEvidence(cells, { changed: 40, subjects: 1, biological: 0.1 });
  const trueCalls = ({ rows }) =>
    calledAmong(rows).filter((row) => proteinNumber(row) < 40 && row.numerator === 'B');
  const backwards = cells.map((cell) =>
    cell.condition === 'B' ? { ...cell, biorep: 5 - cell.biorep } : cell,
  );

  test('in a column switch pairing on, whatever the replicate numbers', async () => {
    expect(
      trueCalls(await fromFiles(data, sheetWith(backwards, { ...OWN_COLUMNS, subject: 'subject' }))),
    ).toHaveLength(40);
  });

  test.each([
    ['named replicates', { ...OWN_COLUMNS, biorep: 'subject' }],
    ['MSstats', { Run: 'rawFile', Condition: 'condition', BioReplicate: 'subject' }],
    [
      'SDRF',
      {
        ...SDRF,
        'characteristics[biological replicate]': 'biorep',
        'characteristics[individual]': 'subject',
      },
    ],
  ])('that recur in %s propose pairing', async (_, columns) => {
    const sheet = sheetWith(backwards, columns);
    const unpaired = await fromFiles(data, sheet);
    expect(unpaired.warnings).toMatch(/4 subjects .* occur in several conditions/);
    expect(trueCalls(unpaired).length).toBeLessThan(10);
    expect(trueCalls(await fromFiles(data, sheet, { paired: true }))).toHaveLength(40);
  });

  test('with names that never recur are not paired by their order', async () => {
    const sheet = sheetWith(cells, { ...OWN_COLUMNS, biorep: (_, at) => `mouse ${at}` });
    expect((await problemFrom(fromFiles(data, sheet, { paired: true }))).message).toMatch(/marked as paired/);
  });

  test('stay who they are when conditions are merged as biological replicates', async () => {
    const edit = (plan, dataset) => {
      const merged = mergeConditions(plan, dataset, ['B', 'B2'], 'B');
      return { ...merged, layout: setMergedReplicates(merged.layout, 'B', 'biological') };
    };
    const merged = await fromFiles(data, sheetWith(cells, OWN_COLUMNS), { paired: true, edit });
    expect(merged.results.samples.map(({ subject }) => subject).join('')).toBe('123411223344');
    expect(trueCalls(merged)).toHaveLength(40);
  });

  test('left blank are paired with nobody, with a warning', async () => {
    const subject = (cell) => (cell.biorep === 4 ? '' : cell.subject);
    const { results, warnings } = await fromFiles(data, sheetWith(cells, { ...OWN_COLUMNS, subject }));
    expect(new Set(results.samples.map((sample) => sample.subject)).size).toBe(6);
    expect(warnings).toMatch(
      /“simulated_A_rep4”, “simulated_B_rep4” and “simulated_B2_rep4” share a subject with no other/,
    );
  });

  test('and further columns reach samples.tsv', async () => {
    const sheet = sheetWith(cells, { ...OWN_COLUMNS, subject: 'subject', age: ({ biorep }) => 30 + biorep });
    expect(parseTsv([...samplesTable((await fromFiles(data, sheet)).results)].join(''))[1]).toEqual({
      ...{ sample: 'A_2', condition: 'A', biorep: '2', mixture: '1' },
      ...{ subject: 'p2', role: 'sample', age: '32' },
      ...{ name: 'simulated_A_rep2', raw_files: 'simulated_A_rep2' },
    });
  });
});

describe('the number of biological samples', () => {
  const cells = labelFreeDesign(['A', 'B'], 3, { techreps: 3 });
  const data = plantedEvidence(cells, { proteins: 60 });
  const byRow = { ...SDRF, 'source name': (_, at) => `Sample ${at + 1}` };
  const run = (columns, change = {}) =>
    fromFiles(data, sheetWith(cells.with(17, { ...cells[17], ...change }), columns));

  test('follows the replicate numbers of an SDRF file that names each row anew', async () => {
    expect(await run(byRow)).toMatchObject({ warnings: '', results: { samples: { length: 6 } } });
  });

  test.each([
    [{ techrep: 2 }, /Line 18 .* and line 19/],
    [{ biorep: 2 }, /Line 16 .* and line 19/],
    [{ biorep: 'not available' }, /replicate is missing/],
  ])('is not changed by the slip %j, which is named', async (change, message) =>
    expect(await problemFrom(run(byRow, change))).toMatchObject({
      line: 19,
      message: expect.stringMatching(message),
    }),
  );

  test('is doubted where one run has a number of its own', async () => {
    expect((await run(byRow, { biorep: 7 })).warnings).toMatch(/“B_7” .* has no technical replicate 1/);
  });

  test('is doubted where the replicate numbers were dragged down the column', async () => {
    expect((await run({ ...OWN_COLUMNS, biorep: (_, at) => at + 1 })).warnings).toMatch(
      /no technical replicate 1. There are 18 biological samples/,
    );
  });

  test('is kept where every sample is a pool', async () => {
    const condition = (cell) => (cell.condition === 'A' ? 'mixed culture' : 'sterile');
    const { results } = await run({
      ...SDRF,
      'characteristics[biological replicate]': () => 'pooled',
      'factor value[disease]': condition,
    });
    expect(results.samples).toHaveLength(6);
  });

  test('follows the source names, with a warning, where every replicate is 1', async () => {
    const ones = { 'characteristics[biological replicate]': () => 1 };
    expect((await run({ ...SDRF, ...ones })).warnings).toMatch(/each source name counts .* 6 samples in all/);
    expect((await problemFrom(run({ ...byRow, ...ones }))).message).toMatch(
      /Neither the biological replicate numbers nor/,
    );
  });

  test.each(['not applicable', 'Not Available'])(
    'leaves out what is %s, and reads ontology terms',
    async (word) => {
      const factor = (cell, at) => (at === 17 ? word : `NT=${cell.condition};AC=EFO:${cell.condition}`);
      const { design } = await run({
        ...SDRF,
        'factor value[disease]': factor,
        'factor value[organ]': () => 'liver',
      });
      expect(design).toMatchObject({ conditions: ['A', 'B'], assignments: { length: 17 } });
    },
  );

  const injected = tmt(['R A A B B', 'R A A B B'], { proteins: 60 }, { techreps: 2, fractions: 2 });

  test('is that of the channels of the stated mixtures, though each injection renames them', async () => {
    const BioReplicate = (cell) => `${mixtureOf(cell)} ${cell.techrep} ${cell.label}`;
    const renamed = await fromFiles(injected.data, sheetWith(injected.cells, { ...MSSTATS, BioReplicate }));
    expect(renamed.warnings).toMatch(/8 biological samples, not 16/);
    expect(renamed.table).toBe((await fromFiles(injected.data, sheetWith(injected.cells, MSSTATS))).table);
  });

  test('is stated where the numbers start again in each mixture', async () => {
    const { cells: own, data: plexes } = tmt(['A A B B', 'A A B B'], { proteins: 60 });
    const columns = {
      ...OWN_COLUMNS,
      techrep: () => '',
      biorep: ({ biorep }) => 2 - (biorep % 2),
      mixture: mixtureOf,
    };
    expect((await fromFiles(plexes, sheetWith(own, columns))).warnings).toMatch(
      /one sample: 4 biological samples in all/,
    );
  });

  test('is doubted where an empty channel is entered as a sample', async () => {
    const { cells: own, data: plex } = tmt(['A A B B -'], { proteins: 60 });
    const sheet = sheetWith([...own, { ...own[3], label: '5', biorep: 3 }], OWN_COLUMNS);
    expect((await fromFiles(plex, sheet)).warnings).toMatch(/“B_3” \(channel 5\) has little signal/);
  });

  test('is not changed by a slip in one fraction of a mixture', async () => {
    const slipped = injected.cells.with(6, { ...injected.cells[6], biorep: 9 });
    expect((await problemFrom(fromFiles(injected.data, sheetWith(slipped, MSSTATS)))).message).toMatch(
      /on line 3 and .* on line 8/,
    );
  });

  test('does not depend on the order of named fractions, nor on empty channels', async () => {
    const columns = { ...MSSTATS, Fraction: ({ rawFile }) => `cut ${rawFile}` };
    const empty = injected.cells.map((cell) =>
      isPool(cell) ? { ...cell, role: '', condition: 'Empty', subject: 'Empty' } : cell,
    );
    const { table } = await fromFiles(
      injected.data,
      sheetWith([empty[6], ...empty.toSpliced(6, 1)], columns),
    );
    expect(table).toBe((await fromFiles(injected.data, sheetWith(injected.cells, MSSTATS))).table);
  });
});

describe("other tools' sheets", () => {
  const cells = labelFreeDesign(['A', 'B'], 2, { fractions: 2 });
  const sample = ({ condition, biorep }) => `${condition}-${biorep}`;
  const data = plantedEvidence(cells, { proteins: 60 })
    .replace('Raw file', 'Experiment\tRaw file')
    .replace(/simulated_(.)_rep(\d)/g, '$1-$2\t$&');
  const samples = cells.filter(({ fraction }) => fraction === 1);

  test.each([
    [
      'DEP',
      samples,
      {
        label: (cell) => `LFQ.intensity.${sample(cell).replace('-', '.')}`,
        condition: 'condition',
        replicate: 'biorep',
      },
    ],
    [
      'FragPipe',
      cells,
      {
        file: ({ rawFile }) => `D:\\data\\${rawFile}.raw`,
        sample,
        sample_name: sample,
        condition: 'condition',
        replicate: 'biorep',
      },
    ],
  ])('of %s give the same as ours', async (_, rows, columns) => {
    expect((await fromFiles(data, sheetWith(rows, columns))).table).toBe(
      (await fromFiles(data, sheetWith(cells, OWN_COLUMNS))).table,
    );
  });
});

describe('absence', () => {
  const statusesOf = ({ rows }) =>
    [0, 1, 2].map((protein) => rows.find((row) => proteinNumber(row) === protein).status);

  test('counts only in a mixture where the protein was seen', async () => {
    const isAbsent = (protein, cell) => [mixtureOf(cell) > 'mix2', cell.condition === 'B'][protein];
    const { cells, data } = tmt(BRIDGED, { proteins: 60, isAbsent });
    const sheet = sheetWith(cells, WITH_ROLE);
    expect(statusesOf(await fromFiles(data, sheet))).toEqual([
      'not measured side by side',
      'only in A',
      'tested',
    ]);
    expect(statusesOf(await fromFiles(data, sheet, { imputation: 'minimum' }))).toEqual([
      'not measured side by side',
      'tested',
      'tested',
    ]);
  });

  test.each(['minimum', 'downshift'])(
    'is not assumed of what was measured, by %s imputation',
    async (imputation) => {
      const cells = labelFreeDesign(['A', 'B'], 3);
      const apart = cells.map(
        ({ rawFile, condition }) =>
          `${condition}K\t_${condition}K_\t2\tP999\t999\t${rawFile}\t${condition === 'A' ? 1e6 : 4e6}\n`,
      );
      const { rows } = await fromFiles(
        plantedEvidence(cells, { proteins: 60 }) + apart.join(''),
        sheetWith(cells, OWN_COLUMNS),
        { imputation },
      );
      expect(rows.find(({ protein }) => protein === 'P999')).toMatchObject({
        status: 'too few replicates',
        log2fc: '',
      });
    },
  );

  test('in two conditions leaves the comparison of two others as it is without imputation', async () => {
    const cells = labelFreeDesign([...'ABCD'], 3);
    const data = plantedEvidence(cells, {
      isAbsent: (protein, { condition }) => protein < 150 && condition > 'B',
    });
    const run = async (imputation) =>
      (
        await fromFiles(data, sheetWith(cells, OWN_COLUMNS), { imputation, testsDetection: false })
      ).rows.filter(({ numerator }) => numerator === 'B');
    expect(await run('minimum')).toEqual(await run('none'));
  });
});
