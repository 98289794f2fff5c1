// What one part of the names looks like, taken by itself: a word, a time, a replicate's number, a running number.

import { largest, unique } from '../../../common/collections.ts';
import { type Part, varies } from './parts.ts';
import type { Meaning } from './samples.ts';
import { QUANTITY_MARKER, UNIT } from './words.ts';

/** The words that mark a number as a meaning, as in `rep2`. */
const MARKERS: readonly (readonly [Meaning, RegExp])[] = [
  ['fraction', /^(fraction|frac|fxn|fr|fx|f|band|slice)$/],
  ['injection', /^(techrep|tech|tr|injection|inj)$/],
  ['replicate', /^(biorep|biol?|br|replicate|repl?|r)$/],
  ['batch', /^(batch|plate|block|mixture|mix|plex|set|tmt)$/],
  ['subject', /^(patient|pat|pt|donor|subject|subj|individual|ind|participant)$/],
  ['condition', /^(group|grp|condition|cond|treatment)$/],
];
/** These may name a subject, or only number the samples of a condition. */
export const LIKE_A_SUBJECT = /^(mouse|animal|rat|sample|id|[pms])$/;
export const TAG = /^((tmt|itraq)\w*?[ _-]?)?1(1[3-9]|2[16-9]|3[0-5])[ _]?[nc]?$/i;
const WITH_UNIT = new RegExp(`^\\d+([.p]\\d+)?[ _-]?${UNIT}$`, 'i');
const DATE =
  /^((19|20)?\d\d[01]\d[0-3]\d|[0-3]\d[01]\d(19|20)?\d\d|[01]\d[0-3]\d(19|20)?\d\d|\d{4}-\d\d-\d\d|\d\d?(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\d{2,4})$/i;
const REMARK = /^(re-?run|redo|re|bis|repeat|rpt|reinj(ect(ion)?)?|new|old|again)\d?$/i;
const SERIES = ['a b c d e f g h', 'i ii iii iv v vi', 'alpha beta gamma delta'].map((series) =>
  series.split(' '),
);

export interface PartKind {
  /**
   * - `serial`: a number or code that differs in every name
   * - `count`: a number that runs from about 1 with few gaps, or letters from A
   * - `number`: any other that recurs
   * - `remark`: a word that a few names have, about the run
   */
  readonly kind: 'word' | 'quantity' | 'date' | 'serial' | 'count' | 'number' | 'remark';
  /** The letters that all its numbers follow, in lower case. */
  readonly marker: string;
  /** The meaning that the marker states. */
  readonly marked?: Meaning;
  /** The distinct numbers, ascending. */
  readonly numbers: readonly number[];
  readonly isLettered?: boolean;
}

export function kindOfPart({ values, added }: Part): PartKind {
  const given = values.filter(Boolean);
  const levels = unique(given);
  const plain = { marker: '', numbers: [] };
  const isSerial = levels.length === values.length;
  if (added) return { ...plain, kind: 'serial' };
  if (levels.every((text) => DATE.test(text))) return { ...plain, kind: 'date' };
  if (given.length < values.length / 2 && levels.every((text) => REMARK.test(text)))
    return { ...plain, kind: 'remark' };
  if (levels.some((text) => WITH_UNIT.test(text) || /^\d+p\d+$/.test(text)))
    return { ...plain, kind: 'quantity' };
  const letters = levels.map((text) => text.toLowerCase());
  if (
    levels.length > 1 &&
    given.length === values.length &&
    SERIES.some((series) =>
      series
        .slice(0, levels.length)
        .every((letter, _, wanted) => letters.includes(letter) && wanted.length === levels.length),
    )
  )
    return { ...plain, kind: 'count', isLettered: true };
  const matches = levels.map((text) => /^(\p{L}*|#)[ _.-]?(\d+(?:\.\d+)?)$/u.exec(text));
  if (!matches.every((match) => match !== null) || varies(matches.map(([, marker]) => marker.toLowerCase())))
    return { ...plain, kind: isSerial && levels.every((text) => /\d/.test(text)) ? 'serial' : 'word' };
  const marker = matches[0][1].toLowerCase().replace('#', '');
  const numbers = unique(matches.map(([, , digits]) => Number(digits))).sort((a, b) => a - b);
  if (QUANTITY_MARKER.test(marker) || !numbers.every(Number.isInteger))
    return { kind: 'quantity', marker, numbers };
  // A first replicate may go without its number.
  const count = numbers.length + Number(given.length < values.length);
  const isCount = numbers[0] >= 1 && largest(numbers) <= 2 * count;
  const stated = MARKERS.find(([, pattern]) => pattern.test(marker))?.[0];
  // `R0, R15, R30` are no replicates.
  const marked = stated === 'replicate' && marker === 'r' && !isCount ? undefined : stated;
  return { kind: isSerial ? 'serial' : isCount ? 'count' : 'number', marker, marked, numbers };
}
