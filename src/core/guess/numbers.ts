// Numbers in the samples' attributes, and whether they are quantities or only number groups.

import { groupBy, unique } from '../../common/collections.ts';
import { levelsOf } from '../design/attributes.ts';
import { parseTypedNumber } from '../input/table/numbers.ts';
import type { AttributeKind } from '../model/questions.ts';

const DAY = 86_400;

/** Units that can be converted into each other, with their sizes. */
const SCALES: readonly (readonly (readonly [RegExp, number])[])[] = [
  [
    [/^s(ec(ond)?s?)?$/i, 1],
    [/^min(ute)?s?$/i, 60],
    [/^h((ou)?rs?)?$/i, 3600],
    [/^d(ays?)?$/i, DAY],
    [/^w((ee)?ks?)?$/i, 7 * DAY],
    [/^(M|[Mm]onths?)$/, (365.25 / 12) * DAY],
    [/^y((ea)?rs?)?$/i, 365.25 * DAY],
  ],
  [
    [/^pM$/, 1],
    [/^nM$/, 1e3],
    [/^[uμ]M$/, 1e6],
    [/^mM$/, 1e9],
    [/^M$/, 1e12],
  ],
  ...['g', 'mol'].map((unit) =>
    ['a', 'f', 'p', 'n', '[uμ]', 'm'].map(
      (prefix, at) => [new RegExp(`^${prefix}${unit}$`), 1000 ** at] as const,
    ),
  ),
];

const JOINED_BY_HYPHEN = /^\p{L}+-[\d.,]/u;

export interface Numbers {
  /** NaN where a value is missing. */
  readonly values: readonly number[];
  readonly unit: string;
}

/** Without marks that group thousands, as in `1,000` beside `100`, and with an SDRF age such as `41Y6M` in years. */
function normalised(texts: readonly string[]): string[] {
  const groups = (mark: string, pattern: RegExp): boolean =>
    texts.every((text) => !text.includes(mark) || pattern.test(text)) &&
    texts.some((text) => /[1-9]/.test(text) && !/[.,]/.test(text));
  const byComma = groups(',', /^\D*[1-9]\d{0,2}(,\d{3})+(?!\d)/);
  const byPoint = groups('.', /^\D*[1-9]\d{0,2}(\.000)+(?!\d)/);
  return texts.map((text) =>
    text
      .replace(/[,.](?=\d{3})/g, (mark) => ((mark === ',' ? byComma : byPoint) ? '' : mark))
      .replace(
        /^(\d+)Y(\d+)M(\d+D)?$/,
        (_, years: string, months: string) => `${Number(years) + Number(months) / 12}Y`,
      ),
  );
}

/** The values as numbers, if each is one with the same word before it (`day 3`) or with like units (`30 min`, `2 h`). */
export function asNumbers(texts: readonly string[]): Numbers | undefined {
  const distinct = unique(texts);
  // In `Day-0, Day-3, Day-7` the hyphen only joins. It is a minus sign where some names do without it: `Day-3, Day7`.
  const joins = distinct.every((text) => text === '' || JOINED_BY_HYPHEN.test(text));
  const parsed = normalised(joins ? distinct.map((text) => text.replace('-', ' ')) : distinct).map((text) => {
    const [, prefix = '', digits = '', unit = ''] =
      /^(\p{L}*)[ _]?([-+]?(?:\d+[.,]?\d*|[.,]\d+)(?:e[-+]?\d+)?)[ _]?([\p{L}%/]*)$/iu.exec(
        text.normalize('NFKC').replace('−', '-'),
      ) ?? [];
    return { text, prefix, unit, value: parseTypedNumber(digits) ?? NaN };
  });
  const byText = new Map(distinct.map((text, at) => [text, parsed[at]]));
  const parts = texts.flatMap((text) => byText.get(text) ?? []);
  const given = parts.filter(({ text }) => text !== '');
  const prefixes = unique(given.map(({ prefix }) => prefix.toLowerCase()));
  if (given.some(({ value }) => Number.isNaN(value)) || prefixes.length !== 1) return undefined;
  // Zero needs no unit.
  const units = [...groupBy(given, ({ value, unit }) => (value === 0 ? undefined : unit))]
    .flatMap(([unit, same]) => (unit === undefined ? [] : [{ unit, count: same.length }]))
    .sort((a, b) => b.count - a.count || a.unit.localeCompare(b.unit, 'en'))
    .map(({ unit }) => unit);
  if (units.length < 2) return { values: parts.map(({ value }) => value), unit: units[0] ?? '' };
  const scale = SCALES.find((known) => units.every((unit) => known.some(([pattern]) => pattern.test(unit))));
  const sizeOf = (unit: string): number => scale?.find(([pattern]) => pattern.test(unit))?.[1] ?? 1;
  return (
    scale && {
      values: parts.map(({ value, unit }) => (value * sizeOf(unit)) / sizeOf(units[0])),
      unit: units[0],
    }
  );
}

/** A known unit in the smallest of its kind, so that `30min` sorts before `2h`. */
export const sizeOfUnit = (unit: string): number | undefined =>
  SCALES.flat().find(([pattern]) => pattern.test(unit.normalize('NFKC')))?.[1];

const NAMES_A_GROUP =
  /(^|[^a-z])(batch|plate|plex|block|lab(oratory)?|site|cent(er|re)|cohort|operator|instrument|litter|cage|donor|patient|animal|rep(licate)?|id|date)([^a-z]|$)/i;

const MOSTLY = 0.75;

/**
 * Whether an attribute is a number or a category. Numbered batches are categories: a slope fitted through batches 1, 2
 * and 3 would leave most of their effect in.
 */
export function likelyKind(name: string, values: readonly string[]): AttributeKind {
  const numbers = asNumbers(values);
  const levels = levelsOf(values);
  // A stray word among many numbers is a typing error to report. It must not turn ages into categories.
  const numeric = levels.filter((text) => !/^\p{L}/u.test(text) && asNumbers([text]));
  if (NAMES_A_GROUP.test(name) || numeric.length < levels.length * MOSTLY) return 'category';
  if (!numbers) return 'number';
  const present = numbers.values.filter((value) => !Number.isNaN(value));
  const distinct = unique(present).sort((a, b) => a - b);
  const isNumbering =
    numbers.unit === '' && distinct[0] <= 1 && distinct.every((value, at) => value === distinct[0] + at);
  return isNumbering && present.length >= 2 * distinct.length ? 'category' : 'number';
}
