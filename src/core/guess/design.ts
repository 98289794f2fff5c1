// Guesses a design from experiment names, fraction numbers and raw file names. The user always confirms it.

import { compoundKey, groupBy, unique } from '../../common/collections.ts';
import { naturalOrder } from '../../common/text.ts';
import { parseOrdinal } from '../design/edits/rows.ts';
import { layoutFromAssignments } from '../design/from-assignments.ts';
import type { Experiment, Layout } from '../design/layout.ts';
import { rawFileStem } from '../design/matching.ts';
import type { Assignment } from '../model/samples.ts';
import {
  MARKERS,
  type Numbers,
  whyDoubtful,
  groupNames,
  isControlName,
  takeLastNumber,
  takeMarked,
  varies,
  withSigns,
} from './name-parts.ts';

export interface Suggestion {
  readonly layout: Layout;
  /** Where the guess comes from, and what to check. */
  readonly notes: readonly string[];
  /** Set if the names could well mean something else, so that it is shown only on request. */
  readonly isDoubtful?: boolean;
}

/** Replaces each value by its rank from 1 among the values with the same key. */
function rankWithin(values: readonly number[], keys: readonly string[]): number[] {
  const groups = groupBy(values.keys(), (index) => keys[index]);
  const sorted = new Map(
    [...groups].map(([key, members]) => [
      key,
      unique(members.map((index) => values[index])).sort((a, b) => a - b),
    ]),
  );
  return values.map((value, index) => (sorted.get(keys[index])?.indexOf(value) ?? 0) + 1);
}

/**
 * Takes the fraction, injection, mixture and replicate numbers out of `texts`, one for each raw file. What remains of
 * each is its condition. `undefined` if that gives no plausible design.
 */
function guess(
  experiment: Experiment,
  texts: readonly string[],
): { assignments: Assignment[]; doubt?: string } | undefined {
  const { rawFiles, labels, experimentType } = experiment;
  let rest = withSigns(texts);
  const take = (found: Numbers | undefined): readonly number[] | undefined => {
    rest = found?.rest ?? rest;
    return found?.numbers;
  };
  const givenFractions = rawFiles.map(({ fraction }) => parseOrdinal(fraction) ?? 0);
  const namedFractions = take(takeMarked(rest, MARKERS.fraction));
  const fractions = givenFractions.every(Boolean) && varies(givenFractions) ? givenFractions : namedFractions;
  let techreps = take(takeMarked(rest, MARKERS.techrep));
  const mixtures = labels.length > 0 ? take(takeMarked(rest, MARKERS.mixture)) : undefined;
  const marked = take(takeMarked(rest, MARKERS.biorep));
  const bare = marked ? undefined : takeLastNumber(rest);
  const replicates = marked ?? take(bare);
  if (mixtures) techreps ??= replicates;
  // Tags usually carry the replicates, so a bare number in an isobaric file's name could mean anything.
  if (experimentType === 'IL' ? !mixtures && !fractions : !mixtures && !replicates) return undefined;

  const groups = groupNames(rest);
  const bioreps = rankWithin(mixtures ?? replicates ?? rawFiles.map(() => 1), groups);
  const samples = groups.map((group, index) => compoundKey(group, bioreps[index]));
  const places = samples.map((sample, index) => compoundKey(sample, fractions?.[index] ?? 1));
  const injections = techreps ? rankWithin(techreps, samples) : rankWithin([...rawFiles.keys()], places);
  if (unique(places.map((place, index) => compoundKey(place, injections[index]))).length < rawFiles.length)
    return undefined;
  const fractionRanks = rankWithin(
    fractions ?? rawFiles.map(() => 1),
    samples.map((sample, index) => compoundKey(sample, injections[index])),
  );

  const replicatesByGroup = [...groupBy(rawFiles.keys(), (index) => groups[index]).values()].map((members) =>
    unique(members.map((index) => bioreps[index])),
  );
  const isOneGroup = replicatesByGroup.length === 1;
  if (isOneGroup ? experimentType === 'LF' : experimentType === 'IL' || groups.includes('')) return undefined;
  const replicated = replicatesByGroup.filter((numbers) => numbers.length > 1);
  if (experimentType !== 'IL' && replicated.length < replicatesByGroup.length * 0.75) return undefined;

  const order = [...rawFiles.keys()].sort((a, b) =>
    labels.length > 0 ? naturalOrder(groups[a], groups[b]) : 0,
  );
  const assignments = order.flatMap((index) =>
    (labels.length > 0 ? labels : ['']).map((label) => ({
      rawFile: rawFiles[index].name,
      label,
      condition: isOneGroup ? label : `${groups[index]} ${label}`.trim(),
      biorep: bioreps[index],
      techrep: injections[index],
      fraction: fractionRanks[index],
    })),
  );
  return { assignments, doubt: bare && !mixtures ? whyDoubtful(bare, groups) : undefined };
}

