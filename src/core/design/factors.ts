// Attributes that describe whole conditions, and the effects and interactions of two that are crossed.

import { groupBy } from '../../common/collections.ts';
import { type DescribedSample, attributeNames, attributeOf, levelsOf } from './attributes.ts';

export interface Factor {
  readonly name: string;
  /** In the order of the conditions. */
  readonly levels: readonly string[];
  readonly levelOf: ReadonlyMap<string, string>;
}

/** The attributes that vary between conditions, and within none. A condition that lacks one has the empty level. */
export function factorsOf(samples: readonly DescribedSample[]): Factor[] {
  const conditions = [...groupBy(samples, ({ condition }) => condition)];
  return attributeNames(samples).flatMap((name) => {
    const values = conditions.map(([, group]) => levelsOf(group.map((sample) => attributeOf(sample, name))));
    const levels = levelsOf(values.flat());
    if (levels.length < 2 || values.some(({ length }) => length > 1)) return [];
    const levelOf = new Map(conditions.map(([condition], at) => [condition, values[at][0] ?? '']));
    return { name, levels, levelOf };
  });
}

/** The conditions at one level of each. */
export function conditionsAt(first: Factor, level: string, second: Factor, other: string): string[] {
  return [...first.levelOf.keys()].filter(
    (condition) => first.levelOf.get(condition) === level && second.levelOf.get(condition) === other,
  );
}

/** The levels of `across` at which both of these levels of `factor` occur. */
export function sharedLevels(factor: Factor, levels: readonly string[], across: Factor): string[] {
  return across.levels.filter((other) =>
    levels.every((level) => conditionsAt(factor, level, across, other).length > 0),
  );
}

export const areCrossed = (first: Factor, second: Factor): boolean =>
  first.levels.some((level, at) =>
    first.levels.slice(0, at).some((earlier) => sharedLevels(first, [level, earlier], second).length > 1),
  );
