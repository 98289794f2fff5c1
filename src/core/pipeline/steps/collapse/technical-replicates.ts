// Technical replicates → one value for each biological sample, so that they add precision but no degrees of freedom.

import { groupBy } from '../../../../common/collections.ts';
import type { Assay, Matrix } from '../../../model/columns.ts';
import { log } from '../../../stats/elementary.ts';
import { emptyMatrix, meanOver, rowOf } from '../../../stats/matrix.ts';
import { FeatureTable } from '../summarise/feature-table.ts';
import { meanPolish } from '../summarise/two-way-fit.ts';
import type { AssayValues } from '../summarise/values.ts';

/** The columns of a protein matrix, and the assays behind them. Assays of further columns are ignored. */
interface Columns {
  readonly assays: readonly Assay[];
  readonly samples: readonly { readonly mixture: number }[];
}

export function assaysBySample({ assays, samples }: Columns): number[][] {
  const groups = groupBy(assays.keys(), (assay) => assays[assay].sample);
  return samples.map((_, sample) => groups.get(sample) ?? []);
}

export function samplesByMixture(samples: Columns['samples']): number[][] {
  return [...groupBy(samples.keys(), (sample) => samples[sample].mixture).values()];
}

/** Writes one protein's values in the samples of one mixture, given its assays as a matrix of one row. */
type MixtureCollapser = (byAssay: Matrix, bySample: Float64Array) => void;

function mixtureCollapser(
  members: readonly number[],
  ownAssays: readonly (readonly number[])[],
  assays: readonly Assay[],
): MixtureCollapser {
  const byPlex = groupBy(
    members.flatMap((sample) => ownAssays[sample]),
    (assay) => assays[assay].plex,
  );
  if (byPlex.size === 1) {
    return (byAssay, bySample) => {
      for (const sample of members) bySample[sample] = meanOver(byAssay, 0, ownAssays[sample]);
    };
  }
  // Each injection of a mixture has its own level. A plain mean would leak it into a sample that one injection lacks.
  const injections = [...byPlex]
    .sort(([a], [b]) => a - b)
    .map(([, inPlex]) => members.map((sample) => inPlex.filter((assay) => assays[assay].sample === sample)));
  const table = new FeatureTable(members.length);
  const effects = new Float64Array(members.length);
  return (byAssay, bySample) => {
    table.clear();
    for (const injection of injections) {
      injection.forEach((own, column) => {
        const value = meanOver(byAssay, 0, own);
        if (!Number.isNaN(value)) table.add(column, value);
      });
      table.endFeature(0);
    }
    if (table.features === 0) return;
    meanPolish(table, effects);
    members.forEach((sample, column) => (bySample[sample] = effects[column]));
  };
}

/** Where each sample is one assay. */
function reordered(
  { rows, columns: width, values }: Matrix,
  assays: Int32Array,
  offsets?: readonly number[],
): Matrix {
  const shifts = Float64Array.from(assays, (assay) => offsets?.[assay] ?? 0);
  const cells = new Float64Array(rows * assays.length);
  for (let row = 0, cell = 0; row < rows; row++)
    for (let at = 0; at < assays.length; at++) cells[cell++] = values[row * width + assays[at]] - shifts[at];
  return { rows, columns: assays.length, values: cells };
}

/** `offsets` are subtracted from the assays on the way. */
export function collapse(matrix: Matrix, columns: Columns, offsets?: readonly number[]): Matrix {
  const ownAssays = assaysBySample(columns);
  const mixtures = samplesByMixture(columns.samples);
  const plexOf = (sample: number): number => columns.assays[ownAssays[sample][0]].plex;
  if (
    ownAssays.every(({ length }) => length === 1) &&
    mixtures.every((members) => members.every((sample) => plexOf(sample) === plexOf(members[0])))
  )
    return reordered(matrix, Int32Array.from(ownAssays.flat()), offsets);
  const collapsed = emptyMatrix(matrix.rows, columns.samples.length);
  const collapsers = mixtures.map((members) =>
    // In the order of the assays, which no name or number in the design changes.
    mixtureCollapser(
      members.sort((a, b) => ownAssays[a][0] - ownAssays[b][0]),
      ownAssays,
      columns.assays,
    ),
  );
  const byAssay = emptyMatrix(1, matrix.columns);
  for (let row = 0; row < matrix.rows; row++) {
    for (let assay = 0; assay < matrix.columns; assay++)
      byAssay.values[assay] = matrix.values[row * matrix.columns + assay] - (offsets?.[assay] ?? 0);
    const bySample = rowOf(collapsed, row);
    for (const collapseMixture of collapsers) collapseMixture(byAssay, bySample);
  }
  return collapsed;
}

/** Proteins × samples: 1 where any of the sample's assays is marked. */
export function collapseMarks(marks: Uint8Array, { assays, samples }: Columns): Uint8Array<ArrayBuffer> {
  const rows = marks.length / assays.length;
  const collapsed = new Uint8Array(rows * samples.length);
  const sampleOf = Int32Array.from(assays, ({ sample }) => (sample < samples.length ? sample : -1));
  const fill = (from: number, to: number): void => {
    for (let assay = 0; assay < sampleOf.length; assay++)
      if (sampleOf[assay] >= 0) collapsed[to + sampleOf[assay]] |= marks[from + assay];
  };
  for (let row = 0; row < rows; row++) fill(row * sampleOf.length, row * samples.length);
  return collapsed;
}

/** Proteins × samples: the log technical variance of the mean of a sample's assays. It has one column if that serves for all. */
export function collapseVariances(
  { variances, seen, isOfTable }: Pick<AssayValues, 'variances' | 'seen' | 'isOfTable'>,
  columns: Columns,
): Matrix {
  const width = columns.assays.length;
  const ownAssays = assaysBySample(columns);
  if (isOfTable && ownAssays.every(({ length }) => length === 1))
    return {
      rows: variances.length,
      columns: 1,
      values: Float64Array.from(variances, (variance) => log(variance)),
    };
  const collapsed = emptyMatrix(seen.length / width, ownAssays.length);
  const [order, ends] = [Int32Array.from(ownAssays.flat()), new Int32Array(ownAssays.length)];
  ownAssays.forEach(({ length }, sample) => (ends[sample] = (sample && ends[sample - 1]) + length));
  let [latest, latestLog] = [NaN, NaN];
  for (let row = 0, cell = 0; row < collapsed.rows; row++) {
    for (let sample = 0, at = 0; sample < ends.length; sample++, cell++) {
      let sum = 0;
      let count = 0;
      for (; at < ends[sample]; at++) {
        const own = row * width + order[at];
        const variance = variances[isOfTable ? row : own];
        if (!seen[own] || Number.isNaN(variance)) continue;
        sum += variance;
        count++;
      }
      if (count === 0) continue;
      // In a table of proteins, all of a row's variances are the same.
      if (sum / (count * count) !== latest) latestLog = log((latest = sum / (count * count)));
      collapsed.values[cell] = latestLog;
    }
  }
  return collapsed;
}
