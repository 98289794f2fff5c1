// Decides which proteins are tested in each comparison, and why the others are not.

import { Numbering, compoundKey, groupBy } from '../../../../common/collections.ts';
import type { Matrix } from '../../../model/columns.ts';
import {
  type CorrelatedBlock,
  type Question,
  type Trend,
  conditionsIn,
  isDifference,
} from '../../../model/questions.ts';
import { Status } from '../../../model/results.ts';
import { rowOf } from '../../../stats/matrix.ts';
import type { ProteinValues } from '../collapse/index.ts';
import { samplesByMixture } from '../collapse/technical-replicates.ts';
import type { Grouping, Selection } from '../group/index.ts';

/** Each is proteins × conditions, and counts biological replicates or, if their samples are correlated, subjects or mixtures. */
export interface ReplicateCounts {
  /** Replicates in which any peptide had an intensity. */
  readonly seen: Int32Array;
  /** Replicates in a mixture where the protein was seen. Only there does its absence mean anything. */
  readonly observable: Int32Array;
  /**
   * Replicates with a value, measured or imputed. Unless mixtures are the replicates or the values are ratios, its mixture must also have a
   * value of another condition or of a reference.
   */
  readonly comparable: Int32Array;
  /** Those of the comparable values that were measured. */
  readonly measured: Int32Array;
}

export function countReplicates(
  { matrix, detected: seen, imputed, gapSets }: ProteinValues,
  { samples, references, conditions, models }: Grouping,
  unit?: CorrelatedBlock,
): ReplicateCounts {
  const blank = (): Int32Array => new Int32Array(matrix.rows * conditions.length);
  const counts = { seen: blank(), observable: blank(), comparable: blank(), measured: blank() };
  const conditionOf = Int32Array.from([
    ...samples.map(({ condition }) => condition),
    ...references.map(() => -1),
  ]);
  const mixtures = samplesByMixture([...samples, ...references]).map((members) => ({
    members: Int32Array.from(members),
    byCondition: [
      ...groupBy(
        members.filter((column) => column < samples.length),
        (column) => conditionOf[column],
      ).values(),
    ].map((columns) => Int32Array.from(columns)),
  }));
  const units = new Numbering<string>();
  const unitOf = Int32Array.from(samples, (sample, at) =>
    units.of(compoundKey(sample.condition, unit ? sample[unit] : at)),
  );
  // For each subject or mixture: the last row in which it was counted, and a bit for each of the four counts that
  // it has entered in that row. This keeps it from counting twice.
  const [latestRows, counted] = [new Int32Array(samples.length).fill(-1), new Uint8Array(samples.length)];
  const needsRatio = unit !== 'mixture' && !models.tests.some(({ model }) => model.keepsLevel);
  const { values } = matrix;
  /** For the row that is being counted: whether each set of samples that share their gaps has it. */
  const isInSet = new Uint8Array(samples.length);
  const countCondition = (columns: Int32Array, row: number, isComparable: number): void => {
    const first = row * matrix.columns;
    let observable = 0;
    let seenIn = 0;
    let comparable = 0;
    let measured = 0;
    for (let at = 0; at < columns.length; at++) {
      const cell = first + columns[at];
      const hasValue = isComparable & +!Number.isNaN(values[cell]);
      const isMeasured = imputed.length > 0 ? hasValue & ~imputed[cell] : hasValue;
      const isObservable = gapSets ? isInSet[gapSets[columns[at]]] : 1;
      let bits = isObservable | (seen[cell] << 1) | (hasValue << 2) | (isMeasured << 3);
      if (unit) {
        const block = unitOf[columns[at]];
        const before = latestRows[block] === row ? counted[block] : 0;
        latestRows[block] = row;
        counted[block] = before | bits;
        bits &= ~before;
      }
      observable += bits & 1;
      seenIn += (bits >> 1) & 1;
      comparable += (bits >> 2) & 1;
      measured += bits >> 3;
    }
    const total = row * conditions.length + conditionOf[columns[0]];
    counts.observable[total] += observable;
    counts.seen[total] += seenIn;
    counts.comparable[total] += comparable;
    counts.measured[total] += measured;
  };
  const countMixture = ({ members, byCondition }: (typeof mixtures)[number], row: number): void => {
    const first = row * matrix.columns;
    let isSeen = false;
    let hasRatio = false;
    for (let at = 0, one = -1; at < members.length && !(isSeen && hasRatio); at++) {
      const column = members[at];
      isSeen ||= seen[first + column] === 1;
      if (Number.isNaN(values[first + column])) continue;
      if (one < 0) one = column;
      hasRatio ||= conditionOf[column] !== conditionOf[one];
    }
    if (isSeen) for (const columns of byCondition) countCondition(columns, row, +(hasRatio || !needsRatio));
  };
  for (let row = 0; row < matrix.rows; row++) {
    if (gapSets) isInSet.fill(0);
    gapSets?.forEach((set, sample) => (isInSet[set] |= seen[row * matrix.columns + sample]));
    for (const mixture of mixtures) countMixture(mixture, row);
  }
  return counts;
}

