// What an analysis gives.

import type { Problem } from '../../common/problems.ts';
import type { Assay, Matrix, ReferenceColumn, SampleColumn } from './columns.ts';
import type { ExperimentType } from './measurements.ts';
import type { CorrelatedBlock, Covariate, Question } from './questions.ts';
import type { Rows } from './rows.ts';
import type { Normalisation, Settings } from './settings.ts';
import type { Correction } from './sites.ts';
import type { Detection, FTests, Guard, PriorChoice, TTests } from './tests.ts';

export interface Organism {
  readonly kind: 'human' | 'mammal' | 'other' | 'unknown';
  /** Empty if the data does not name it. */
  readonly name: string;
  /** Whether a good part of the proteins are from others. */
  readonly isMixed: boolean;
}

/** What became of a protein in a comparison. */
export const Status = {
  tested: 0,
  onlyInNumerator: 1,
  onlyInDenominator: 2,
  tooFewReplicates: 3,
  notEstimable: 4,
  confounded: 5,
  tooFewPeptides: 6,
  filtered: 7,
  noIntensity: 8,
  siteOnly: 9,
  onlyShared: 10,
  aboveQValue: 11,
  rejected: 12,
  foldChangeOnly: 13,
  notLocalised: 14,
} as const;
export type Status = (typeof Status)[keyof typeof Status];

export interface Comparison extends Question, TTests {
  /** Set if it compares groups of subjects or of mixtures. */
  readonly correlated?: { readonly block: CorrelatedBlock; readonly correlation: number };
  readonly status: Uint8Array<ArrayBuffer>;
  /** Absent if the cross-talk guard is switched off. */
  readonly guard?: Guard;
  /** By row. */
  readonly detections: ReadonlyMap<number, Detection>;
  /** By row: −log10 of the chance of its gaps on one side, positive if it is higher in the numerator. It is no p-value. */
  readonly detectionScores: ReadonlyMap<number, number>;
  /**
   * Each condition with more gaps even among unchanged proteins, and how many proteins missing there therefore get no
   * detection test.
   */
  readonly shallowConditions: readonly { readonly condition: number; readonly proteins: number }[];
  /** Set for sites that have a total proteome beside them. */
  readonly correction?: Correction;
  /** Set if the correction is applied: the comparison without it, in its first direction. */
  readonly measured?: Comparison;
}

/** A warning, with the place in the app where it can be acted on. */
export interface Advice extends Problem {
  readonly action?: 'design' | 'noNormalisation';
  /** The control against which the experiment looks like a pull-down. */
  readonly pullDownControl?: string;
  /** A covariate that would resolve the warning if it were adjusted for. */
  readonly adjustFor?: Covariate;
}

/** The reference channels as extra columns of the model. They link conditions that are in different mixtures. */
export interface Bridge {
  readonly references: readonly ReferenceColumn[];
  /** Proteins × references. */
  readonly matrix: Matrix;
  /** A reference channel's variance over a sample's, for a protein of middling intensity. */
  readonly varianceRatio: number;
  /** `bounded` where no two mixtures can be checked against each other, so that the ratio errs on the high side. */
  readonly basis: 'measured' | 'bounded' | 'assumed';
}

/** Nothing changes results once they are made, so those of two analyses can be held at once. */
export interface Results {
  readonly experimentType: ExperimentType;
  readonly settings: Settings;
  /** What was applied: the setting, unless there were too few proteins for any. */
  readonly normalisation: Normalisation;
  /** Set if each bait was then brought to the level of the control's background. */
  readonly isOnBackground: boolean;
  /** The rows of the proteins that the samples were then normalised to. */
  readonly standards: readonly number[];
  /** The number of sets of samples that share their gaps, where the table does not state its plexes. Otherwise 0. */
  readonly gapSets: number;
  /** Without replicates there are fold changes, and no tests. */
  readonly isDescriptive: boolean;
  readonly paired: boolean;
  readonly covariates: readonly Covariate[];
  /** Set if some conditions differ only between subjects or mixtures, so that removing those would remove them too. */
  readonly correlatedBlock?: CorrelatedBlock;
  readonly conditions: readonly string[];
  readonly samples: readonly SampleColumn[];
  /** The references, where a comparison needs them. */
  readonly bridge?: Bridge;
  /** References that took no part, because no comparison needs them. */
  readonly unusedReferences: readonly string[];
  readonly leftOut: LeftOut;
  /** Includes the assays of reference channels, which belong to no sample. */
  readonly assays: readonly Assay[];
  readonly rows: Rows;
  /** Set once the proteins have been named. */
  readonly organism?: Organism;
  /** False if the file gives no peptide counts. Then `rows.peptides` is meaningless, and no minimum applies. */
  readonly countsPeptides: boolean;
  /** The samples' log2 values as the model saw them; a row is empty if the protein did not enter it. */
  readonly matrix: Matrix;
  /** Precision weights, proteins × (samples, then references). Absent if all values count alike. */
  readonly weights?: Matrix;
  /** By protein: the covariate of limma's variance trend. Set only with precision weights. */
  readonly varianceTrend?: Float64Array<ArrayBuffer>;
  /** Like the matrix: 1 where a value was imputed. Empty without imputation. */
  readonly imputed: Uint8Array<ArrayBuffer>;
  /** Proteins × assays: 1 where any peptide had an intensity. */
  readonly seen: Uint8Array<ArrayBuffer>;
  /** What normalisation subtracted from each sample, in log2 units. */
  readonly shifts: readonly number[];
  readonly comparisons: readonly Comparison[];
  readonly fTests: FTests;
  readonly priorDf: number;
  readonly prior?: PriorChoice;
  /** The results of the total proteome that sites were corrected by. It has the same comparisons. */
  readonly proteome?: Results;
  readonly warnings: readonly Advice[];
}

export interface LeftOut {
  readonly rawFiles: readonly string[];
  /** Of raw files that are used. */
  readonly channels: readonly { readonly label: string; readonly mixtures: readonly string[] }[];
  readonly conditions: readonly string[];
}
