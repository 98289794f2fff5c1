// Merging, restoring, ordering and swapping. Settings that name a condition follow it.

import { sameValue, unique } from '../../../common/collections.ts';
import { fail } from '../../../common/problems.ts';
import { quoted, tidy } from '../../../common/text.ts';
import type { Role } from '../../model/samples.ts';
import { withRenamedConditions } from '../question-choices.ts';
import {
  type Experiment,
  type Layout,
  type Merge,
  type Plan,
  type LayoutRow,
  type Swap,
  withRole,
} from '../layout.ts';
import { type ConditionInfo, conditionsOf, swapConditions, swapHolds } from '../resolve.ts';

/**
 * A swap inside one merged condition still decides which sample is where, if another swap shares a raw file with it or
 * it covers only part of a mixture.
 */
function stillMatters(swap: Swap, { rows, swaps }: Layout, conditions: readonly ConditionInfo[]): boolean {
  if (swapConditions(swap, conditions)) return true;
  const swapped = new Set(swap.rawFiles);
  const mixtures = new Set(rows.filter(({ name }) => swapped.has(name)).map(({ biorep }) => biorep));
  return (
    swapHolds(swap, conditions) &&
    (swaps.some((other) => other !== swap && other.rawFiles.some((name) => swapped.has(name))) ||
      rows.some(({ name, used, biorep }) => used && mixtures.has(biorep) && !swapped.has(name)))
  );
}

/** Replaces conditions by others wherever they are named, and drops the swaps that no longer say anything. */
function replaceConditions(
  plan: Plan,
  experiment: Experiment,
  merges: readonly Merge[],
  successors: (name: string) => readonly string[],
): Plan {
  const { layout, settings } = plan;
  const before = conditionsOf(layout, experiment).map(({ name }) => name);
  const merged = { ...layout, merges, order: unique(before.flatMap(successors)) };
  const after = conditionsOf(merged, experiment);
  const included = before.filter((name) => !settings.excluded.includes(name)).flatMap(successors);
  const filterLabels = successors(settings.filterLabel);
  const keepsFilter = filterLabels.length === 1;
  return {
    layout: { ...merged, swaps: layout.swaps.filter((swap) => stillMatters(swap, layout, after)) },
    settings: {
      ...settings,
      excluded: merged.order.filter((name) => !included.includes(name)),
      asks: settings.asks.map((choice) => withRenamedConditions(choice, successors)),
      pullDownControl: settings.pullDownControl && (successors(settings.pullDownControl).at(0) ?? ''),
      baits: settings.baits.flatMap(([name, bait]) =>
        successors(name).map((next): [string, string] => [next, bait]),
      ),
      // A filter left on with no label blocks the analysis until the user chooses one.
      filterLabel: keepsFilter ? filterLabels[0] : '',
    },
  };
}

/** Makes one condition of the named ones. One name alone is a renaming. */
export function mergeConditions(
  plan: Plan,
  experiment: Experiment,
  names: readonly string[],
  newName: string,
): Plan {
  const name = tidy(newName);
  const conditions = conditionsOf(plan.layout, experiment);
  const chosen = conditions.filter((condition) => names.includes(condition.name));
  if (name === '') fail({ message: 'The condition has no name.', remedy: 'Type one.' });
  const clash = conditions.find(
    (other) => !chosen.includes(other) && (other.name === name || other.members.includes(name)),
  );
  if (clash)
    fail({
      message: `${quoted(name)} is already in use.`,
      remedy: `Choose another name, or select ${quoted(clash.name)} too to merge with it.`,
    });
  const excluded = names.filter((other) => plan.settings.excluded.includes(other));
  if (excluded.length > 0 && excluded.length < names.length)
    fail({
      message: `${quoted(excluded[0])} is left out of the analysis, and merging would bring its samples back.`,
      remedy: 'If that is what you want, first select it in the Parameters step.',
    });
  const members = chosen.flatMap((condition) => condition.members);
  // ProteoSign's merged labels are one sample. In a table of channels, each was entered as a sample of its own.
  const usual = plan.layout.mode === 'mixtures' && members.length > 1 ? 'biological' : 'technical';
  const replicates = chosen.find((condition) => condition.members.length > 1)?.replicates ?? usual;
  const merges = [
    ...plan.layout.merges.filter((merge) => !merge.members.some((member) => members.includes(member))),
    { name, members, replicates },
  ];
  // A reference, a QC pool or a blank that is merged with anything else becomes a condition.
  const keepsRole = chosen.every(({ role }) => role && role === chosen[0].role);
  const layout = keepsRole ? plan.layout : withRole(plan.layout, members, undefined);
  return replaceConditions({ ...plan, layout }, experiment, merges, (old) => [
    names.includes(old) ? name : old,
  ]);
}

