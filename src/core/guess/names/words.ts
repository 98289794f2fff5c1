// Cuts sample names into words, and lines up names that have more or fewer of them.

import { groupsOf, range } from '../../../common/collections.ts';

export interface Word {
  readonly text: string;
  /** The character that sets it apart from the word before. */
  readonly joint: string;
}

/** Units that make the number before them a time or a dose. */
export const UNIT =
  '(?:sec|mins?|hrs?|hours?|days?|wks?|weeks?|months?|mo|[dh]pi|[afpnuµμm](?:mol|[mg])|gy|[hd%])';
/** Words that make the number after them one. */
export const QUANTITY_MARKER = /^(time(point)?|tp|days?|weeks?|wk|months?|hours?|dose|conc|visit|[td])$/;
const NUMBERED_WORD =
  /^(time(point)?|day|week|month|dose|visit|(bio|tech)?rep(licate)?|inj(ection)?|frac(tion)?|batch|plate|plex|set|patient|donor|subject|mouse|sample|run|group|condition)$/i;
/** The end of a TMT tag whose letter tells it from another of the same mass. */
export const LETTERED_TAG = /(?<!\d)1(2[6-9]|3[0-5])[ _.-]?[NC]$/i;
const UNIT_ALONE = new RegExp(`^(h|(?=..)${UNIT})$`, 'i');

/** A word, with a date or a decimal number kept whole. In `126.127.128` the points are no decimal points. */
const WORD = /\d{4}-\d\d-\d\d(?!\d)|(?:(?<![\d.]\.?)\d+\.\d+(?!\.?\d)|[^\s_.,:;()[\]\\-])+/g;
const TAG_APART = /(?<!\d)1(2[6-9]|3[0-5])[ _.-][NC](?![a-z\d])/i;
const SIGN = /(?<=[a-z\d])-(?=[\s_.-]|$)|(?<=^|[\s_])-(?=[a-z])/gi;

function cut(name: string): Word[] {
  let end = 0;
  return [...name.matchAll(WORD)].map(({ 0: text, index }) => {
    const joint = name.slice(end, index).replace(/[()[\]]/g, ' ')[0] ?? '';
    end = index + text.length;
    return { text: text.replaceAll('−', '-'), joint };
  });
}

/** Joins each word to the one before where `belongs` says so. */
function joined(words: readonly Word[], belongs: (before: string, text: string) => boolean): Word[] {
  return words.reduce<Word[]>((kept, word) => {
    const before = kept.at(-1);
    return before && belongs(before.text, word.text)
      ? kept.with(-1, { ...before, text: before.text + word.joint + word.text })
      : [...kept, word];
  }, []);
}

export function wordsOfNames(names: readonly string[]): Word[][] {
  // Beside `CD4+`, the hyphen of `CD4-` is part of the word.
  const signed = names.some((name) => name.includes('+'))
    ? names.map((name) => name.replace(SIGN, '−'))
    : names;
  // In `T0.1, T0.2, T2.1` every name ends so, and the point sets a replicate number apart.
  const endsInNumber = signed.every((name) => /\d\.[1-9]\d?$/.test(name));
  const hasTags = names.filter((name) => TAG_APART.test(name)).length > names.length / 2;
  const all = signed.map((name) =>
    joined(
      cut(endsInNumber ? name.replace(/\.(?=\d+$)/, '_') : name),
      (before, text) =>
        (/^[\d.]+$/.test(before) && UNIT_ALONE.test(text)) ||
        (hasTags && text.length === 1 && LETTERED_TAG.test(before + text)),
    ),
  );
  // `Patient_1` is one word only if all names have it. Beside `Control_1`, it is a condition and a replicate.
  const markers = all[0]
    .map(({ text }) => text.toLowerCase())
    .filter(
      (marker) =>
        NUMBERED_WORD.test(marker) &&
        all.every((words) =>
          words.some(
            ({ text }, at) => text.toLowerCase() === marker && /^\d/.test(words[at + 1]?.text ?? ''),
          ),
        ),
    );
  return all.map((words) =>
    joined(words, (before, text) => markers.includes(before.toLowerCase()) && /^\d/.test(text)),
  );
}

/** Words of one kind are likely to stand in the same place: short numbers, long ones, times, and so on. */
const kindOf = (text: string): string =>
  text
    .replace(/\d{6,}/g, '#')
    .replace(/[\d.]+/g, '0')
    .replace(/^[^0#]+$|^[^0#]{3,}/, 'a')
    .toLowerCase();

/** The place of each word of the shorter list in the longer, in order, so that the scores add up to most. */
function bestPlaces(
  shorter: number,
  longer: number,
  score: (short: number, long: number) => number,
  prefersLeft: boolean,
): number[] {
  type Path = { total: number; places: number[] };
  let paths: Path[] = range(longer + 1).map(() => ({ total: 0, places: [] }));
  for (const short of range(shorter)) {
    const next: Path[] = [{ total: -Infinity, places: [] }];
    for (const long of range(longer)) {
      const taking = { total: paths[long].total + score(short, long), places: [...paths[long].places, long] };
      const isBetter = prefersLeft ? taking.total > next[long].total : taking.total >= next[long].total;
      next.push(isBetter ? taking : next[long]);
    }
    paths = next;
  }
  return paths[longer].places;
}

/**
 * Columns of words, with a gap where a name has none. The names of the commonest length set the columns, and each other
 * name is fitted to them. Its words that fit none get a column of their own.
 */
export function lineUp(names: readonly (readonly Word[])[]): (Word | undefined)[][] {
  const [usual] = groupsOf(names, ({ length }) => length).sort(
    (a, b) => b.length - a.length || b[0].length - a[0].length,
  );
  const width = usual[0].length;
  const [texts, kinds] = [(text: string) => text, kindOf].map((keyOf) =>
    range(width).map((column) => new Set(usual.map((words) => keyOf(words[column].text)))),
  );
  const score = ({ text }: Word, column: number): number =>
    2 * Number(kinds[column].has(kindOf(text))) +
    Number(texts[column].has(text)) * (/^\d+$/.test(text) ? 1 : 3);
  // Odd columns are the usual names' own, and even ones lie around them.
  const columns = range(2 * width + 1).map(() => names.map((): Word | undefined => undefined));
  names.forEach((words, row) => {
    // A name that starts like the others differs at its end, as a repeated run does. Any other differs at its start.
    const isLeft = words.length > 0 && Boolean(texts.at(0)?.has(words[0].text));
    if (words.length <= width) {
      const places =
        words.length === width
          ? range(width)
          : bestPlaces(words.length, width, (at, column) => score(words[at], column), isLeft);
      words.forEach((word, at) => (columns[2 * places[at] + 1][row] = word));
      return;
    }
    const places = bestPlaces(width, words.length, (column, at) => score(words[at], column), isLeft);
    words.forEach((word, at) => {
      const column = 2 * places.filter((place) => place < at).length + Number(places.includes(at));
      const before = columns[column][row];
      columns[column][row] = before ? { ...before, text: before.text + word.joint + word.text } : word;
    });
  });
  return columns.filter((column) => column.some(Boolean));
}
