// The steps that take one dataset from its files to its results. Sites and their total proteome each have such a chain.

import { failIfAny } from '../../common/problems.ts';
import { checkSettings } from '../design/checks.ts';
import type { Matrix } from '../model/columns.ts';
import type { ExperimentType } from '../model/measurements.ts';
import type { Results } from '../model/results.ts';
import type { Design } from '../model/samples.ts';
import type { Settings } from '../model/settings.ts';
import { StepCache } from './cache.ts';
import { type AllRuns, summariseAllRuns } from './all-runs.ts';
import { assembleResults } from './steps/call/index.ts';
import { collapseStep } from './steps/collapse/index.ts';
import { detectStep } from './steps/detect/index.ts';
import { fitStep } from './steps/fit/index.ts';
import { groupStep } from './steps/group/index.ts';
import { guardStep } from './steps/guard.ts';
import { imputeStep } from './steps/impute.ts';
import { NO_SEQUENCES, locateStep } from './steps/locate/index.ts';
import { levelStep, normaliseStep } from './steps/normalise/index.ts';
import { invertStep } from './steps/ratios.ts';
import { type Data, type DataFile, readStep } from './steps/read/index.ts';
import type { Threads } from './steps/summarise/fit-threads.ts';
import { summariseStep } from './steps/summarise/index.ts';
import { type PeptideProfile, peptideProfiles } from './steps/summarise/peptide-profiles.ts';
import { twinsStep } from './steps/twins.ts';
import { unmodifiedStep } from './steps/unmodified.ts';

export type OnProgress = (stage: string, share: number) => void;

export interface AnalysisRequest {
  readonly experimentType: ExperimentType;
  readonly design: Design;
  readonly settings: Settings;
}

export interface Analysis {
  readonly results: Results;
  /** Rows × assays before normalisation, for the quality checks. */
  readonly byAssay: Matrix;
  /** The peptides behind one row of the results. */
  readonly peptidesOf: (row: number) => PeptideProfile[];
  /** The proteins in the QC pools and blanks as well, if there are any. It is worked out on request, and changes no result. */
  readonly allRuns: () => Promise<AllRuns | undefined>;
}

/** Analyses one dataset any number of times. A step runs again only if its inputs or its settings have changed. */
export class Chain {
  private readonly cache = new StepCache();
  private readonly reading;
  private readonly summarising;

  constructor(files: readonly DataFile[], threads?: Threads) {
    this.reading = readStep(files);
    this.summarising = summariseStep(threads);
  }

  /** The first step alone, because a design can be made only once the raw files and labels are known. */
  read(settings: Settings, onBytes?: (count: number) => void): Promise<Data> {
    return this.cache.run(this.reading, { onBytes }, settings);
  }

  /** The data with a row for each protein or, if the files were read as sites, for each site. */
  async rows(settings: Settings, sequences = NO_SEQUENCES): Promise<Data> {
    const data = await this.read(settings);
    return data.measurements.facts?.sites ? this.cache.run(locateStep, { data, sequences }, settings) : data;
  }

  /** The data of a total proteome, without the peptides that carry the modification. */
  async unmodified(settings: Settings, modification: string): Promise<Data> {
    return this.cache.run(unmodifiedStep, { data: await this.read(settings), modification }, settings);
  }

  /** `data` is from this chain. `isOfSites` holds for the sites and for their total proteome. */
  async analyse(
    data: Data,
    request: AnalysisRequest,
    isOfSites: boolean,
    onProgress?: OnProgress,
  ): Promise<Analysis> {
    const { experimentType, design } = request;
    const { cache } = this;
    failIfAny(checkSettings(request.settings, design));
    const grouping = await cache.run(groupStep, { data, experimentType, design }, request.settings);
    // Without replicates there is no test, and one value is enough for a fold change.
    const settings = grouping.isDescriptive
      ? { ...request.settings, minBioreps: 1, testsDetection: false, guardsCrossTalk: false }
      : request.settings;
    const onShare = (share: number): void => onProgress?.('Summarising peptides', 0.7 * share);
    const asRead = await cache.run(this.summarising, { data, cells: grouping.cells, onShare }, settings);
    const summarised = await cache.run(invertStep, { data, summarised: asRead }, settings);
    onProgress?.('Normalising', 0.7);
    const comparesPlexes = grouping.models.overall.correlated === 'mixture';
    const testsAgainstZero = settings.asks.some(({ kind }) => kind === 'zero');
    const centred = await cache.run(
      normaliseStep,
      { summarised, comparesPlexes, testsAgainstZero, isOfSites },
      settings,
    );
    const normalised = await cache.run(levelStep, { data, grouping, normalised: centred }, settings);
    const collapsed = await cache.run(collapseStep, { data, grouping, summarised, normalised }, settings);
    const values = await cache.run(imputeStep, { grouping, collapsed }, settings);
    onProgress?.('Testing', 0.85);
    const twins = await cache.run(twinsStep, { data, values }, settings);
    const fitted = await cache.run(fitStep, { grouping, values, ...(isOfSites && { twins }) }, settings);
    const guards = await cache.run(guardStep, { grouping, summarised, fitted }, settings);
    const detections = await cache.run(detectStep, { grouping, values, fitted, guards }, settings);
    const selection = { ...grouping, settings };
    return {
      results: assembleResults({
        data,
        selection,
        summarised,
        normalised,
        values,
        twins,
        fitted,
        guards,
        detections,
      }),
      byAssay: summarised.matrix,
      peptidesOf: (row) => peptideProfiles(data.measurements, data.index, grouping, row),
      allRuns: () => summariseAllRuns(data, grouping, design, settings),
    };
  }
}
