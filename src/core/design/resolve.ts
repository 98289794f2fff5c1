// Turns a layout into a design: its tables give each cell a sample, then swaps and merges apply.

import { groupBy, largest, unique } from '../../common/collections.ts';
import {
  type Assignment,
  type Design,
  type Role,
  type SampleCell,
  cellKey,
  placeKey,
  isBiological,
  isQualityRole,
  sampleHeading,
  sampleKey,
} from '../model/samples.ts';
import { identifySamples } from './identify.ts';
import {
  type Experiment,
  type Layout,
  type Multiplexing,
  type LayoutRow,
  type Swap,
  mixtureName,
  roleOf,
  tagsOfMixture,
} from './layout.ts';

/** A cell as the tables give it, before swaps and merges. Its numbers may still be missing. */
type Draft = Pick<LayoutRow, 'condition' | 'biorep' | 'techrep' | 'fraction' | 'subject'> &
  Pick<Assignment, 'rawFile' | 'label' | 'mixture'>;

const used = (rows: readonly LayoutRow[]): LayoutRow[] => rows.filter((row) => row.used);

/** Numbers `inner` within `outer`: with three inner values, (1, 1…3) become 1…3 and (2, 1…3) become 4…6. */
export const nest = (outer: number, inner: number, innerCount: number): number =>
  (outer - 1) * innerCount + inner;

function fromTable(layout: Layout, { labels }: Experiment): Draft[] {
  return used(layout.rows).flatMap(({ name, condition, biorep, techrep, fraction, subject }) =>
    (labels.length > 0 ? labels : ['']).map((label) => ({
      rawFile: name,
      label,
      condition: label || condition,
      biorep,
      techrep,
      fraction,
      subject,
      mixture: label ? String(biorep) : undefined,
    })),
  );
}

function fromMultiplexing({ inRawFiles, rawFiles, tags }: Multiplexing): Draft[] {
  return used(rawFiles).flatMap((file) =>
    used(tags).map((tag) => ({
      rawFile: file.name,
      label: tag.name,
      condition: (inRawFiles.condition ? file : tag).condition,
      biorep: (inRawFiles.biorep ? file : tag).biorep,
      techrep: (inRawFiles.techrep ? file : tag).techrep,
      fraction: file.fraction,
      subject: (inRawFiles.biorep ? file : tag).subject,
      mixture: `${inRawFiles.condition ? `${file.condition} ` : ''}${inRawFiles.biorep ? file.biorep : 1}`,
    })),
  );
}

function fromMixtures(layout: Layout, { labels }: Experiment): Draft[] {
  return used(layout.rows).flatMap(({ name, mixture, techrep, fraction }) => {
    if (mixture === null || techrep === null) return [];
    const tags = used(tagsOfMixture(layout, mixture, labels));
    const tagReplicates = largest(tags.map((tag) => tag.techrep ?? 1));
    const mixtureLabel = mixtureName(layout, mixture);
    return tags.map((tag) => ({
      rawFile: name,
      label: tag.name,
      condition: tag.condition,
      biorep: tag.biorep,
      techrep: nest(techrep, tag.techrep ?? 1, tagReplicates),
      fraction,
      subject: tag.subject,
      mixture: mixtureLabel,
    }));
  });
}

function drafts(layout: Layout, experiment: Experiment): Draft[] {
  if (layout.mode === 'multiplexed' && layout.multiplexing) return fromMultiplexing(layout.multiplexing);
  return layout.mode === 'mixtures' ? fromMixtures(layout, experiment) : fromTable(layout, experiment);
}

/** The conditions before merging: the labels, or the names that the user typed. */
export function originalConditions(layout: Layout, experiment: Experiment): string[] {
  if (layout.mode === 'table' && experiment.labels.length > 0) return [...experiment.labels];
  return unique(drafts(layout, experiment).map(({ condition }) => condition)).filter(Boolean);
}

export interface ConditionInfo {
  readonly name: string;
  /** The original conditions that it stands for. */
  readonly members: readonly string[];
  readonly isMerged: boolean;
  readonly replicates: 'technical' | 'biological';
  /** Absent for a condition. */
  readonly role?: Role;
  readonly isReference: boolean;
}

/** The conditions, references, QC pools and blanks after merging, in their order. */
export function conditionsOf(layout: Layout, experiment: Experiment): ConditionInfo[] {
  const nameOf = (original: string): string =>
    layout.merges.find(({ members }) => members.includes(original))?.name ?? original;
  const groups = groupBy(originalConditions(layout, experiment), nameOf);
  return unique([...layout.order, ...groups.keys()]).flatMap((name) => {
    const members = groups.get(name);
    const replicates = layout.merges.find((merge) => merge.name === name)?.replicates ?? 'technical';
    if (!members) return [];
    const isMerged = members.length > 1 || members[0] !== name;
    const roles = unique(members.map((member) => roleOf(layout, member)));
    const role = roles.length === 1 ? roles[0] : undefined;
    return [{ name, members, isMerged, replicates, role, isReference: role === 'reference' }];
  });
}

/** A merged condition, and the index of one of its members. */
interface Slot {
  readonly condition: ConditionInfo;
  readonly member: number;
}

/** The condition that each side lies within, if there is one. */
function sideConditions(swap: Swap, conditions: readonly ConditionInfo[]): (ConditionInfo | undefined)[] {
  return [swap.first, swap.second].map((side) =>
    conditions.find(({ members }) => side.length > 0 && side.every((label) => members.includes(label))),
  );
}

