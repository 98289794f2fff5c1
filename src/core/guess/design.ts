// Suggests a design from the runs' names and what the file says of them. The user always confirms it.

import { duplicatesBy, unique } from '../../common/collections.ts';
import { listed, plural, quoted } from '../../common/text.ts';
import { layoutFromAssignments } from '../design/from-assignments.ts';
import type { Experiment, Layout } from '../design/layout.ts';
import { resolveDesign } from '../design/resolve.ts';
import type { Guess } from '../model/guess.ts';
import type { Assignment } from '../model/samples.ts';
import { kindOfPart } from './names/part-kinds.ts';
import type { Part } from './names/parts.ts';
import type { RunRole } from './names/roles.ts';
import { keysOf, partsMeaning, placeRuns } from './names/samples.ts';
import { swapDoubts } from './names/swaps.ts';
import { UNNAMED, layoutOfScheme } from './scheme-layout.ts';
import { type Scheme, guessScheme, showsDesign } from './scheme.ts';
import type { Sketch } from './sketch.ts';
import { checkValues } from './value-check.ts';

export interface Suggestion extends Omit<Guess<Layout>, 'value'> {
  readonly layout: Layout;
  /** What to check. */
  readonly notes: readonly string[];
}

const MOST_LIKELY_CONDITIONS = 24;

const ROLE_NOTES: Record<RunRole, (names: string, count: number) => string> = {
  qc: (names, count) =>
    `${plural(count, 'run is a QC pool', 'runs are QC pools')} (${names}), shown in Quality and not compared.`,
  blank: (names, count) =>
    `${plural(count, 'run is a blank', 'runs are blanks')} (${names}), shown in Quality and not compared.`,
  unused: (names, count) =>
    `${plural(count, 'run is', 'runs are')} named as no sample (${names}), and unused.`,
};

/** Equal numbers in several conditions, as in `Tumor_1` and `Normal_1`, may or may not be one subject. */
function unpairedNote(scheme: Scheme): string | false {
  const [replicates, conditions] = [partsMeaning(scheme, 'replicate'), partsMeaning(scheme, 'condition')];
  const count = (parts: readonly Part[]): number => unique(keysOf(scheme.runs, parts)).length;
  if (replicates.length === 0 || count([...replicates, ...conditions]) === count(replicates)) return false;
  const inPart =
    conditions.length > 1
      ? ' If that holds only within some conditions, name each subject in the table or in a sheet (“subject”).'
      : '';
  return `The samples are taken to be unpaired. If equal replicate numbers mean one patient, animal or culture, tick “Samples are paired” under Design (--paired).${inPart}`;
}

/** What the user should know of the layout that a scheme gives. */
export function schemeNotes(scheme: Scheme, layout: Layout, { labels }: Experiment): string[] {
  const repeats = placeRuns(scheme).filter(({ techrep, fraction }) => techrep > 1 && fraction === 1).length;
  const unused = layout.rows
    .filter(({ name, used }) => !used && !scheme.roles.has(name))
    .map(({ name }) => quoted(name));
  const roles = unique(scheme.roles.values()).map((role) => {
    const names = [...scheme.roles.keys()].filter((name) => scheme.roles.get(name) === role);
    return ROLE_NOTES[role](listed(names.map(quoted), 3), names.length);
  });
  const ofLabels =
    layout.mode === 'table'
      ? 'The names do not say what each label holds. Name, merge or swap the labels afterwards.'
      : 'Each group has its own conditions, one for each label. If one label is a reference common to all groups, merge those conditions afterwards.';
  return [
    repeats > 0
      ? `${plural(repeats, 'run is a further injection', 'runs are further injections')} of a sample, and no evidence of ${repeats > 1 ? 'their' : 'its'} own.`
      : 'Names cannot show whether replicates are biological or technical, so check that.',
    layout.paired ? 'The samples are paired by subject.' : labels.length === 0 && unpairedNote(scheme),
    labels.length === 0 &&
      scheme.meanings.includes('batch') &&
      'The batch is kept as an attribute, which you can adjust for under Parameters.',
    unused.length > 0 &&
      `${listed(unused, 3)} ${unused.length > 1 ? 'have' : 'has'} no group, and ${unused.length > 1 ? 'are' : 'is'} unused.`,
    ...roles,
    labels.length > 0 && ofLabels,
  ].filter((note) => note !== false);
}

