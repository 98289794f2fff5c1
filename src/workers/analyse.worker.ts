import { transfer } from 'comlink';
import { Analyser, type AnalysisRequest, type OnProgress } from '../core/analysis/analyser.ts';
import { type Results, type Thresholds, flipped } from '../core/analysis/results.ts';
import { resultsTable } from '../core/analysis/tables.ts';
import type { GeneSetLibrary } from '../core/enrichment/gmt.ts';
import { overRepresentation } from '../core/enrichment/over-representation.ts';
import { joinFiles } from '../core/formats/dataset.ts';
import type { ExperimentType, Measurements } from '../core/formats/measurements.ts';
import { type PackedFile, unpackMeasurements } from '../core/formats/pack.ts';
import { attempt, fail } from '../core/problems.ts';
import { channelTotals } from '../core/quant/channel-totals.ts';
import { copyOf } from '../core/stats/matrix.ts';
import { exposeWorker, throttled } from './endpoint.ts';

let measurements: Promise<Measurements> | undefined;
let analyser: Analyser | undefined;
let latest: { request: AnalysisRequest; results: Results } | undefined;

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

const api = {
  channelTotals: (files: readonly PackedFile[], type: ExperimentType) =>
    attempt('Measuring the channels', async () => channelTotals(await unpacked(files), type)),

  async analyse(files: readonly PackedFile[], request: AnalysisRequest, onProgress: OnProgress) {
    const outcome = await attempt('The analysis', async () => {
      latest = undefined;
      analyser ??= new Analyser(await unpacked(files));
      latest = { request, results: analyser.analyse(request, throttled(onProgress)) };
      const { matrix, weights, seen } = latest.results;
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
      const { assessQuality } = await import('../core/quality/quality.ts');
      return assessQuality((latest ?? gone()).results, analyser?.latestAssayMatrix() ?? gone());
    }),

  profileClusters: (thresholds: Thresholds) =>
    attempt('Clustering the profiles', async () => {
      const { profileClusters } = await import('../core/quality/profiles.ts');
      return profileClusters((latest ?? gone()).results, thresholds);
    }),

  peptides: (row: number) =>
    attempt('Listing the peptides', () => (analyser ?? gone()).peptides((latest ?? gone()).request, row)),

  enrich: (comparison: number, isFlipped: boolean, thresholds: Thresholds, library: GeneSetLibrary) =>
    attempt('The enrichment test', () => {
      const { results } = latest ?? gone();
      const chosen = results.comparisons[comparison];
      return overRepresentation(results, isFlipped ? flipped(chosen) : chosen, thresholds, library);
    }),

  resultsTable: (thresholds: Thresholds) =>
    attempt(
      'Writing the table',
      () =>
        new Blob([...resultsTable((latest ?? gone()).results, thresholds)], {
          type: 'text/tab-separated-values',
        }),
    ),
};

export type AnalyseApi = typeof api;
exposeWorker(api);
