// Guesses what each part of the names means, one kind of part at a time.

import { unique } from '../../../common/collections.ts';
import { doubtConditions } from './doubts.ts';
import { type Doubt, Draft } from './draft.ts';
import { doubtUnexplained } from './evidence.ts';
import type { Part } from './parts.ts';
import {
  findLastReplicate,
  findNumberedSubjects,
  settleReplicate,
  settleSeriesInBatches,
  settleSubjects,
} from './sample-parts.ts';
import { type Meaning, type Naming, areReplicated, conditionSizes, placeRuns } from './samples.ts';

export interface GuessedNaming extends Naming {
  readonly doubts: readonly Doubt[];
}

function settleByLooks(draft: Draft): void {
  const { kinds, settled } = draft;
  kinds.forEach(({ kind, marked }, at) => {
    if (kind === 'word' || kind === 'quantity') settled[at] ??= 'condition';
    else if (kind === 'remark') settled[at] ??= 'nothing';
    else if (marked !== 'subject') settled[at] ??= marked;
  });
  // Of `bio1_rep2`, the second counts the injections.
  const replicates = [...settled.keys()].filter((at) => settled[at] === 'replicate' && kinds[at].marked);
  const biological = replicates.find((at) => kinds[at].marker.startsWith('b'));
  for (const at of replicates.filter((other) => other !== (biological ?? replicates[0]))) {
    settled[at] = 'injection';
    if (biological === undefined)
      draft.doubt(at, 'may be injections or biological replicates.', 'injections');
  }
  // In `A_1, B_1`, nothing but the letters is left to be the condition.
  const lettered = draft.open('count').filter((at) => kinds[at].isLettered);
  const naming = [...draft.parts.keys()].filter(
    (at) => !draft.parts[at].added && !['date', 'remark'].includes(kinds[at].kind),
  );
  for (const at of lettered) {
    const isLast = at === naming.at(-1);
    if (!isLast || !draft.has('condition')) settled[at] = 'condition';
  }
  for (const at of draft.open('count', 'number'))
    if (settled.some((meaning, other) => meaning && meaning !== 'nothing' && draft.areTwins(at, other)))
      // Of `rpn-6` beside `ev`, the number is part of the name.
      settled[at] =
        draft.parts[at].values.includes('') && settled[at - 1] === 'condition' ? 'condition' : 'nothing';
}

function settleOtherNumber(draft: Draft, at: number): void {
  const { kind, marker, isLettered } = draft.kinds[at];
  const sampleAt = Math.max(draft.settled.lastIndexOf('replicate'), draft.settled.lastIndexOf('subject'));
  const isFewCounts = kind === 'count' && unique(draft.parts[at].values).length <= 4;
  if (!draft.has('condition') || !isFewCounts) {
    draft.settled[at] = 'condition';
  } else if (at > sampleAt) {
    draft.settled[at] = 'injection';
    if (marker !== '' || isLettered || !draft.kinds[sampleAt].marked || draft.settled[sampleAt] === 'subject')
      draft.doubt(at, 'may be repeated injections, or conditions such as visits.', 'injections');
  } else {
    const isCrossed = draft.recursAcrossConditions(at);
    draft.settled[at] = 'condition';
    if (isCrossed) draft.doubt(at, 'may be conditions, such as clones or doses, or may number the samples.');
  }
}

/** A code such as `D240` that splits otherwise equal conditions unevenly belongs to the preparation. */
function dropCodes(draft: Draft): void {
  if (areReplicated(conditionSizes(placeRuns(draft.naming())))) return;
  draft.kinds.forEach(({ marker, numbers }, at) => {
    if (draft.settled[at] !== 'condition' || marker === '' || !(numbers[0] >= 100)) return;
    const naming = draft.naming();
    const sizes = conditionSizes(placeRuns({ ...naming, meanings: naming.meanings.with(at, 'nothing') }));
    if (sizes.length > 1 && sizes.every((size) => size > 2 && size === sizes[0]))
      draft.settled[at] = 'nothing';
  });
}

/** `stated` has the meanings of the first parts, where those are known. */
export function guessMeanings(
  runs: number,
  parts: readonly Part[],
  stated: readonly (Meaning | undefined)[] = [],
): GuessedNaming {
  const draft = new Draft(runs, parts, stated);
  settleByLooks(draft);
  settleSubjects(draft);
  settleSeriesInBatches(draft);
  if (!draft.has('replicate') && !draft.has('subject')) settleReplicate(draft);
  for (const at of draft.open('count', 'number')) settleOtherNumber(draft, at);
  dropCodes(draft);
  findLastReplicate(draft);
  findNumberedSubjects(draft);
  doubtConditions(draft);
  doubtUnexplained(draft);
  return { ...draft.naming(), doubts: draft.doubts };
}
