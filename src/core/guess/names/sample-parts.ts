// Finds the part of the names that tells the samples of a condition apart: a subject or a replicate.

import { largest } from '../../../common/collections.ts';
import { type Draft, MOST_NUMBERED_CONDITIONS } from './draft.ts';
import { areIdentifiers } from './numbering.ts';
import { LIKE_A_SUBJECT } from './part-kinds.ts';

const SUBJECTS_OR_SAMPLES =
  'may be the same subjects in every condition, or only number the samples of each.';

export function settleSubjects(draft: Draft): void {
  for (const at of draft.open('count', 'number', 'serial')) {
    const { kind, marker, marked, numbers } = draft.kinds[at];
    if (marked !== 'subject' && !LIKE_A_SUBJECT.test(marker)) continue;
    const comesFirst = draft.settled.indexOf('condition') > at;
    if (kind === 'serial') draft.settled[at] = draft.has('replicate') ? 'nothing' : 'replicate';
    else if (draft.has('condition')) {
      // `WT_mouse1` and `KO_mouse1` are two mice. `mouse1_pre` and `mouse1_post` are one.
      const isOne = draft.recursAcrossConditions(at) && (marked || comesFirst || areIdentifiers(numbers));
      draft.settled[at] = isOne ? 'subject' : 'replicate';
      if (isOne && !comesFirst && kind === 'count') draft.doubt(at, SUBJECTS_OR_SAMPLES, 'subjects');
    } else if (
      marked ||
      kind === 'count' ||
      marker === 'sample' ||
      areIdentifiers(numbers) ||
      numbers.length > MOST_NUMBERED_CONDITIONS
    ) {
      draft.settled[at] = 'subject';
      draft.doubt(at, 'look like subjects, and no part names a condition.');
    } else continue;
    for (const other of draft.settled.keys()) {
      if (other === at || kind === 'serial' || draft.settled[other] !== 'replicate') continue;
      draft.settled[other] = 'injection';
      draft.doubt(other, 'may be repeated injections of one sample, or separate samples.', 'injections');
    }
    return;
  }
}

/** In `C3L-00079-T`, the code before the subject's number is part of the subject's name. In `KO-079-T` it is a condition. */
function doubtPrefixOf(draft: Draft, subject: number): void {
  const before = draft.parts[subject - 1];
  const isCode =
    draft.settled[subject - 1] === 'condition' && before.values.every((text) => /^\p{Lu}+\d\w*$/u.test(text));
  if (!isCode || draft.recursWithin(subject - 1, subject)) return;
  draft.settled[subject - 1] = 'subject';
  draft.doubt(subject - 1, "may be part of the subjects' names, or conditions.");
}

/** In `E15_set1, E18_set1, E15_set2`, the batches are the replicates, and a series that each of them has is a condition. */
export function settleSeriesInBatches(draft: Draft): void {
  const batch = draft.settled.indexOf('batch');
  if (batch < 0) return;
  for (const at of draft.open('count', 'number'))
    if (!draft.isNumbering(at) && draft.recursWithin(batch, at) && draft.isReplicatedWith(at, 'condition'))
      draft.settled[at] = 'condition';
}

/** So many numbers that each recur before the conditions' names, as in `17_pre, 17_post`, are likelier to be subjects. */
const LEAST_NUMBERED_SUBJECTS = 4;

const VISIT = /^(pre|post|before|after|baseline)$/i;

export function findNumberedSubjects(draft: Draft): void {
  const at = draft.settled.indexOf('replicate');
  if (at < 0 || draft.has('subject') || draft.has('batch')) return;
  const { marker, numbers } = draft.kinds[at];
  if (marker !== '' || numbers.length === 0 || !draft.recursAcrossConditions(at)) return;
  const conditions = [...draft.settled.keys()].filter((other) => draft.settled[other] === 'condition');
  const comesFirst = at < conditions[0] && numbers.length >= LEAST_NUMBERED_SUBJECTS;
  // In `WT_1_pre, WT_1_post, KO_4_pre`, each number keeps to one genotype, as an animal does.
  const isNested = conditions.some((other) => !draft.recursWithin(other, at));
  if (comesFirst || isNested) {
    draft.settled[at] = 'subject';
    if (!isNested) draft.doubt(at, SUBJECTS_OR_SAMPLES, 'subjects');
  } else if (
    conditions.some((other) => other > at && draft.parts[other].values.some((text) => VISIT.test(text)))
  )
    draft.doubt(at, 'may number subjects that were sampled several times, or only the samples.');
}

/** With no marker for it, the replicate is the last number that counts from 1, or else whatever tells the runs apart. */
export function settleReplicate(draft: Draft): void {
  const [counts, numbers] = [draft.open('count'), draft.open('number')];
  const serials = draft.open('serial', 'date').filter((at) => !draft.isRunOfVial(at));
  // A vial tells samples apart better than a run's number does, and that better than a date.
  const serial =
    serials.find((at) => draft.parts[at].added === 'vial') ??
    serials.findLast((at) => draft.kinds[at].kind === 'serial' && !draft.parts[at].added) ??
    serials.at(-1);
  const [last, lastButOne] = counts.toReversed();
  if (counts.length > 1 && draft.has('condition') && draft.recursAcrossConditions(lastButOne)) {
    [draft.settled[lastButOne], draft.settled[last]] = ['replicate', 'injection'];
    return draft.doubt(
      last,
      'may be repeated injections, or biological replicates of finer conditions.',
      'injections',
    );
  }
  if (counts.length > 0) {
    // In `1_run07, 1_run08, 2_run09`, nothing but the count is left to be the condition.
    const isCondition =
      !draft.has('condition') &&
      counts.length + numbers.length === 1 &&
      serial !== undefined &&
      !draft.parts[serial].added;
    draft.settled[last] = isCondition ? 'condition' : 'replicate';
    if (isCondition) draft.settled[serial] = 'replicate';
    return;
  }
  const number = numbers.at(-1);
  const hasVials = draft.parts.some((_, at) => draft.isRunOfVial(at));
  if (
    serial !== undefined &&
    (number === undefined || (!hasVials && draft.isReplicatedWith(number, 'condition')))
  )
    draft.settled[serial] = 'replicate';
  else if (number !== undefined) {
    const recurs = draft.has('condition') && draft.recursAcrossConditions(number);
    const { marker, numbers: found } = draft.kinds[number];
    // With letters before them, they are as likely to be the instrument's numbers of runs.
    const areSubjects = recurs && marker === '' && areIdentifiers(found);
    draft.settled[number] = areSubjects ? 'subject' : 'replicate';
    const isSeries = found[0] === 0 || largest(found) - found[0] >= 2 * found.length;
    if (areSubjects) doubtPrefixOf(draft, number);
    else if (recurs && (isSeries || marker !== ''))
      draft.doubt(number, 'may be replicates, injections, times, doses or subjects.');
  }
}

/** With no replicates at all, numbers such as `2.1` and `3.2` after a group's name may number its samples. */
export function findLastReplicate(draft: Draft): void {
  const [first, last] = [draft.settled.indexOf('condition'), draft.settled.lastIndexOf('condition')];
  if (first === last || draft.has('replicate') || draft.has('subject') || draft.has('batch')) return;
  if (
    draft.kinds[last].numbers.length === 0 ||
    draft.kinds[last].marker !== '' ||
    !draft.isReplicatedWith(last, 'replicate')
  )
    return;
  draft.settled[last] = 'replicate';
  draft.doubt(last, 'may number the samples, or be times or doses.');
}
