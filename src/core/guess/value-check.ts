// Names propose, and the values check: whether the runs are as alike as a proposed design says. Values never choose conditions.

import { groupsOf, thinned, unique } from '../../common/collections.ts';
import { listed, quoted } from '../../common/text.ts';
import { type Assignment, sampleKey, subjectOf } from '../model/samples.ts';
import { median } from '../stats/descriptive.ts';
import { isControlName } from './names/order.ts';
import { type Sketch, distanceBetween } from './sketch.ts';

/** Runs count as far closer than others below this share of the others' distance, and as closer below the next. */
const FAR_CLOSER = 0.55;
const CLOSER = 0.85;
/** The distances grow with the square of the runs, and a dozen of each tell enough. */
const MOST_COMPARED = 12;

type Pair = readonly [Assignment, Assignment];

export interface ValueCheck {
  /** Whether the runs that are joined as injections are far closer than separate samples. */
  readonly showsInjections: boolean;
  /** Whether samples of one subject, or with one replicate number, are closer than others across conditions. */
  readonly showsSubjects: boolean;
  /** Whether those are even far closer than the samples of one condition. */
  readonly subjectsOutweighConditions: boolean;
  /** What speaks against the design. */
  readonly doubts: readonly string[];
  readonly notes: readonly string[];
}

const pairsOf = (cells: readonly Assignment[]): Pair[] =>
  cells.flatMap((first, at) => cells.slice(at + 1).map((second): Pair => [first, second]));

export function checkValues(cells: readonly Assignment[], sketch: Sketch, paired: boolean): ValueCheck {
  const distances = (pairs: readonly Pair[]): number[] =>
    pairs
      .map(([a, b]) => distanceBetween(sketch, a.rawFile, b.rawFile))
      .filter((value) => !Number.isNaN(value));
  const typical = (pairs: readonly Pair[]): number => median(distances(thinned(pairs, MOST_COMPARED ** 2)));
  const from = (cell: Assignment, others: readonly Assignment[]): number[] =>
    distances(others.filter((other) => other !== cell).map((other) => [cell, other]));

  // Different fractions hold different proteins, so only the first is compared.
  const samples = groupsOf(
    cells.filter(({ fraction }) => fraction === 1),
    sampleKey,
  );
  const conditions = groupsOf(
    samples.map(([first]) => first),
    ({ condition }) => condition,
  );
  // Neighbours are kept together, because repeated injections have neighbouring numbers.
  const groups = thinned(conditions, MOST_COMPARED).map((group) =>
    group.toSorted((a, b) => a.biorep - b.biorep).slice(0, MOST_COMPARED),
  );
  const across = pairsOf(groups.flat()).filter(([a, b]) => a.condition !== b.condition);
  const isOneSubject = ([a, b]: Pair): boolean => subjectOf(a) === subjectOf(b);
  const within = typical(groups.flatMap(pairsOf));
  const between = typical(across.filter((pair) => !isOneSubject(pair)));
  const withinSubjects = typical(across.filter(isOneSubject));
  const ofSubjects = withinSubjects / between;
  const showsSubjects = ofSubjects < CLOSER;

  const doubts: string[] = [];
  const inLarge = groups
    .filter(({ length }) => length > 3)
    .flatMap((group) => group.map((cell) => from(cell, group)));
  const withTwins = inLarge.filter((others) => Math.min(...others) < FAR_CLOSER * median(others));
  if (inLarge.length > 0 && withTwins.length >= 0.75 * inLarge.length && !showsSubjects)
    doubts.push(
      'Within the conditions, the samples fall into very close pairs or sets, as repeated injections or batches do.',
    );
  const areLikeSubjects =
    conditions.length > 5 &&
    conditions.every(
      ([{ condition }, ...others]) =>
        others.length < 3 && !isControlName(condition) && !/[ _]|\d\p{L}/u.test(condition),
    );
  if (areLikeSubjects && within < FAR_CLOSER * between)
    doubts.push('The replicates are so close that each condition may be one sample, injected several times.');
  const strays = groups.flatMap((group) =>
    group.filter((cell) => {
      const nearest = Math.min(...from(cell, group));
      return (
        nearest < Infinity &&
        groups.some(
          (other) => other !== group && other.length > 1 && median(from(cell, other)) < FAR_CLOSER * nearest,
        )
      );
    }),
  );
  if (strays.length > 0 && !showsSubjects && !paired)
    doubts.push(
      `${listed(unique(strays.map(({ rawFile }) => quoted(rawFile))), 3)} ${strays.length > 1 ? 'are' : 'is'} far closer to another condition than to ${strays.length > 1 ? 'their' : 'its'} own.`,
    );

  const notes =
    ofSubjects < CLOSER ** 2 && !paired
      ? [
          'Samples with the same replicate number are alike across the conditions. If they come from one subject or batch, pair them.',
        ]
      : within < CLOSER * between
        ? ['The values agree: replicates are closer to each other than to other conditions.']
        : [];
  return {
    showsInjections: typical(samples.flatMap(pairsOf)) < FAR_CLOSER * within,
    showsSubjects,
    subjectsOutweighConditions: withinSubjects < FAR_CLOSER * within,
    doubts,
    notes,
  };
}
