// Precursors or spectra → one log2 value for each protein and assay.

import { groupBy, largest, sumOf, unique } from '../../../../common/collections.ts';
import type { Summarisation } from '../../../model/settings.ts';
import { emptyMatrix } from '../../../stats/matrix.ts';
import type { Step } from '../../cache.ts';
import type { Data } from '../read/index.ts';
import type { FeatureTable } from './feature-table.ts';
import { FitJob } from './fit-job.ts';
import { LEAST_VALUES_FOR_THREADS, type Threads, runTasks } from './fit-threads.ts';
import { Gatherer } from './gather.ts';
import { maxLfq } from './maxlfq.ts';
import { sampleTables } from './noise-sample.ts';
import { takeProteinTable } from './protein-table.ts';
import { sumPeptides, topThree } from './sums.ts';
import { medianPolish } from './two-way-fit.ts';
import type { AssayValues, SummaryCells, SummaryRequest } from './values.ts';
import { type FitTask, WeightedFit, learnNoise } from './weighted-fit.ts';

/** Writes a value or NaN for each of the table's columns. It may drop features from the table. */
type Summariser = (table: FeatureTable, effects: Float64Array, isLabelled: boolean) => void;

const SUMMARISERS: Record<Summarisation, Summariser> = {
  // The weighted fit needs peptides. A table of proteins falls back on median polish.
  weighted: medianPolish,
  'median-polish': medianPolish,
  maxlfq: maxLfq,
  top3: topThree,
  sum: sumPeptides,
};
/** These add intensities up, and need no logarithms. */
const LINEAR_METHODS: readonly Summarisation[] = ['top3', 'sum'];
const PROTEINS_PER_REPORT = 256;

/**
 * A cache key for each plex: equal keys mean equal summarised values. The peptide filter looks across plexes, so
 * all its cells are in every key.
 */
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

/** For the methods that measure no technical variance: 1 over the number of features behind each value. */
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

interface SummaryInputs {
  readonly data: Data;
  readonly cells: SummaryCells;
  readonly onShare: (share: number) => void;
}

export function summariseStep(threads?: Threads): Step<SummaryInputs, 'summarisation', AssayValues> {
  /** The data of the latest summary. Parts of that can be used again only for the same data. */
  let latestData: WeakRef<Data> | undefined;
  return {
    settings: ['summarisation'],
    usesOutdated: true,
    run({ data, cells, onShare }, { summarisation }, outdated) {
      const request = { ...cells, method: summarisation };
      const latest = latestData?.deref() === data ? outdated : undefined;
      latestData = new WeakRef(data);
      const size = sumOf(data.measurements.blocks.map((block) => (block.grid ?? block).values.length));
      return (
        takeProteinTable(data, request) ??
        runTasks(
          summarising(data, request, latest, onShare),
          size < LEAST_VALUES_FOR_THREADS ? undefined : threads,
        )
      );
    },
  };
}

/**
 * Yields the weighted fit's tasks. The returned values are complete only once all of those are finished. Plexes
 * that `latest` has summarised in the same way are copied from it.
 */
function* summarising(
  { measurements, index }: Data,
  request: SummaryRequest,
  latest: AssayValues | undefined,
  onProgress: (share: number) => void,
): Generator<FitTask, AssayValues> {
  const { plexMap, filterCells, replicateOf } = request;
  const isWeighted = request.method === 'weighted' && measurements.precursors.peptide.some(Boolean);
  const known = new Map(
    latest && !latest.isProteinTable
      ? plexKeys(latest.request).map((key, plex) => [key, latest.request.plexMap.plexes[plex]])
      : [],
  );
  const copied = plexKeys(request).map((key) => known.get(key));
  const copies = plexMap.plexes.flatMap(
    (assays, plex) => copied[plex]?.map((from, column) => ({ from, to: assays[column] })) ?? [],
  );
  const gatherer = new Gatherer(
    measurements,
    index,
    { ...plexMap, plexOf: plexMap.plexOf.map((plex) => (copied[plex] ? -1 : plex)) },
    !isWeighted && !LINEAR_METHODS.includes(request.method),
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
  const columnVariances = new Float64Array(effects.length);
  const summariser = SUMMARISERS[request.method];
  const weighted = new WeightedFit(matrix.values, variances);
  const job = new FitJob();
  // An empty task, so that threads start while the noise is learned.
  if (isWeighted) yield weighted.takeTask();
  const noise = isWeighted && sampleTables(gatherer, index, copied).map((tables) => learnNoise(tables, job));
  for (let row = 0; row < proteinCount; row++) {
    if (row % PROTEINS_PER_REPORT === 0) onProgress(row / proteinCount);
    const measured = index.peptides[row].filter((precursors) => gatherer.occursIn(precursors, usedCells));
    const peptides = filterCells
      ? measured.filter((precursors) => gatherer.occursIn(precursors, countedCells))
      : measured;
    filteredPeptides[row] = measured.length - peptides.length;
    const statedCount = measurements.proteins[index.proteins[row]].peptideCount;
    peptideCounts[row] = peptides.length && (statedCount ?? peptides.length);
    if (pooled && replicateOf && peptides.length > 0) {
      const found = peptides.flatMap((precursors) => gatherer.groupsWithValue(precursors, replicateOf));
      pooled.replicates[row] = unique(found).length;
      // Where the file gives only the number of peptides, each replicate is taken to have them all.
      pooled.peptides[row] = (found.length * peptideCounts[row]) / peptides.length;
    }
    const first = row * matrix.columns;
    if (latest) {
      for (const { from, to } of copies) {
        matrix.values[first + to] = latest.matrix.values[row * latest.matrix.columns + from];
        variances[first + to] = latest.variances[row * latest.matrix.columns + from];
        seen[first + to] = latest.seen[row * latest.matrix.columns + from];
      }
    }
    gatherer.gather(peptides);
    for (const plex of gatherer.filled) {
      const table = gatherer.tables[plex];
      const assays = plexMap.plexes[plex];
      // If the first feature has a value in every column, its cells alone mark all of them as seen.
      const cellsToMark = table.size(0) === table.width ? table.width : table.cells;
      for (let cell = 0; cell < cellsToMark; cell++) seen[first + assays[table.columns[cell]]] = 1;
      if (noise) {
        weighted.add(table, noise[plex], first, assays);
        continue;
      }
      summariser(table, effects, plexMap.channels.type !== 'LF');
      countingVariances(table, statedCount || 1, columnVariances);
      for (let column = 0; column < assays.length; column++) {
        matrix.values[first + assays[column]] = effects[column];
        variances[first + assays[column]] = columnVariances[column];
      }
    }
    if (weighted.isFull) yield weighted.takeTask();
  }
  if (noise) yield weighted.takeTask();
  return { request, matrix, seen, variances, peptideCounts, filteredPeptides, pooled };
}
