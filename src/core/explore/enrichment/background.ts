// In a mixture of species, the proteins that a library cannot know would make all its sets seem to shift.

import { groupBy, largest } from '../../../common/collections.ts';
import type { NamedResults } from '../annotation/naming.ts';
import { type SetIndex, modelledRows } from './set-index.ts';

/** An organism is foreign if the library covers less than this part of what it covers of its own. */
const LEAST_COVER = 0.3;
/** Fewer foreign proteins than this share are stray contaminants, and change nothing. */
const STRAY = 0.02;
/** A set with this much of an organism is a list of that organism, to be compared with the others. */
const WHOLE = 0.9;

export function withoutOtherOrganisms(results: NamedResults, index: SetIndex): SetIndex {
  const rows = modelledRows(results);
  const inSets = new Set<number>();
  for (const set of index.sets) for (const row of set.rows) inSets.add(row);
  const groups = [...groupBy(rows, (row) => results.organisms[row]).values()]
    .map((own) => ({ own, matched: own.filter((row) => inSets.has(row)).length }))
    .sort((a, b) => b.matched - a.matched);
  const home = groups.at(0);
  if (!home) return index;
  const foreign = new Set(
    groups.flatMap(({ own, matched }) =>
      matched / own.length < (LEAST_COVER * home.matched) / home.own.length ? own : [],
    ),
  );
  const isList =
    index.library.sizes[1] === Infinity &&
    largest(index.sets.map((set) => set.rows.length)) >= WHOLE * home.own.length;
  if (foreign.size < STRAY * rows.length || isList) return index;
  return { ...index, foreign, library: { ...index.library, foreignProteins: foreign.size } };
}
