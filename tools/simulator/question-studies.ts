// Simulated protein tables for each kind of question. Everything but the thing asked about has an effect.

import { range } from '../../src/common/collections.ts';
import { groupAgainstGroup } from '../../src/core/design/question-choices.ts';
import type { QuestionChoice } from '../../src/core/model/questions.ts';
import type { Settings } from '../../src/core/model/settings.ts';
import { plainTsv } from '../../src/core/output/files/tsv.ts';
import { Random } from '../../src/core/stats/random.ts';

type Sample = Record<string, string | number> & { readonly condition: string };

export interface QuestionStudy {
  readonly samples: readonly Sample[];
  /** What a changed protein's effect is multiplied by in each sample. */
  readonly signal: (sample: Sample) => number;
  /** Columns whose levels each have an effect of their own, and numeric columns that have a slope. */
  readonly levels?: readonly string[];
  readonly slopes?: readonly string[];
  readonly settings: Partial<Settings>;
}

const replicated = (
  conditions: readonly string[],
  count: number,
  more: (condition: string, at: number) => object = () => ({}),
): Sample[] =>
  conditions.flatMap((condition) =>
    range(count).map((at) => ({ condition, biorep: at + 1, ...more(condition, at) })),
  );
const isIn =
  (...names: string[]) =>
  ({ condition }: Sample): number =>
    Number(names.includes(condition));
const GRID = ['WT_ctrl', 'WT_drug', 'KO_ctrl', 'KO_drug'];
const factors = (condition: string): object => ({
  genotype: condition.slice(0, 2),
  treatment: condition.slice(3),
});
const twoFactors = (kind: 'effect' | 'interaction'): QuestionChoice => ({
  kind,
  factor: 'genotype',
  across: 'treatment',
});
const inSubjects = (condition: string, at: number): object => ({
  ...factors(condition),
  subject: `${condition.slice(0, 2)}${at}`,
});

export const QUESTION_STUDIES: Readonly<Record<string, QuestionStudy>> = {
  'Uneven batches': {
    samples: replicated(['A', 'B'], 6, (condition, at) => ({
      batch: 1 + ((at + Number(condition === 'B' && at < 2)) % 3),
    })),
    signal: isIn('B'),
    levels: ['batch'],
    settings: { covariates: [{ attribute: 'batch', kind: 'category' }] },
  },
  'Age, which differs between the groups': {
    samples: replicated(['A', 'B'], 8, (condition, at) => ({
      age: 30 + 4 * at + (condition === 'B' ? 12 : 0),
    })),
    signal: isIn('B'),
    slopes: ['age'],
    settings: { covariates: [{ attribute: 'age', kind: 'number' }] },
  },
  'Each against a control': {
    samples: replicated(['A', 'B', 'C'], 4),
    signal: isIn('A', 'C'),
    settings: { asks: [{ kind: 'control', control: 'B' }] },
  },
  'A group against another': {
    samples: replicated(['A', 'B', 'C', 'D'], 3),
    signal: isIn('B', 'C', 'D'),
    settings: { asks: [groupAgainstGroup(['B', 'C', 'D'], ['A'])] },
  },
  'Main effect': {
    samples: replicated(GRID, 3, factors),
    signal: isIn('KO_ctrl', 'KO_drug'),
    levels: ['treatment'],
    settings: { asks: [twoFactors('effect')] },
  },
  Interaction: {
    samples: replicated(GRID, 4, factors),
    signal: isIn('KO_drug'),
    levels: ['genotype', 'treatment'],
    settings: { asks: [twoFactors('interaction')] },
  },
  'Trend in two genotypes': {
    samples: replicated(['WT_0', 'WT_2', 'WT_8', 'KO_2', 'KO_8'], 3, (condition) => ({
      genotype: condition.slice(0, 2),
      time: condition.slice(3),
    })),
    signal: ({ time }) => Number(time) / 8,
    levels: ['genotype'],
    settings: { asks: [{ kind: 'trend', attribute: 'time' }] },
  },
  'Groups of subjects, each measured twice': {
    samples: replicated(GRID, 5, inSubjects),
    signal: isIn('KO_ctrl', 'KO_drug'),
    levels: ['subject', 'treatment'],
    settings: { asks: [twoFactors('effect')] },
  },
  'Interaction within subjects': {
    samples: replicated(GRID, 5, inSubjects),
    signal: isIn('KO_drug'),
    levels: ['subject', 'treatment'],
    settings: { asks: [twoFactors('interaction')] },
  },
  'Three samples of each subject': {
    samples: replicated(['A', 'B'], 15, (condition, at) => ({ subject: `${condition}${at % 5}` })),
    signal: isIn('B'),
    levels: ['subject'],
    settings: {},
  },
};

/** The first `changed` proteins, named `P0` and so on, go up or down by `signal`. One value in twenty is missing. */
export function simulateStudy(
  { samples, signal, levels = [], slopes = [] }: QuestionStudy,
  { seed, proteins, changed }: { seed: number; proteins: number; changed: number },
): { table: string; sheet: string } {
  const random = new Random(seed);
  const rows = range(proteins).map((protein) => {
    const [abundance, noise] = [random.normal(24, 2), 0.25 * Math.exp(random.normal(0, 0.25))];
    // Proteins differ in how much their subjects vary, as real ones do, so no one correlation is true of all.
    const spread = 0.3 * Math.exp(random.normal(0, 0.25));
    const effects = new Map<string, number>();
    const effect = (key: string): number => {
      if (!effects.has(key)) effects.set(key, random.normal(0, spread));
      return effects.get(key) ?? 0;
    };
    const values = samples.map((sample) => {
      const planted = protein < changed ? (protein % 2 ? 1 : -1) * signal(sample) : 0;
      const nuisance =
        levels.reduce((sum, name) => sum + effect(`${name} ${sample[name]}`), 0) +
        slopes.reduce((sum, name) => sum + (effect(name) * (Number(sample[name]) - 50)) / 15, 0);
      return random.uniform() < 0.05
        ? ''
        : Math.round(2 ** (abundance + planted + nuisance + random.normal(0, noise)));
    });
    return [`P${protein}`, ...values];
  });
  const names = samples.map(({ condition, biorep }) => `run ${condition} ${biorep}`);
  const columns = Object.keys(samples[0]);
  return {
    table: plainTsv([['Protein', ...names], ...rows]),
    sheet: plainTsv([
      ['raw_file', ...columns],
      ...samples.map((sample, at) => [names[at], ...columns.map((name) => sample[name])]),
    ]),
  };
}
