import { DEFAULT_READING, type ReadChoices, type ReadingSettings } from '../formats/choices.ts';
import { ALL_PAIRS, type Ask } from './asks.ts';
import type { Covariate } from './attributes.ts';
import type { Layout } from './layout.ts';
import { PRESETS } from './presets.ts';

export const SUMMARISATIONS = ['weighted', 'median-polish', 'maxlfq', 'top3', 'sum'] as const;
export const NORMALISATIONS = ['mode', 'median', 'quantile', 'none'] as const;
export const IMPUTATIONS = ['none', 'minimum', 'downshift'] as const;
/** Whether the two minima hold in each condition or, as in ProteoSign, over all replicates together. */
export const COUNTINGS = ['per-condition', 'proteosign'] as const;
export const FILTER_LEVELS = ['peptide', 'protein'] as const;

export type Summarisation = (typeof SUMMARISATIONS)[number];
export type Normalisation = (typeof NORMALISATIONS)[number];
export type Imputation = (typeof IMPUTATIONS)[number];

export interface Settings {
  /** ProteoSign's session id: milliseconds since 1970. */
  readonly session: number;
  readonly id: string;
  readonly description: string;
  /** Conditions and references that take no part in the analysis. */
  readonly excluded: readonly string[];
  readonly covariates: readonly Covariate[];
  readonly asks: readonly Ask[];
  readonly filterOn: boolean;
  /** A condition. */
  readonly filterLabel: string;
  readonly filterLevel: (typeof FILTER_LEVELS)[number];
  readonly minPeptides: number;
  readonly minBioreps: number;
  readonly counting: (typeof COUNTINGS)[number];
  readonly pThreshold: number;
  readonly summarisation: Summarisation;
  readonly normalisation: Normalisation;
  readonly imputation: Imputation;
  readonly seed: number;
  /** Each value's technical variance gives limma's weights and the covariate of its prior. */
  readonly weighsPrecision: boolean;
  readonly guardsCrossTalk: boolean;
  /** Proteins that one condition all but lacks get a test of their own. */
  readonly testsDetection: boolean;
  readonly reading: ReadingSettings;
  /**
   * 1 in a plan that was saved in format 1. It keeps that format's order of raw files and random draws, and so its numbers, and its
   * results say where a correction has changed them.
   */
  readonly methodVersion: number;
  /** ProteoSign's online enrichment. Nothing here uses these two; they are written back as they were loaded. */
  readonly goEnrichment: boolean;
  readonly goOrganism: string;
}

/** Everything that the user decides. It is what a parameters file holds, and what undo steps through. */
export interface Plan {
  readonly layout: Layout;
  readonly settings: Settings;
}

export const DEFAULT_SETTINGS: Settings = {
  session: 0,
  id: 'Experiment',
  description: '',
  excluded: [],
  covariates: [],
  asks: [ALL_PAIRS],
  filterOn: false,
  filterLabel: '',
  filterLevel: 'protein',
  minPeptides: 2,
  minBioreps: 2,
  pThreshold: 0.05,
  ...PRESETS.default,
  seed: 1,
  reading: DEFAULT_READING,
  methodVersion: 2,
  goEnrichment: false,
  goOrganism: '',
};

export function readChoices({ reading, normalisation, methodVersion }: Settings): ReadChoices {
  return {
    ...reading,
    quantity: methodVersion === 1 ? 'format-1' : normalisation === 'none' ? 'raw' : 'recommended',
  };
}
