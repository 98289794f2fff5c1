// Guesses how the runs are named: from the groups that the file states, its experiments, or the raw files' names.

import { compoundKey, groupsOf, unique } from '../../common/collections.ts';
import { listed, quoted } from '../../common/text.ts';
import type { Experiment } from '../design/layout.ts';
import { rawFileStem } from '../input/raw-file-names.ts';
import type { RawFileInfo } from '../model/measurements.ts';
import { QUALITY_ROLES } from '../model/samples.ts';
import { topicOf, wordsOf } from './columns/names.ts';
import type { Doubt } from './names/draft.ts';
import { type GuessedNaming, guessMeanings } from './names/meanings.ts';
import { kindOfPart } from './names/part-kinds.ts';
import { type Part, splitNames, varies } from './names/parts.ts';
import { type RunRole, rolesInNames } from './names/roles.ts';
import {
  type Meaning,
  type Naming,
  areReplicated,
  conditionSizes,
  keysOf,
  partsMeaning,
  placeRuns,
} from './names/samples.ts';
import { ROLE_HEADING, statedParts } from './names/stated.ts';

export interface Scheme extends GuessedNaming {
  /** The runs that hold samples, which the parts describe. */
  readonly files: readonly RawFileInfo[];
  /** The other runs, by name. */
  readonly roles: ReadonlyMap<string, RunRole>;
  /** Follows "This guess comes from". */
  readonly source: string;
  /** A word that all names have, which names the condition of those that have no more. */
  readonly shared: string;
}

/** A sample's name may have a slash, as `DrugA/DrugB` does. Only a path loses what comes before it. */
function stemOf(name: string, arePaths: boolean): string {
  const stem = arePaths || /\.\w{1,5}$/.test(name) ? rawFileStem(name) : name;
  // Proteome Discoverer's File IDs number the fractions of study file 2 as F2.1, F2.2 and so on.
  return stem.replace(/^F(\d+)\.(\d+)$/, 'set$1_fraction$2');
}

