import { transfer } from 'comlink';
import { Analyser, type AnalysisRequest, type OnProgress } from '../core/analysis/analyser.ts';
import { type Results, type Thresholds, flipped } from '../core/analysis/results.ts';
import { resultsTable } from '../core/analysis/tables.ts';
import { humanGenes } from '../core/annotation/built-in.ts';
import { type NameFile, type NamedResults, unpackNames, withNames } from '../core/annotation/naming.ts';
import { collectGarbage, discard } from '../core/buffers.ts';
import type { Plan } from '../core/design/settings.ts';
import { chooseLibrary } from '../core/enrichment/choose-library.ts';
import type { GeneSetLibrary } from '../core/enrichment/library.ts';
import { enrichmentOverview } from '../core/enrichment/overview.ts';
import type { SetIndex } from '../core/enrichment/set-index.ts';
import { type Method, testSets } from '../core/enrichment/set-tests.ts';
import { termList, termsAcross, termsOfProtein, termsTable } from '../core/enrichment/terms.ts';
import { type Dataset, joinFiles } from '../core/formats/dataset.ts';
import type { ExperimentType, Measurements } from '../core/formats/measurements.ts';
import { type PackedFile, packedBytes, unpackMeasurements } from '../core/formats/pack.ts';
import { attempt, fail } from '../core/problems.ts';
import { channelTotals } from '../core/quant/channel-totals.ts';
import { copyOf } from '../core/stats/matrix.ts';
import { nextTask } from '../next-task.ts';
import { exposeWorker, throttled } from './endpoint.ts';
import { WORKER_THREADS } from './threads.ts';

/** With fewer packed measurements, the time of a collection matters more than the garbage. */
const MANY_BYTES = 64 * 2 ** 20;

let measurements: Promise<Measurements> | undefined;
let analyser: Analyser | undefined;
let latest:
  { request: AnalysisRequest; unnamed: Results; results: NamedResults; geneSets?: SetIndex } | undefined;
let libraryTurn = 0;

const gone = (): never =>
  fail({
    message: 'The analysis is no longer in memory.',
    remedy: 'Reload the page; your project is saved.',
  });

/** `files` must be the same in every call; they are unpacked the first time. */
function unpacked(files: readonly PackedFile[]): Promise<Measurements> {
  const unpack = async ({ summary, parts }: PackedFile) => ({
    summary,
    parts: await Promise.all(parts.map(unpackMeasurements)),
  });
  measurements ??= Promise.all(files.map(unpack)).then(joinFiles);
  measurements.catch(() => (measurements = undefined));
  return measurements;
}

async function analyserOf(files: readonly PackedFile[]): Promise<Analyser> {
  const own = await unpacked(files);
  return (analyser ??= new Analyser(own));
}

const withSets = (): { results: NamedResults; geneSets: SetIndex } => ({
  results: (latest ?? gone()).results,
  geneSets: latest?.geneSets ?? gone(),
});
const asTable = (pieces: Iterable<string>): Blob =>
  new Blob([...pieces], { type: 'text/tab-separated-values' });

