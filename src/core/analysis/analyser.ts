// Measurements + Design + Settings → Results, in six stages.

import { discard } from '../buffers.ts';
import { sumOf } from '../collections.ts';
import type { ExperimentType, Measurements, Protein } from '../formats/measurements.ts';
import { type ChannelTotals, channelTotals } from '../quant/channel-totals.ts';
import { LEAST_VALUES_FOR_THREADS, type Threads, runShared } from '../quant/fit-threads.ts';
import { normalise } from '../quant/normalise.ts';
import { type PeptideProfile, peptideProfiles } from '../quant/peptide-profiles.ts';
import { type RowIndex, indexRows } from '../quant/row-index.ts';
import { type AssayValues, type SummaryRequest, summarise, summarising } from '../quant/summarise.ts';
import type { Matrix } from '../stats/matrix.ts';
import { fit } from './fit.ts';
import { judge } from './judge.ts';
import { applicableNormalisation } from './normalisation-advice.ts';
import { collapseToSamples } from './protein-values.ts';
import type { Results } from './results.ts';
import { type AnalysisRequest, type Selection, select } from './select.ts';

export type { AnalysisRequest };
export type OnProgress = (stage: string, share: number) => void;

/** Analyses one set of measurements any number of times. Only what a change affects is summarised again. */
export class Analyser {
  private readonly index: RowIndex;
  private readonly proteins: readonly Protein[];
  private readonly totals: ReadonlyMap<ExperimentType, ChannelTotals>;
  private readonly selections = new WeakMap<AnalysisRequest, Selection>();
  private latest?: AssayValues;
  private latestRequest?: SummaryRequest;

  constructor(private readonly measurements: Measurements) {
    this.index = indexRows(measurements);
    if (!measurements.blocks.some(({ grid }) => grid)) this.index.order();
    this.proteins = this.index.proteins.map((protein) => measurements.proteins[protein]);
    this.totals = new Map(measurements.channels.map(({ type }) => [type, channelTotals(measurements, type)]));
  }

  analyse(request: AnalysisRequest, onProgress?: OnProgress): Results {
    const selection = this.select(request);
    return this.finish(request, selection, summarise(...this.toSummarise(selection, onProgress)), onProgress);
  }

  /** Gives the same, sooner if the data is large. */
  async analyseOn(threads: Threads, request: AnalysisRequest, onProgress?: OnProgress): Promise<Results> {
    if (
      threads.count < 1 ||
      sumOf(this.measurements.blocks.map((block) => (block.grid ?? block).values.length)) <
        LEAST_VALUES_FOR_THREADS
    )
      return this.analyse(request, onProgress);
    const selection = this.select(request);
    return this.finish(
      request,
      selection,
      await runShared(summarising(...this.toSummarise(selection, onProgress)), threads),
      onProgress,
    );
  }

  /** The peptides behind one row of the results. */
  peptides(request: AnalysisRequest, row: number): PeptideProfile[] {
    return peptideProfiles(
      this.measurements,
      this.index,
      this.selections.get(request) ?? this.select(request),
      row,
    );
  }

  /** Proteins × assays before normalisation, as the latest analysis summarised them. The next analysis may use it up. */
  latestAssayMatrix(): Matrix | undefined {
    this.latest ??= this.latestRequest && summarise(this.measurements, this.index, this.latestRequest);
    return this.latest?.matrix;
  }

  private finish(
    request: AnalysisRequest,
    selection: Selection,
    summarised: AssayValues,
    onProgress?: OnProgress,
  ): Results {
    const { proteins } = this;
    [this.latest, this.latestRequest] = [summarised.isOfTable ? undefined : summarised, summarised.request];
    onProgress?.('Normalising', 0.7);
    const normalisation = applicableNormalisation(request.settings.normalisation, summarised);
    const normalised = normalise(
      summarised.matrix,
      selection.plexMap.plexes,
      normalisation,
      selection.models.overall.correlated === 'mixture',
      request.settings.methodVersion > 1,
    );
    const values = collapseToSamples(proteins, summarised, normalised, selection);
    onProgress?.('Testing', 0.85);
    const fitted = fit(values, selection);
    const results = judge({ proteins, selection, summarised, normalisation, normalised, values, fitted });
    discard(values.logVariances.values, values.seen);
    return results;
  }

  private toSummarise({ toSummarise }: Selection, onProgress?: OnProgress): Parameters<typeof summarise> {
    const { latest } = this;
    this.latest = undefined;
    return [
      this.measurements,
      this.index,
      toSummarise,
      latest,
      (share) => onProgress?.('Summarising peptides', 0.7 * share),
    ];
  }

  private select(request: AnalysisRequest): Selection {
    const selection = select(
      this.measurements,
      this.totals.get(request.experimentType) ?? new Map(),
      request,
    );
    this.selections.set(request, selection);
    return selection;
  }
}
