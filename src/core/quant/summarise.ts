// Precursors or spectra → one log2 value for each protein and assay.

import { discard } from '../buffers.ts';
import { groupBy, largest, unique } from '../collections.ts';
import type { Summarisation } from '../design/settings.ts';
import type { Measurements } from '../formats/measurements.ts';
import { type Matrix, emptyMatrix } from '../stats/matrix.ts';
import type { FeatureTable } from './feature-table.ts';
import { FitJob } from './fit-job.ts';
import { runAlone } from './fit-threads.ts';
import { Gatherer } from './gather.ts';
import { maxLfq } from './maxlfq.ts';
import { sampleTables } from './noise-sample.ts';
import { takeProteinTable } from './protein-table.ts';
import type { RowIndex } from './row-index.ts';
import type { PlexMap } from './sampling.ts';
import { sumPeptides, topThree } from './sums.ts';
import { medianPolish } from './two-way-fit.ts';
import { type FitTask, WeightedFit, learnNoise } from './weighted-fit.ts';

/** Writes a value or NaN for each of the table's columns. It may drop features from the table. */
type Summariser = (table: FeatureTable, effects: Float64Array, isLabelled: boolean) => void;

const SUMMARISERS: Record<Summarisation, Summariser> = {
  // For a table of proteins, which has nothing to weigh.
  weighted: medianPolish,
  'median-polish': medianPolish,
  maxlfq: maxLfq,
  top3: topThree,
  sum: sumPeptides,
};
/** These add intensities up, and need no logarithms. */
const OF_INTENSITIES: readonly Summarisation[] = ['top3', 'sum'];
const PROTEINS_PER_REPORT = 256;

/** All that a summary depends on, besides the measurements. */
export interface SummaryRequest {
  readonly plexMap: PlexMap;
  readonly method: Summarisation;
  /** By raw file and channel: peptides seen only in these cells are dropped. */
  readonly filterCells: readonly boolean[] | null;
  /** By raw file and channel: its replicate, or −1. Given only if peptides are to be added up over replicates. */
  readonly replicateOf: readonly number[] | null;
}

/** Rows follow `RowIndex.proteins`. */
export interface AssayValues {
  readonly request: SummaryRequest;
  /** Taken straight from a table of proteins, which is quick to do again. */
  readonly isOfTable?: boolean;
  readonly matrix: Matrix;
  /** Like the matrix: 1 where any peptide had an intensity, even if no ratio could be formed from it. */
  readonly seen: Uint8Array<ArrayBuffer>;
  /**
   * Each value's technical variance: like the matrix or, with `isOfTable`, one for each row. Only the weighted
   * summary measures it; for the others it is 1 over the features.
   */
  readonly variances: Float32Array;
  readonly peptideCounts: Int32Array<ArrayBuffer>;
  readonly filteredPeptides: Int32Array;
  /** With `replicateOf`: how many replicates have any peptide, and the sum of their numbers of peptides. */
  readonly pooled?: { readonly replicates: Int32Array; readonly peptides: Int32Array };
}

/** For each plex, a text that is the same exactly when its values are. A peptide filter looks at every plex. */
function plexKeys({ plexMap, method, filterCells }: SummaryRequest): string[] {
  const { channels, plexes, plexOf, columnOf } = plexMap;
  const width = columnOf.length / plexOf.length;
  const rawFiles = groupBy(plexOf.keys(), (rawFile) => plexOf[rawFile]);
  const cellsOf = (plex: number): unknown =>
    rawFiles.get(plex)?.map((rawFile) => [rawFile, columnOf.slice(rawFile * width, (rawFile + 1) * width)]);
  const filter = filterCells
    ?.map((isFiltered, cell) => (columnOf[cell] < 0 ? 0 : isFiltered ? 1 : 2))
    .join('');
  return plexes.map((_, plex) => JSON.stringify([channels.type, method, cellsOf(plex)]) + filter);
}

function countingVariances(
  { cells, columns, width }: FeatureTable,
  peptideCount: number,
  variances: Float64Array,
): void {
  variances.fill(0, 0, width);
  for (let cell = 0; cell < cells; cell++) variances[columns[cell]]++;
  for (let column = 0; column < width; column++)
    variances[column] = 1 / (variances[column] * peptideCount || NaN);
}

const release = (values?: AssayValues): void => discard(values?.matrix.values, values?.variances);

export function summarise(...request: Parameters<typeof summarising>): AssayValues {
  return runAlone(summarising(...request));
}

