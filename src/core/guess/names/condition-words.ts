// Words that stand where a condition would, and are known to name something else: a batch, a subject, a label or a tag.

import { unique } from '../../../common/collections.ts';
import type { Part } from './parts.ts';

const OF_PREPARATION = 'rep|replicate|biorep|techrep|set|batch|plate|plex|fraction|frac|band|column';
const OF_SUBJECT = 'patient|donor|subject|mouse|rat|animal';
const ALONE = new RegExp(`^(${OF_PREPARATION}|run|unnamed|day|week|month|hour|time|dose)$`, 'i');
/** `Patient` beside `Control` is a condition, but `PatientA` is a patient. */
const LETTERED = new RegExp(`^(${OF_PREPARATION}|${OF_SUBJECT}|exp|experiment|mix)[ _.-]?[a-z]$`, 'i');
/** Labels, label swaps, kinds of replicate, and what R adds to the columns of two tables that it joins. */
const TECHNICAL_SETS = [
  'light medium heavy',
  'l m h',
  'fwd fw for forward rev rv reverse',
  'br tr bio tech',
  'x y',
].map((words) => words.split(' '));
const TAG_MASS = /(?<!\d)1(1[3-9]|2[16-9]|3[0-5])(?!\d)/;
const LEAST_TAGS = 3;

const NUMBERED_REPEAT = new RegExp(
  `(?<![a-z])((bio|tech)[a-z]*[ _.-]?)?(${OF_PREPARATION}|run|exp|experiment|mix|mixture)([ _.#-]*\\d+|[ _.-]([a-z]|[ivx]+))(?![a-z\\d])`,
  'gi',
);

/** How many values remain distinct without the number of a replicate, run, set or batch, as in `Ratios (Replicate 2)`. */
export const countWithoutRepeats = ({ values }: Part): number =>
  unique(values.filter(Boolean).map((text) => text.replace(NUMBERED_REPEAT, '').toLowerCase())).length;

/** Whether each value has the mass of an iTRAQ or TMT tag in it. */
export const holdsTags = ({ values }: Part): boolean =>
  values.every((text) => TAG_MASS.test(text)) && unique(values).length >= LEAST_TAGS;

export function namesNoCondition({ values, before = '' }: Part): boolean {
  const levels = unique(values.filter(Boolean).map((text) => text.toLowerCase()));
  return (
    levels.some(
      (text) =>
        ALONE.test(text) || LETTERED.test(text) || (text.length === 1 && LETTERED.test(before + text)),
    ) ||
    (levels.length > 1 && TECHNICAL_SETS.some((words) => levels.every((text) => words.includes(text))))
  );
}