const api = {
  /** Does what every first analysis must, while the user describes the experiment. */
  prepare: (files: readonly PackedFile[]) =>
    attempt('Preparing', async () => void (await Promise.all([analyserOf(files), humanGenes()]))),

  channelTotals: (files: readonly PackedFile[], type: ExperimentType) =>
    attempt('Measuring the channels', async () => channelTotals(await unpacked(files), type)),

  async analyse(
    files: readonly PackedFile[],
    request: AnalysisRequest,
    onProgress: OnProgress,
    nameFiles: readonly NameFile[] = [],
  ) {
    const outcome = await attempt('The analysis', async () => {
      discard(latest?.results.matrix.values, latest?.results.weights?.values);
      latest = undefined;
      const own = await analyserOf(files);
      const unnamed = await own.analyseOn(WORKER_THREADS, request, throttled(onProgress));
      latest = { request, unnamed, results: await withNames(unnamed, await unpackNames(nameFiles)) };
      const { matrix, weights, seen } = latest.results;
      // The copies are the peak of an analysis.
      if (packedBytes(files) > MANY_BYTES) collectGarbage();
      return {
        ...latest.results,
        matrix: copyOf(matrix),
        weights: weights && copyOf(weights),
        seen: seen.slice(),
      };
    });
    // The copy is made here and handed over, so that the page spends no time on it.
    if (!outcome.ok) return outcome;
    const { matrix, weights, seen } = outcome.value;
    return transfer(
      outcome,
      [matrix.values, weights?.values, seen].flatMap((values) => values?.buffer ?? []),
    );
  },

  assessQuality: () =>
    attempt('The quality check', async () => {
      const own = latest ?? gone();
      const { assessingQuality } = await import('../core/quality/quality.ts');
      const outdated = (): boolean => latest !== own;
      if (outdated()) gone();
      const parts = assessingQuality(own.results, analyser?.latestAssayMatrix() ?? gone());
      for (let next = parts.next(); ; next = parts.next()) {
        if (next.done) return next.value;
        await nextTask();
        if (outdated()) gone();
      }
    }),

  profileClusters: (thresholds: Thresholds) =>
    attempt('Clustering the profiles', async () => {
      const { profileClusters } = await import('../core/quality/profiles.ts');
      return profileClusters((latest ?? gone()).results, thresholds);
    }),

  handoverNotes: (plan: Plan, dataset: Dataset) =>
    attempt('Preparing the hand-over', async () =>
      (await import('../core/handover/script-limits.ts')).handoverNotes(plan, dataset),
    ),

  peptides: (row: number) =>
    attempt('Listing the peptides', () => (analyser ?? gone()).peptides((latest ?? gone()).request, row)),

  rename: (nameFiles: readonly NameFile[]) =>
    attempt('Naming the proteins', async () => {
      const own = latest ?? gone();
      own.results = await withNames(own.unnamed, await unpackNames(nameFiles));
      const { proteins, organism, organisms } = own.results;
      return { proteins, organism, organisms };
    }),

  /** The questions about gene sets below are of this library. */
  useLibrary: (loaded: readonly GeneSetLibrary[], wanted: string) =>
    attempt('Loading the gene sets', async () => {
      const [own, turn] = [latest ?? gone(), ++libraryTurn];
      const geneSets = await chooseLibrary(own.results, loaded, wanted);
      if (turn === libraryTurn) own.geneSets = geneSets;
      return geneSets?.library;
    }),

  terms: (comparison: number, isFlipped: boolean, thresholds: Thresholds, method: Method) =>
    attempt('The enrichment test', () => {
      const { results, geneSets } = withSets();
      const chosen = results.comparisons[comparison];
      return termList(
        geneSets,
        testSets(results, isFlipped ? flipped(chosen) : chosen, thresholds, geneSets),
        method,
        thresholds,
      );
    }),

  termsAcross: (thresholds: Thresholds, method: Method) =>
    attempt('The enrichment test', () =>
      termsAcross(withSets().results, thresholds, withSets().geneSets, method),
    ),

  enrichmentOverview: (thresholds: Thresholds) =>
    attempt('The enrichment test', () =>
      enrichmentOverview(withSets().results, thresholds, withSets().geneSets),
    ),

  termsOfProtein: (row: number) =>
    attempt('Looking up the terms', () => termsOfProtein(withSets().geneSets, row)),

  rowsOfSet: (set: number) => attempt('Looking up the set', () => withSets().geneSets.sets[set].rows),

  termsTable: (thresholds: Thresholds) =>
    attempt('Writing the table', () =>
      asTable(termsTable(withSets().results, thresholds, withSets().geneSets)),
    ),

  resultsTable: (thresholds: Thresholds) =>
    attempt('Writing the table', () => asTable(resultsTable((latest ?? gone()).results, thresholds))),
};

export type AnalyseApi = typeof api;
exposeWorker(api);
