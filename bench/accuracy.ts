// Power and false discoveries of the default and of each option, on real and simulated experiments with known truth.
// npm run bench:accuracy -- [SEEDS]

import { range } from '../src/common/collections.ts';
import { resolveDesign } from '../src/core/design/resolve.ts';
import { describeDataset } from '../src/core/input/dataset.ts';
import { readSheet } from '../src/core/input/sheets/sheet.ts';
import { blobSource } from '../src/core/input/table/source.ts';
import { direction } from '../src/core/model/calls.ts';
import type { Results } from '../src/core/model/results.ts';
import { DEFAULT_SETTINGS, type Settings, presetSettings } from '../src/core/model/settings.ts';
import { Pipeline } from '../src/core/pipeline/run.ts';
import { mean } from '../src/core/stats/descriptive.ts';
import { EXPERIMENTS, sheetOf } from '../tools/simulator/experiments.ts';
import { evidenceText } from '../tools/simulator/maxquant-writer.ts';
import { type Proteome, simulateProteome } from '../tools/simulator/proteome.ts';
import { reportAbsence } from './absence-studies.ts';
import { printTable } from './print-table.ts';
import { reportQuestions } from './question-report.ts';
import { reportRealTruth } from './real-report.ts';

const SEEDS = Number(process.argv[2] ?? 3);
const NOMINAL = 0.05;
const MOST_FALSE_SHARE = 0.07;
const NULL_RANGE = [0.035, 0.065];

const OPTIONS: Record<string, Partial<Settings>> = {
  default: {},
  'limma preset': presetSettings('limma'),
  maxlfq: { summarisation: 'maxlfq' },
  top3: { summarisation: 'top3' },
  sum: { summarisation: 'sum' },
  'median normalisation': { normalisation: 'median' },
  'quantile normalisation': { normalisation: 'quantile' },
  'no normalisation': { normalisation: 'none' },
  'minimum imputation': { imputation: 'minimum' },
  'downshift imputation': { imputation: 'downshift' },
};

interface Score {
  readonly experiment: string;
  readonly option: string;
  readonly power: number;
  readonly falseShare: number;
  readonly nullShare: number;
}

async function analyserOf(
  experiment: string,
  seed: number,
  changedShare: number,
): Promise<{ proteome: Proteome; run: (option: string) => Promise<Results> }> {
  const proteome = simulateProteome({ seed, proteins: 3000, meanPeptides: 6, changedShare, upShare: 1 });
  const text = evidenceText(
    { ...EXPERIMENTS[experiment], seed: seed + 1000, proteome, identifiedShare: 0.65 },
    { variety: 1 },
  );
  const pipeline = new Pipeline([blobSource(new Blob([...text]), 'evidence.txt')]);
  const dataset = describeDataset((await pipeline.read(DEFAULT_SETTINGS)).summaries);
  const { layout } = await readSheet(
    blobSource(new Blob([sheetOf(EXPERIMENTS[experiment])]), 'design.tsv'),
    dataset,
  );
  const design = resolveDesign(layout, dataset);
  return {
    proteome,
    run: async (option) =>
      (
        await pipeline.analyse({
          experimentType: dataset.experimentType,
          design,
          settings: { ...DEFAULT_SETTINGS, ...OPTIONS[option] },
        })
      ).results,
  };
}

const isRealMet = await reportRealTruth();
await reportAbsence();
const THRESHOLDS = { p: NOMINAL, log2fc: 0 };
const scores: Score[] = [];
for (const [index, experiment] of Object.keys(EXPERIMENTS).entries()) {
  for (const seed of range(SEEDS).map((repeat) => 1 + index * 100 + repeat)) {
    const [changed, unchanged] = [
      await analyserOf(experiment, seed, 0.25),
      await analyserOf(experiment, seed + 50, 0),
    ];
    const truth = new Set(changed.proteome.proteins.filter(({ change }) => change !== 0).map(({ id }) => id));
    for (const option of Object.keys(OPTIONS)) {
      const { rows: proteins, comparisons } = await changed.run(option);
      const called = comparisons.flatMap((comparison) =>
        proteins.id.filter((_, row) => direction(comparison, row, THRESHOLDS) !== 0),
      );
      const hits = called.filter((id) => truth.has(id)).length;
      const p = (await unchanged.run(option)).comparisons
        .flatMap((comparison) => [...comparison.p])
        .filter((value) => !Number.isNaN(value));
      scores.push({
        experiment,
        option,
        power: hits / (truth.size * comparisons.length),
        falseShare: 1 - (called.length > 0 ? hits / called.length : 1),
        nullShare: p.filter((value) => value < NOMINAL).length / p.length,
      });
    }
  }
}

const average = (chosen: readonly Score[]): number[] =>
  (['power', 'falseShare', 'nullShare'] as const).map((key) => mean(chosen.map((score) => score[key])));
const row = (name: string, chosen: readonly Score[]): string[] => [
  name,
  ...average(chosen).map((value) => value.toFixed(3)),
];
const MEASURES = ['Power', 'False-discovery proportion', 'p < 0.05 with nothing changed'];
const byDefault = scores.filter(({ option }) => option === 'default');
console.log(
  `Simulated: 3,000 proteins, a quarter up by 1.4 to 4 times; adjusted p < ${NOMINAL}; means of ${SEEDS} seeds.\n`,
);
printTable(
  ['The default, by experiment', ...MEASURES],
  Object.keys(EXPERIMENTS).map((name) =>
    row(
      name,
      byDefault.filter(({ experiment }) => experiment === name),
    ),
  ),
);
printTable(
  ['Each option, all experiments', ...MEASURES],
  Object.keys(OPTIONS).map((name) =>
    row(
      name,
      scores.filter(({ option }) => option === name),
    ),
  ),
);

const areQuestionsMet = await reportQuestions(SEEDS, NULL_RANGE);
console.log(`The range with nothing changed, for each question: ${areQuestionsMet ? 'met' : 'MISSED'}`);

const missed = Object.keys(EXPERIMENTS).filter((name) => {
  const [, falseShare, nullShare] = average(byDefault.filter(({ experiment }) => experiment === name));
  return !(falseShare <= MOST_FALSE_SHARE && nullShare >= NULL_RANGE[0] && nullShare <= NULL_RANGE[1]);
});
console.log(
  `Targets for each experiment (proportion at most ${MOST_FALSE_SHARE}; ${NULL_RANGE.join(' to ')} with nothing changed): ${missed.length > 0 ? `MISSED in ${missed.join('; ')}` : 'met'}`,
);
process.exitCode = missed.length > 0 || !isRealMet || !areQuestionsMet ? 1 : 0;
