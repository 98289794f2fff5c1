// Reference channels: recognising one that nobody has marked, and deciding which the analysis needs.

import {
  DisjointSets,
  Numbering,
  duplicatesBy,
  groupBy,
  groupsOf,
  unique,
} from '../../common/collections.ts';
import { type Assignment, type Design, cellsBySample, isReference } from '../model/samples.ts';
import { countedSamples, isInSeveralMixtures, joinRepeatedMixtures } from './mixtures.ts';

/** The name of a reference that nobody has named. */
export const UNNAMED_REFERENCE = 'Reference';

/** Conditions that consist of one sample, measured in several mixtures. Empty unless two other conditions would remain. */
export function evidentReferences(assignments: readonly Assignment[]): string[] {
  const conditions = [...groupBy(cellsBySample(assignments), ([{ condition }]) => condition)];
  const found = conditions.filter(([, samples]) => samples.length === 1 && isInSeveralMixtures(samples[0]));
  return conditions.length - found.length < 2 ? [] : found.map(([name]) => name);
}

/** Conditions that are named like a reference and occur in each of several mixtures, beside two others. */
export function likelyReferences({ assignments, conditions }: Design): string[] {
  const mixtureCount = (cells: readonly Assignment[]): number =>
    unique(cells.map(({ mixture }) => mixture)).length;
  const all = mixtureCount(assignments);
  if (all < 2 || conditions.length < 3) return [];
  return conditions.filter(
    (name) =>
      /^(norm|ref|reference|pool|pooled|bridge|g?is|qc|std|standard|master ?mix)([\s_-]|\d|$)/i.test(name) &&
      mixtureCount(assignments.filter(({ condition }) => condition === name)) === all,
  );
}

export function asReferences(assignments: readonly Assignment[], names: readonly string[]): Assignment[] {
  return assignments.map((cell) =>
    names.includes(cell.condition) ? { ...cell, role: 'reference', subject: undefined } : cell,
  );
}

/**
 * Whether references are unnecessary. For every two conditions, each has two replicates (or its only one) in mixtures
 * that they share. And no condition has most of its samples in mixtures without another condition, where they would add
 * nothing.
 */
function canCompareWithinMixtures({ assignments }: Design): boolean {
  const conditions = groupsOf(countedSamples(assignments), ({ condition }) => condition).map((samples) => ({
    samples,
    mixtures: new Set(samples.map(({ mixture }) => mixture)),
  }));
  return conditions.every((condition) => {
    const others = conditions.filter((other) => other !== condition);
    const countBeside = (some: typeof others): number =>
      condition.samples.filter(({ mixture }) => some.some(({ mixtures }) => mixtures.has(mixture))).length;
    return (
      others.every((other) => countBeside([other]) >= Math.min(2, condition.samples.length)) &&
      countBeside(others) * 2 >= condition.samples.length
    );
  });
}

/**
 * None if every comparison can be made within mixtures. Otherwise the most widespread reference, and each further
 * one that links more mixtures: a second link between the same ones would add degrees of freedom.
 */
export function neededReferences(design: Design): string[] {
  const cells = design.assignments.filter(isReference);
  if (cells.length === 0 || canCompareWithinMixtures(design)) return [];
  const numbers = new Numbering<string | undefined>();
  const references = [...groupBy(cells, ({ condition }) => condition)]
    .map(([name, channels]) => ({
      name,
      mixtures: unique(channels.map(({ mixture }) => numbers.of(mixture))),
    }))
    .sort((a, b) => b.mixtures.length - a.mixtures.length);
  const linked = new DisjointSets(numbers.keys.length);
  return references.flatMap(({ name, mixtures }) => {
    if (mixtures.every((mixture) => linked.find(mixture) === linked.find(mixtures[0]))) return [];
    for (const mixture of mixtures) linked.join(mixture, mixtures[0]);
    return [name];
  });
}

/** Whether no two conditions are joined by any chain of shared mixtures and references, so that none can be compared. */
export function areConditionsUnlinked({ assignments, conditions }: Design): boolean {
  const numbers = new Numbering<string | undefined>();
  const cells = [...countedSamples(assignments), ...assignments.filter(isReference)];
  const mixtures = cells.map(({ mixture }) => numbers.of(mixture));
  const linked = new DisjointSets(numbers.keys.length);
  const byCondition = groupBy(cells.keys(), (at) => cells[at].condition);
  for (const members of byCondition.values())
    for (const at of members) linked.join(mixtures[at], mixtures[members[0]]);
  const groups = conditions.map((name) => linked.find(mixtures[byCondition.get(name)?.[0] ?? 0]));
  return conditions.length > 1 && unique(groups).length === conditions.length;
}

/** Whether each mixture holds one condition and no reference, and at least two conditions have several mixtures. */
export function areMixturesReplicates({ assignments }: Design): boolean {
  const mixtures = groupsOf(countedSamples(joinRepeatedMixtures(assignments)), ({ mixture }) => mixture);
  return (
    !assignments.some(isReference) &&
    mixtures.every((samples) => samples.every(({ condition }) => condition === samples[0].condition)) &&
    duplicatesBy(mixtures, ([{ condition }]) => condition).length > 1
  );
}