export type EligibilitySetting = 'counting' | 'minBioreps' | 'imputation';

/** Under ProteoSign's rule the protein has met the minimum already, over all conditions together. */
const minimumOf = ({ settings }: Selection<EligibilitySetting>): number =>
  settings.counting === 'proteosign' ? 1 : settings.minBioreps;

/** Each condition that has a weight in the question needs the minimum number of replicates. */
export function comparisonStatuses(
  proteinStatus: Uint8Array<ArrayBuffer>,
  { seen, observable, comparable, measured }: ReplicateCounts,
  question: Question,
  selection: Selection<EligibilitySetting>,
): Uint8Array<ArrayBuffer> {
  const { samples, conditions, settings } = selection;
  const least = minimumOf(selection);
  const needed = conditions.map((_, index) =>
    Math.min(least, samples.filter(({ condition }) => condition === index).length),
  );
  const [top, bottom] = question.sides.map((side) => side.conditions);
  const all = conditionsIn(question);
  return proteinStatus.map((status, row) => {
    if (status !== Status.tested) return status;
    const first = row * conditions.length;
    const isMeasured = (at: number): boolean => measured[first + at] >= least;
    // Imputation exists to test proteins that one condition lacks, so with it one condition's measurements suffice.
    const isEnough =
      settings.imputation === 'none'
        ? all.every(isMeasured)
        : all.some(isMeasured) && all.every((at) => comparable[first + at] >= needed[at]);
    if (isEnough) return Status.tested;
    if (!isDifference(question)) return Status.tooFewReplicates;
    const onlyIn = (present: typeof top, absent: typeof top, found: Status): Status | undefined => {
      if (present.some((at) => seen[first + at] < least) || absent.some((at) => seen[first + at] > 0))
        return undefined;
      return absent.every((at) => observable[first + at] >= needed[at]) ? found : Status.notEstimable;
    };
    return (
      onlyIn(top, bottom, Status.onlyInNumerator) ??
      onlyIn(bottom, top, Status.onlyInDenominator) ??
      Status.tooFewReplicates
    );
  });
}

/** A trend needs the minimum of measured values below some point, and again above it. Correlated samples count once. */
export function trendStatuses(
  proteinStatus: Uint8Array<ArrayBuffer>,
  measured: Matrix,
  { values }: Trend,
  selection: Selection<EligibilitySetting>,
  unit?: CorrelatedBlock,
): Uint8Array<ArrayBuffer> {
  const least = minimumOf(selection);
  const ascending = [...values.keys()]
    .filter((at) => !Number.isNaN(values[at]))
    .sort((a, b) => values[a] - values[b]);
  /**
   * The trend's value at the sample with which these samples, taken in turn, reach the minimum; NaN if they never
   * do.
   */
  const valueOfLast = (samples: readonly number[]): number => {
    const counted = new Set<string | number>();
    const last = samples.find(
      (sample) => counted.add(unit ? selection.samples[sample][unit] : sample).size >= least,
    );
    return last === undefined ? NaN : values[last];
  };
  return proteinStatus.map((status, row) => {
    if (status !== Status.tested) return status;
    const cells = rowOf(measured, row);
    const present = ascending.filter((sample) => !Number.isNaN(cells[sample]));
    return valueOfLast(present) < valueOfLast(present.reverse()) ? status : Status.tooFewReplicates;
  });
}
