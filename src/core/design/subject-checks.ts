// Whether the subjects and the choice of pairing agree.

import { groupBy, groupsOf, unique } from '../../common/collections.ts';
import type { Problem } from '../../common/problems.ts';
import { listed, plural, quoted } from '../../common/text.ts';
import { type Assignment, type Design, type Role, cellsBySample, subjectOf } from '../model/samples.ts';
import { describedSamples } from './attributes.ts';
import { areCrossed, factorsOf } from './factors.ts';
import type { Layout, LayoutRow } from './layout.ts';

/** A warning, with the edit that would resolve it if there is one. */
export interface Finding extends Problem {
  readonly fix?: { readonly kind: 'pair' } | { readonly kind: Role; readonly name: string };
}

/** The samples of each subject, one cell for each. Without `paired`, only named subjects count. */
function samplesBySubject<Cell extends Assignment>(assignments: readonly Cell[], paired = false): Cell[][] {
  const samples = cellsBySample(assignments).map(([cell]) => cell);
  const withSubject = samples.filter(({ subject }) => paired || subject !== undefined);
  return groupsOf(withSubject, subjectOf);
}

export const hasRecurringSubjects = (assignments: readonly Assignment[]): boolean =>
  samplesBySubject(assignments).some((samples) => samples.length > 1);

/** The subjects that the tables name, as against those that the replicate numbers imply. */
function namedSubjects({ mode, rows, multiplexing, mixtures }: Layout): LayoutRow[] {
  const tables = {
    table: [rows],
    multiplexed: [multiplexing?.rawFiles ?? [], multiplexing?.tags ?? []],
    mixtures: mixtures.map(({ tags }) => tags),
  };
  return tables[mode].flat().filter(({ used, subject }) => used && subject !== '');
}

export const showsSubjects = (layout: Layout): boolean => layout.paired || namedSubjects(layout).length > 0;

export function subjectConflicts({ assignments }: Design): Problem[] {
  return cellsBySample(assignments)
    .map((cells) => ({ cell: cells[0], subjects: unique(cells.map(({ subject }) => subject ?? '')) }))
    .filter(({ subjects }) => subjects.length > 1)
    .slice(0, 3)
    .map(({ cell, subjects }) => ({
      message: `Biological replicate ${cell.biorep} of ${quoted(cell.condition)} is given to more than one subject: ${listed(subjects.map(quoted), 3)}.`,
      remedy: 'Correct the subject, or give each its own biological replicate number.',
    }));
}

function unpairedFindings(subjects: readonly (readonly Assignment[])[]): Finding[] {
  const mixtureSizes = groupBy(subjects.flat(), ({ mixture }) => mixture);
  // Where each subject has a mixture to itself, comparing within mixtures is pairing.
  const isMixture = (samples: readonly Assignment[]): boolean =>
    mixtureSizes.get(samples[0].mixture)?.length === samples.length &&
    samples.every(({ mixture }) => mixture === samples[0].mixture);
  const conditionCount = (samples: readonly Assignment[]): number =>
    unique(samples.map(({ condition }) => condition)).length;
  const nameOf = ([{ subject }]: readonly Assignment[]): string => quoted(subject ?? '');
  const across = subjects.filter((samples) => conditionCount(samples) > 1);
  const within = subjects.filter((samples) => conditionCount(samples) < samples.length);
  const fix = { kind: 'pair' } as const;
  const remedy = 'If each name is one patient, animal or culture, switch on paired samples.';
  if (across.length > 0 && !subjects.every(isMixture)) {
    const message = `${plural(across.length, 'subject')} (${listed(across.map(nameOf), 3)}) ${across.length > 1 ? 'occur' : 'occurs'} in several conditions, but the samples are not paired.`;
    return [{ message, remedy, fix }];
  }
  if (within.length === 0) return [];
  const message = `${listed(within.map(nameOf), 3)} ${within.length > 1 ? 'have' : 'has'} several samples in one condition, which count as independent.`;
  return [{ message, remedy: `${remedy} Repeats of one sample are technical replicates.`, fix }];
}

export function subjectFindings(layout: Layout, design: Design): Finding[] {
  const subjects = samplesBySubject(design.assignments, design.paired);
  if (!design.paired) return namedSubjects(layout).length > 0 ? unpairedFindings(subjects) : [];
  const lone = subjects.filter((samples) => samples.length === 1).map(([cell]) => quoted(cell.name));
  const factors = namedSubjects(layout).length > 0 ? [] : factorsOf(describedSamples(design));
  const byNumber = {
    message: `No subjects are named, so equal replicate numbers count as one subject in all ${design.conditions.length} conditions: ${plural(subjects.length, 'subject')} in all.`,
    remedy: 'If some conditions are of other patients or animals, name the subjects.',
  };
  if (lone.length === 0)
    return factors.some((factor) => factors.some((other) => areCrossed(factor, other))) ? [byNumber] : [];
  return [
    {
      message: `The samples are paired, but ${listed(lone, 4)} ${lone.length > 1 ? 'share' : 'shares'} a subject with no other.`,
      remedy: 'A sample without a partner adds nothing to a comparison within subjects. Check the subjects.',
    },
  ];
}
