// What the QC pools and blanks say about the measurement: its variation, its drift, and what it carries over.

import { groupsOf, range, sumOf } from '../../../common/collections.ts';
import { attributeNames, attributeOf } from '../../design/attributes.ts';
import { columnKey } from '../../input/table/header.ts';
import { parseTypedNumber } from '../../input/table/numbers.ts';
import type { Matrix } from '../../model/columns.ts';
import { type Advice, type Results, Status } from '../../model/results.ts';
import { type SampleCell, isBiological } from '../../model/samples.ts';
import type { AllRuns } from '../../pipeline/all-runs.ts';
import { normalise } from '../../pipeline/steps/normalise/loading.ts';
import { correlation, mean, median, withoutMissing } from '../../stats/descriptive.ts';
import { tTwoSided } from '../../stats/distributions.ts';
import { columnOf, copyOf, meanOver, rowOf } from '../../stats/matrix.ts';
import { type Box, variationOf } from './boxes.ts';

export interface Drift {
  /** Each run with a known place, and how far its typical protein lay above that of the others, in log2 units. */
  readonly runs: readonly {
    readonly name: string;
    readonly order: number;
    readonly level: number;
    readonly isPool: boolean;
  }[];
  /** The share of the proteins that rise or fall along the pools after normalisation, at p < `DRIFT_P`. NaN with too few pools. */
  readonly share: number;
}

export interface Blanks {
  /** `signal` is the summed intensity, as a share of the median sample's. */
  readonly runs: readonly { readonly name: string; readonly proteins: number; readonly signal: number }[];
  /** The rows with more than `NOTABLE_IN_BLANK` of the samples' intensity in the typical blank, the most intense first. */
  readonly rows: readonly number[];
}

export interface PoolQuality {
  /** For each pool that was measured more than once: the coefficients of variation, in percent. */
  readonly pools: readonly { readonly name: string; readonly runs: number; readonly variation: Box }[];
  readonly drift?: Drift;
  readonly blanks?: Blanks;
  readonly advice: readonly Advice[];
}

export const DRIFT_P = 0.01;
export const NOTABLE_IN_BLANK = 0.1;
/** Ten times what chance gives. */
const NOTABLE_DRIFT = 10 * DRIFT_P;
const LEAST_POOLS_FOR_DRIFT = 4;
const ORDER_HEADING = /^(run|injection|acquisition|ms)?order$|^(run|injection)(number|no|index)$/;

const assaysWhere = ({ cells }: AllRuns, test: (cell: SampleCell) => boolean): number[] =>
  range(cells.length).filter((assay) => test(cells[assay]));

/** The tested proteins, normalised. Blanks hold too little to take part, and labels count against their mixture's samples. */
function comparable(runs: AllRuns, { rows }: Results): { matrix: Matrix; shifts: readonly number[] } {
  const plexes = runs.plexes
    .map((assays) => assays.filter((assay) => runs.cells[assay].role !== 'blank'))
    .filter(({ length }) => length > 0);
  const { offsets, shifts } = normalise(runs.matrix, plexes, 'median');
  const matrix = copyOf(runs.matrix);
  const samples = plexes.map((assays) => assays.filter((assay) => isBiological(runs.cells[assay])));
  for (const row of range(matrix.rows)) {
    const values = rowOf(matrix, row);
    values.forEach(
      (value, assay) => (values[assay] = rows.status[row] === Status.tested ? value - offsets[assay] : NaN),
    );
    if (plexes.length === 1) continue;
    plexes.forEach((assays, plex) => {
      const level = meanOver(matrix, row, samples[plex]);
      for (const assay of assays) values[assay] -= level;
    });
  }
  return { matrix, shifts };
}

function driftOf(
  { cells }: AllRuns,
  matrix: Matrix,
  shifts: readonly number[],
  pool: readonly number[],
): Drift | undefined {
  const heading = attributeNames(cells).find((name) => ORDER_HEADING.test(columnKey(name))) ?? '';
  const orders = cells.map((cell) => parseTypedNumber(attributeOf(cell, heading)) ?? NaN);
  const placed = pool.filter((assay) => !Number.isNaN(orders[assay]));
  if (placed.length < 2) return undefined;
  const pValues = range(matrix.rows).map((row) => {
    const { r, pairs } = correlation(
      placed.map((assay) => orders[assay]),
      placed.map((assay) => rowOf(matrix, row)[assay]),
    );
    return pairs < LEAST_POOLS_FOR_DRIFT || Number.isNaN(r)
      ? NaN
      : tTwoSided(r * Math.sqrt((pairs - 2) / (1 - r * r)), pairs - 2);
  });
  return {
    runs: cells.flatMap(({ name, role }, assay) =>
      Number.isNaN(orders[assay]) || role === 'blank'
        ? []
        : { name, order: orders[assay], level: shifts[assay], isPool: role === 'qc' },
    ),
    share: mean(withoutMissing(pValues).map((p) => Number(p < DRIFT_P))),
  };
}

function blanksOf(runs: AllRuns): Blanks | undefined {
  const { matrix, cells } = runs;
  const [blanks, samples] = [
    assaysWhere(runs, ({ role }) => role === 'blank'),
    assaysWhere(runs, isBiological),
  ];
  if (blanks.length === 0) return undefined;
  const intensitiesIn = (assay: number): Float64Array =>
    withoutMissing(columnOf(matrix, assay)).map((value) => 2 ** value);
  const usual = median(samples.map((assay) => sumOf(intensitiesIn(assay))));
  const inBlanks = range(matrix.rows).map((row) =>
    median(blanks.map((assay) => 2 ** rowOf(matrix, row)[assay] || 0)),
  );
  return {
    runs: blanks.map((assay) => ({
      name: cells[assay].name,
      proteins: intensitiesIn(assay).length,
      signal: sumOf(intensitiesIn(assay)) / usual,
    })),
    rows: range(matrix.rows)
      .filter((row) => inBlanks[row] > NOTABLE_IN_BLANK * 2 ** meanOver(matrix, row, samples))
      .sort((a, b) => inBlanks[b] - inBlanks[a]),
  };
}

export function assessPools(runs: AllRuns, results: Results): PoolQuality {
  const { matrix, shifts } = comparable(runs, results);
  const pools = groupsOf(
    assaysWhere(runs, ({ role }) => role === 'qc'),
    (assay) => runs.cells[assay].condition,
  ).filter(({ length }) => length > 1);
  const commonest = pools.toSorted((a, b) => b.length - a.length).at(0);
  const drift = commonest && driftOf(runs, matrix, shifts, commonest);
  const drifting = {
    message: `In the QC pools, ${Math.round(100 * (drift?.share ?? 0))}% of the proteins rise or fall along the order of the runs, even after normalisation.`,
    remedy:
      'Unless the conditions were measured in a mixed order, that drift can pass for a difference. You can adjust for the order.',
  };
  return {
    pools: pools.map((assays) => ({
      name: runs.cells[assays[0]].condition,
      runs: assays.length,
      variation: variationOf(matrix, assays),
    })),
    drift,
    blanks: blanksOf(runs),
    advice: drift && drift.share > NOTABLE_DRIFT ? [drifting] : [],
  };
}
