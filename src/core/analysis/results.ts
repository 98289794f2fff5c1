import { groupBy } from '../collections.ts';
import { CONDITION, type Covariate } from '../design/attributes.ts';
import { type Question, differenceName } from '../design/questions.ts';
import type { Normalisation, Settings } from '../design/settings.ts';
import type { TermCells } from '../formats/annotation-columns.ts';
import { accessionOf } from '../formats/identifiers.ts';
import type { ExperimentType } from '../formats/measurements.ts';
import type { Problem } from '../problems.ts';
import type { Assay, ReferenceColumn, SampleColumn } from '../quant/sampling.ts';
import type { Guard } from '../stats/cross-talk.ts';
import type { FTests, TTests } from '../stats/differential.ts';
import type { Matrix } from '../stats/matrix.ts';
import { listed, plural } from '../text.ts';
import type { LeftOut } from './left-out.ts';
import type { CorrelatedBlock } from './model.ts';

export { accessionOf };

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
} as const;
export type Status = (typeof Status)[keyof typeof Status];

/** The detection test of a protein that limma's could not take. */
export interface Detection {
  /** 1 if it is higher in the numerator, or else −1. */
  readonly sign: number;
  readonly p: number;
  readonly adjP: number;
  /** The same once the cross-talk guard has had its say; equal to `adjP` without it. */
  readonly guardedAdjP: number;
}

export interface Comparison extends Question, TTests {
  /** Where it compares groups of subjects or of mixtures. */
  readonly correlated?: { readonly block: CorrelatedBlock; readonly correlation: number };
  readonly status: Uint8Array<ArrayBuffer>;
  /** Unless it is switched off. */
  readonly guard?: Guard;
  /** By row. */
  readonly detections: ReadonlyMap<number, Detection>;
  /** For each side that was measured less deeply: how many proteins that it lacks get no detection test for that. */
  readonly shallow: readonly { readonly condition: number; readonly proteins: number }[];
}

/** A warning, with the place in the app where it can be acted on. */
export interface Advice extends Problem {
  readonly action?: 'design' | 'noNormalisation';
  /** A covariate that would settle it. */
  readonly adjustFor?: Covariate;
}

/** The further columns of the model, through which conditions in different mixtures are compared. */
export interface Bridge {
  readonly references: readonly ReferenceColumn[];
  /** Proteins × references. */
  readonly matrix: Matrix;
  /** A reference channel's variance over a sample's, for a protein of middling intensity. */
  readonly varianceRatio: number;
  /** `bounded` where no two mixtures can be checked against each other, so that the ratio errs on the high side. */
  readonly basis: 'measured' | 'bounded' | 'assumed';
}

/** Everything by protein has the same rows: all proteins but decoys and contaminants, ordered by id. */
export interface Results {
  readonly experimentType: ExperimentType;
  readonly settings: Settings;
  /** What was applied: the setting, unless there were too few proteins for any. */
  readonly normalisation: Normalisation;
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
  readonly idleReferences: readonly string[];
  readonly leftOut: LeftOut;
  /** Those of references belong to no sample. */
  readonly assays: readonly Assay[];
  readonly proteins: {
    readonly id: readonly string[];
    readonly gene: readonly string[];
    readonly description: readonly string[];
    /** Once named: the file's own description where `description` is that shortened, and otherwise empty. */
    readonly title?: readonly string[];
    /** If the file has annotation columns. */
    readonly terms?: readonly (TermCells | undefined)[];
    readonly peptides: Int32Array<ArrayBuffer>;
    /** `Status.tested` if the protein entered the model, or else why it did not. */
    readonly status: Uint8Array<ArrayBuffer>;
  };
  /** Set once the proteins have been named. */
  readonly organism?: Organism;
  /** False if the file gives no peptide counts. Then `proteins.peptides` says nothing, and there is no minimum. */
  readonly countsPeptides: boolean;
  /** The samples' log2 values as the model saw them; a row is empty if the protein did not enter it. */
  readonly matrix: Matrix;
  /** Proteins × samples and references, unless all values count alike. */
  readonly weights?: Matrix;
  /** By protein: what the prior variance follows, if the test weighed precision. */
  readonly covariate?: Float64Array<ArrayBuffer>;
  /** Like the matrix: 1 where a value was imputed. Empty without imputation. */
  readonly imputed: Uint8Array<ArrayBuffer>;
  /** Proteins × assays: 1 where any peptide had an intensity. */
  readonly seen: Uint8Array<ArrayBuffer>;
  /** What normalisation subtracted from each sample, in log2 units. */
  readonly shifts: readonly number[];
  readonly comparisons: readonly Comparison[];
  readonly fTests: FTests;
  readonly priorDf: number;
  readonly warnings: readonly Advice[];
}

