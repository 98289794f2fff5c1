// Says where a finished reading of the names could mean something else.

import { groupsOf, largest, unique } from '../../../common/collections.ts';
import { type Draft, MOST_NUMBERED_CONDITIONS } from './draft.ts';
import { areIdentifiers } from './numbering.ts';
import { TAG } from './part-kinds.ts';
import { conditionSizes, keysOf, placeRuns } from './samples.ts';

const LARGEST_LETTERED_GROUP = 12;
const MOSTLY = 0.8;

/** Whether the runs of each sample differ only in what the instrument or a remark added. */
function differOnlyAsRuns(draft: Draft): boolean {
  const isOfRun = (at: number): boolean =>
    draft.parts[at].added === 'run' || draft.kinds[at].kind === 'remark';
  const count = (isCounted: (at: number) => boolean): number =>
    unique(
      keysOf(
        draft.runs,
        draft.parts.filter((_, at) => isCounted(at)),
      ),
    ).length;
  return count((at) => !isOfRun(at)) === count((at) => (draft.settled[at] ?? 'nothing') !== 'nothing');
}

export function doubtConditions(draft: Draft): void {
  const conditions = [...draft.settled.keys()].filter((at) => draft.settled[at] === 'condition');
  const places = placeRuns(draft.naming());
  const sizes = conditionSizes(places);
  const areNumbers = conditions.every(
    (at) =>
      ['count', 'number'].includes(draft.kinds[at].kind) &&
      !draft.kinds[at].marked &&
      !draft.kinds[at].isLettered,
  );
  const [first] = conditions;
  if (conditions.length === 0) return;
  const { kind, marker, numbers } = draft.kinds[first];
  if (
    areNumbers &&
    (sizes.length > MOST_NUMBERED_CONDITIONS ||
      (marker === '' && (kind === 'count' || areIdentifiers(numbers))))
  )
    draft.doubt(first, 'may be conditions, or samples that were each measured several times.');
  // In `2D1_1, 2D2_1, 3Y1_1`, the code's last character may number the samples of a group.
  const last = conditions[conditions.length - 1];
  const codes = unique(draft.parts[last].values);
  const families = groupsOf(
    codes.filter((text) => /.[\p{Lu}\d]$/u.test(text)),
    (text) => text.slice(0, -1),
  ).filter(({ length }) => length > 2);
  if (draft.kinds[last].kind === 'word' && families.length > 1 && families.flat().length > codes.length / 2)
    draft.doubt(
      last,
      'may be conditions, or the samples of a few groups that were each injected several times.',
    );
  const areLetters =
    conditions.length === 1 && draft.parts[first].values.every((text) => /^[A-H]$/.test(text));
  if (areLetters && (largest(sizes) > LARGEST_LETTERED_GROUP || (sizes.length > 3 && largest(sizes) > 6)))
    draft.doubt(first, 'may be conditions, or only rows or plates.');
  const tags = draft.parts.findIndex(({ values }) => values.every((text) => TAG.test(text)));
  if (tags >= 0 && (conditions.includes(tags) || conditions.every((at) => draft.kinds[at].kind !== 'word')))
    draft.doubt(tags, 'look like isobaric tags, which do not say what the channels hold.');
  const unnamed = draft.parts[first].values.filter((text) => /^samples?$/i.test(text)).length;
  if (unnamed > MOSTLY * draft.runs)
    draft.doubt(first, 'may be conditions, or only tell the samples from the controls of the assay.');
  const isExplained =
    draft.parts.some(({ added }) => added) || draft.kinds.some((other) => other.kind === 'remark');
  if (places.some(({ isRepeat }) => isRepeat) && !(isExplained && differOnlyAsRuns(draft)))
    draft.doubts.push({
      text: 'Some runs have the same condition and replicate, and may be repeated injections or separate samples.',
      unless: 'injections',
    });
}
