// Everything that the quality figures show, and what looks wrong. It runs in a worker, once for each analysis.

import { discard } from '../../../common/buffers.ts';
import { range, thinned } from '../../../common/collections.ts';
import type { Matrix } from '../../model/columns.ts';
import { type Advice, type Results, Status } from '../../model/results.ts';
import type { AllRuns } from '../../pipeline/all-runs.ts';
import { collapse, collapseMarks } from '../../pipeline/steps/collapse/technical-replicates.ts';
import { centredColumn, correlationTable } from '../../stats/correlation-table.ts';
import { columnOf, mapColumns, rowOf } from '../../stats/matrix.ts';
import { checkAttributes } from './attribute-checks.ts';
import { type Box, boxOf, variationOf } from './boxes.ts';
import { type Overlaps, overlaps } from './overlap.ts';
import { type PoolQuality, assessPools } from './pools.ts';
import { type Components, principalComponents } from './principal-components.ts';
import { checkSamples } from './sample-checks.ts';
import { checkSwaps } from './swap-check.ts';
import { adjustedEffects, comparableMatrix, hasMixtures, samplesOf } from './views.ts';

/** How alike the samples are. */
export interface Similarity {
  readonly correlations: { readonly samples: readonly number[]; readonly r: readonly (readonly number[])[] };
  readonly components?: Components;
}

export interface Quality extends Similarity {
  readonly before: readonly Box[];
  readonly after: readonly Box[];
  /** The number of proteins that the boxes are computed from. */
  readonly boxed: number;
  /** By sample: proteins with any intensity, and proteins with a measured value in the model. */
  readonly identified: readonly number[];
  readonly quantified: readonly number[];
  readonly modelled: number;
  /** By condition: the coefficients of variation, in percent. */
  readonly variation: readonly Box[];
  /** With the covariates' and subjects' effects removed, if there are any. */
  readonly adjusted?: Similarity;
  readonly overlaps: Overlaps;
  /** Set if the design has QC pools or blanks. */
  readonly ofPools?: PoolQuality;
  readonly advice: readonly Advice[];
}

/** Correlating all pairs grows with the square of the samples, and a larger heat map could not be read anyway. */
const MOST_CORRELATED_SAMPLES = 200;
/** With hundreds of samples a box is a pixel wide, and some of the proteins place it as well as all. */
const MOST_BOXED_VALUES = 4_000_000;
const LEAST_BOXED_PROTEINS = 2000;

/** An evenly spread sample of the proteins. */
const boxedRows = ({ rows, columns }: Matrix): number[] =>
  thinned(range(rows), Math.max(LEAST_BOXED_PROTEINS, Math.floor(MOST_BOXED_VALUES / columns)));

const boxesOf = (matrix: Matrix): Box[] => mapColumns(matrix, boxedRows(matrix), boxOf);

function countByColumn({ values, columns }: Matrix): number[] {
  const counts = new Int32Array(columns);
  for (let cell = 0; cell < values.length;)
    for (let column = 0; column < columns; column++) counts[column] += +!Number.isNaN(values[cell++]);
  return [...counts];
}

function countIdentified(results: Results): number[] {
  const marks = collapseMarks(results.seen, results);
  const counts = new Int32Array(results.samples.length);
  for (let cell = 0; cell < marks.length;)
    for (let sample = 0; sample < counts.length; sample++) counts[sample] += marks[cell++];
  discard(marks);
  return [...counts];
}

function beforeNormalisation(
  results: Results,
  byAssay: Matrix,
): Pick<Quality, 'before' | 'quantified' | 'modelled'> {
  const matrix = collapse(byAssay, results);
  const rows = range(matrix.rows);
  for (const row of rows) if (results.rows.status[row] !== Status.tested) rowOf(matrix, row).fill(NaN);
  const found = {
    before: boxesOf(matrix),
    quantified: countByColumn(matrix),
    modelled: rows.filter((row) => !rowOf(matrix, row).every(Number.isNaN)).length,
  };
  discard(matrix.values);
  return found;
}

function correlationsOf(matrix: Matrix): Quality['correlations'] {
  const samples = thinned(range(matrix.columns), MOST_CORRELATED_SAMPLES);
  const column = new Float64Array(matrix.rows);
  const columns = samples.map((sample) => centredColumn(columnOf(matrix, sample, column)));
  const r = correlationTable(columns);
  discard(...columns.map(({ values }) => values));
  return { samples, r };
}

function* similarityOf(values: Matrix): Generator<void, Similarity> {
  yield;
  const correlations = correlationsOf(values);
  yield;
  return { correlations, components: principalComponents(values) };
}

/** It yields between its parts, so that a worker can answer other requests. With thousands of samples it takes seconds. */
export function* assessingQuality(
  results: Results,
  byAssay: Matrix,
  allRuns?: AllRuns,
): Generator<void, Quality> {
  const { matrix } = results;
  yield;
  const measured = beforeNormalisation(results, byAssay);
  yield;
  const comparable = comparableMatrix(results);
  const unadjusted = yield* similarityOf(comparable);
  yield;
  // Outliers are sought with the covariates removed, so that a known batch is not reported as one.
  const checked = results.covariates.length > 0 ? comparableMatrix(results, 'covariates') : comparable;
  const adjusted =
    adjustedEffects(results).length > 0
      ? yield* similarityOf(results.paired ? comparableMatrix(results, 'all') : checked)
      : undefined;
  yield;
  const ofPools = allRuns && assessPools(allRuns, results);
  const swaps = checkSwaps(results, byAssay);
  // With two or three labels a swap makes its samples look misplaced too; one sentence about it is enough.
  const hasFewLabels = hasMixtures(results) && results.experimentType === 'L';
  const advice = [
    ...swaps,
    ...(ofPools?.advice ?? []),
    ...checkAttributes(results, (adjusted ?? unadjusted).components),
    ...(hasFewLabels && swaps.length > 0 ? [] : checkSamples(results, checked, measured.quantified)),
  ];
  yield;
  const variation = results.conditions.map((_, condition) =>
    variationOf(comparable, samplesOf(results, condition)),
  );
  discard(...[comparable, checked].filter((copy) => copy !== matrix).map(({ values }) => values));
  yield;
  return {
    ...measured,
    ...unadjusted,
    after: boxesOf(matrix),
    boxed: boxedRows(matrix).length,
    identified: countIdentified(results),
    overlaps: overlaps(results),
    variation,
    ofPools,
    adjusted,
    advice,
  };
}

export function assessQuality(results: Results, byAssay: Matrix, allRuns?: AllRuns): Quality {
  const parts = assessingQuality(results, byAssay, allRuns);
  for (let next = parts.next(); ; next = parts.next()) if (next.done) return next.value;
}
