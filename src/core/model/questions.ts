// What the user asks of the data, and the comparisons that this stands for.

import * as v from 'valibot';
import { groupBy, sumOf, unique } from '../../common/collections.ts';

export const ATTRIBUTE_KINDS = ['category', 'number'] as const;

export type AttributeKind = (typeof ATTRIBUTE_KINDS)[number];

/** An attribute that the model adjusts for. */
export interface Covariate {
  readonly attribute: string;
  readonly kind: AttributeKind;
}

/** In place of an attribute's name, it means the sample's condition. */
export const CONDITION = 'condition';

/** Conditions, each with the weight of its mean. The weights add up to zero. */
export type Weights = readonly (readonly [condition: string, weight: number])[];

export type QuestionChoice =
  | { readonly kind: 'all-pairs' }
  | { readonly kind: 'control'; readonly control: string }
  /** Without a name, it is named after its conditions. */
  | { readonly kind: 'contrast'; readonly name: string; readonly weights: Weights }
  | { readonly kind: 'effect' | 'interaction'; readonly factor: string; readonly across: string }
  /** `by` lists the attributes whose values get a line each. Earlier plans lack it, and use every attribute that can. */
  | { readonly kind: 'trend'; readonly attribute: string; readonly by?: readonly string[] }
  /** For a table of ratios: each condition's mean log2 ratio against zero. */
  | { readonly kind: 'zero' };

export const ALL_PAIRS: QuestionChoice = { kind: 'all-pairs' };
export const AGAINST_ZERO: QuestionChoice = { kind: 'zero' };

/** A trend or a test against zero needs no second condition. */
export const comparesConditions = ({ kind }: QuestionChoice): boolean => kind !== 'trend' && kind !== 'zero';

/** Adds up the weights of each condition, and drops those that cancel out. */
export function combineWeights(weights: Weights): Weights {
  return [...groupBy(weights, ([condition]) => condition)]
    .map(([condition, terms]) => [condition, sumOf(terms.map(([, weight]) => weight))] as const)
    .filter(([, weight]) => Math.abs(weight) > 1e-12);
}

/** One side of a comparison: the conditions with positive weights, or those with negative weights. */
export interface Side {
  /** For the columns `numerator` and `denominator`. Empty unless a difference of means is asked for. */
  readonly name: string;
  readonly conditions: readonly number[];
  /** What is said of a protein that is called this way, as in "higher in KO". */
  readonly outcome: string;
}

export interface Trend {
  readonly attribute: string;
  readonly unit: string;
  /** By sample; NaN where it has none. */
  readonly values: readonly number[];
  /** By condition. Each series of conditions has a line of its own, and all lines have one slope. */
  readonly series: readonly number[];
  /** From the lowest value to the highest. */
  readonly span: number;
}

export interface Question {
  readonly kind: 'pair' | 'groups' | 'interaction' | 'contrast' | 'trend' | 'zero';
  readonly name: string;
  readonly sides: readonly [up: Side, down: Side];
  /** A pair's two conditions. Otherwise −1. */
  readonly numerator: number;
  readonly denominator: number;
  /** By condition. */
  readonly weights: readonly number[];
  readonly trend?: Trend;
}

/** Whether its result is a fold change of one side over the other. */
export const isDifference = ({ kind }: Question): boolean => kind === 'pair' || kind === 'groups';

/** The conditions whose samples it compares, in their order. */
export const conditionsIn = ({ sides }: Question): number[] =>
  unique(sides.flatMap(({ conditions }) => conditions)).sort((a, b) => a - b);

export const differenceName = ([up, down]: Question['sides']): string => `${up.name} vs ${down.name}`;

/**
 * A block that is modelled as a correlation (limma's duplicateCorrelation), because a fixed effect for each subject or
 * mixture would absorb the difference being tested.
 */
export type CorrelatedBlock = 'subject' | 'mixture';

const weightsSchema = v.pipe(
  v.array(v.tuple([v.string(), v.pipe(v.number(), v.finite())])),
  v.check(
    (terms) =>
      terms.length > 1 &&
      combineWeights(terms).length === terms.length &&
      Math.abs(sumOf(terms.map(([, weight]) => weight))) < 1e-9,
  ),
);

export const questionChoiceSchema: v.GenericSchema<unknown, QuestionChoice> = v.variant('kind', [
  v.object({ kind: v.literal('all-pairs') }),
  v.object({ kind: v.literal('control'), control: v.string() }),
  v.object({ kind: v.literal('contrast'), name: v.string(), weights: weightsSchema }),
  v.object({ kind: v.picklist(['effect', 'interaction']), factor: v.string(), across: v.string() }),
  v.object({ kind: v.literal('trend'), attribute: v.string(), by: v.optional(v.array(v.string())) }),
  v.object({ kind: v.literal('zero') }),
]);

export const covariateSchema: v.GenericSchema<unknown, Covariate> = v.object({
  attribute: v.string(),
  kind: v.picklist(ATTRIBUTE_KINDS),
});
