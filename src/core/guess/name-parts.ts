// What the parts of sample names mean: which numbers count replicates, and which words name the group.

import { groupBy, largest, unique } from '../../common/collections.ts';

/** A word that marks the number after it. It counts only if every name has the same one. */
export const MARKERS = {
  fraction: 'fraction|frac|fxn|fr|fx|f|band|slice',
  techrep: 'techrep|tech|tr|injection|inj',
  biorep: 'biorep|bio|br|replicate|rep|r',
  mixture: 'mixture|mix|m|plex|set|batch',
};
/** A point between digits is a decimal point. */
const SEPARATORS = /((?:[\s_-]|(?<!\d)\.|\.(?!\d))+)/;
/** Words before a number, and units after it, that make it a time or dose and not a replicate. */
const BEFORE_QUANTITY = /(?<![a-z])(?:(?:time(?:point)?|tp|day|week|wk|month|hour|dose|conc)[ _-]?|[td])$/i;
const AFTER_QUANTITY =
  /^(?:[ _]?(?:sec|min|hrs?|hours?|days?|wks?|weeks?|months?|[dh]pi|[pnuµμm][mg]|gy)|[hd%])(?![a-z\d])/i;
const SIGN = /(?<=[a-z\d])-(?=[\s_.-]|$)|(?<=^|[\s_])-(?=[a-z])/gi;

export interface Numbers {
  readonly numbers: readonly number[];
  /** The names without these numbers. */
  readonly rest: readonly string[];
  /** Whether a letter follows each number, as in `1a` and `1b`. */
  readonly areLettered?: boolean;
}

export const varies = (values: readonly unknown[]): boolean => values.some((value) => value !== values[0]);

export const isControlName = (name: string): boolean =>
  /^(control|ctrl?|wt|wild.?type|untreated|vehicle|mock|dmso|normal|healthy|baseline|pre|none)$/i.test(name);

/** Beside `CD4+`, the hyphen of `CD4-` is part of the word. It becomes a minus sign until `groupNames`. */
export function withSigns(names: readonly string[]): readonly string[] {
  return names.some((name) => name.includes('+')) ? names.map((name) => name.replace(SIGN, '−')) : names;
}

/** The number after a marker, as in `rep2`, if every name has it and it varies. */
export function takeMarked(names: readonly string[], markers: string): Numbers | undefined {
  for (const marker of markers.split('|')) {
    const pattern = new RegExp(`(?<![a-z])${marker}[ _.-]?(\\d{1,3})(?!\\d)`, 'i');
    const numbers = names.map((name) => Number(pattern.exec(name)?.[1]));
    if (!numbers.some(Number.isNaN) && varies(numbers))
      return { numbers, rest: names.map((name) => name.replace(pattern, '_')) };
  }
  return undefined;
}

/** The number nearest the end that is not the same in all names, and is no time or dose. */
export function takeLastNumber(names: readonly string[]): Numbers | undefined {
  const matches = names.map((name) => [...name.matchAll(/\d+/g)].reverse());
  for (let place = 0; matches.every((found) => place < found.length); place++) {
    const cuts = matches.map(({ [place]: { index, 0: digits } }, row) => ({
      before: names[row].slice(0, index),
      number: Number(digits),
      after: names[row].slice(index + digits.length),
    }));
    const numbers = cuts.map(({ number }) => number);
    const isQuantity = cuts.every(
      ({ before, number, after }) =>
        number === 0 ||
        BEFORE_QUANTITY.test(before.replace(/\d+[.p]$/, '')) ||
        AFTER_QUANTITY.test(after.replace(/^[.p]\d+/, '')),
    );
    if (!varies(numbers) || isQuantity) continue;
    return {
      numbers,
      rest: cuts.map(({ before, after }) => `${before}_${after}`),
      areLettered:
        cuts.every(({ after }) => /^[a-f](?![a-z])/i.test(after)) &&
        varies(cuts.map(({ after }) => after[0])),
    };
  }
  return undefined;
}

/**
 * A note if unmarked numbers, taken for replicates, may be something else: lettered, or the same wide series in every
 * group.
 */
export function whyDoubtful(
  { numbers, areLettered }: Numbers,
  groups: readonly string[],
): string | undefined {
  if (areLettered)
    return 'The letters after the numbers are taken for conditions, but may be technical replicates.';
  const [first, ...others] = [...groupBy(numbers.keys(), (at) => groups[at]).values()].map((members) =>
    unique(members.map((at) => numbers[at])).sort((a, b) => a - b),
  );
  const isSeries =
    largest(first) - first[0] >= 2 * first.length && others.every((other) => other.join() === first.join());
  return isSeries
    ? `The numbers ${first.slice(0, 5).join(', ')} are taken for replicates, but may be times, doses or paired subjects.`
    : undefined;
}

/** What is left of each name without the words that all share, dates, and running numbers. */
export function groupNames(names: readonly string[]): string[] {
  const parts = names.map((name) => name.split(SEPARATORS));
  const isShared = (word: string): boolean => parts.every((words) => words.includes(word));
  const isRunningNumber = (place: number): boolean => {
    const words = parts.map((entry) => entry[place] ?? '');
    return words.every((word) => /^\d+$/.test(word)) && unique(words).length === words.length;
  };
  const shared = new Set(parts[0].filter(isShared));
  const running = parts[0].map((_, place) => isRunningNumber(place));
  return parts.map((words) => {
    const kept = words.flatMap((word, place) =>
      place % 2 === 1 || word === '' || shared.has(word) || running[place] || /^(\d{6}|\d{8})$/.test(word)
        ? []
        : [word, words[place + 1]?.[0] ?? ''],
    );
    const name = kept.slice(0, -1).join('').replaceAll('−', '-');
    return /^[\d.]+$/.test(name) ? `Group ${name}` : name;
  });
}