/** Fewer than four samples cannot be two replicated conditions, so each is taken for a separate condition. */
function unreplicated(scheme: Scheme, experiment: Experiment): Suggestion | undefined {
  const { rawFiles, labels, experimentType } = experiment;
  const evidence = 'There are too few samples for replicates, so each is taken for a condition.';
  if (experimentType === 'L' && rawFiles.length === 1) {
    const cells = labels.map((label) => ({
      rawFile: rawFiles[0].name,
      label,
      condition: label,
      biorep: 1,
      techrep: 1,
      fraction: 1,
    }));
    return { layout: layoutFromAssignments(cells, experiment), evidence, isSure: true, notes: [] };
  }
  const words = scheme.parts.filter((_, at) => scheme.meanings[at] === 'condition');
  if (
    experimentType !== 'LF' ||
    scheme.runs > 3 ||
    scheme.runs < 2 ||
    unique(keysOf(scheme.runs, words)).length < scheme.runs ||
    // `A`, `B` and `C` are as likely to be the replicates of one condition.
    words.every((part) => kindOfPart(part).isLettered)
  )
    return undefined;
  return { layout: layoutOfScheme(scheme, experiment), evidence, isSure: true, notes: [] };
}

/** `N1_2` beside `N1`, and `N2_2` beside `N2` in the same condition, look like second injections, whatever the file states. */
function repeatDoubts(cells: readonly Assignment[]): string[] {
  const byName = new Map(cells.map((cell) => [cell.rawFile, cell]));
  const repeats = cells.filter((cell) => {
    const first = byName.get(cell.rawFile.replace(/[ _.-](2|b|r|rep|re-?run|inj2?)$/i, ''));
    return first?.condition === cell.condition && first.biorep !== cell.biorep && first.label === cell.label;
  });
  const names = listed(
    repeats.map(({ rawFile }) => quoted(rawFile)),
    3,
  );
  return duplicatesBy(repeats, ({ condition }) => condition).length > 0
    ? [`${names} may be second injections, or samples of their own.`]
    : [];
}

/** `undefined` if the names show no design. Without a sketch of the values, only the names are asked. */
export function suggestDesign(
  experiment: Experiment,
  sketch?: Sketch,
  scheme = guessScheme(experiment),
): Suggestion | undefined {
  if (!showsDesign(scheme, experiment)) return unreplicated(scheme, experiment);
  const layout = layoutOfScheme(scheme, experiment);
  const { assignments } = resolveDesign(layout, experiment);
  const conditions = unique(assignments.map(({ condition }) => condition));
  const count = conditions.length;
  const values =
    sketch && experiment.experimentType === 'LF'
      ? checkValues(assignments, sketch, layout.paired)
      : undefined;
  // If equal numbers are alike across the conditions, they are more than replicates: times, say, with close replicates of their own.
  const isLifted = {
    injections: values?.showsInjections && (layout.paired || !values.showsSubjects),
    subjects: values?.showsSubjects,
  };
  // Times and doses cannot be replicates, however little they change the values.
  const areQuantities = partsMeaning(scheme, 'condition').every(
    (part) => kindOfPart(part).kind === 'quantity',
  );
  const doubts = [
    ...scheme.doubts.filter(({ unless }) => !unless || !isLifted[unless]).map(({ text }) => text),
    ...(values?.doubts ?? []),
    ...(values?.subjectsOutweighConditions && !layout.paired && !areQuantities
      ? [
          'Samples with the same replicate number are far more alike than those of one condition. They may be paired, or the supposed conditions may be the replicates.',
        ]
      : []),
    ...repeatDoubts(assignments),
    ...(experiment.experimentType === 'LF' ? swapDoubts(conditions) : []),
    ...(assignments.some(({ condition, rawFile }) => condition === UNNAMED && !rawFile.includes(UNNAMED))
      ? ['Some names lack the part that seems to be the condition.']
      : []),
    ...(count > MOST_LIKELY_CONDITIONS
      ? [`The names give ${count} conditions, so a part of them may rather be a batch or a subject.`]
      : []),
  ];
  return {
    layout,
    evidence: doubts.length > 0 ? doubts.join(' ') : `This guess comes from ${scheme.source}.`,
    isSure: doubts.length === 0,
    notes: [...(doubts.length > 0 ? [] : (values?.notes ?? [])), ...schemeNotes(scheme, layout, experiment)],
  };
}
