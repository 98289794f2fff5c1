// Brings a plan of format 1 up to date. That format had no subjects, references or stated mixtures: it guessed them
// from the replicate numbers at each analysis. Here they are settled once, and every change of meaning is reported.

import { compoundKey, groupBy, groupsOf, sameValue, unique } from '../../common/collections.ts';
import type { Problem } from '../../common/problems.ts';
import { quoted } from '../../common/text.ts';
import { setRole } from '../design/edits/conditions.ts';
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

/** What MSstatsTMT and SDRF call a reference channel. */
const POOL_NAME = /^(Norm|pooled)$/;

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

/** Returns the parts of the plan that it changes, and corrections if it has some to report. */
type Step = (
  plan: Plan,
  design: Design,
  experiment: Experiment,
) => Partial<Plan> & { corrections?: Problem[] };

/** Swaps were ignored in label-free data. */
const dropLabelFreeSwaps: Step = ({ layout }, _, { experimentType }) =>
  experimentType === 'LF' ? { layout: { ...layout, swaps: [] } } : {};

/** Tables of tags that share most of their samples were one mixture. */
const nameMixtures: Step = ({ layout }, { assignments }) => {
  const inferred = new Map(
    inferMixtures(assignments).map((cell, at) => [assignments[at].mixture, cell.mixture]),
  );
  if (layout.mode !== 'mixtures' || unique(inferred.values()).length === inferred.size) return {};
  const firstOf = new Map([...inferred].toReversed().map(([stated, joined]) => [joined, stated]));
  const mixtures = layout.mixtures.map((mixture) => ({
    ...mixture,
    name: firstOf.get(inferred.get(String(mixture.number))) ?? '',
  }));
  return { layout: { ...layout, mixtures } };
};

/** Format 1 made a condition of an SDRF file's empty channels. That condition is now excluded. */
const dropEmptyChannels: Step = ({ settings }, { conditions }) => {
  const empty = conditions.filter(
    (name) => /^not (available|applicable)$/i.test(name) && !settings.excluded.includes(name),
  );
  return {
    settings: { ...settings, excluded: [...settings.excluded, ...empty] },
    corrections: empty.map((name) =>
      correction(
        `${quoted(name)} marks what holds no sample, and is no longer compared.`,
        'If it is a condition after all, select it in the Parameters step.',
      ),
    ),
  };
};

/** Marks as references the conditions that have a POOL_NAME, or that are one sample measured in several mixtures. */
const markReferences: Step = ({ layout, settings }, whole, experiment) => {
  const design = withoutConditions(whole, settings.excluded);
  const isInEveryMixture = (name: string): boolean =>
    likelyReferences(design).includes(name) ||
    unique(design.assignments.map(({ mixture }) => mixture)).length === 1;
  const reserved = design.conditions.filter(
    (name) => POOL_NAME.test(name) && experiment.experimentType === 'IL' && isInEveryMixture(name),
  );
  const names = unique([...evidentReferences(design.assignments), ...reserved]).filter(
    (name) => !(settings.filterOn && settings.filterLabel === name),
  );
  if (design.conditions.length - names.length < 2) return {};
  return {
    layout: setRole(layout, experiment, names, 'reference'),
    corrections: names.map((name) =>
      correction(
        `${quoted(name)} is now a reference channel. As a condition it was compared, and distorted the variances.`,
        'If it is a condition after all, unmark it under Conditions in the Design step.',
      ),
    ),
  };
};

/**
 * Format 1 renumbered all of a sheet's replicates if one was a word, such as a reference's. The original numbers are
 * lost, so the pairing cannot be mended and only a warning is given.
 */
const warnOfPairing: Step = (plan, design, experiment) => {
  const wasRenumbered = conditionsOf(plan.layout, experiment).some(({ name }) => POOL_NAME.test(name));
  const warning = {
    message:
      'This paired design has a reference channel. If it was loaded from an MSstats or SDRF file, its subjects may have been paired wrongly at the time.',
    remedy: 'Load that file again in the Design step, or check who is paired with whom.',
  };
  return { corrections: design.paired && wasRenumbered ? [warning] : [] };
};

/**
 * Format 1 paired samples by their replicate numbers after merging. That pairing is kept unless it joined different
 * subjects.
 */
const keepMergedPairs: Step = (plan, design, experiment) => {
  const { assignments } = withoutConditions(design, plan.settings.excluded);
  const samples = assignments.filter((cell) => !isReference(cell));
  const countOf = (keyOf: (cell: SampleCell) => unknown): number => groupBy(samples, keyOf).size;
  const pairs = countOf((cell) => compoundKey(cell.biorep, subjectOf(cell)));
  const [numbers, subjects] = [countOf(({ biorep }) => biorep), countOf(subjectOf)];
  if (!design.paired || (pairs === numbers && pairs === subjects)) return {};
  const mergeSizes = conditionsOf(plan.layout, experiment)
    .filter(({ name, isReference }) => !isReference && !plan.settings.excluded.includes(name))
    .map(({ members, replicates }) => (replicates === 'biological' ? members.length : 1));
  if (unique(mergeSizes).length !== 1) {
    const what = 'merging conditions as biological replicates had paired samples of different subjects.';
    return { corrections: [correction(what)] };
  }
  const byNumber = design.assignments.map((cell) => ({
    ...cell,
    subject: undefined,
    givenNumber: undefined,
  }));
  const layout = { ...layoutFromAssignments(byNumber, experiment), order: design.conditions, paired: true };
  return { layout };
};

/** Format 1 guessed mixtures after excluding conditions, so the remains of one mixture could fuse two others. */
const reportFusedMixtures: Step = (plan, design) => {
  const { assignments } = withoutConditions(design, plan.settings.excluded);
  const mixtures = groupsOf(joinRepeatedMixtures(assignments), ({ mixture }) => mixture);
  const overlaps = overlapping(mixtures.map((cells) => unique(cells.map(sampleKey))));
  const wereFused = overlaps.some((others) => others.length > 0);
  const isLeftover = groupsOf(assignments, ({ mixture }) => mixture).some(
    (cells) => unique(cells.map(sampleKey)).length === 1 && cells[0].role === 'reference',
  );
  const what = 'leaving out a condition had fused separate mixtures into one.';
  return {
    corrections: plan.settings.excluded.length > 0 && (wereFused || isLeftover) ? [correction(what)] : [],
  };
};

const STEPS = [
  dropLabelFreeSwaps,
  nameMixtures,
  dropEmptyChannels,
  markReferences,
  warnOfPairing,
  keepMergedPairs,
  reportFusedMixtures,
];

/** `plan` has been reshaped. If nothing needs correcting, it is returned as it is. */
export function correctFormat1(
  plan: Plan,
  experiment: Experiment,
): { plan: Plan; corrections: readonly Problem[] } {
  const fitted = { ...plan, layout: fitLayout(plan.layout, experiment) };
  let current: Plan = fitted;
  const corrections: Problem[] = [];
  for (const step of STEPS) {
    const design = resolveDesign(current.layout, experiment);
    const { corrections: found = [], ...changes } = step(current, design, experiment);
    current = { ...current, ...changes };
    corrections.push(...found);
  }
  return { plan: sameValue(current, fitted) ? plan : current, corrections };
}

/**
 * Changes in how data files are read. They affect parameters files only, since a stored project keeps the values that
 * it read.
 */
export function readingCorrections({ program }: Experiment): Problem[] {
  if (program === 'DIANN')
    return [correction("a protein's q-value in a single run no longer removes its values there.")];
  return program === 'FragPipe'
    ? [correction('a peptide is shared only between proteins that the file reports.')]
    : [];
}
