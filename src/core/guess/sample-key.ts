// Guesses which columns together name the samples of a long table that has no one column for them.

import { columnKey } from '../input/table/header.ts';
import type { Table } from '../input/table/table.ts';
import type { Guess } from '../model/guess.ts';
import type { Profile } from './columns/profile.ts';
import { REPLICATE_HEADING } from './shape.ts';

/** Even single cells have more of the proteins than this. With less, the columns tell peptides or spectra apart. */
const LEAST_FILLED = 0.1;
const MOST_CANDIDATES = 20;

const isReplicate = ({ name }: Profile): boolean => REPLICATE_HEADING.test(columnKey(name));

/** For each key: how many distinct combinations of its columns the rows have. */
async function countDistinct(table: Table, keys: readonly (readonly number[])[]): Promise<number[]> {
  const counts = keys.map(() => 0);
  await table.scan(
    { groups: keys.map((key) => ({ key, extra: [] })), numbers: [], skipsFooter: true },
    ({ newEntries }) => newEntries.forEach(({ length }, at) => (counts[at] += length)),
  );
  return counts;
}

/**
 * The fewest of the candidates that tell a feature's rows apart as well as all of them do. `feature` has the columns
 * that say what was measured. All rows are looked at, because the first ones are often all of one sample.
 */
export async function guessSampleKey(
  table: Table,
  feature: readonly number[],
  candidates: readonly Profile[],
): Promise<Guess<readonly Profile[]> | undefined> {
  const columnsOf = (profiles: readonly Profile[]): number[] => profiles.map(({ column }) => column);
  const examined = candidates.slice(0, MOST_CANDIDATES);
  const [features, cells, ...withOne] = await countDistinct(table, [
    feature,
    [...feature, ...columnsOf(examined)],
    ...examined.map(({ column }) => [...feature, column]),
  ]);
  // The other columns are constant, or describe the feature.
  let key = examined.filter((_, at) => withOne[at] > features);
  // A replicate's number is the last to go, and of two columns that say the same, the first stays.
  for (const tried of key.toReversed().sort((a, b) => Number(isReplicate(a)) - Number(isReplicate(b)))) {
    const rest = key.filter((profile) => profile !== tried);
    const [count] = await countDistinct(table, [[...feature, ...columnsOf(rest)]]);
    if (count === cells) key = rest;
  }
  if (key.length === 0) return undefined;
  const [samples] = await countDistinct(table, [columnsOf(key)]);
  if (cells < LEAST_FILLED * features * samples) return undefined;
  return {
    value: key,
    evidence: "No column is headed as the samples' names, but the rows of each protein can be told apart.",
    isSure: key.length <= 2 && key.some(isReplicate),
  };
}