/** The values are whole once every task is finished. Plexes that `latest` has summarised in the same way are copied from it, and it is used up. */
export function* summarising(
  measurements: Measurements,
  index: RowIndex,
  request: SummaryRequest,
  latest?: AssayValues,
  onProgress?: (share: number) => void,
): Generator<FitTask, AssayValues> {
  if (latest && JSON.stringify(latest.request) === JSON.stringify(request)) return latest;
  const taken = takeProteinTable(measurements, index, request);
  if (taken) {
    release(latest);
    return taken;
  }
  const { plexMap, filterCells, replicateOf } = request;
  const isWeighted = request.method === 'weighted' && measurements.precursors.peptide.some(Boolean);
  const known = new Map(
    latest && !latest.isOfTable
      ? plexKeys(latest.request).map((key, plex) => [key, latest.request.plexMap.plexes[plex]])
      : [],
  );
  const earlier = plexKeys(request).map((key) => known.get(key));
  const copies = plexMap.plexes.flatMap(
    (assays, plex) => earlier[plex]?.map((from, column) => ({ from, to: assays[column] })) ?? [],
  );
  const previous = copies.length > 0 ? latest : undefined;
  if (!previous) release(latest);
  const gatherer = new Gatherer(
    measurements,
    index,
    {
      ...plexMap,
      plexOf: plexMap.plexOf.map((plex) => (earlier[plex] ? -1 : plex)),
    },
    !isWeighted && !OF_INTENSITIES.includes(request.method),
  );
  const usedCells = plexMap.columnOf.map((column) => column >= 0);
  const countedCells = usedCells.map((isUsed, cell) => isUsed && !filterCells?.[cell]);

  const proteinCount = index.proteins.length;
  const matrix = emptyMatrix(proteinCount, plexMap.plexes.flat().length);
  const seen = new Uint8Array(matrix.values.length);
  const variances = new Float32Array(matrix.values.length).fill(NaN);
  const peptideCounts = new Int32Array(proteinCount);
  const filteredPeptides = new Int32Array(proteinCount);
  const pooled = replicateOf
    ? { replicates: new Int32Array(proteinCount), peptides: new Int32Array(proteinCount) }
    : undefined;
  const effects = new Float64Array(largest(plexMap.plexes.map((assays) => assays.length)));
  const ownVariances = new Float64Array(effects.length);
  const summariser = SUMMARISERS[request.method];
  const weighted = new WeightedFit(matrix.values, variances);
  const job = new FitJob();
  // An empty task, so that threads start while the noise is learned.
  if (isWeighted) yield weighted.takeTask();
  const noise = isWeighted && sampleTables(gatherer, index, earlier).map((tables) => learnNoise(tables, job));
  for (let row = 0; row < proteinCount; row++) {
    if (row % PROTEINS_PER_REPORT === 0) onProgress?.(row / proteinCount);
    gatherer.fetch(index.peptides[row]);
    const measured = index.peptides[row].filter((precursors) => gatherer.occursIn(precursors, usedCells));
    const peptides = filterCells
      ? measured.filter((precursors) => gatherer.occursIn(precursors, countedCells))
      : measured;
    filteredPeptides[row] = measured.length - peptides.length;
    peptideCounts[row] =
      peptides.length && (measurements.proteins[index.proteins[row]].peptideCount ?? peptides.length);
    if (pooled && replicateOf && peptides.length > 0) {
      const found = peptides.flatMap((precursors) => gatherer.groupsWithValue(precursors, replicateOf));
      pooled.replicates[row] = unique(found).length;
      // Where the file gives only the number of peptides, each replicate is taken to have them all.
      pooled.peptides[row] = (found.length * peptideCounts[row]) / peptides.length;
    }
    const first = row * matrix.columns;
    if (previous) {
      for (const { from, to } of copies) {
        matrix.values[first + to] = previous.matrix.values[row * previous.matrix.columns + from];
        variances[first + to] = previous.variances[row * previous.matrix.columns + from];
        seen[first + to] = previous.seen[row * previous.matrix.columns + from];
      }
    }
    gatherer.gather(peptides);
    for (const plex of gatherer.filled) {
      const table = gatherer.tables[plex];
      const assays = plexMap.plexes[plex];
      // One complete feature tells all.
      const telling = table.size(0) === table.width ? table.width : table.cells;
      for (let cell = 0; cell < telling; cell++) seen[first + assays[table.columns[cell]]] = 1;
      if (noise) {
        weighted.add(table, noise[plex], first, assays);
        continue;
      }
      summariser(table, effects, plexMap.channels.type !== 'LF');
      countingVariances(table, measurements.proteins[index.proteins[row]].peptideCount || 1, ownVariances);
      for (let column = 0; column < assays.length; column++) {
        matrix.values[first + assays[column]] = effects[column];
        variances[first + assays[column]] = ownVariances[column];
      }
    }
    if (weighted.isFull) yield weighted.takeTask();
  }
  if (noise) yield weighted.takeTask();
  release(previous);
  return { request, matrix, seen, variances, peptideCounts, filteredPeptides, pooled };
}
