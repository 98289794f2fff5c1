// Decides which proteins are tested in each comparison, and why the others are not.

import { samplesByMixture } from '../quant/collapse.ts';
import type { Pair } from '../stats/design-matrix.ts';
import { rowOf } from '../stats/matrix.ts';
import type { ProteinValues } from './protein-values.ts';
import { Status } from './results.ts';
import type { Selection } from './select.ts';

/** Each is proteins × conditions, and counts biological replicates. */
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
): ReplicateCounts {
  const blank = (): Int32Array => new Int32Array(matrix.rows * conditions.length);
  const counts = { seen: blank(), observable: blank(), comparable: blank(), measured: blank() };
  const mixtures = samplesByMixture([...samples, ...references]);
  const conditionOf = [...samples.map(({ condition }) => condition), ...references.map(() => -1)];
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
        const cell = row * conditions.length + conditionOf[column];
        counts.observable[cell]++;
        counts.seen[cell] += seen[first + column];
        if (!hasRatio || Number.isNaN(values[column])) continue;
        counts.comparable[cell]++;
        if (imputed.length === 0 || !imputed[first + column]) counts.measured[cell]++;
      }
    }
  }
  return counts;
}

export function comparisonStatuses(
  proteinStatus: Uint8Array<ArrayBuffer>,
  { seen, observable, comparable, measured }: ReplicateCounts,
  { numerator, denominator }: Pair,
  { samples, conditions, settings }: Selection,
): Uint8Array<ArrayBuffer> {
  const { imputation } = settings;
  // Under ProteoSign's rule the protein has met the minimum already, over all conditions together.
  const minBioreps = settings.counting === 'proteosign' ? 1 : settings.minBioreps;
  const [topNeeded, bottomNeeded] = [numerator, denominator].map((side) =>
    Math.min(minBioreps, samples.filter(({ condition }) => condition === side).length),
  );
  return proteinStatus.map((status, row) => {
    if (status !== Status.tested) return status;
    const [top, bottom] = [row * conditions.length + numerator, row * conditions.length + denominator];
    // Imputation exists to test proteins that one condition lacks, so with it one condition's measurements suffice.
    const isEnough =
      imputation === 'none'
        ? Math.min(measured[top], measured[bottom]) >= minBioreps
        : Math.max(measured[top], measured[bottom]) >= minBioreps &&
          comparable[top] >= topNeeded &&
          comparable[bottom] >= bottomNeeded;
    if (isEnough) return Status.tested;
    if (seen[top] >= minBioreps && seen[bottom] === 0)
      return observable[bottom] >= bottomNeeded ? Status.onlyInNumerator : Status.notEstimable;
    if (seen[bottom] >= minBioreps && seen[top] === 0)
      return observable[top] >= topNeeded ? Status.onlyInDenominator : Status.notEstimable;
    return Status.tooFewReplicates;
  });
}
