// Whether a row is called up or down at the thresholds that the user has set.

import { differenceName } from './questions.ts';
import { type Comparison, Status } from './results.ts';
import type { Settings } from './settings.ts';

/** The same difference with its sides exchanged. */
export function flipped(comparison: Comparison): Comparison {
  const opposite: Record<number, number> = {
    [Status.onlyInNumerator]: Status.onlyInDenominator,
    [Status.onlyInDenominator]: Status.onlyInNumerator,
  };
  const [up, down] = comparison.sides;
  const { correction } = comparison;
  const negated = (values: Float64Array<ArrayBuffer>): Float64Array<ArrayBuffer> =>
    values.map((value) => -value);
  return {
    ...comparison,
    name: differenceName([down, up]),
    sides: [down, up],
    weights: comparison.weights.map((weight) => 0 - weight),
    numerator: comparison.denominator,
    denominator: comparison.numerator,
    log2fc: negated(comparison.log2fc),
    untestedLog2fc: comparison.untestedLog2fc && negated(comparison.untestedLog2fc),
    t: negated(comparison.t),
    correction: correction && {
      ...correction,
      proteinLog2fc: negated(correction.proteinLog2fc),
      siteLog2fc: negated(correction.siteLog2fc),
      tests: {
        ...correction.tests,
        log2fc: negated(correction.tests.log2fc),
        t: negated(correction.tests.t),
      },
    },
    detections: new Map(
      [...comparison.detections].map(([row, test]) => [row, { ...test, sign: -test.sign }]),
    ),
    detectionScores: new Map([...comparison.detectionScores].map(([row, score]) => [row, -score])),
    status: comparison.status.map((status) => opposite[status] ?? status),
  };
}

export interface Thresholds {
  readonly p: number;
  /** The least absolute log2 fold change. */
  readonly log2fc: number;
}

export const thresholdsOf = ({ pThreshold, minLog2fc }: Settings): Thresholds => ({
  p: pThreshold,
  log2fc: minLog2fc,
});

/**
 * `marginal` passes the thresholds but fails the cross-talk guard. The fold-change threshold does not apply to the
 * detection test, which has no fold change. For a trend it applies to the change from the lowest value to the highest.
 */
export function callOf(
  comparison: Comparison,
  row: number,
  thresholds: Thresholds,
): 'up' | 'down' | 'marginal' | '' {
  const { adjP, log2fc, guard, detections } = comparison;
  const detection = Number.isNaN(adjP[row]) ? detections.get(row) : undefined;
  const change = Math.abs(log2fc[row]) * (comparison.trend?.span ?? 1);
  if (!((detection?.adjP ?? adjP[row]) < thresholds.p) || change < thresholds.log2fc) return '';
  if ((detection?.guardedAdjP ?? guard?.adjP[row] ?? 0) >= thresholds.p) return 'marginal';
  const sign = detection?.sign ?? log2fc[row];
  return sign > 0 ? 'up' : sign < 0 ? 'down' : '';
}

/** 1 for a significant increase, −1 for a decrease, 0 for neither. */
export function direction(comparison: Comparison, row: number, thresholds: Thresholds): number {
  const call = callOf(comparison, row, thresholds);
  return call === 'up' ? 1 : call === 'down' ? -1 : 0;
}

export interface Tally {
  readonly tested: number;
  readonly up: number;
  readonly down: number;
  readonly marginal: number;
  /** Those of `up` and `down` that the detection test called. */
  readonly byDetection: number;
  readonly marginalByDetection: number;
  readonly onlyInNumerator: number;
  readonly onlyInDenominator: number;
}

export function tally(comparison: Comparison, thresholds: Thresholds): Tally {
  const counts = {
    tested: 0,
    up: 0,
    down: 0,
    marginal: 0,
    byDetection: 0,
    marginalByDetection: 0,
    onlyInNumerator: 0,
    onlyInDenominator: 0,
  };
  comparison.status.forEach((status, row) => {
    const call = callOf(comparison, row, thresholds);
    if (call) counts[call]++;
    if (call && status !== Status.tested)
      counts[call === 'marginal' ? 'marginalByDetection' : 'byDetection']++;
    if (status === Status.tested) counts.tested++;
    else if (status === Status.onlyInNumerator) counts.onlyInNumerator++;
    else if (status === Status.onlyInDenominator) counts.onlyInDenominator++;
  });
  return counts;
}

/** From the detection test if the protein had too few values for limma, and otherwise from limma. */
export function adjustedP({ adjP, detections }: Comparison, row: number): number {
  return detections.get(row)?.adjP ?? adjP[row];
}

/**
 * For a protein that one side lacks, and so has no fold change: 1 if the first side has it, and −1 if the second does.
 * That side has it alone, or so much more often that the detection test passes. Otherwise 0.
 */
export function presentSide(comparison: Comparison, row: number, thresholds: Thresholds): number {
  const status = comparison.status[row];
  if (status === Status.onlyInNumerator) return 1;
  if (status === Status.onlyInDenominator) return -1;
  const detection = comparison.detections.get(row);
  return detection && callOf(comparison, row, thresholds) ? detection.sign : 0;
}

export const evidenceOfAbsence = ({ detectionScores }: Comparison, row: number): number =>
  Math.abs(detectionScores.get(row) ?? 0);

/** The proteins that one side lacks, from the strongest evidence down. */
export function oneSidedRows(comparison: Comparison, thresholds: Thresholds): number[] {
  return [...comparison.status.keys()]
    .filter((row) => presentSide(comparison, row, thresholds) !== 0)
    .sort((a, b) => evidenceOfAbsence(comparison, b) - evidenceOfAbsence(comparison, a));
}

/** The likeliest of the proteins that one side lacks, if none of them passes the detection test. */
export function bestCandidate(comparison: Comparison, thresholds: Thresholds): number | undefined {
  const rows = oneSidedRows(comparison, thresholds);
  return rows.some((row) => callOf(comparison, row, thresholds))
    ? undefined
    : rows.find((row) => evidenceOfAbsence(comparison, row) > 0);
}
