// Measurements + Design + Settings → Results, in six stages.

import type { Measurements, Protein } from '../formats/measurements.ts';
import { normalise } from '../quant/normalise.ts';
import { type PeptideProfile, peptideProfiles } from '../quant/peptide-profiles.ts';
import { type RowIndex, indexRows } from '../quant/row-index.ts';
import { type AssayValues, summarise } from '../quant/summarise.ts';
import type { Matrix } from '../stats/matrix.ts';
import { fit } from './fit.ts';
import { judge } from './judge.ts';
import { applicableNormalisation } from './normalisation-advice.ts';
import { collapseToSamples } from './protein-values.ts';
import type { Results } from './results.ts';
import { type AnalysisRequest, select } from './select.ts';

export type { AnalysisRequest };
export type OnProgress = (stage: string, share: number) => void;

/** Analyses one set of measurements any number of times. Only what a change affects is summarised again. */
export class Analyser {
  private readonly index: RowIndex;
  private readonly proteins: readonly Protein[];
  private latest?: AssayValues;

  constructor(private readonly measurements: Measurements) {
    this.index = indexRows(measurements);
    this.proteins = this.index.proteins.map((protein) => measurements.proteins[protein]);
  }

  analyse(request: AnalysisRequest, onProgress?: OnProgress): Results {
    const { measurements, index, proteins } = this;
    const selection = select(measurements, request);
    const summarised = summarise(measurements, index, selection.toSummarise, this.latest, (share) =>
      onProgress?.('Summarising peptides', 0.7 * share),
    );
    this.latest = summarised;
    onProgress?.('Normalising', 0.7);
    const normalisation = applicableNormalisation(request.settings.normalisation, summarised);
    const normalised = normalise(summarised.matrix, selection.plexMap.plexes, normalisation);
    const values = collapseToSamples(proteins, summarised, normalised, selection);
    onProgress?.('Testing', 0.85);
    const fitted = fit(values, selection);
    return judge({ proteins, selection, summarised, normalisation, normalised, values, fitted });
  }

  /** The peptides behind one row of the results. */
  peptides(request: AnalysisRequest, row: number): PeptideProfile[] {
    return peptideProfiles(this.measurements, this.index, select(this.measurements, request), row);
  }

  /** Proteins × assays before normalisation, as the latest analysis summarised them. */
  latestAssayMatrix(): Matrix | undefined {
    return this.latest?.matrix;
  }
}
