// Asks of each part whether anything shows that it means what it was taken for. A part without such evidence is a doubt.

import { groupsOf, unique } from '../../../common/collections.ts';
import { listed, quoted } from '../../../common/text.ts';
import type { Draft } from './draft.ts';
import { areConsecutive, areNumbering } from './numbering.ts';
import { isControlName } from './order.ts';
import { type Meaning, keysOf, partsMeaning } from './samples.ts';

/** Letters that people put before a sample's number. Others, as in `W1`, `V1` or `stage1`, may mark a time or a treatment. */
const NUMBERS_SAMPLES =
  /^(|[abcemnprsx]|no|nr|id|sample|exp(t|eriment)?|run|mouse|animal|rat|fish|plant|clone|culture|prep|ip|file)$/;
const NAMES_A_STANDARD = /^(ref(erence)?|std|standard|mix|gis)$/i;

const isPlainNumber = (draft: Draft, at: number): boolean =>
  draft.kinds[at].numbers.length > 0 && draft.kinds[at].kind !== 'quantity' && !draft.kinds[at].marked;

function checkReplicate(draft: Draft, at: number): void {
  if (!isPlainNumber(draft, at)) return;
  const isMarkedOtherwise = !NUMBERS_SAMPLES.test(draft.kinds[at].marker) && draft.recursAcrossConditions(at);
  if (isMarkedOtherwise || !draft.isNumbering(at))
    draft.doubt(at, 'may number the samples, or be ages, times or doses.');
}

function checkCondition(draft: Draft, at: number): void {
  const { kind, marker, isLettered } = draft.kinds[at];
  const { values } = draft.parts[at];
  if (isLettered && draft.settled.slice(0, at).some((meaning) => meaning && meaning !== 'nothing'))
    return draft.doubt(at, 'may be conditions, replicates or injections.');
  if (!isPlainNumber(draft, at)) return;
  const others = partsMeaning(draft.naming(), 'condition').filter((part) => part !== draft.parts[at]);
  const groups = keysOf(draft.runs, others);
  // Of `rpn-6` beside `ev`, the number divides no group, and is part of a name.
  const dividesGroups =
    unique(keysOf(draft.runs, [...others, draft.parts[at]])).length > unique(groups).length;
  if (dividesGroups && ((kind === 'count' && marker === '') || areNumbering(values, groups)))
    draft.doubt(at, 'may be conditions, or samples that were each measured several times.');
}

function checkInjection(draft: Draft, at: number): void {
  if (isPlainNumber(draft, at) && !areConsecutive(draft.kinds[at].numbers))
    draft.doubt(at, 'may be repeated injections, or times or doses.', 'injections');
}

/** `F1` is also a female, a fibre type or a generation. Fractions are numbered without gaps, after their sample. */
function checkFraction(draft: Draft, at: number): void {
  if (draft.kinds[at].marker !== 'f') return;
  if (!draft.isNumbering(at) || draft.settled.lastIndexOf('replicate') > at)
    draft.doubt(at, 'may be fractions, or separate samples.');
}

const CHECKS: Partial<Record<Meaning, (draft: Draft, at: number) => void>> = {
  replicate: checkReplicate,
  condition: checkCondition,
  injection: checkInjection,
  fraction: checkFraction,
};

/** Beside the conditions, a name without a replicate's number or one like `Ref` may well be no sample of the study. */
function checkOutsiders(draft: Draft): void {
  const keys = keysOf(draft.runs, partsMeaning(draft.naming(), 'condition'));
  const numbers = keysOf(draft.runs, partsMeaning(draft.naming(), 'replicate', 'subject', 'batch'));
  const conditions = groupsOf(keys.keys(), (run) => keys[run]);
  const isNumbered = (run: number): boolean => numbers[run].trim() !== '';
  if (conditions.length < 3 || ![...keys.keys()].some(isNumbered)) return;
  const outsiders = conditions.flatMap((runs) => {
    const name = keys[runs[0]].trim().replace(/\n+/g, ' ');
    const isAlone = runs.length === 1 && !isNumbered(runs[0]) && !isControlName(name);
    return isAlone || NAMES_A_STANDARD.test(name) ? [quoted(name)] : [];
  });
  if (outsiders.length > 0)
    draft.doubts.push({
      text: `${listed(outsiders, 3)} may be a condition, a standard, or no sample at all.`,
    });
}

export function doubtUnexplained(draft: Draft): void {
  draft.settled.forEach((meaning, at) => {
    if (meaning && !draft.parts[at].heading && !draft.isDoubted(at)) CHECKS[meaning]?.(draft, at);
  });
  checkOutsiders(draft);
}
