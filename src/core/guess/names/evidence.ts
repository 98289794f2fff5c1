// Asks of each part whether anything shows that it means what it was taken for. A part without such evidence is a doubt.

import { groupsOf, largest, unique } from '../../../common/collections.ts';
import { listed, quoted } from '../../../common/text.ts';
import { holdsTags, namesNoCondition } from './condition-words.ts';
import type { Draft } from './draft.ts';
import { areConsecutive, areCounted, areNumbering } from './numbering.ts';
import { hasControlWord } from './order.ts';
import { type Meaning, keysOf, partsMeaning } from './samples.ts';

/** Letters that people put before a sample's number. Others, as in `W1`, `V1` or `stage1`, may mark a time or a treatment. */
const NUMBERS_SAMPLES =
  /^(|[abcemnprsx]|no|nr|id|sample|exp(t|eriment)?|mouse|animal|rat|fish|plant|clone|culture|prep|ip|file)$/;
const NAMES_A_STANDARD = /^(ref(erence)?|std|standard|mix|g?is|irs|calibrator|carrier)$/i;
/** These are conditions as often, but then have as many samples as the others. */
const MAY_NAME_A_STANDARD = /^(hela|k562|bsa|norm|empty|buffer)$/i;
const GENE_FAMILY = /^[A-Z]{3,6}$/;
const SPELLS_CONTROL = /^(controls?|ctrl?|ctl|cntrl?|cont?)$/i;
/** Fewer and smaller numbers that recur in every condition are as often ages, passages or doses. */
const SURE_IDENTIFIERS = { count: 6, size: 100 };

const isPlainNumber = (draft: Draft, at: number): boolean =>
  draft.kinds[at].numbers.length > 0 && draft.kinds[at].kind !== 'quantity' && !draft.kinds[at].marked;

/** In `H358, H460, A549` or `C3L-079, C3N-150`, the letters and the number together are one name. */
function mayCompleteName(draft: Draft, at: number): boolean {
  const { kind, marker, numbers } = draft.kinds[at];
  if (draft.settled[at - 1] !== 'condition' || marker !== '' || kind === 'count' || areCounted(numbers))
    return false;
  const before = draft.parts[at - 1].values;
  return (
    !draft.parts[at].added &&
    !before.some(hasControlWord) &&
    (draft.parts[at].joints.every((joint) => joint === '') ||
      before.every((text) => /^\p{Lu}\d\p{Lu}$/u.test(text)))
  );
}

/** `HDAC1…3` beside `SIRT1…3` may be six genes. A control that is numbered in the same way shows that they are replicates. */
function mayCompleteGene(draft: Draft, at: number): boolean {
  if (draft.settled[at - 1] !== 'condition' || draft.kinds[at].marker !== '') return false;
  const before = unique(draft.parts[at - 1].values);
  return (
    draft.parts[at].joints.every((joint) => joint === '') &&
    before.every((text) => GENE_FAMILY.test(text) && !hasControlWord(text))
  );
}

function checkReplicate(draft: Draft, at: number): void {
  if (!isPlainNumber(draft, at)) return;
  const isMarkedOtherwise = !NUMBERS_SAMPLES.test(draft.kinds[at].marker) && draft.recursAcrossConditions(at);
  if (isMarkedOtherwise || !draft.isNumbering(at))
    draft.doubt(at, 'may number the samples, or be ages, times or doses.');
  else if (mayCompleteName(draft, at))
    draft.doubt(at, 'may number the samples, or belong to the names of cell lines, stages or subjects.');
  else if (mayCompleteGene(draft, at))
    draft.doubt(at, 'may number the samples, or belong to the names of genes.');
}

/** Pairing needs a word such as `patient`, numbers that can only be identifiers, or values that show the pairs. */
function checkSubject(draft: Draft, at: number): void {
  const { kind, numbers } = draft.kinds[at];
  if (!isPlainNumber(draft, at) || kind === 'count') return;
  if (holdsTags(draft.parts[at])) draft.doubt(at, 'may be subjects, or isobaric tags.');
  else if (
    areConsecutive(numbers) ||
    (numbers.length < SURE_IDENTIFIERS.count && largest(numbers) < SURE_IDENTIFIERS.size)
  )
    draft.doubt(at, 'may be the same subjects in every condition, or ages, passages or doses.', 'subjects');
}

function checkCondition(draft: Draft, at: number): void {
  const { kind, marker, isLettered } = draft.kinds[at];
  const { values } = draft.parts[at];
  if (holdsTags(draft.parts[at]))
    return draft.doubt(at, 'look like isobaric tags, which do not say what the channels hold.');
  if (namesNoCondition(draft.parts[at]))
    return draft.doubt(at, 'may be conditions, or name batches, subjects, labels or times.');
  if (unique(values).filter((text) => SPELLS_CONTROL.test(text)).length > 1)
    return draft.doubt(at, 'spell the control in several ways, which may be one condition.');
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
  subject: checkSubject,
  condition: checkCondition,
  injection: checkInjection,
  fraction: checkFraction,
};

/** Beside replicated conditions, a single run or a name like `Ref` may be misspelt, or no sample of the study. */
function checkOutsiders(draft: Draft): void {
  const keys = keysOf(draft.runs, partsMeaning(draft.naming(), 'condition'));
  const conditions = groupsOf(keys.keys(), (run) => keys[run]);
  const most = largest(conditions.map(({ length }) => length));
  if (conditions.length < 3 || most < 2) return;
  const outsiders = conditions.flatMap((runs) => {
    const name = keys[runs[0]].trim().replace(/\n+/g, ' ');
    const isOutsider =
      runs.length === 1 ||
      NAMES_A_STANDARD.test(name) ||
      (runs.length < most && MAY_NAME_A_STANDARD.test(name));
    return isOutsider ? [quoted(name)] : [];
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
