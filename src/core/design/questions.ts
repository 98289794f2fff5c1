// Expands the user's question choices into one Question for each comparison, with its contrast over the conditions.

import { groupsOf, sameValue, sumOf, unique } from '../../common/collections.ts';
import { LIMITS } from '../../common/limits.ts';
import { fail } from '../../common/problems.ts';
import { listed, quoted } from '../../common/text.ts';
import { asNumbers } from '../guess/numbers.ts';
import {
  type QuestionChoice,
  CONDITION,
  type Question,
  type Side,
  type Weights,
  differenceName,
} from '../model/questions.ts';
import { questionAsSentence, conditionsWithSign, meanOf } from './question-choices.ts';
import { type DescribedSample, levelsOf, valuesOf } from './attributes.ts';
import { type Factor, conditionsAt, factorsOf, sharedLevels } from './factors.ts';
import { seriesOf } from './series.ts';

interface Wording {
  readonly name?: string;
  readonly sideNames?: readonly string[];
  readonly outcomes?: readonly string[];
}

function contrastQuestion(weights: Weights, conditions: readonly string[], wording: Wording = {}): Question {
  const members = [1, -1].map((sign) => conditionsWithSign(weights, sign));
  const total = sumOf(weights.map(([, weight]) => Math.max(0, weight)));
  const isOfMeans = Math.abs(total - 1) < 1e-9 && !wording.outcomes;
  const [up, down] = members.map((names, side): Side => {
    const name = isOfMeans ? (wording.sideNames?.[side] ?? names.join(' + ')) : '';
    return {
      name,
      conditions: names.map((condition) => conditions.indexOf(condition)),
      outcome: wording.outcomes?.[side] ?? (isOfMeans ? `higher in ${name}` : ['positive', 'negative'][side]),
    };
  });
  const isPair = isOfMeans && weights.length === 2;
  const byName = new Map(weights);
  return {
    kind: isPair ? 'pair' : isOfMeans ? 'groups' : wording.outcomes ? 'interaction' : 'contrast',
    name: wording.name || differenceName([up, down]),
    sides: [up, down],
    numerator: isPair ? up.conditions[0] : -1,
    denominator: isPair ? down.conditions[0] : -1,
    weights: conditions.map((condition) => byName.get(condition) ?? 0),
  };
}

/** Each later one against each earlier one. */
const pairsOf = (items: readonly string[]): [later: string, earlier: string][] =>
  items.flatMap((earlier, at) => items.slice(at + 1).map((later): [string, string] => [later, earlier]));

/** The mean difference between two levels of `factor`, over these levels of `across`. */
function effectWeights(
  factor: Factor,
  [later, earlier]: readonly string[],
  across: Factor,
  others: readonly string[],
  weight = 1,
): Weights {
  return others.flatMap((other) => [
    ...meanOf(conditionsAt(factor, later, across, other), weight / others.length),
    ...meanOf(conditionsAt(factor, earlier, across, other), -weight / others.length),
  ]);
}

function effects(factor: Factor, across: Factor, conditions: readonly string[]): Question[] {
  return pairsOf(factor.levels).flatMap((levels) => {
    const others = sharedLevels(factor, levels, across);
    if (others.length === 0) return [];
    const scope = others.length < across.levels.length ? ` (in ${others.join(', ')})` : '';
    return contrastQuestion(effectWeights(factor, levels, across, others), conditions, {
      name: `${factor.name}: ${levels[0]} vs ${levels[1]}${scope}`,
      sideNames: levels.map((level) => (/^[^\p{L}]|^.$/u.test(level) ? `${factor.name} ${level}` : level)),
    });
  });
}

/** Differences of differences: each level of either factor against the first level that it can be compared with. */
function interactions(factor: Factor, across: Factor, conditions: readonly string[]): Question[] {
  return factor.levels.slice(1).flatMap((level, at) => {
    const baseline = factor.levels
      .slice(0, at + 1)
      .find((earlier) => sharedLevels(factor, [level, earlier], across).length > 1);
    if (baseline === undefined) return [];
    const levels = [level, baseline];
    const [first, ...others] = sharedLevels(factor, levels, across);
    const inFirst = effectWeights(factor, levels, across, [first], -1);
    const outcome = (where: string): string =>
      `${level}/${baseline} ratio higher where ${across.name} is ${where}`;
    return others.map((other) =>
      contrastQuestion([...effectWeights(factor, levels, across, [other]), ...inFirst], conditions, {
        name: `${factor.name} × ${across.name}: (${level} vs ${baseline}) in ${other} vs in ${first}`,
        outcomes: [outcome(other), outcome(first)],
      }),
    );
  });
}

