// Scores a method on real spike-ins and null splits, from their tables as a user would load them.

import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import Papa from 'papaparse';
import { openFile } from '../src/cli/files.ts';
import { resolveDesign } from '../src/core/design/resolve.ts';
import { describeDataset } from '../src/core/input/dataset.ts';
import { readSheet } from '../src/core/input/sheets/sheet.ts';
import { blobSource } from '../src/core/input/table/source.ts';
import { direction } from '../src/core/model/calls.ts';
import { Status } from '../src/core/model/results.ts';
import { DEFAULT_SETTINGS, type Settings } from '../src/core/model/settings.ts';
import { Pipeline } from '../src/core/pipeline/run.ts';

const ROOT = resolve(process.env.PROTEOSIGN_REAL_DATA ?? '../shared/real-data', '../truth');
const THRESHOLDS = { p: 0.05, log2fc: 0 };

export const TRUTH_DATASETS = existsSync(ROOT)
  ? readdirSync(ROOT).filter((name) => existsSync(join(ROOT, name, 'comparisons.tsv')))
  : [];

/** Summed over a dataset's comparisons of each kind. */
export interface Counts {
  /** Changed proteins with any value, tested or not. */
  changed: number;
  true: number;
  false: number;
  /** Those of the true and false calls that the detection test made. */
  trueByDetection: number;
  falseByDetection: number;
  null: number;
  biology: number;
}

const readRows = (path: string): Record<string, string>[] =>
  existsSync(path)
    ? Papa.parse<Record<string, string>>(readFileSync(path, 'utf8'), {
        delimiter: '\t',
        header: true,
        skipEmptyLines: true,
      }).data
    : [];

/** Each comparison is analysed by itself, with a minimum of one peptide. */
export async function scoreDataset(name: string, methods: readonly Partial<Settings>[]): Promise<Counts[]> {
  const pipeline = new Pipeline([await openFile(join(ROOT, name, 'intensities.tsv.gz'))]);
  const { summaries } = await pipeline.read(DEFAULT_SETTINGS);
  const dataset = describeDataset(summaries);
  const truth = new Map(readRows(join(ROOT, name, 'truth.tsv')).map((row) => [row.Protein, row]));
  const all = methods.map((): Counts => ({
    changed: 0,
    true: 0,
    false: 0,
    trueByDetection: 0,
    falseByDetection: 0,
    null: 0,
    biology: 0,
  }));
  for (const { name: comparisonName, kind, ...sides } of readRows(join(ROOT, name, 'comparisons.tsv'))) {
    const lines = ['denominator', 'numerator'].flatMap((side) =>
      sides[side].split(',').map((sample, at) => `${sample}\t${side}\t${at + 1}\n`),
    );
    const { layout } = await readSheet(
      blobSource(new Blob(['raw_file\tcondition\tbiorep\n', ...lines]), 'design.tsv'),
      dataset,
    );
    const design = resolveDesign(layout, dataset);
    for (const [at, method] of methods.entries()) {
      const counts = all[at];
      const {
        results: { rows: proteins, comparisons },
      } = await pipeline.analyse({
        experimentType: dataset.experimentType,
        design,
        settings: { ...DEFAULT_SETTINGS, minPeptides: 1, ...method },
      });
      proteins.id.forEach((id, row) => {
        const sign = direction(comparisons[0], row, THRESHOLDS);
        if (kind !== 'spike') return (counts[kind === 'null' ? 'null' : 'biology'] += Math.abs(sign));
        const change = Math.sign(Number.parseFloat(truth.get(id)?.[comparisonName] ?? ''));
        if (change && proteins.status[row] !== Status.noIntensity) counts.changed++;
        if (sign === 0 || Number.isNaN(change)) return;
        const verdict = sign === change ? 'true' : 'false';
        counts[verdict]++;
        if (comparisons[0].status[row] !== Status.tested) counts[`${verdict}ByDetection`]++;
      });
    }
  }
  return all;
}
