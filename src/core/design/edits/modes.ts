// Going from one way of describing a design to another, and the edits of the tables of tags.

import { compoundKey, unique } from '../../../common/collections.ts';
import { checkLayout } from '../checks.ts';
import { refillLayout } from '../from-assignments.ts';
import {
  type Experiment,
  type Layout,
  type LayoutRow,
  type Plan,
  blankMultiplexing,
  blankRow,
  mixtureNumbers,
  multiplexingFields,
  roleOf,
  tagsOfMixture,
} from '../layout.ts';
import { UNNAMED_REFERENCE } from '../references.ts';
import { resolveDesign } from '../resolve.ts';
import { restoreConditions } from './conditions.ts';
import { highestNumber, renumberFractions } from './rows.ts';

/** Where each label is a condition, a biological replicate is a mixture, so one column stands in for the other. */
export function rowsForMode(rows: readonly LayoutRow[], mode: Layout['mode']): LayoutRow[] {
  return rows.map((row) => {
    const number = row.mixture ?? row.biorep;
    return mode === 'mixtures'
      ? { ...row, mixture: number, biorep: null }
      : { ...row, mixture: null, biorep: number };
  });
}

/** Each mode's tables are kept for switching back. Merges and swaps refer to one mode's conditions, so they are dropped. */
export function switchMode(layout: Layout, experiment: Experiment, mode: Layout['mode']): Layout {
  const design = resolveDesign(layout, experiment);
  // Table mode resolves to a full design with no condition typed, and that must not overwrite tags typed earlier.
  const isUntouched = layout.mode === 'table' && layout.merges.length + layout.swaps.length === 0;
  const isGoingBack =
    isUntouched && layout.mixtures.some(({ tags }) => tags.some(({ condition }) => condition));
  if (mode === 'mixtures' && !isGoingBack && checkLayout(layout, experiment, design).blockers.length === 0) {
    // The mixtures mode can express any design, so a finished one is carried over whole.
    return {
      ...refillLayout(layout, design.assignments, experiment, true),
      multiplexing: layout.multiplexing,
    };
  }
  const switched = { ...layout, mode, rows: rowsForMode(layout.rows, mode), merges: [], swaps: [] };
  if (mode !== 'multiplexed' || layout.multiplexing) return switched;
  const blank = blankMultiplexing(experiment);
  const hasMixtures = unique(switched.rows.filter(({ used }) => used).map(({ biorep }) => biorep)).length > 1;
  const inRawFiles = { ...blank.inRawFiles, biorep: hasMixtures };
  const rawFiles = renumberFractions(
    switched.rows.map((row) => ({ ...row, techrep: row.techrep ?? 1 })),
    multiplexingFields({ ...blank, inRawFiles }).rawFiles,
  );
  const tags = layout.mixtures.length === 1 ? layout.mixtures[0].tags : blank.tags;
  return { ...switched, multiplexing: { inRawFiles, rawFiles, tags } };
}

/** Where the merges go, the exclusions and questions that name them follow, so that no excluded sample comes back. */
export function withMode(plan: Plan, experiment: Experiment, mode: Layout['mode']): Plan {
  const dropped = mode === 'mixtures' ? [] : plan.layout.merges.map(({ name }) => name);
  const { settings } = dropped.length > 0 ? restoreConditions(plan, experiment, dropped) : plan;
  return { layout: switchMode(plan.layout, experiment, mode), settings };
}

export function setMixtureTags(layout: Layout, number: number, tags: readonly LayoutRow[]): Layout {
  const name = layout.mixtures.find((mixture) => mixture.number === number)?.name ?? '';
  const others = layout.mixtures.filter((mixture) => mixture.number !== number);
  return { ...layout, mixtures: [...others, { number, name, tags }].sort((a, b) => a.number - b.number) };
}

/** A tag that was given a condition and no number of its own becomes that condition's next biological replicate. */
export function numberNewSamples(layout: Layout, number: number, edited: readonly LayoutRow[]): LayoutRow[] {
  const before = layout.mixtures.find((mixture) => mixture.number === number)?.tags;
  const place = ({ condition, biorep, techrep }: LayoutRow): string =>
    compoundKey(condition, biorep, techrep ?? 1);
  const isSample = ({ used, condition }: LayoutRow): boolean =>
    used && condition !== '' && !roleOf(layout, condition);
  const isRenamed = (tag: LayoutRow, at: number): boolean =>
    tag.condition !== (before?.[at].condition ?? '') && tag.biorep === (before?.[at].biorep ?? null);
  const inUse = mixtureNumbers(layout);
  const settled = [
    ...layout.mixtures.flatMap((other) =>
      other.number !== number && inUse.includes(other.number) ? other.tags : [],
    ),
    ...edited.filter((tag, at) => !isRenamed(tag, at)),
  ].filter(isSample);
  return edited.map((tag, at) => {
    if (!isSample(tag) || !isRenamed(tag, at)) return tag;
    const replicates = settled.filter(({ condition }) => condition === tag.condition);
    const isFree = tag.biorep !== null && !replicates.some((other) => place(other) === place(tag));
    const biorep = isFree ? tag.biorep : highestNumber(replicates, 'biorep') + 1;
    settled.push({ ...tag, biorep });
    return { ...tag, biorep };
  });
}

/** Puts the reference into a tag, or empties the tag again. Returns the tags, and the layout's references. */
export function markReferenceTag(
  layout: Layout,
  tags: readonly LayoutRow[],
  name: string,
  isMarked: boolean,
): { tags: LayoutRow[]; references: readonly string[] } {
  const all = [...layout.mixtures.flatMap((mixture) => mixture.tags), ...(layout.multiplexing?.tags ?? [])];
  const isTaken = (text: string): boolean => all.some(({ condition }) => condition === text);
  const pool =
    layout.references.find(isTaken) ??
    (isTaken(UNNAMED_REFERENCE) ? `${UNNAMED_REFERENCE} channel` : UNNAMED_REFERENCE);
  return {
    tags: tags.map((tag) =>
      tag.name === name ? { ...blankRow(name), condition: isMarked ? pool : '' } : tag,
    ),
    references: isMarked ? unique([...layout.references, pool]) : layout.references,
  };
}

/** Lays every other mixture out like this one. Their samples are further biological replicates, of other subjects. */
export function copyMixtureLayout(layout: Layout, source: number, labels: readonly string[]): Layout {
  const tags = tagsOfMixture(layout, source, labels);
  // Under pairing equal numbers are one subject, so all conditions must move on by the same step.
  const step = ({ condition }: LayoutRow): number => {
    const counted = tags.filter((tag) => tag.used && (layout.paired || tag.condition === condition));
    return highestNumber(counted, 'biorep');
  };
  const copy = (round: number): LayoutRow[] =>
    tags.map((tag) => ({ ...tag, subject: '', biorep: tag.biorep && tag.biorep + round * step(tag) }));
  return mixtureNumbers(layout)
    .filter((number) => number !== source)
    .reduce((result, number, index) => setMixtureTags(result, number, copy(index + 1)), layout);
}
