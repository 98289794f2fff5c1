// Scores the public studies in which absence is the result. Their known answers are model-labelled.

import { existsSync } from 'node:fs';
import { readFile, readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { openFile } from '../src/cli/files.ts';
import { range } from '../src/common/collections.ts';
import { resolveDesign } from '../src/core/design/resolve.ts';
import { describeDataset } from '../src/core/input/dataset.ts';
import { isNamed } from '../src/core/input/identifiers.ts';
import { readSheet } from '../src/core/input/sheets/sheet.ts';
import { blobSource } from '../src/core/input/table/source.ts';
import { direction, tally, thresholdsOf } from '../src/core/model/calls.ts';
import type { Results } from '../src/core/model/results.ts';
import { DEFAULT_SETTINGS, type Settings } from '../src/core/model/settings.ts';
import { Pipeline } from '../src/core/pipeline/run.ts';
import { rowOf } from '../src/core/stats/matrix.ts';
import { printTable } from './print-table.ts';

const FOLDER = join(process.env.PROTEOSIGN_REAL_DATA ?? '../shared/real-data', '../studies');
export const hasStudies = existsSync(FOLDER);

const CBL_PARTNERS =
  'Crkl Crk Grb2 Pik3r1 Pik3ca Pik3cb Pik3cd Ubash3a Sh3kbp1 Cd5 Grap Inpp5d Ywhaz Ywhab Ywhae Ywhag Ywhah Ywhaq'.split(
    ' ',
  );
const THRESHOLDS = thresholdsOf(DEFAULT_SETTINGS);

/** `sheet` is a file of the study, or a sheet's text. */
export async function analyseStudy(
  study: string,
  changes: Partial<Settings> = {},
  sheet = 'design.tsv',
): Promise<Results> {
  const folder = join(FOLDER, study);
  const data = (await readdir(folder)).filter((name) => name.endsWith('.gz'));
  const pipeline = new Pipeline([await openFile(join(folder, data[0]))]);
  const settings = { ...DEFAULT_SETTINGS, ...changes };
  const dataset = describeDataset((await pipeline.read(settings)).summaries);
  const text = sheet.includes('\n') ? sheet : await readFile(join(folder, sheet), 'utf8');
  const { layout } = await readSheet(blobSource(new Blob([text]), 'design.tsv'), dataset);
  const request = {
    experimentType: dataset.experimentType,
    design: resolveDesign(layout, dataset),
    settings,
  };
  return (await pipeline.analyse(request)).results;
}

const idsCalledUp = ({ rows, comparisons: [comparison] }: Results): Set<string> =>
  new Set(rows.id.filter((_, row) => direction(comparison, row, THRESHOLDS) > 0));

/** The proteins with a value in every bait sample and in no control, as the file is read by default. */
function baitOnly({ rows, samples, matrix }: Results): string[] {
  return rows.id.filter((_, row) =>
    rowOf(matrix, row).every((value, at) => Number.isNaN(value) === (samples[at].condition === 0)),
  );
}

export interface PullDownScore {
  readonly wanted: number;
  readonly found: number;
  readonly up: number;
  readonly down: number;
}

export const PULL_DOWNS = { 'adnp-pulldown': 'Control', 'unc13a-pulldown': 'Control', 'cbl-pulldown': 'WT' };

export async function scorePullDown(study: string, changes: Partial<Settings>): Promise<PullDownScore> {
  const [plain, results] = [await analyseStudy(study), await analyseStudy(study, changes)];
  const called = idsCalledUp(results);
  const isCalled = (gene: string): boolean =>
    results.rows.id.some((id, row) => called.has(id) && isNamed({ id, gene: results.rows.gene[row] }, gene));
  const hits =
    study === 'cbl-pulldown' ? CBL_PARTNERS.map(isCalled) : baitOnly(plain).map((id) => called.has(id));
  const { up, down } = tally(results.comparisons[0], THRESHOLDS);
  return { wanted: hits.length, found: hits.filter(Boolean).length, up, down };
}

/** The calls in each way to set three of UNC13A's six controls against the others, either side being the declared control. */
export async function callsAmongControls(isPullDown = true): Promise<number[]> {
  const triples = range(64).filter((bits) => range(6).filter((at) => (bits >> at) & 1).length === 3);
  const counts: number[] = [];
  for (const bits of triples) {
    const lines = range(6).map((at) => `Control_${at + 1}\t${(bits >> at) & 1 ? 'A' : 'B'}\n`);
    const results = await analyseStudy(
      'unc13a-pulldown',
      { pullDownControl: isPullDown ? 'A' : '' },
      `sample\tcondition\n${lines.join('')}`,
    );
    const { up, down } = tally(results.comparisons[0], THRESHOLDS);
    counts.push(up + down);
  }
  return counts;
}

export const NULL_DESIGNS = [
  ['kidney-three-plexes', 'design.tsv'],
  ['kidney-three-plexes', 'design-5v5.tsv'],
  ['csf-cohort', 'design-depth.tsv'],
] as const;

export async function callsByDetection(study: string, sheet: string): Promise<number> {
  return tally((await analyseStudy(study, {}, sheet)).comparisons[0], THRESHOLDS).byDetection;
}

export async function reportAbsence(): Promise<void> {
  if (!hasStudies) return console.log('The studies of absent proteins are not here, and are skipped.\n');
  const lines: string[][] = [];
  for (const [study, pullDownControl] of Object.entries(PULL_DOWNS)) {
    const cells: string[] = [];
    for (const changes of [{ pullDownControl }, {}, { normalisation: 'none' } as const]) {
      const { wanted, found, up, down } = await scorePullDown(study, changes);
      cells.push(`${found} of ${wanted}; ${up} up, ${down} down`);
    }
    lines.push([study, ...cells]);
  }
  printTable(
    ['Bait-only proteins or known partners called', 'As a pull-down', 'By default', 'No normalisation'],
    lines,
  );
  const nulls = [
    [
      "UNC13A's controls against each other as a pull-down, each split",
      (await callsAmongControls()).join(' '),
    ],
  ];
  for (const [study, sheet] of NULL_DESIGNS)
    nulls.push([`${study}, ${sheet}, by detection`, String(await callsByDetection(study, sheet))]);
  printTable(['Nothing changes', 'Calls'], nulls);
}