export function statusText(results: Results, comparison: Question, status: number): string {
  switch (status as Status) {
    case Status.tested:
      return 'tested';
    case Status.onlyInNumerator:
      return `only in ${comparison.sides[0].name}`;
    case Status.onlyInDenominator:
      return `only in ${comparison.sides[1].name}`;
    case Status.tooFewReplicates:
      return 'too few replicates';
    case Status.notEstimable:
      return 'not measured side by side';
    case Status.confounded:
      return 'conditions are confounded with the design';
    case Status.tooFewPeptides:
      return 'too few peptides';
    case Status.filtered:
      return `filtered: identified only by ${results.settings.filterLabel}`;
    case Status.noIntensity:
      return 'no usable intensity';
    case Status.siteOnly:
      return 'only identified by site';
    case Status.onlyShared:
      return 'only shared peptides';
    case Status.aboveQValue:
      return 'q-value above 1%';
    case Status.rejected:
      return 'rejected by the search program';
    case Status.foldChangeOnly:
      return 'no replicates: fold change only';
  }
}

/** Empty where the file does not say. */
export function peptideCount({ proteins, countsPeptides }: Results, row: number): number | '' {
  return countsPeptides ? proteins.peptides[row] : '';
}

/** As a heading. The tables have its plain `name`. */
export function comparisonName(_: Results, { name, trend }: Question): string {
  if (!trend) return name;
  return name === CONDITION ? 'Trend over the conditions' : `Trend over ${name}`;
}

/** What its estimate, which the tables call `log2fc`, is. */
export function effectName({ kind, trend }: Question): string {
  if (trend) return `log2 change per ${trend.unit || 'unit'}`;
  return kind === 'interaction'
    ? 'Difference of log2 fold changes'
    : kind === 'contrast'
      ? 'log2 contrast'
      : 'log2 fold change';
}

/** The same difference with its sides exchanged. */
export function flipped(comparison: Comparison): Comparison {
  const opposite: Record<number, number> = {
    [Status.onlyInNumerator]: Status.onlyInDenominator,
    [Status.onlyInDenominator]: Status.onlyInNumerator,
  };
  return {
    ...comparison,
    name: differenceName([comparison.sides[1], comparison.sides[0]]),
    sides: [comparison.sides[1], comparison.sides[0]],
    weights: comparison.weights.map((weight) => 0 - weight),
    numerator: comparison.denominator,
    denominator: comparison.numerator,
    log2fc: comparison.log2fc.map((value) => -value),
    t: comparison.t.map((value) => -value),
    detections: new Map([...comparison.detections].map(([row, own]) => [row, { ...own, sign: -own.sign }])),
    status: comparison.status.map((status) => opposite[status] ?? status),
  };
}

export interface Thresholds {
  readonly p: number;
  /** The least absolute log2 fold change. */
  readonly log2fc: number;
}

