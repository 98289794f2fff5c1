// Question choices, as a plan stores them. One choice, such as "all pairs", may stand for many comparisons.

import { listed } from '../../common/text.ts';
import { type Numbers, asNumbers, likelyKind } from '../guess/numbers.ts';
import { type QuestionChoice, CONDITION, type Weights, combineWeights } from '../model/questions.ts';
import { type DescribedSample, attributeNames, levelsOf, valuesOf } from './attributes.ts';
import { areCrossed, factorsOf } from './factors.ts';

const MOST_SPELT_OUT = 16;

export const meanOf = (conditions: readonly string[], weight: number): Weights =>
  conditions.map((condition) => [condition, weight / conditions.length]);

export function groupAgainstGroup(top: readonly string[], bottom: readonly string[]): QuestionChoice {
  return { kind: 'contrast', name: '', weights: [...meanOf(top, 1), ...meanOf(bottom, -1)] };
}

export const conditionsWithSign = (weights: Weights, sign: number): string[] =>
  weights.filter(([, weight]) => Math.sign(weight) === sign).map(([condition]) => condition);

export function questionAsSentence(choice: QuestionChoice): string {
  switch (choice.kind) {
    case 'all-pairs':
      return 'How does each condition differ from each other one?';
    case 'control':
      return `How does each condition differ from ${choice.control}?`;
    case 'contrast': {
      const [top, bottom] = [1, -1].map((sign) => conditionsWithSign(choice.weights, sign));
      const side = (names: readonly string[]): string =>
        names.length > 1 ? `the mean of ${listed(names, 8)}` : names[0];
      return choice.name
        ? `The contrast ${choice.name}`
        : `How does ${side(top)} differ from ${side(bottom)}?`;
    }
    case 'effect':
      return `What is the effect of ${choice.factor}, averaged over ${choice.across}?`;
    case 'interaction':
      return `Does the effect of ${choice.factor} depend on ${choice.across}?`;
    case 'zero':
      return 'Which log2 ratios differ from zero?';
    case 'trend':
      return `What rises or falls with ${choice.attribute === CONDITION ? "the number in the condition's name" : choice.attribute}?`;
  }
}

/** The effects and interactions of all crossed factors. */
export function factorialChoices(samples: readonly DescribedSample[]): QuestionChoice[] {
  const factors = factorsOf(samples);
  const effects = factors.flatMap((factor): QuestionChoice[] => {
    const across = factors.find((other) => areCrossed(factor, other));
    return across ? [{ kind: 'effect', factor: factor.name, across: across.name }] : [];
  });
  const interactions = factors.flatMap((factor, at) =>
    factors
      .slice(0, at)
      .filter((earlier) => areCrossed(factor, earlier))
      .map((across): QuestionChoice => ({ kind: 'interaction', factor: factor.name, across: across.name })),
  );
  return [...effects, ...interactions];
}

/** A trend for each numeric attribute with three or more levels, unless its numbers only label batches. */
export function trendChoices(samples: readonly DescribedSample[]): QuestionChoice[] {
  const isSeries = (name: string): boolean => {
    const values = valuesOf(samples, name);
    const isMeasure = /time|day|week|hour|dose|conc|age|stage|grade/i.test(name) || name === CONDITION;
    return (
      levelsOf(values).length > 2 &&
      asNumbers(values) !== undefined &&
      (isMeasure || likelyKind(name, values) === 'number')
    );
  };
  return [...attributeNames(samples), CONDITION]
    .filter(isSeries)
    .map((attribute) => ({ kind: 'trend', attribute, by: [] }));
}

/** Says which number each text stands for or, where there are many, their range. */
export function describeNumbers(texts: readonly string[], { values, unit }: Numbers): string {
  const known = [...new Map(texts.map((text, at) => [text, values[at]]))]
    .filter(([, value]) => !Number.isNaN(value))
    .sort(([, a], [, b]) => a - b);
  const spelt = (value: number): string =>
    `${Number(value.toPrecision(6))}${unit && ` ${unit}`}`.replace('-', '−');
  return known.length > MOST_SPELT_OUT
    ? `from ${spelt(known[0][1])} to ${spelt(known[known.length - 1][1])}`
    : known.map(([text, value]) => (text === spelt(value) ? text : `${text} = ${spelt(value)}`)).join(', ');
}

/** Follows a renaming. If one of its conditions has become several, the choice stays as it is and the checks report it. */
export function withRenamedConditions(
  choice: QuestionChoice,
  successors: (name: string) => readonly string[],
): QuestionChoice {
  const rename = (name: string): string => (successors(name).length === 1 ? successors(name)[0] : name);
  if (choice.kind === 'control') return { ...choice, control: rename(choice.control) };
  if (choice.kind !== 'contrast') return choice;
  const weights = choice.weights.map(([name, weight]) => [rename(name), weight] as const);
  // Merging two of its conditions would change what it asks.
  return combineWeights(weights).length === weights.length ? { ...choice, weights } : choice;
}
