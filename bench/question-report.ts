// Calibration and power for each kind of question, on simulated protein tables.

import { range } from '../src/common/collections.ts';
import { resolveDesign } from '../src/core/design/resolve.ts';
import { describeDataset } from '../src/core/input/dataset.ts';
import { readSheet } from '../src/core/input/sheets/sheet.ts';
import { blobSource } from '../src/core/input/table/source.ts';
import { direction } from '../src/core/model/calls.ts';
import type { Results } from '../src/core/model/results.ts';
import { DEFAULT_SETTINGS } from '../src/core/model/settings.ts';
import { Pipeline } from '../src/core/pipeline/run.ts';
import { mean, withoutMissing } from '../src/core/stats/descriptive.ts';
import { QUESTION_STUDIES, type QuestionStudy, simulateStudy } from '../tools/simulator/question-studies.ts';
import { printTable } from './print-table.ts';

const PROTEINS = 3000;
const CHANGED = 300;

async function analyse(study: QuestionStudy, seed: number, changed: number): Promise<Results> {
  const { table, sheet } = simulateStudy(study, { seed, proteins: PROTEINS, changed });
  const pipeline = new Pipeline([blobSource(new Blob([table]), 'table.tsv')]);
  const { summaries } = await pipeline.read(DEFAULT_SETTINGS);
  const dataset = describeDataset(summaries);
  const { layout } = await readSheet(blobSource(new Blob([sheet]), 'design.tsv'), dataset);
  const settings = { ...DEFAULT_SETTINGS, ...study.settings };
  const { results } = await pipeline.analyse({
    experimentType: 'LF',
    design: resolveDesign(layout, dataset),
    settings,
  });
  return results;
}

/** Resolves to whether every share of null p-values below 0.05 is within the range. */
export async function reportQuestions(seeds: number, [low, high]: readonly number[]): Promise<boolean> {
  const rows: [string, number[]][] = [];
  for (const [name, study] of Object.entries(QUESTION_STUDIES)) {
    const scores: number[][] = [];
    for (const seed of range(seeds)) {
      const { comparisons, rows: proteins } = await analyse(study, 100 + seed, CHANGED);
      const called = comparisons.flatMap((own) =>
        proteins.id.filter((_, row) => direction(own, row, { p: 0.05, log2fc: 0 }) !== 0),
      );
      const hits = called.filter((id) => Number(id.slice(1)) < CHANGED).length;
      const p = (await analyse(study, 200 + seed, 0)).comparisons.flatMap((own) => [
        ...withoutMissing(own.p),
      ]);
      scores.push([
        hits / CHANGED / comparisons.length,
        1 - hits / called.length || 0,
        p.filter((value) => value < 0.05).length / p.length,
      ]);
    }
    rows.push([name, range(3).map((at) => mean(scores.map((score) => score[at])))]);
  }
  printTable(
    ['The default, by question', 'Power', 'False-discovery proportion', 'p < 0.05 with nothing changed'],
    rows.map(([name, values]) => [name, ...values.map((value) => value.toFixed(3))]),
  );
  return rows.every(([, [, , share]]) => share >= low && share <= high);
}
