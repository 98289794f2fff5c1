// Normalised assays → the matrix that the model sees, of the proteins that pass the filters.

import { range } from '../../../../common/collections.ts';
import type { Matrix } from '../../../model/columns.ts';
import type { DropReason } from '../../../model/measurements.ts';
import { Status } from '../../../model/results.ts';
import type { Settings } from '../../../model/settings.ts';
import { log } from '../../../stats/elementary.ts';
import { rowOf } from '../../../stats/matrix.ts';
import { step } from '../../cache.ts';
import type { Grouping, Selection } from '../group/index.ts';
import type { Normalised } from '../normalise/loading.ts';
import type { Data } from '../read/index.ts';
import type { AssayValues } from '../summarise/values.ts';
import { setsSharingGaps } from './shared-gaps.ts';
import { collapse, collapseMarks, collapseVariances } from './technical-replicates.ts';

export interface ProteinValues {
  /** By protein: `Status.tested` if it enters the model, or else why it does not. */
  readonly status: Uint8Array<ArrayBuffer>;
  /** Proteins × samples and references. A row is empty if its protein does not enter the model. */
  readonly matrix: Matrix;
  /**
   * Like the matrix: the log technical variance of each measured value. For a reference, it is that of a single one
   * of its channels. It has only one column if each protein's values all have the same.
   */
  readonly logVariances: Matrix;
  /** Like the matrix: 1 where any peptide had an intensity, even if no ratio could be formed from it. */
  readonly seen: Uint8Array;
  /** Like `seen`, and also 1 where MaxLFQ withheld a value. Only a 0 here is an absence. */
  readonly detected: Uint8Array;
  /** Set if the samples fall into sets that share their gaps, as the channels of a plex do: each sample's set, from 0. */
  readonly gapSets?: readonly number[];
  /** Like the matrix: 1 where a value was imputed. Empty without imputation. */
  readonly imputed: Uint8Array<ArrayBuffer>;
  /** The columns in which no protein had a value, even before the filters. */
  readonly emptyColumns: readonly number[];
}

const LEFT_OUT: Partial<Record<DropReason, Status>> = {
  shared: Status.onlyShared,
  qValue: Status.aboveQValue,
  rejected: Status.rejected,
  standard: Status.rejected,
  noLabel: Status.rejected,
};

function proteinStatuses(
  { proteins, sites }: Data,
  { peptideCounts, filteredPeptides, pooled }: AssayValues,
  seen: Uint8Array,
  { samples, references, settings, filterCondition, facts }: Selection<'minPeptides' | 'minBioreps'>,
): Uint8Array<ArrayBuffer> {
  const width = samples.length + references.length;
  const minPeptides = facts?.countsPeptides === false ? 0 : settings.minPeptides;
  return Uint8Array.from(proteins, ({ dropped, leftOut }, row) => {
    if (sites?.byRow[row].isLocalised === false) return Status.notLocalised;
    if (dropped) return Status.siteOnly;
    if (leftOut) return LEFT_OUT[leftOut] ?? Status.noIntensity;
    const marks = seen.subarray(row * width, (row + 1) * width);
    if (!marks.subarray(0, samples.length).includes(1))
      return filteredPeptides[row] > 0 ? Status.filtered : Status.noIntensity;
    if (
      filterCondition >= 0 &&
      marks.every((mark, column) => !mark || samples[column]?.condition === filterCondition)
    )
      return Status.filtered;
    if ((pooled?.peptides ?? peptideCounts)[row] < minPeptides) return Status.tooFewPeptides;
    return pooled && pooled.replicates[row] < settings.minBioreps ? Status.tooFewReplicates : Status.tested;
  });
}

function isEmptyColumn({ values, columns }: Matrix, column: number): boolean {
  for (let cell = column; cell < values.length; cell += columns)
    if (!Number.isNaN(values[cell])) return false;
  return true;
}

/** Adds each column's term to its cells, and sets NaN wherever `like` has a missing value. */
function addByColumn({ values, columns }: Matrix, terms: readonly number[], like: Matrix): void {
  for (let cell = 0; cell < values.length;)
    for (let column = 0; column < columns; column++, cell++)
      values[cell] += Number.isNaN(like.values[cell]) ? NaN : terms[column];
}

export const collapseStep = step(['minPeptides', 'minBioreps'], collapseToSamples);

function collapseToSamples(
  inputs: { data: Data; grouping: Grouping; summarised: AssayValues; normalised: Normalised },
  settings: Pick<Settings, 'minPeptides' | 'minBioreps'>,
): ProteinValues {
  const { data, grouping, summarised, normalised } = inputs;
  const { assays, samples, references } = grouping;
  const columns = { assays, samples: [...samples, ...references] };
  const matrix = collapse(normalised.matrix, columns, normalised.offsets);
  const seen = collapseMarks(summarised.seen, columns);
  const logVariances = collapseVariances(summarised, columns);
  const channels = [...samples.map(() => 0), ...references.map((reference) => log(reference.channels))];
  if (logVariances.columns > 1) addByColumn(logVariances, channels, matrix);
  const emptyColumns = range(matrix.columns).filter((column) => isEmptyColumn(matrix, column));
  const status = proteinStatuses(data, summarised, seen, { ...grouping, settings });
  status.forEach((code, row) => code === Status.tested || rowOf(matrix, row).fill(NaN));
  const detected = summarised.withheld
    ? collapseMarks(summarised.withheld, columns).map((mark, cell) => mark | seen[cell])
    : seen;
  const gapSets = grouping.experimentType === 'LF' ? setsSharingGaps(detected, matrix.columns) : undefined;
  return { status, matrix, logVariances, seen, detected, gapSets, emptyColumns, imputed: new Uint8Array(0) };
}
