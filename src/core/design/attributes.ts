// Sample attributes, such as batch, sex or time: the source of covariates, factors and trends.

import { groupsOf, unique } from '../../common/collections.ts';
import { fail } from '../../common/problems.ts';
import { listed, quoted, tidy } from '../../common/text.ts';
import { CONDITION } from '../model/questions.ts';
import {
  type Assignment,
  type Attributes,
  type Design,
  type SampleCell,
  cellsBySample,
} from '../model/samples.ts';

export interface DescribedSample {
  readonly name: string;
  readonly condition: string;
  readonly attributes: Attributes;
}

export interface SampleWithCells extends DescribedSample {
  readonly cells: readonly SampleCell[];
}

/** A sample's attributes, without those on which its cells disagree. */
export function sharedAttributes(cells: readonly Assignment[]): Attributes {
  if (cells.every(({ attributes }) => attributes === cells[0].attributes)) return cells[0]?.attributes ?? {};
  const entries = unique(cells.map(({ attributes }) => attributes ?? {})).flatMap(Object.entries<string>);
  return Object.fromEntries(
    groupsOf(entries, ([name]) => name)
      .filter((same) => same.every(([, value]) => value === same[0][1]))
      .map(([first]) => first),
  );
}

/** In the order of conditions and replicates. */
export function describedSamples({ assignments, conditions }: Design): SampleWithCells[] {
  const ranks = new Map(conditions.map((name, rank) => [name, rank]));
  const rankOf = ({ condition }: Assignment): number => ranks.get(condition) ?? 0;
  return cellsBySample(assignments)
    .sort(([a], [b]) => rankOf(a) - rankOf(b) || a.biorep - b.biorep)
    .map((cells) => ({
      name: cells[0].name,
      condition: cells[0].condition,
      attributes: sharedAttributes(cells),
      cells,
    }));
}

export function attributeNames(holders: readonly { readonly attributes?: Attributes }[]): string[] {
  return unique(unique(holders.map(({ attributes }) => attributes ?? {})).flatMap(Object.keys));
}

const UNKNOWN = /^(unknown|missing|not (available|known)|n\/a|\?+)$/i;

/** Empty if the value is absent, or is a word for "unknown". */
export function attributeOf({ attributes = {} }: { readonly attributes?: Attributes }, name: string): string {
  return Object.hasOwn(attributes, name) && !UNKNOWN.test(attributes[name]) ? attributes[name] : '';
}

export function valuesOf(samples: readonly DescribedSample[], name: string): string[] {
  return samples.map((sample) => (name === CONDITION ? sample.condition : attributeOf(sample, name)));
}

export const levelsOf = (values: readonly string[]): string[] => unique(values).filter(Boolean);

/** The attribute that the user means, whatever its capitals. */
export function findAttribute(typed: string, names: readonly string[]): string {
  const wanted = tidy(typed);
  return (
    names.find((name) => name === wanted) ??
    names.find((name) => name.toLowerCase() === wanted.toLowerCase()) ??
    fail({
      message: `The samples have no attribute ${quoted(wanted)}.`,
      remedy: /^(subject|biorep|mixture)$/i.test(wanted)
        ? 'Mixtures are always adjusted for, and subjects are where the samples are paired.'
        : names.some((name) => name !== CONDITION)
          ? `They have ${listed(names.map(quoted), 20)}.`
          : 'Add it to the design sheet as a further column.',
    })
  );
}
