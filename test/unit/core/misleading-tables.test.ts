// Made-up tables whose headings suggest another reading or design than the right one.

import { describe, expect, test } from 'vitest';
import {
  SIX,
  accession,
  linear,
  log2Values,
  matrixRows,
  matrixText,
  opened,
  rounded,
} from '../../support/matrices.ts';
import { problemFrom, tsv } from '../../support/tables.ts';

const RATIOS = ['aM_bH_1', 'aM_bH_2', 'aH_bM_1', 'aH_bM_2'];
const numbered = (...groups) => groups.flatMap((group) => [1, 2, 3].map((number) => `${group}_${number}`));

describe("a program's table with added columns", () => {
  const ratios = log2Values(RATIOS, { centre: 0, spread: 1 });
  const tableOf = (written, added = RATIOS) =>
    tsv([
      ['Protein IDs', ...added, 'Score', ...written],
      ...log2Values(written).map((row, at) => [
        accession(at),
        ...ratios[at].map(rounded),
        50.5 + at,
        ...row.map(linear),
      ]),
    ]);
  const TOTALS = ['Intensity L', 'Intensity M', 'Intensity H'];
  const LFQ = SIX.map((name) => `LFQ intensity ${name}`);

  test("is read by the added ones, with a question, if the program's give no replicates", async () => {
    const { samples, dataset, valueOf } = await opened(tableOf(TOTALS));
    expect(samples).toEqual(RATIOS.toSorted());
    expect(Math.log2(valueOf(RATIOS[0], accession(0)))).toBeCloseTo(ratios[0][0], 2);
    const { answers } = dataset.questions.find(({ flag }) => flag === '--sample-column');
    expect(answers.map(({ choices }) => choices.columns.samples)).toEqual([RATIOS, TOTALS]);
    const answered = await opened(tableOf(TOTALS), { reading: answers[1].choices });
    expect(answered.dataset).toMatchObject({ experimentType: 'L', labels: ['L', 'M', 'H'], questions: [] });
  });

  test("is read by the program's replicates, with a question that either answer settles", async () => {
    const { samples, dataset } = await opened(tableOf(LFQ));
    expect(samples).toEqual(SIX.toSorted());
    const [{ answers }] = dataset.questions;
    for (const [at, expected] of [SIX, RATIOS].entries()) {
      const answered = await opened(tableOf(LFQ), { reading: answers[at].choices });
      expect(answered.samples).toEqual(expected.toSorted());
      expect(answered.dataset.questions.map(({ flag }) => flag)).not.toContain('--sample-column');
    }
  });

  test.each([
    [['log2 WT_1', 'log2 WT_2', 'log2 KO_1', 'log2 KO_2']],
    [['log2FC', 'p value 1', 'p value 2', 'Mean 1']],
  ])('raises no question for %j', async (added) => {
    expect((await opened(tableOf(LFQ, added))).dataset.questions).toEqual([]);
  });
});

describe('a proposal', () => {
  test.each([
    ['wtM_koH', 'wtH_koM'],
    ['WTL_KOH', 'WTH_KOL'],
    ['drug_vs_dmso', 'dmso_vs_drug'],
  ])('is not sure of %s and %s', async (...groups) => {
    const { suggestion } = await opened(matrixText(numbered(...groups)));
    expect(suggestion.isSure).toBe(false);
    expect(suggestion.evidence).toContain('swapped labels or order');
  });

  const under = (...groups) => {
    const names = ['ab', 'cd', 'ef', 'gh', 'ij', 'kl'];
    return opened(tsv([['', ...groups.flatMap((group) => [group, group, group])], ...matrixRows(names)]));
  };

  test.each([
    ['Distribution (Replicate 1)', 'Distribution (Replicate 2)'],
    ['Set A', 'Set B'],
    ['Liver, run 1', 'Liver, run 2'],
    ['Experiment I', 'Experiment II'],
  ])('takes no conditions from the headings %s and %s', async (...groups) => {
    expect((await under(...groups)).suggestion).toBeUndefined();
  });

  test('takes conditions from headings that also differ otherwise', async () => {
    expect((await under('Control set 1', 'Treated set 1')).proposed).toBe(
      'Control set 1 × 3, Treated set 1 × 3',
    );
  });

  test('is not sure if equal replicate numbers are far more alike than the conditions', async () => {
    const { suggestion } = await opened(matrixText(SIX, { sampleOf: (name) => name.at(-1), biological: 1 }));
    expect(suggestion.isSure).toBe(false);
    expect(suggestion.evidence).toContain('same replicate number are far more alike');
  });
});

describe("a long table's column has one use", () => {
  const RATES = ['0.15', '0.25', '0.35'];
  const values = log2Values(RATES);
  const tableOf = (heading) =>
    tsv([
      ['Accession', 'rate', heading],
      ...values.flatMap((row, at) => RATES.map((rate, sample) => [accession(at), rate, linear(row[sample])])),
    ]);
  const read = (heading, table) =>
    opened(tableOf(heading), { reading: { table: { shape: 'long', sampleNames: 'rate', ...table } } });

  test("so the quantities are found beside the samples' numeric names", async () => {
    const { valueOf } = await read('molecules');
    expect(Math.log2(valueOf('0.25', accession(0)))).toBeCloseTo(values[0][1], 5);
  });

  test('so the quantities are asked for if no other column is known to hold them', async () => {
    expect((await problemFrom(read('copy number'))).remedy).toContain('--values-column');
  });

  test('so choosing it twice is refused', async () => {
    expect((await problemFrom(read('molecules', { values: 'rate' }))).message).toContain('two uses');
  });
});

describe('columns that are called sums', () => {
  test.each(['Sum NormalizedArea', 'Total Area', 'Sum TotalArea'])(
    'are the samples as “%s”',
    async (word) => {
      const { samples, proposed } = await opened(
        tsv(
          matrixRows(
            SIX.map((name) => `${name} ${word}`),
            log2Values(SIX),
          ),
        ),
      );
      expect(samples).toHaveLength(6);
      expect(proposed).toBe('WT × 3, KO × 3');
    },
  );

  test('are no samples beside more columns that are', async () => {
    const { samples } = await opened(matrixText([...SIX, 'WT Sum Area', 'KO Sum Area']));
    expect(samples).toEqual(SIX.toSorted());
  });
});

test.each([[['bitscore', 'e_value']], [['Pearson 1', 'Pearson 2', 'Spearman 1', 'Spearman 2']]])(
  'the scores %j are no samples',
  async (names) => {
    expect((await problemFrom(opened(matrixText(names)))).message).toBe('No column is known to be a sample.');
  },
);

test('columns of codes are not taken for samples without a question', async () => {
  const { dataset } = await opened(matrixText(['a1', 'a2', 'a3'], {}, (value) => 1 + (linear(value) % 3)));
  expect(dataset.questions.map(({ evidence }) => evidence).join()).toContain('flags or codes');
});

test('rows of subjects with counts and statistics are not taken for samples without a question', async () => {
  const names = ['Alpha', 'Beta', 'Gamma', ...[1, 2, 3, 4].flatMap((at) => [`Mean ${at}`, `p value ${at}`])];
  const rows = log2Values(names, { proteins: 12 }).map((row, at) => [`case${at}`, ...row.map(rounded)]);
  const { dataset } = await opened(tsv([['Patient', ...names], ...rows]));
  expect(dataset.questions.map(({ flag }) => flag)).toContain('--shape');
});