function trendOver(
  { attribute, by }: QuestionChoice & { kind: 'trend' },
  samples: readonly DescribedSample[],
  conditions: readonly string[],
): Question {
  const texts = valuesOf(samples, attribute);
  const numbers = asNumbers(texts);
  const present = numbers?.values.filter((value) => !Number.isNaN(value)).sort((a, b) => a - b) ?? [];
  const span = present[present.length - 1] - present[0];
  if (!numbers || !(span > 0)) {
    fail({
      message: `There can be no trend over ${quoted(attribute)}: ${levelsOf(texts).length > 1 ? `its values (${listed(levelsOf(texts).map(quoted))}) are not all numbers in like units` : 'the selected samples do not differ in it'}.`,
      remedy: 'Give each sample a number, such as 24 or “24 h”, or remove this question.',
    });
  }
  const withValues = unique(
    samples.flatMap(({ condition }, at) => (texts[at] ? conditions.indexOf(condition) : [])),
  );
  const [up, down] = ['rises', 'falls'].map((verb) => ({
    name: '',
    conditions: withValues,
    outcome: attribute === CONDITION ? verb : `${verb} with ${attribute}`,
  }));
  return {
    kind: 'trend',
    name: attribute,
    sides: [up, down],
    numerator: -1,
    denominator: -1,
    weights: conditions.map(() => 0),
    trend: { ...numbers, attribute, span, series: seriesOf(samples, conditions, numbers.values, by) },
  };
}

function againstZero(condition: string, conditions: readonly string[]): Question {
  const where = conditions.length > 1 ? ` in ${condition}` : '';
  return {
    kind: 'zero',
    name: `${condition} vs 0`,
    sides: [
      { name: '', conditions: [conditions.indexOf(condition)], outcome: `above zero${where}` },
      { name: '', conditions: [], outcome: `below zero${where}` },
    ],
    numerator: -1,
    denominator: -1,
    weights: conditions.map((name) => Number(name === condition)),
  };
}

function expand(
  choice: QuestionChoice,
  samples: readonly DescribedSample[],
  conditions: readonly string[],
): Question[] {
  const refuse = (why: string, remedy: string): never =>
    fail({ message: `${quoted(questionAsSentence(choice))} cannot be answered: ${why}.`, remedy });
  const requireSelected = (names: readonly string[]): void => {
    const absent = names.filter((name) => !conditions.includes(name));
    if (absent.length === 0) return;
    refuse(
      `${listed(absent.map(quoted))} ${absent.length > 1 ? 'are' : 'is'} not among the selected conditions`,
      `Change the question. The conditions are ${listed(conditions.map(quoted), 20)}.`,
    );
  };
  const pair = ([top, bottom]: readonly string[]): Question =>
    contrastQuestion([...meanOf([top], 1), ...meanOf([bottom], -1)], conditions);
  switch (choice.kind) {
    case 'all-pairs':
      return pairsOf(conditions).map(pair);
    case 'control':
      requireSelected([choice.control]);
      return conditions.filter((name) => name !== choice.control).map((name) => pair([name, choice.control]));
    case 'contrast':
      requireSelected(choice.weights.map(([name]) => name));
      return [contrastQuestion(choice.weights, conditions, choice)];
    case 'trend':
      return [trendOver(choice, samples, conditions)];
    case 'zero':
      return conditions.map((condition) => againstZero(condition, conditions));
    default: {
      const factors = factorsOf(samples);
      const [factor, across] = [choice.factor, choice.across].map(
        (name) =>
          factors.find((candidate) => candidate.name === name) ??
          refuse(
            `${quoted(name)} does not divide the selected conditions into groups`,
            'Make the conditions from these two attributes, or remove the question.',
          ),
      );
      const found = (choice.kind === 'effect' ? effects : interactions)(factor, across, conditions);
      if (found.length > 0) return found;
      const why = `too few combinations of ${quoted(choice.factor)} and ${quoted(choice.across)} are selected`;
      return refuse(why, 'Select the other conditions, or remove the question.');
    }
  }
}

/** `samples` are in the order of the protein matrix. What is asked twice is answered once. */
export function questionsOf(
  asks: readonly QuestionChoice[],
  samples: readonly DescribedSample[],
  conditions: readonly string[],
): Question[] {
  const all = asks.flatMap((choice) => expand(choice, samples, conditions));
  const questions = groupsOf(all, ({ name }) => name).flatMap(([first, ...others]) => {
    const different = others.filter(({ weights }) => !sameValue(weights, first.weights));
    if (different.some((other) => other.name !== differenceName(other.sides)))
      fail({ message: `Two questions are named ${quoted(first.name)}.`, remedy: 'Give each its own name.' });
    return [first, ...different];
  });
  if (questions.length > LIMITS.comparisons) {
    fail({
      message: `The questions make more than ${LIMITS.comparisons} comparisons, which is the limit.`,
      remedy: 'Ask fewer at a time.',
    });
  }
  return questions;
}