/** The first condition is what the others are compared with. */
function withControlFirst(layout: Layout): Layout {
  const isControl = (name: string): boolean => name.split(/[\s_]+/).some(isControlName);
  const controls = layout.order.filter(isControl);
  return { ...layout, order: [...controls, ...layout.order.filter((name) => !isControl(name))] };
}

/** Fewer than four samples cannot be two replicated conditions, so each is taken for a separate condition. */
function unreplicated(experiment: Experiment, names: readonly string[]): Suggestion | undefined {
  const { rawFiles, labels, experimentType } = experiment;
  const conditions = experimentType === 'LF' ? groupNames(withSigns(names)) : labels;
  const isFew =
    experimentType === 'LF' ? rawFiles.length < 4 : experimentType === 'L' && rawFiles.length === 1;
  if (!isFew || conditions.includes('') || unique(conditions).length < Math.max(2, conditions.length))
    return undefined;
  const assignments = conditions.map((condition, at) => ({
    rawFile: (rawFiles.at(at) ?? rawFiles[0]).name,
    label: labels.at(at) ?? '',
    ...{ condition, biorep: 1, techrep: 1, fraction: 1 },
  }));
  return {
    layout: withControlFirst(layoutFromAssignments(assignments, experiment)),
    notes: ['There are too few samples for replicates, so each is taken for a condition.'],
  };
}

/** `undefined` if the names show no design. */
export function suggestDesign(experiment: Experiment): Suggestion | undefined {
  const { rawFiles, labels } = experiment;
  const hasFractions = varies(rawFiles.map(({ fraction }) => fraction));
  // Proteome Discoverer's File IDs number the fractions of study file 2 as F2.1, F2.2 and so on.
  const names = rawFiles.map(({ name }) => rawFileStem(name).replace(/^F(\d+)\.(\d+)$/, 'set$1_fraction$2'));
  const columns = `the Experiment ${hasFractions ? 'and Fraction columns' : 'column'}`;
  const sources: [string, string[]][] = [
    [columns, rawFiles.map((file) => file.experiment)],
    ["the raw files' names", names],
  ];
  for (const [source, texts] of sources) {
    const { assignments, doubt } = (texts.includes('') ? undefined : guess(experiment, texts)) ?? {};
    if (!assignments) continue;
    const layout = withControlFirst(layoutFromAssignments(assignments, experiment));
    const notes = [
      `This guess comes from ${source}. Names cannot show whether replicates are biological or technical, so check that.`,
    ];
    if (layout.mode !== 'table')
      notes.push(
        'Each group has its own conditions, one for each label. If one label is a reference common to all groups, merge those conditions afterwards.',
      );
    else if (labels.length > 0)
      notes.push('The names do not say what each label holds. Name, merge or swap the labels afterwards.');
    return doubt ? { layout, notes: [doubt, ...notes], isDoubtful: true } : { layout, notes };
  }
  return unreplicated(experiment, names);
}
