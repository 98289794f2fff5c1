// Which conditions lie on one line of a trend. All lines have one slope.

import { compoundKey, groupsOf, range, sumOf, unique } from '../../common/collections.ts';
import { type DescribedSample, valuesOf } from './attributes.ts';
import { type Factor, factorsOf } from './factors.ts';

/** A slope is fitted within series, so a grouping must leave this share of the trend variable's variance within them. */
const LEAST_SHARE = 0.1;
const NUMBER_WITH_UNIT = /\d[\d.]* ?\p{L}*/gu;
const MOST_NUMBERS_IN_NAME = 4;

type Grouping = (condition: string) => string;

function groupingOf({ levelOf }: Factor): Grouping {
  return (condition) => levelOf.get(condition) ?? '';
}

function squaresAboutMean(values: readonly number[]): number {
  const centre = sumOf(values) / values.length;
  return sumOf(values.map((value) => (value - centre) ** 2));
}

/**
 * Each condition's series. If the trend variable varies within conditions, as age does, each condition is a series. If
 * it defines the conditions, as time does, those that differ in nothing else are one series: judged by the
 * attributes that the user chose, or else by their names.
 */
export function seriesOf(
  samples: readonly DescribedSample[],
  conditions: readonly string[],
  values: readonly number[],
  chosen?: readonly string[],
): number[] {
  const known = samples.flatMap(({ condition }, at) =>
    Number.isNaN(values[at]) ? [] : [{ condition, value: values[at] }],
  );
  const valuesBy = (keyOf: Grouping): number[][] =>
    groupsOf(known, ({ condition }) => keyOf(condition)).map((group) => group.map(({ value }) => value));
  const [all] = valuesBy(() => '');
  const leavesEnough = (keyOf: Grouping): boolean =>
    sumOf(valuesBy(keyOf).map(squaresAboutMean)) >= LEAST_SHARE * squaresAboutMean(all);
  const factors = factorsOf(samples).filter(({ name }) => chosen?.includes(name) ?? true);
  const byFactor = factors.map(groupingOf).filter(leavesEnough);
  // `KO1_24h` without its first number, or without its second.
  const byName = range(MOST_NUMBERS_IN_NAME).map((place): Grouping => (condition) => {
    let at = 0;
    return condition.replace(NUMBER_WITH_UNIT, (number) => (at++ === place ? '' : number));
  });
  const byAllFactors: Grouping = (condition) => compoundKey(...byFactor.map((keyOf) => keyOf(condition)));
  const byAttributes = byFactor.length > 0 ? [byAllFactors, ...byFactor] : [];
  const grouping = [(name: string) => name, ...byAttributes, ...byName].find(leavesEnough) ?? (() => '');
  // An untreated control that forms a series by itself at the lowest value starts all the others, so all share one line.
  const lowest = all.reduce((a, b) => Math.min(a, b));
  const starting = valuesBy(grouping).filter((series) => series.includes(lowest));
  const sharesStart = starting.every(
    (series) => series.length > 1 && series.every((value) => value === lowest),
  );
  const keys = conditions.map((condition) => (sharesStart ? '' : grouping(condition)));
  const distinct = unique(keys);
  return keys.map((key) => distinct.indexOf(key));
}

/** The attributes that could give a trend several lines: those with a value that spans several of its numbers. */
export function lineFactors(samples: readonly DescribedSample[], attribute: string): string[] {
  const values = valuesOf(samples, attribute);
  return factorsOf(samples)
    .filter(({ levelOf }) =>
      groupsOf(samples.keys(), (at) => levelOf.get(samples[at].condition)).some((group) =>
        group.some((at) => values[at] !== values[group[0]]),
      ),
    )
    .map(({ name }) => name);
}