export function stemsOf(files: readonly RawFileInfo[]): string[] {
  // Alone, F1 and F2 are Proteome Discoverer's study files, and no fractions.
  if (files.every(({ name }) => /^F\d+$/.test(name))) return files.map(({ name }) => `file${name.slice(1)}`);
  const arePaths = files.every(({ name }) => /\\|\/.*\//.test(name));
  return files.map(({ name }) => stemOf(name, arePaths));
}

/** Columns that are named as ratios need no second condition. */
export const areRatios = ({ mayBeRatios, rawFiles }: Experiment): boolean =>
  Boolean(mayBeRatios) &&
  rawFiles.every(({ name }) => topicOf(wordsOf(name)) === 'change' || /\b[HML]\/[HML]\b/.test(name));

/** Whether the scheme has what a design of this type needs. */
export function showsDesign(scheme: GuessedNaming, experiment: Experiment): boolean {
  const { experimentType } = experiment;
  const has = (meaning: Meaning): boolean => scheme.meanings.includes(meaning);
  const sizes = conditionSizes(placeRuns(scheme));
  // Tags usually carry the replicates, so a bare number in an isobaric file's name could mean anything.
  if (experimentType === 'IL') return sizes.length === 1 && (has('batch') || has('fraction'));
  const isStated = partsMeaning(scheme, 'condition').some(({ heading }) => heading);
  return (
    (isStated || has('replicate') || has('subject') || has('batch')) &&
    areReplicated(sizes) &&
    (sizes.length > 1 || experimentType === 'L' || areRatios(experiment))
  );
}

/** In labelled data a batch is a mixture, and a further replicate number counts its injections. */
function forLabels(naming: GuessedNaming): GuessedNaming {
  const hasMixtures = naming.meanings.includes('batch');
  const meanings = naming.meanings.map((meaning) =>
    meaning === 'subject' ? 'replicate' : meaning === 'replicate' && hasMixtures ? 'injection' : meaning,
  );
  return { ...naming, meanings, doubts: naming.doubts.filter(({ unless }) => unless !== 'subjects') };
}

function fromNames(
  files: readonly RawFileInfo[],
  names: readonly string[],
  { labels }: Experiment,
): GuessedNaming & { shared: string } {
  const { parts, shared } = splitNames(names);
  const fractions = files.map(({ fraction }) => fraction);
  const hasFractions = fractions.every(Boolean) && varies(fractions);
  const given: Part[] = hasFractions
    ? [{ heading: 'Fraction', values: fractions, joints: fractions.map(() => ' ') }]
    : [];
  const isMixture = ({ values }: Part): boolean =>
    labels.length > 0 && values.every((text) => /^m\d+$/i.test(text));
  const naming = guessMeanings(
    files.length,
    [...given, ...parts],
    [
      ...given.map((): Meaning => 'fraction'),
      ...parts.map((part) => (isMixture(part) ? 'batch' : undefined)),
    ],
  );
  return { ...(labels.length > 0 ? forLabels(naming) : naming), shared };
}

/** Progenesis calls groups that nobody has named `Condition 1`, `Condition 2` and so on. */
const isPlaceholder = ({ values }: Part): boolean =>
  values.every((text) => /^(condition|group|study variable) ?\d+$/i.test(text));

/** A single sample may have been measured again. Where more subjects recur in a condition, a factor may be missing. */
function repeatedSubjects(naming: Naming): Doubt[] {
  const subjects = partsMeaning(naming, 'subject');
  const [names, places] = [keysOf(naming.runs, subjects), placeRuns(naming)];
  const repeated = groupsOf(places.keys(), (run) => compoundKey(places[run].condition, names[run])).filter(
    (runs) => names[runs[0]] !== '' && varies(runs.map((run) => places[run].biorep)),
  );
  return repeated.length > 1 ? [{ text: 'Some subjects have several samples in one condition.' }] : [];
}

/** Groups that the file states overrule the names, which then only tell samples, injections and fractions apart. */
function withStated(scheme: Scheme, experiment: Experiment): Scheme {
  const stated = statedParts(scheme.files);
  const conditions = stated.parts.filter((_, at) => stated.meanings[at] === 'condition');
  const parts = [...stated.parts, ...scheme.parts];
  const count = (...chosen: Part[]): number => unique(keysOf(scheme.runs, chosen)).length;
  const named = partsMeaning(scheme, 'condition');
  const isClear = showsDesign(scheme, experiment) && scheme.doubts.length === 0;
  const agree =
    isClear && count(...named) === count(...conditions) && count(...named) === count(...named, ...conditions);
  if (conditions.length === 0 || (agree && conditions.every(isPlaceholder))) {
    const subjects = stated.meanings.map((meaning) =>
      meaning === 'subject' && !scheme.meanings.includes(meaning) ? meaning : 'nothing',
    );
    return { ...scheme, parts, meanings: [...subjects, ...scheme.meanings] };
  }
  const joinsRuns =
    scheme.doubts.length === 0 &&
    scheme.meanings.some((meaning) => meaning === 'injection' || meaning === 'fraction');
  const ofNames = scheme.meanings.map((meaning): Meaning => {
    if (agree)
      return meaning === 'condition' || (meaning === 'subject' && stated.meanings.includes(meaning))
        ? 'nothing'
        : meaning;
    return !joinsRuns ? 'nothing' : meaning === 'condition' ? 'replicate' : meaning;
  });
  // A group that follows from another adds nothing to the conditions' names.
  const needed = conditions.filter(
    (part, at) =>
      !conditions.some(
        (other, before) => other !== part && count(other) === count(other, part) && before < at,
      ),
  );
  const statesInjections = stated.meanings.some(
    (meaning) => meaning === 'injection' || meaning === 'fraction',
  );
  const ofStated = stated.meanings.map((meaning, at) =>
    // Equal replicate numbers alone do not make two columns one sample.
    (meaning === 'condition' && !needed.includes(stated.parts[at])) ||
    (meaning === 'replicate' && !statesInjections)
      ? 'nothing'
      : meaning,
  );
  const meanings = [...ofStated, ...ofNames];
  const dividing = named.filter(
    (part) =>
      (isClear || kindOfPart(part).kind === 'quantity') && count(...conditions, part) > count(...conditions),
  );
  const doubts = [
    ...stated.doubts,
    ...dividing.map((part) => ({
      text: `${listed(unique(part.values).map(quoted), 4)} look like ${kindOfPart(part).kind === 'quantity' ? 'times or doses' : 'conditions'}, and differ within the file's groups.`,
    })),
    ...repeatedSubjects({ runs: scheme.runs, parts, meanings }),
  ];
  const source = `what the file says of its samples (${listed(needed.map(({ heading = '' }) => quoted(heading)))})`;
  return { ...scheme, parts, meanings, doubts, source };
}

function rolesOf({ rawFiles, experimentType }: Experiment): Map<string, RunRole> {
  if (experimentType !== 'LF') return new Map();
  const [byName, byExperiment] = [stemsOf(rawFiles), rawFiles.map(({ experiment }) => experiment)].map(
    rolesInNames,
  );
  const byGroup = rolesInNames(
    rawFiles.map(
      ({ stated = {} }) =>
        Object.entries(stated).find(([heading]) => /group|condition/i.test(heading))?.[1] ?? '',
    ),
  );
  const roles = rawFiles.flatMap(({ name, stated }, at) => {
    const role =
      QUALITY_ROLES.find((known) => known === stated?.[ROLE_HEADING]) ??
      byGroup[at] ??
      byExperiment[at] ??
      byName[at];
    return role ? [[name, role] as const] : [];
  });
  return new Map(rawFiles.length - roles.length > 1 ? roles : []);
}

/** The first way of reading the names that shows a design beyond doubt or, failing that, at all. */
function schemeWith(roles: Scheme['roles'], experiment: Experiment): Scheme {
  const files = experiment.rawFiles.filter(({ name }) => !roles.has(name));
  const experiments = files.map((file) => file.experiment);
  const byNames = {
    ...fromNames(files, stemsOf(files), experiment),
    files,
    roles,
    source: "the samples' names",
  };
  const schemes = [byNames];
  if (!experiments.includes('')) {
    const naming = fromNames(files, experiments, experiment);
    const hasFractions = naming.parts.some(({ heading }) => heading);
    // The search program was told that the raw files of one experiment belong together.
    const doubts =
      unique(experiments).length < files.length
        ? naming.doubts.filter(({ unless }) => unless !== 'injections')
        : naming.doubts;
    schemes.unshift({
      ...naming,
      doubts,
      files,
      roles,
      source: `the Experiment ${hasFractions ? 'and Fraction columns' : 'column'}`,
    });
  }
  const usable = schemes.filter((scheme) => showsDesign(scheme, experiment));
  const best = usable.find(({ doubts }) => doubts.length === 0) ?? usable.at(0) ?? byNames;
  return experiment.experimentType === 'LF' ? withStated(best, experiment) : best;
}

export function guessScheme(experiment: Experiment): Scheme {
  const roles = rolesOf(experiment);
  const scheme = schemeWith(roles, experiment);
  const blanks = [...roles.keys()].filter((name) => roles.get(name) === 'blank');
  if (showsDesign(scheme, experiment) || blanks.length < Math.max(2, scheme.runs / 2)) return scheme;
  // Where nothing else is left to compare with, so many “blanks” may be a pull-down's control, or the protein WASH.
  const other = schemeWith(new Map([...roles].filter(([, role]) => role !== 'blank')), experiment);
  const doubt = { text: `${listed(blanks.map(quoted), 3)} may be blanks, or a condition.` };
  return showsDesign(other, experiment) ? { ...other, doubts: [...other.doubts, doubt] } : scheme;
}

/** Whether the names show that some runs are further injections or fractions of one sample. */
export const showsRepeatedRuns = (experiment: Experiment): boolean =>
  placeRuns(guessScheme(experiment)).some(({ techrep, fraction }) => techrep > 1 || fraction > 1);
