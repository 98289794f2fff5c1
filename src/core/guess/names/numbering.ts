// Tells numbers that only number the samples from those that somebody chose as ages, times or doses.

import { groupsOf, unique } from '../../../common/collections.ts';

/** Lost samples leave gaps in a numbering, but it still fills this share of its range. */
const LEAST_FILLED = 0.75;
/** With fewer numbers than this, one gap makes a series, as in 1, 2, 4. */
const LEAST_WITH_GAPS = 5;
const MOSTLY_ROUND = 0.7;
const BODY_TEMPERATURE = 37;

const isRound = (number: number): boolean =>
  number < 10 || number === BODY_TEMPERATURE || [5, 6, 7, 8].some((step) => number % step === 0);

/** `numbers` are distinct and ascending, here and below. */
const filledShare = (numbers: readonly number[]): number =>
  numbers.length / (numbers[numbers.length - 1] - numbers[0] + 1);

export const areConsecutive = (numbers: readonly number[]): boolean => filledShare(numbers) === 1;

/** Whether the numbers run on with few gaps, as a count does. */
export const areCounted = (numbers: readonly number[]): boolean => filledShare(numbers) >= LEAST_FILLED;

const areMostlyRound = (numbers: readonly number[]): boolean =>
  numbers.filter(isRound).length >= MOSTLY_ROUND * numbers.length;

/** Whether numbers are such as nobody would choose for times or doses, and so identify something: 189, 191, 194. */
export const areIdentifiers = (numbers: readonly number[]): boolean =>
  numbers.length > 2 && numbers[0] >= 10 && !areMostlyRound(numbers);

const numbersIn = (texts: readonly string[]): number[] =>
  unique(texts.filter(Boolean).map((text) => Number(text.replace(/^\D*/, '')))).sort((a, b) => a - b);

/**
 * Whether the numbers of a part count or identify: they run on with few gaps, overall or in each group of runs, or are
 * not round. `groups` has a key for each run.
 */
export function areNumbering(values: readonly string[], groups: readonly string[]): boolean {
  const numbers = numbersIn(values);
  const inGroups = groupsOf(values.keys(), (run) => groups[run])
    .map((runs) => numbersIn(runs.map((run) => values[run])))
    .filter(({ length }) => length > 1);
  return (
    areConsecutive(numbers) ||
    (inGroups.length > 0 && inGroups.every(areConsecutive)) ||
    (numbers.length >= LEAST_WITH_GAPS && areCounted(numbers)) ||
    (numbers[0] > 100 && numbers.some((number) => number % 5 !== 0)) ||
    !areMostlyRound(numbers)
  );
}
