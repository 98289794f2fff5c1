// In which conditions and replicates each protein was quantified.

import { groupBy, range } from '../../../common/collections.ts';
import type { Results } from '../../model/results.ts';

export interface Overlap {
  readonly sets: readonly string[];
  /** Each combination of sets that occurs, with the number of proteins in exactly those; the commonest first. */
  readonly combinations: readonly { readonly members: readonly number[]; readonly count: number }[];
  /** At index k, the number of proteins in exactly k sets. */
  readonly bySetCount: readonly number[];
}

/** No figure shows more combinations than this. */
const MOST_COMBINATIONS = 24;
/** With more sets than this, only `bySetCount` is computed. */
export const MOST_COMBINED_SETS = 12;

/** `keyOf` puts each assay into a set, or into none with `undefined`. */
function overlapOf(
  { assays, seen, rows }: Results,
  keyOf: (assay: number) => number | undefined,
  nameOf: (key: number) => string,
): Overlap {
  const used = range(assays.length).filter((assay) => assays[assay].sample >= 0);
  const groups = [...groupBy(used, keyOf)]
    .flatMap(([key, members]) => (key === undefined ? [] : [{ key, members }]))
    .sort((a, b) => a.key - b.key);
  return overlapOfSets(
    groups.map(({ key }) => nameOf(key)),
    rows.id.length,
    (set, row) => groups[set].members.some((assay) => seen[row * assays.length + assay]),
  );
}

export function overlapOfSets(
  sets: readonly string[],
  rows: number,
  isIn: (set: number, row: number) => boolean,
): Overlap {
  const places = range(sets.length);
  const bySetCount = range(sets.length + 1).fill(0);
  const memberships = range(rows).flatMap((row) => {
    const members = places.filter((set) => isIn(set, row));
    if (members.length > 0) bySetCount[members.length]++;
    return members.length > 0 && sets.length <= MOST_COMBINED_SETS ? [members] : [];
  });
  const combinations = [...groupBy(memberships, String).values()].map((same) => ({
    members: same[0],
    count: same.length,
  }));
  return {
    sets,
    combinations: combinations.sort((a, b) => b.count - a.count).slice(0, MOST_COMBINATIONS),
    bySetCount,
  };
}

export interface Overlaps {
  readonly conditions: Overlap;
  /** One for each condition. */
  readonly bioreps: readonly Overlap[];
  readonly techreps: readonly Overlap[];
}

export function overlaps(results: Results): Overlaps {
  const { assays, samples, conditions } = results;
  const sampleOf = (assay: number): Results['samples'][number] => samples[assays[assay].sample];
  const within = (keyOf: (assay: number) => number, nameOf: (key: number) => string): Overlap[] =>
    conditions.map((_, condition) =>
      overlapOf(
        results,
        (assay) => (sampleOf(assay).condition === condition ? keyOf(assay) : undefined),
        nameOf,
      ),
    );
  return {
    conditions: overlapOf(
      results,
      (assay) => sampleOf(assay).condition,
      (key) => conditions[key],
    ),
    bioreps: within(
      (assay) => assays[assay].sample,
      (sample) => samples[sample].name,
    ),
    techreps: within(
      (assay) => assays[assay].techrep,
      (techrep) => `Replicate ${techrep}`,
    ),
  };
}
