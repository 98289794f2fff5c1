// Supposed conditions whose names differ only by swapped labels or order, as the two ways round of one ratio do.

import { groupsOf } from '../../../common/collections.ts';
import { listed, quoted } from '../../../common/text.ts';

/** A name's words in alphabetical order. A label's letter counts as a word, as in `wtH`, `Hwt` or `HL`. */
const sortedWords = (name: string): string =>
  name
    .replace(/(?<=\p{Ll})(?=\p{Lu})/gu, ' ')
    .split(/[^\p{L}\p{N}+−-]+|-(?=[\p{L}\p{N}])/u)
    .flatMap((word) => word.split(/(?=[HML]$)|(?<=^[HML])(?=\p{Ll})/u))
    .filter(Boolean)
    .map((word) => word.toLowerCase())
    .sort()
    .join(' ');

/** `conditions` are distinct. Numbers alone, as in `0_10` and `10_0`, are doses. */
export function swapDoubts(conditions: readonly string[]): string[] {
  const swapped = groupsOf(
    conditions.filter((name) => /\p{L}/u.test(name)),
    sortedWords,
  ).find(({ length }) => length > 1);
  return swapped
    ? [
        `${listed(swapped.map(quoted), 3)} differ only by swapped labels or order, so they may be one comparison, measured both ways round.`,
      ]
    : [];
}
