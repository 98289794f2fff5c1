// All raw files of a mixture come from one tube, so they must hold the same samples.

import { compoundKey, groupBy, unique } from '../../../common/collections.ts';
import { type Problem, fail } from '../../../common/problems.ts';
import { plural, quoted } from '../../../common/text.ts';
import type { Entry } from './entry.ts';

/** What a channel holds. References or QC pools of one name are one pool, whatever their replicate numbers. */
const contentOf = ({ condition, biorep, role }: Entry): string =>
  compoundKey(condition, role ? null : biorep);
const countSamples = (entries: readonly Entry[]): number =>
  unique(entries.filter(({ role }) => !role).map(contentOf)).length;
const channelOf = ({ mixture, label }: Entry): string => compoundKey(mixture, label);

/** Two lines that put different samples into one label of one mixture, other than by a swap of labels. */
export function findContradiction(entries: readonly Entry[]): Problem | undefined {
  const held = new Set(entries.map((entry) => compoundKey(entry.rawFile, contentOf(entry))));
  const holds = ({ rawFile }: Entry, other: Entry): boolean =>
    held.has(compoundKey(rawFile, contentOf(other)));
  const describe = (entry: Entry): string =>
    `${quoted(entry.condition)}${entry.role ? '' : `, replicate ${entry.biorep},`} on line ${entry.line}`;
  for (const [first, ...others] of groupBy(entries, channelOf).values()) {
    const other = others.find((entry) => !holds(first, entry) && !holds(entry, first));
    if (!other) continue;
    return {
      line: other.line,
      message: `${quoted(first.rawFile)} and ${quoted(other.rawFile)} are one mixture, but label ${first.label} holds ${describe(first)} and ${describe(other)}.`,
      remedy: 'Correct one of the two, or name the two mixtures differently in a column “mixture”.',
    };
  }
  return undefined;
}

/** Whether each injection of some mixture has replicate names of its own, for the same conditions in the same labels. */
function renamesEachInjection(entries: readonly Entry[]): boolean {
  const samples = entries.filter(({ role }) => !role);
  const countOf = (rows: readonly Entry[], keyOf: (entry: Entry) => string): number =>
    groupBy(rows, keyOf).size;
  return [...groupBy(samples, channelOf).values()].every((channel) => {
    const injections = countOf(channel, ({ techrep }) => techrep);
    return (
      countOf(channel, ({ condition }) => condition) === 1 &&
      countOf(channel, ({ biorep }) => biorep) === injections &&
      countOf(channel, ({ techrep, biorep }) => compoundKey(techrep, biorep)) === injections
    );
  });
}

/** For stated mixtures. `numbersInjections` says that the technical replicates are injections of these mixtures. */
export function reconcileMixtures(
  entries: readonly Entry[],
  numbersInjections = false,
): { entries: readonly Entry[]; warnings: Problem[] } {
  const contradiction = findContradiction(entries);
  if (!contradiction) return { entries, warnings: [] };
  if (!numbersInjections || !renamesEachInjection(entries)) fail(contradiction);
  const channels = groupBy(entries, channelOf);
  const joined = entries.map((entry) => {
    const [{ biorep, subject }] = channels.get(channelOf(entry)) ?? [entry];
    return { ...entry, biorep, subject };
  });
  const warning = {
    line: contradiction.line,
    message: `The injections of a mixture have different biological replicates in the same channel. A channel holds one sample however often it is injected, so there are ${plural(countSamples(joined), 'biological sample')}, not ${countSamples(entries)}.`,
    remedy: 'If these were labelled separately, give each its own mixture.',
  };
  return { entries: joined, warnings: [warning] };
}