/** Makes the named conditions references, QC pools or blanks or, with no role, conditions again. */
export function setRole(
  layout: Layout,
  experiment: Experiment,
  names: readonly string[],
  role: Role | undefined,
): Layout {
  const members = conditionsOf(layout, experiment)
    .filter(({ name }) => names.includes(name))
    .flatMap((condition) => condition.members);
  return withRole(layout, members, role);
}

export function restoreConditions(plan: Plan, experiment: Experiment, names: readonly string[]): Plan {
  const restored = conditionsOf(plan.layout, experiment).filter(({ name }) => names.includes(name));
  const merges = plan.layout.merges.filter(({ name }) => !names.includes(name));
  return replaceConditions(
    plan,
    experiment,
    merges,
    (old) => restored.find(({ name }) => name === old)?.members ?? [old],
  );
}

export function setMergedReplicates(layout: Layout, name: string, replicates: Merge['replicates']): Layout {
  return {
    ...layout,
    merges: layout.merges.map((merge) => (merge.name === name ? { ...merge, replicates } : merge)),
  };
}

export function moveConditionEarlier(layout: Layout, experiment: Experiment, name: string): Layout {
  const order = conditionsOf(layout, experiment).map((condition) => condition.name);
  const index = order.indexOf(name);
  return index < 1 ? layout : { ...layout, order: order.with(index, order[index - 1]).with(index - 1, name) };
}

/** The raw files of a biological replicate: of one technical replicate, or of all if `techrep` is null. */
export function rawFilesAt(rows: readonly LayoutRow[], biorep: number, techrep: number | null): string[] {
  return rows
    .filter((row) => row.used && row.biorep === biorep && (techrep === null || row.techrep === techrep))
    .map(({ name }) => name);
}

export function addSwap(
  layout: Layout,
  first: ConditionInfo,
  second: ConditionInfo,
  rawFiles: readonly string[],
): Layout {
  if (first.name === second.name)
    fail({ message: 'A label cannot be swapped with itself.', remedy: 'Choose two different labels.' });
  if (rawFiles.length === 0)
    fail({
      message: 'No raw file belongs to this replicate.',
      remedy: 'Assign the raw files first, or choose another replicate.',
    });
  const sides = [first.members, second.members];
  const isRepeat = (swap: Swap): boolean =>
    (sameValue([swap.first, swap.second], sides) || sameValue([swap.second, swap.first], sides)) &&
    swap.rawFiles.some((name) => rawFiles.includes(name));
  if (layout.swaps.some(isRepeat))
    fail({
      message: 'This swap is already in the list.',
      remedy: 'Choose another replicate or other labels.',
    });
  return { ...layout, swaps: [...layout.swaps, { first: first.members, second: second.members, rawFiles }] };
}

export function removeSwaps(layout: Layout, removed: readonly Swap[]): Layout {
  return { ...layout, swaps: layout.swaps.filter((swap) => !removed.includes(swap)) };
}

/** A side of a swap by its condition's name, or by its labels where they are only a part of that condition. */
export function sideName(side: readonly string[], conditions: readonly ConditionInfo[]): string {
  return (
    conditions.find(
      ({ members }) => members.length === side.length && side.every((label) => members.includes(label)),
    )?.name ?? side.join('+')
  );
}

/** In ProteoSign's words: `L - H in b1t2`. */
export function describeSwap(
  swap: Swap,
  rows: readonly LayoutRow[],
  conditions: readonly ConditionInfo[],
): string {
  const affected = new Set(swap.rawFiles);
  const places = rows
    .filter(({ name }) => affected.has(name))
    .map((row) => `b${row.biorep ?? '?'}t${row.techrep ?? '?'}`);
  return `${sideName(swap.first, conditions)} - ${sideName(swap.second, conditions)} in ${unique(places).join(', ')}`;
}
