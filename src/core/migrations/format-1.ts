// Brings a plan of format 1 up to date. That format had no subjects, references or stated mixtures: it guessed them
// from the replicate numbers at each analysis. Here they are settled once, and every change of meaning is reported.

import { compoundKey, groupBy, sameValue, unique } from '../../common/collections.ts';
import type { Problem } from '../../common/problems.ts';
import { quoted } from '../../common/text.ts';
import { setReferences } from '../design/edits/conditions.ts';
import { rowsForMode } from '../design/edits/modes.ts';
import { layoutFromAssignments } from '../design/from-assignments.ts';
import { type Experiment, type Plan, type LayoutRow, blankRow, fitLayout } from '../design/layout.ts';
import { inferMixtures, joinRepeatedMixtures, overlapping } from '../design/mixtures.ts';
import { evidentReferences, likelyReferences } from '../design/references.ts';
import { conditionsOf, resolveDesign } from '../design/resolve.ts';
import { FORMAT_1_READING } from '../model/reading.ts';
import {
  type Design,
  type SampleCell,
  isReference,
  sampleKey,
  subjectOf,
  withoutConditions,
} from '../model/samples.ts';
import { DEFAULT_SETTINGS } from '../model/settings.ts';

export function correction(
  what: string,
  remedy = 'The results differ from those that it first gave.',
): Problem {
  return { message: `Corrected since this analysis was saved: ${what}`, remedy };
}

/** Adds the fields that format 1 lacks. There, a raw file's `biorep` held the number of its mixture. */
export function reshapeFormat1({ layout, settings }: Plan): Plan {
  const fill = (rows: readonly LayoutRow[]): LayoutRow[] =>
    rows.map((row) => ({ ...blankRow(row.name), ...row }));
  const { multiplexing } = layout;
  return {
    layout: {
      ...layout,
      rows: rowsForMode(fill(layout.rows), layout.mode),
      multiplexing: multiplexing && {
        ...multiplexing,
        rawFiles: fill(multiplexing.rawFiles),
        tags: fill(multiplexing.tags),
      },
      mixtures: layout.mixtures.map(({ number, tags }) => ({ number, name: '', tags: fill(tags) })),
      references: [],
      annotations: [],
      samples: [],
    },
    settings: {
      ...DEFAULT_SETTINGS,
      ...settings,
      weighsPrecision: false,
      guardsCrossTalk: false,
      testsDetection: false,
      counting: 'per-condition',
      reading: FORMAT_1_READING,
      methodVersion: 1,
    },
  };
}

interface Corrected {
  readonly plan: Plan;
  readonly corrections: readonly Problem[];
}
type Step = (plan: Plan, design: Design, experiment: Experiment) => Corrected;

/** Swaps were ignored in label-free data. */
const dropLabelFreeSwaps: Step = (plan, _, { experimentType }) => ({
  plan: experimentType === 'LF' ? { ...plan, layout: { ...plan.layout, swaps: [] } } : plan,
  corrections: [],
});

/** Tables of tags that share most of their samples were one mixture. */
const nameMixtures: Step = (plan, { assignments }) => {
  const { layout } = plan;
  const inferred = new Map(
    inferMixtures(assignments).map((cell, at) => [assignments[at].mixture, cell.mixture]),
  );
  if (layout.mode !== 'mixtures' || unique(inferred.values()).length === inferred.size)
    return { plan, corrections: [] };
  const firstOf = new Map([...inferred].toReversed().map(([own, joined]) => [joined, own]));
  const mixtures = layout.mixtures.map((mixture) => ({
    ...mixture,
    name: firstOf.get(inferred.get(String(mixture.number))) ?? '',
  }));
  return { plan: { ...plan, layout: { ...layout, mixtures } }, corrections: [] };
};

/** An SDRF file's empty channels had become a condition. */
const dropEmptyChannels: Step = (plan, { conditions }) => {
  const { settings } = plan;
  const empty = conditions.filter(
    (name) => /^not (available|applicable)$/i.test(name) && !settings.excluded.includes(name),
  );
  return {
    plan: { ...plan, settings: { ...settings, excluded: [...settings.excluded, ...empty] } },
    corrections: empty.map((name) =>
      correction(
        `${quoted(name)} marks what holds no sample, and is no longer compared.`,
        'If it is a condition after all, select it in the Parameters step.',
      ),
    ),
  };
};

