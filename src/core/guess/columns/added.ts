// Columns that somebody added to a search program's table, and that may be the samples in place of the program's.

import { groupsOf } from '../../../common/collections.ts';
import type { TableStart } from '../../input/table/table.ts';
import { hasQuantityWord } from './blocks.ts';
import { stemOf, topicOf, wordsOf } from './names.ts';
import { type Profile, profilesOf } from './profile.ts';

/** Whole numbers below this are counts, of which programs write many. */
const LEAST_INTENSITY = 1000;
/** What programs write for each sample without a word for a quantity or a statistic: MaxQuant's ratios, for one. */
const OF_PROGRAMS = /^(ratio [hml] [hml]|top ?3|fraction|experiment|slice)\b/;

/** The columns of measurements that are numbered like replicates, and are named after none of the program's `samples`. */
export function addedSamples(start: TableStart, samples: readonly string[]): Profile[] {
  const sampleWords = samples.map((name) => ` ${wordsOf(name)} `);
  const isForeign = (words: string): boolean =>
    /\d/.test(words) &&
    !hasQuantityWord(words) &&
    !OF_PROGRAMS.test(words) &&
    (topicOf(words) ?? 'change') === 'change' &&
    !sampleWords.some((sample) => ` ${words} `.includes(sample));
  // The names are asked first, because the values of thousands of columns take long to look through.
  const foreign = start.header.names.map((name) => isForeign(wordsOf(name)));
  if (!foreign.includes(true)) return [];
  const measured = profilesOf(start).filter(
    ({ column, isWhole, size }) => foreign[column] && size > (isWhole ? LEAST_INTENSITY : 0),
  );
  return groupsOf(measured, ({ words }) => stemOf(words))
    .filter(({ length }) => length > 1)
    .flat()
    .sort((a, b) => a.column - b.column);
}