/** The detection test has no fold change to cut off. A trend's is that from its lowest value to its highest. */
export function callOf(
  comparison: Comparison,
  row: number,
  thresholds: Thresholds,
): 'up' | 'down' | 'marginal' | '' {
  const { adjP, log2fc, guard, detections } = comparison;
  const detection = Number.isNaN(adjP[row]) ? detections.get(row) : undefined;
  if (
    !((detection?.adjP ?? adjP[row]) < thresholds.p) ||
    Math.abs(log2fc[row]) * (comparison.trend?.span ?? 1) < thresholds.log2fc
  )
    return '';
  if ((detection?.guardedAdjP ?? guard?.adjP[row] ?? 0) >= thresholds.p) return 'marginal';
  const sign = detection?.sign ?? log2fc[row];
  return sign > 0 ? 'up' : sign < 0 ? 'down' : '';
}

/** 1 for a significant increase, −1 for a decrease, 0 for neither. */
export function direction(comparison: Comparison, row: number, thresholds: Thresholds): number {
  const call = callOf(comparison, row, thresholds);
  return call === 'up' ? 1 : call === 'down' ? -1 : 0;
}

/** What became of a protein, in a few words. */
export function outcomeText(
  results: Results,
  comparison: Comparison,
  row: number,
  thresholds: Thresholds,
): string {
  const [call, status] = [callOf(comparison, row, thresholds), comparison.status[row]];
  if (call === 'up' || call === 'down')
    return `${comparison.sides[Number(call === 'down')].outcome}${status === Status.tested ? '' : ', by detection'}`;
  return call || (status === Status.tested ? 'not significant' : statusText(results, comparison, status));
}

export interface Tally {
  readonly tested: number;
  readonly up: number;
  readonly down: number;
  readonly marginal: number;
  /** Those of `up` and `down` that the detection test called. */
  readonly byDetection: number;
  readonly marginalByDetection: number;
  readonly onlyInNumerator: number;
  readonly onlyInDenominator: number;
}

export function tally(comparison: Comparison, thresholds: Thresholds): Tally {
  const counts = {
    tested: 0,
    up: 0,
    down: 0,
    marginal: 0,
    byDetection: 0,
    marginalByDetection: 0,
    onlyInNumerator: 0,
    onlyInDenominator: 0,
  };
  comparison.status.forEach((status, row) => {
    const call = callOf(comparison, row, thresholds);
    if (call) counts[call]++;
    if (call && status !== Status.tested)
      counts[call === 'marginal' ? 'marginalByDetection' : 'byDetection']++;
    if (status === Status.tested) counts.tested++;
    else if (status === Status.onlyInNumerator) counts.onlyInNumerator++;
    else if (status === Status.onlyInDenominator) counts.onlyInDenominator++;
  });
  return counts;
}

/** A protein's shortest familiar name: its gene, or else its accession. */
export function proteinLabel({ proteins }: Pick<Results, 'proteins'>, row: number): string {
  return proteins.gene[row].split(';', 1)[0] || accessionOf(proteins.id[row]);
}

/** Of limma's test or, for a protein that it could not take, of the detection test. */
export function adjustedP({ adjP, detections }: Comparison, row: number): number {
  return detections.get(row)?.adjP ?? adjP[row];
}

/** A sentence for each side that was measured less deeply than the other. */
export function depthNotes({ conditions }: Results, { shallow }: Comparison): string[] {
  return shallow.map(
    ({ condition, proteins }) =>
      `Even unchanged proteins have more gaps in ${conditions[condition]}, so the detection test leaves out ${plural(proteins, 'weak protein')} missing there.`,
  );
}

/** What a reader of the counts should know of the comparison's model. */
export function modelNotes({ conditions }: Results, { trend, correlated }: Comparison): string[] {
  const series = [...groupBy(conditions, (name) => trend?.series[conditions.indexOf(name)]).values()].map(
    (own) => listed(own, 4),
  );
  return [
    ...(trend && conditions.length > 1
      ? [
          series.length > 1
            ? `The trend is the common slope of a line for each of: ${series.slice(0, 8).join('; ')}${series.length > 8 ? '; …' : '.'}`
            : 'The trend is one line through all conditions.',
        ]
      : []),
    ...(correlated
      ? [
          `This compares groups of ${correlated.block}s, whose own samples correlate at ${correlated.correlation.toFixed(2)}. The test allows for that.`,
        ]
      : []),
  ];
}