/** A swap is valid while each side lies within one condition, even if both lie within the same one. */
export const swapHolds = (swap: Swap, conditions: readonly ConditionInfo[]): boolean =>
  sideConditions(swap, conditions).every(Boolean);

/** The conditions that a swap exchanges, if they are two different ones. */
export function swapConditions(
  swap: Swap,
  conditions: readonly ConditionInfo[],
): [ConditionInfo, ConditionInfo] | undefined {
  const [first, second] = sideConditions(swap, conditions);
  return first && second && first !== second ? [first, second] : undefined;
}

function swapSlots(slots: ReadonlyMap<string, Slot>, swap: Swap): Map<string, Slot> {
  const swapped = new Map(slots);
  for (const [side, other] of [
    [swap.first, swap.second],
    [swap.second, swap.first],
  ]) {
    side.forEach((label, index) => {
      const partner = slots.get(other[Math.min(index, other.length - 1)]);
      if (!partner) return;
      // Where the sides differ in size, the labels left over become further members of the other condition.
      const member =
        index < other.length ? partner.member : partner.condition.members.length + index - other.length;
      swapped.set(label, { condition: partner.condition, member });
    });
  }
  return swapped;
}

/** Where each original condition goes in each raw file, and how many members each condition then has. */
function planSlots(
  { swaps }: Layout,
  conditions: readonly ConditionInfo[],
): { slotOf: (draft: Draft) => Slot | undefined; memberCounts: Map<ConditionInfo, number> } {
  const usual = new Map(
    conditions.flatMap((condition) =>
      condition.members.map((label, member) => [label, { condition, member }] as const),
    ),
  );
  const slotsByRawFile = new Map<string, ReadonlyMap<string, Slot>>();
  for (const swap of swaps.filter((entry) => swapHolds(entry, conditions))) {
    for (const rawFile of swap.rawFiles)
      slotsByRawFile.set(rawFile, swapSlots(slotsByRawFile.get(rawFile) ?? usual, swap));
  }
  const memberCounts = new Map<ConditionInfo, number>();
  for (const slots of [usual, ...slotsByRawFile.values()]) {
    for (const { condition, member } of slots.values())
      memberCounts.set(condition, Math.max(memberCounts.get(condition) ?? 0, member + 1));
  }
  return {
    slotOf: (draft) => (slotsByRawFile.get(draft.rawFile) ?? usual).get(draft.condition),
    memberCounts,
  };
}

/**
 * A subject typed in one of a sample's rows holds for its other rows. Under pairing, a sample with none is a subject by
 * itself.
 */
function spreadSubjects(cells: readonly SampleCell[], paired: boolean): SampleCell[] {
  const stated = new Map(cells.flatMap((cell) => (cell.subject ? [[sampleKey(cell), cell.subject]] : [])));
  return cells.map((cell) =>
    cell.subject || !isBiological(cell)
      ? cell
      : { ...cell, subject: stated.get(sampleKey(cell)) ?? (paired ? sampleHeading(cell) : undefined) },
  );
}

/** Cells that are not filled in yet are left out; `checkLayout` reports them. `samples` is the layout's list, brought up to date. */
export function resolveDesign(layout: Layout, experiment: Experiment): Design & Pick<Layout, 'samples'> {
  const { paired } = layout;
  const conditions = conditionsOf(layout, experiment);
  const { slotOf, memberCounts } = planSlots(layout, conditions);
  const all = drafts(layout, experiment);
  const hasSubjects = all.some((draft) => draft.subject !== '' && !slotOf(draft)?.condition.role);
  const attributes = new Map(
    layout.annotations.flatMap((annotation) =>
      annotation.cells.map((cell) => [placeKey(cell), annotation.attributes] as const),
    ),
  );
  const stated = all.flatMap((draft): Assignment[] => {
    const slot = slotOf(draft);
    if (!slot) return [];
    const { name: condition, replicates, role } = slot.condition;
    const [biorep, techrep, fraction] = [draft.biorep, draft.techrep, draft.fraction].map(
      (number) => number ?? (role ? 1 : null),
    );
    if (biorep === null || techrep === null || fraction === null) return [];
    const { rawFile, label, mixture } = draft;
    const cell = { rawFile, label, condition, biorep, techrep, fraction, mixture };
    const field = replicates === 'biological' ? 'biorep' : 'techrep';
    cell[field] = nest(cell[field], slot.member + 1, memberCounts.get(slot.condition) ?? 1);
    if (role === 'reference') return [{ ...cell, role }];
    if (role) return [{ ...cell, role, attributes: attributes.get(cellKey(draft)) }];
    const sample = {
      ...cell,
      subject: draft.subject || undefined,
      attributes: attributes.get(cellKey(draft)),
    };
    return [cell.biorep === biorep ? sample : { ...sample, givenNumber: biorep }];
  });
  const { cells, samples } = identifySamples(stated, layout.samples, experiment.rawFiles);
  const present = new Set(cells.filter(isBiological).map(({ condition }) => condition));
  const qualityCells = cells.filter(({ role }) => isQualityRole(role));
  const analysed = cells.filter(({ role }) => !isQualityRole(role));
  return {
    assignments: hasSubjects ? spreadSubjects(analysed, paired) : analysed,
    ...(qualityCells.length > 0 && { qualityCells }),
    samples,
    conditions: conditions.map(({ name }) => name).filter((name) => present.has(name)),
    paired,
  };
}
