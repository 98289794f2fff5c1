// Which conditions lie on one line of a trend. All lines have one slope.

import { compoundKey, groupBy, range, sumOf, unique } from '../../common/collections.ts';
import type { DescribedSample } from './attributes.ts';
import { factorsOf } from './factors.ts';

/** Series that leave less than this share of the number's variance within them would leave nothing to fit. */
const LEAST_SHARE = 0.1;
const NUMBER_WITH_UNIT = /\d[\d.]* ?\p{L}*/gu;
const MOST_NUMBERS_IN_NAME = 4;

type Grouping = (condition: string) => string;

function squaresAboutMean(values: readonly number[]): number {
  const centre = sumOf(values) / values.length;
  return sumOf(values.map((value) => (value - centre) ** 2));
}

/**
 * Where the number varies within conditions, as age does, each condition is a series. Where it is part of what makes
 * the conditions, as time is, those that differ in nothing else are one: by their attributes, or else by their names.
 */
export function seriesOf(
  samples: readonly DescribedSample[],
  conditions: readonly string[],
  values: readonly number[],
): number[] {
  const known = samples.flatMap(({ condition }, at) =>
    Number.isNaN(values[at]) ? [] : [{ condition, value: values[at] }],
  );
  const valuesBy = (keyOf: Grouping): number[][] =>
    [...groupBy(known, ({ condition }) => keyOf(condition)).values()].map((own) =>
      own.map(({ value }) => value),
    );
  const [all] = valuesBy(() => '');
  const leavesEnough = (keyOf: Grouping): boolean =>
    sumOf(valuesBy(keyOf).map(squaresAboutMean)) >= LEAST_SHARE * squaresAboutMean(all);
  const factors = factorsOf(samples)
    .map(
      ({ levelOf }): Grouping =>
        (condition) =>
          levelOf.get(condition) ?? '',
    )
    .filter(leavesEnough);
  // `KO1_24h` without its first number, or without its second.
  const byName = range(MOST_NUMBERS_IN_NAME).map((place): Grouping => (condition) => {
    let at = 0;
    return condition.replace(NUMBER_WITH_UNIT, (number) => (at++ === place ? '' : number));
  });
  const byFactors: Grouping[] =
    factors.length > 0
      ? [(condition) => compoundKey(...factors.map((keyOf) => keyOf(condition))), ...factors]
      : [];
  const grouping =
    [(condition: string) => condition, ...byFactors, ...byName].find(leavesEnough) ?? (() => '');
  // An untreated control that belongs to no series is where all of them start.
  const lowest = all.reduce((a, b) => Math.min(a, b));
  const starting = valuesBy(grouping).filter((own) => own.includes(lowest));
  const sharesStart = starting.every((own) => own.length > 1 && own.every((value) => value === lowest));
  const keys = conditions.map((condition) => (sharesStart ? '' : grouping(condition)));
  const distinct = unique(keys);
  return keys.map((key) => distinct.indexOf(key));
}
