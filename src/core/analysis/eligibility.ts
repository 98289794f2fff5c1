// Decides which proteins are tested in each comparison, and why the others are not.

import { Numbering, compoundKey } from '../collections.ts';
import { type Question, type Trend, conditionsIn, isDifference } from '../design/questions.ts';
import { samplesByMixture } from '../quant/collapse.ts';
import { type Matrix, rowOf } from '../stats/matrix.ts';
import type { CorrelatedBlock } from './model.ts';
import type { ProteinValues } from './protein-values.ts';
import { Status } from './results.ts';
import type { Selection } from './select.ts';

/** Each is proteins × conditions, and counts biological replicates or, if their samples are correlated, subjects or mixtures. */
export interface ReplicateCounts {
  /** In which any peptide had an intensity. */
  readonly seen: Int32Array;
  /** In a mixture where the protein was seen. Only there does its absence mean anything. */
  readonly observable: Int32Array;
  /** With a value, measured or imputed, that is not alone with its own condition in its mixture. */
  readonly comparable: Int32Array;
  /** Those of the comparable values that were measured. */
  readonly measured: Int32Array;
}

export function countReplicates(
  { matrix, seen, imputed }: ProteinValues,
  { samples, references, conditions }: Selection,
  unit?: CorrelatedBlock,
): ReplicateCounts {
  const blank = (): Int32Array => new Int32Array(matrix.rows * conditions.length);
  const counts = { seen: blank(), observable: blank(), comparable: blank(), measured: blank() };
  const mixtures = samplesByMixture([...samples, ...references]);
  const conditionOf = [...samples.map(({ condition }) => condition), ...references.map(() => -1)];
  const units = new Numbering<string>();
  const unitOf = samples.map((sample, at) =>
    units.of(compoundKey(sample.condition, unit ? sample[unit] : at)),
  );
  const counter = (totals: Int32Array): ((row: number, column: number) => void) => {
    const latestRow = new Int32Array(samples.length).fill(-1);
    return (row, column) => {
      if (latestRow[unitOf[column]] !== row) totals[row * conditions.length + conditionOf[column]]++;
      latestRow[unitOf[column]] = row;
    };
  };
  const [see, observe, compare, measure] = [
    counts.seen,
    counts.observable,
    counts.comparable,
    counts.measured,
  ].map(counter);
  const needsRatio = unit !== 'mixture';
  for (let row = 0; row < matrix.rows; row++) {
    const values = rowOf(matrix, row);
    const first = row * matrix.columns;
    for (const members of mixtures) {
      if (!members.some((column) => seen[first + column])) continue;
      const one = members.find((column) => !Number.isNaN(values[column])) ?? 0;
      const hasRatio = members.some(
        (column) => conditionOf[column] !== conditionOf[one] && !Number.isNaN(values[column]),
      );
      for (const column of members) {
        if (conditionOf[column] < 0) continue;
        observe(row, column);
        if (seen[first + column]) see(row, column);
        if ((needsRatio && !hasRatio) || Number.isNaN(values[column])) continue;
        compare(row, column);
        if (imputed.length === 0 || !imputed[first + column]) measure(row, column);
      }
    }
  }
  return counts;
}

/** Under ProteoSign's rule the protein has met the minimum already, over all conditions together. */
const minimumOf = ({ settings }: Selection): number =>
  settings.counting === 'proteosign' ? 1 : settings.minBioreps;

/** Each condition that has a weight in the question needs the minimum. */
export function comparisonStatuses(
  proteinStatus: Uint8Array<ArrayBuffer>,
  { seen, observable, comparable, measured }: ReplicateCounts,
  question: Question,
  selection: Selection,
): Uint8Array<ArrayBuffer> {
  const { samples, conditions, settings } = selection;
  const least = minimumOf(selection);
  const needed = conditions.map((_, own) =>
    Math.min(least, samples.filter(({ condition }) => condition === own).length),
  );
  const [top, bottom] = question.sides.map((side) => side.conditions);
  const all = conditionsIn(question);
  return proteinStatus.map((status, row) => {
    if (status !== Status.tested) return status;
    const first = row * conditions.length;
    const isMeasured = (own: number): boolean => measured[first + own] >= least;
    // Imputation exists to test proteins that one condition lacks, so with it one condition's measurements suffice.
    const isEnough =
      settings.imputation === 'none'
        ? all.every(isMeasured)
        : all.some(isMeasured) && all.every((own) => comparable[first + own] >= needed[own]);
    if (isEnough) return Status.tested;
    const onlyIn = (
      rich: readonly number[],
      poor: readonly number[],
      verdict: Status,
    ): Status | undefined => {
      if (
        !isDifference(question) ||
        rich.some((own) => seen[first + own] < least) ||
        poor.some((own) => seen[first + own] > 0)
      )
        return undefined;
      return poor.every((own) => observable[first + own] >= needed[own]) ? verdict : Status.notEstimable;
    };
    return (
      onlyIn(top, bottom, Status.onlyInNumerator) ??
      onlyIn(bottom, top, Status.onlyInDenominator) ??
      Status.tooFewReplicates
    );
  });
}

/** A trend needs the minimum of measured values below some point, and again above it. */
export function trendStatuses(
  proteinStatus: Uint8Array<ArrayBuffer>,
  measured: Matrix,
  { values }: Trend,
  selection: Selection,
): Uint8Array<ArrayBuffer> {
  const least = minimumOf(selection);
  const ascending = [...values.keys()]
    .filter((at) => !Number.isNaN(values[at]))
    .sort((a, b) => values[a] - values[b]);
  return proteinStatus.map((status, row) => {
    if (status !== Status.tested) return status;
    const own = rowOf(measured, row);
    const present = ascending.filter((sample) => !Number.isNaN(own[sample]));
    return values[present[least - 1]] < values[present[present.length - least]]
      ? status
      : Status.tooFewReplicates;
  });
}
