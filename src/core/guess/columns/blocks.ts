// Tables that hold each sample several times: raw and normalised, or as several quantities.

import { groupsOf, unique } from '../../../common/collections.ts';
import { QUANTITY_WORDS, STAGE_ORDER, type Stage, takeStages, topicOf } from './names.ts';
import type { Profile } from './profile.ts';

export interface Block {
  readonly columns: readonly Profile[];
  readonly stages: readonly Stage[];
}

const QUANTITIES = QUANTITY_WORDS.map((word) => new RegExp(`^${word} (?=.)|(?<=.) ${word}$`, 'i'));
const QUANTITY_ALONE = new RegExp(`^(${QUANTITY_WORDS.join('|')})$`, 'i');
const ANY_QUANTITY = new RegExp(`\\b(${QUANTITY_WORDS.join('|')})\\b`, 'gi');

export const hasQuantityWord = (words: string): boolean => words.search(ANY_QUANTITY) >= 0;

/** A column such as `Intensity`, which is the total over all samples. */
export const isTotal = ({ words }: Profile): boolean => QUANTITY_ALONE.test(words);

/** Whether a row above the names says that the column holds a quantity, as `Normalized abundance` does. */
export const standsUnderQuantity = ({ tierWords }: Profile): boolean =>
  hasQuantityWord(tierWords) && !['summary', 'change', 'test'].includes(topicOf(tierWords) ?? '');

/** The columns of the best quantity that several are named after, as in `LFQ intensity WT_1`. */
export function bestQuantity(columns: readonly Profile[]): Profile[] | undefined {
  const spellings = columns.map((profile) => {
    const { words, tierWords } = profile;
    const above = standsUnderQuantity(profile) ? tierWords.slice(tierWords.search(ANY_QUANTITY)) : '';
    return [words, takeStages(words).rest, `${tierWords} ${words}`.trim(), `${above} ${words}`.trim()];
  });
  return QUANTITIES.map((pattern) =>
    columns.filter((profile, at) => !isTotal(profile) && spellings[at].some((words) => pattern.test(words))),
  ).find((family) => family.length > 1);
}

/** What tells a sample from the others in its block. R marks a repeated name with a number after three dots. */
const sampleWords = ({ name, words }: Profile): string =>
  takeStages(words.replace(/\.{3}\d+$/.test(name) ? / \d+$/ : /^$/, '').replace(ANY_QUANTITY, '')).rest;

const stagesOf = ({ words, tierWords }: Profile): Stage[] => takeStages(`${tierWords} ${words}`).stages;

/** A block with no word for its stage is worse than a normalised one and better than a raw one. */
function rankOf({ stages }: Block): number {
  const worst = STAGE_ORDER.findLastIndex((stage) => stage !== 'logarithm' && stages.includes(stage));
  return worst < 0 ? STAGE_ORDER.indexOf('logarithm') : worst;
}

const MOST = 0.8;

/** Whether two blocks have the same samples. Bare numbers do not show that: `Norm_1` may be a normal tissue. */
function areParallel(first: readonly Profile[], second: readonly Profile[]): boolean {
  const known = new Set(first.map(sampleWords));
  const shared = second.map(sampleWords).filter((words) => known.has(words));
  return (
    shared.length >= Math.max(2, MOST * Math.min(first.length, second.length)) &&
    (shared.some((words) => !/^\d{1,2}$/.test(words)) ||
      [first, second].every(([first]) => stagesOf(first).length > 0))
  );
}

/** The columns as blocks of the same samples, the best first. One block, if they are not parallel. */
export function parallelBlocks(columns: readonly Profile[]): Block[] {
  const blocks = groupsOf(columns, (profile) => stagesOf(profile).join())
    .filter((block) => block.length > 1)
    .map((block) => ({ columns: block, stages: stagesOf(block[0]) }));
  const parallel = blocks.filter((block) =>
    blocks.some((other) => other !== block && areParallel(block.columns, other.columns)),
  );
  return parallel.length > 1 ? parallel.sort((a, b) => rankOf(a) - rankOf(b)) : [{ columns, stages: [] }];
}

/** The columns that are called raw and match these samples, in their order. */
export function rawCounterparts(samples: readonly Profile[], all: readonly Profile[]): Profile[] | undefined {
  const raw = all.filter((profile) => stagesOf(profile).join() === 'raw' && !samples.includes(profile));
  const byWords = new Map(raw.map((profile) => [sampleWords(profile), profile]));
  const found = unique(samples.flatMap((profile) => byWords.get(sampleWords(profile)) ?? []));
  return found.length > 0 && found.length === samples.length ? found : undefined;
}