/** MSstatsTMT's and SDRF's words for a reference, and a single sample in several mixtures. */
const markReferences: Step = (plan, whole, experiment) => {
  const { layout, settings } = plan;
  const design = withoutConditions(whole, settings.excluded);
  const isInEveryMixture = (name: string): boolean =>
    likelyReferences(design).includes(name) ||
    unique(design.assignments.map(({ mixture }) => mixture)).length === 1;
  const reserved = design.conditions.filter(
    (name) => /^(Norm|pooled)$/.test(name) && experiment.experimentType === 'IL' && isInEveryMixture(name),
  );
  const names = unique([...evidentReferences(design.assignments), ...reserved]).filter(
    (name) => !(settings.filterOn && settings.filterLabel === name),
  );
  if (design.conditions.length - names.length < 2) return { plan, corrections: [] };
  return {
    plan: { ...plan, layout: setReferences(layout, experiment, names, true) },
    corrections: names.map((name) =>
      correction(
        `${quoted(name)} is now a reference channel. As a condition it was compared, and distorted the variances.`,
        'If it is a condition after all, unmark it under Conditions in the Design step.',
      ),
    ),
  };
};

/** A name among a sheet's replicate numbers had renumbered them all. What they were is lost. */
const doubtPairing: Step = (plan, design, experiment) => {
  const wasRenumbered = conditionsOf(plan.layout, experiment).some(({ name }) =>
    /^(Norm|pooled)$/.test(name),
  );
  const doubt = {
    message:
      'This paired design has a reference channel. If it was loaded from an MSstats or SDRF file, its subjects may have been paired wrongly at the time.',
    remedy: 'Load that file again in the Design step, or check who is paired with whom.',
  };
  return { plan, corrections: design.paired && wasRenumbered ? [doubt] : [] };
};

/** Pairing went by the replicate numbers after merging. Those are kept where they never joined two subjects. */
const keepMergedPairs: Step = (plan, design, experiment) => {
  const { assignments } = withoutConditions(design, plan.settings.excluded);
  const samples = assignments.filter((cell) => !isReference(cell));
  const countOf = (keyOf: (cell: SampleCell) => unknown): number => groupBy(samples, keyOf).size;
  const pairs = countOf((cell) => compoundKey(cell.biorep, subjectOf(cell)));
  const [numbers, subjects] = [countOf(({ biorep }) => biorep), countOf(subjectOf)];
  if (!design.paired || (pairs === numbers && pairs === subjects)) return { plan, corrections: [] };
  const hasEqualMerges =
    unique(
      conditionsOf(plan.layout, experiment)
        .filter(({ name, isReference }) => !isReference && !plan.settings.excluded.includes(name))
        .map(({ members, replicates }) => (replicates === 'biological' ? members.length : 1)),
    ).length === 1;
  if (!hasEqualMerges) {
    const what = 'merging conditions as biological replicates had paired samples of different subjects.';
    return { plan, corrections: [correction(what)] };
  }
  const byNumber = design.assignments.map((cell) => ({
    ...cell,
    subject: undefined,
    givenNumber: undefined,
  }));
  const layout = { ...layoutFromAssignments(byNumber, experiment), order: design.conditions, paired: true };
  return { plan: { ...plan, layout }, corrections: [] };
};

/** Mixtures were guessed after conditions had been left out, so what remained of one could fuse others. */
const reportFusedMixtures: Step = (plan, design) => {
  const { assignments } = withoutConditions(design, plan.settings.excluded);
  const mixtures = groupBy(joinRepeatedMixtures(assignments), ({ mixture }) => mixture);
  const wereFused = overlapping([...mixtures.values()].map((cells) => unique(cells.map(sampleKey)))).some(
    (others) => others.length > 0,
  );
  const isLeftover = [...groupBy(assignments, ({ mixture }) => mixture).values()].some(
    (cells) => unique(cells.map(sampleKey)).length === 1 && cells[0].role === 'reference',
  );
  const what = 'leaving out a condition had fused separate mixtures into one.';
  return {
    plan,
    corrections: plan.settings.excluded.length > 0 && (wereFused || isLeftover) ? [correction(what)] : [],
  };
};

const STEPS = [
  dropLabelFreeSwaps,
  nameMixtures,
  dropEmptyChannels,
  markReferences,
  doubtPairing,
  keepMergedPairs,
  reportFusedMixtures,
];

/** `plan` has been reshaped. If nothing needs correcting, it is returned as it is. */
export function correctFormat1(plan: Plan, experiment: Experiment): Corrected {
  const fitted = { ...plan, layout: fitLayout(plan.layout, experiment) };
  const result = STEPS.reduce<Corrected>(
    (done, step) => {
      const next = step(done.plan, resolveDesign(done.plan.layout, experiment), experiment);
      return { plan: next.plan, corrections: [...done.corrections, ...next.corrections] };
    },
    { plan: fitted, corrections: [] },
  );
  return sameValue(result.plan, fitted) ? { ...result, plan } : result;
}

/** A stored project keeps the values that it read. A parameters file reads the data anew, and so meets these. */
export function readingCorrections({ program }: Experiment): Problem[] {
  if (program === 'DIANN')
    return [correction("a protein's q-value in a single run no longer removes its values there.")];
  return program === 'FragPipe'
    ? [correction('a peptide is shared only between proteins that the file reports.')]
    : [];
}
