// Leaves other organisms' proteins out of the set tests' background. In a mixture of species they are in no set,
// which would make every set seem to shift.

import { groupsOf, largest } from '../../../common/collections.ts';
import type { NamedResults } from '../annotation/naming.ts';
import { type SetIndex, modelledRows } from './set-index.ts';

/**
 * An organism is foreign if the library's coverage of it is below this share of its coverage of the best-matched
 * one.
 */
const LEAST_COVER = 0.3;
/** Fewer foreign proteins than this share are stray contaminants, and change nothing. */
const STRAY = 0.02;
/** A set with this much of an organism is a list of that organism, to be compared with the others. */
const WHOLE = 0.9;

export function withoutOtherOrganisms(results: NamedResults, index: SetIndex): SetIndex {
  const rows = modelledRows(results);
  const inSets = new Set<number>();
  for (const set of index.sets) for (const row of set.rows) inSets.add(row);
  const groups = groupsOf(rows, (row) => results.organisms[row])
    .map((members) => ({ members, matched: members.filter((row) => inSets.has(row)).length }))
    .sort((a, b) => b.matched - a.matched);
  const main = groups.at(0);
  if (!main) return index;
  const foreign = new Set(
    groups.flatMap(({ members, matched }) =>
      matched / members.length < (LEAST_COVER * main.matched) / main.members.length ? members : [],
    ),
  );
  const listsOrganism =
    index.library.sizes[1] === Infinity &&
    largest(index.sets.map((set) => set.rows.length)) >= WHOLE * main.members.length;
  if (foreign.size < STRAY * rows.length || listsOrganism) return index;
  return { ...index, foreign, library: { ...index.library, foreignProteins: foreign.size } };
}
