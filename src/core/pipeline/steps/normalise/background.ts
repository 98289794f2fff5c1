// Normalises a pull-down on its background. Replicates are alike, and are centred on each other as usual. Between a bait
// and the control, real changes go one way and may be the majority, so the commonest ratio need not be the background's.

import { groupsOf, largest, range, sumOf, thinned } from '../../../../common/collections.ts';
import type { Matrix } from '../../../model/columns.ts';
import { mean, median, quantileOfSorted } from '../../../stats/descriptive.ts';
import { difference } from '../../../stats/design-matrix.ts';
import { log } from '../../../stats/elementary.ts';
import { LinearModel } from '../../../stats/linear-model.ts';
import { rowOf } from '../../../stats/matrix.ts';
import { logistic } from '../../../stats/regression.ts';
import { collapse } from '../collapse/technical-replicates.ts';
import type { Grouping } from '../group/index.ts';
import { LEAST_PROTEINS_TO_NORMALISE, type Normalised, centreRatios, normalise } from './loading.ts';
import { mode } from './mode.ts';

/** A protein's log2 ratio of bait over control. */
interface Ratio {
  readonly value: number;
  readonly error: number;
}

/** The share of proteins that may lie anywhere, even far below the background, as those do that a bait displaces. */
const STRAY_SHARE = 0.02;
/**
 * Enrichments are spread evenly from 0 up to one of these, in log2 units. A narrower range could not be told from
 * background that varies a little more than its replicates show, and would pull the level down.
 */
const ENRICHMENT_RANGES = [2, 4, 8];
const ROUNDS = 25;
/** Each protein's variance is drawn towards the median one, as if by so many degrees of freedom. */
const PRIOR_DF = 4;
/** In log2 units, where there are no replicates to measure it. */
const ASSUMED_DEVIATION = 0.4;
const LEVELS_TRIED = 60;
const MOST_RATIOS = 1500;

/** Student's density with 7 degrees of freedom, since the errors are estimates. */
function noiseDensity(z: number): number {
  const base = 1 + (z * z) / 7;
  return 0.385 / (base * base * base * base);
}

/** A logistic curve with this slope is within 0.01 of the normal distribution function. */
const noiseBelow = (z: number): number => logistic(1.7 * z);

/** The shares of the background and of each range are fitted by expectation and maximisation. */
function logLikelihood(ratios: readonly Ratio[], level: number, strayDensity: number): number {
  const densities = ratios.map(({ value, error }) => {
    const z = (value - level) / error;
    return [
      noiseDensity(z) / error,
      ...ENRICHMENT_RANGES.map((width) => (noiseBelow(z) - noiseBelow(z - width / error)) / width),
    ];
  });
  let shares = densities[0].map((_, __, { length }) => 1 / length);
  const mixed = (parts: readonly number[]): number =>
    parts.reduce((sum, part, at) => sum + shares[at] * part, strayDensity);
  for (let round = 0; round < ROUNDS; round++) {
    const counts = shares.map(() => 0);
    for (const parts of densities) {
      const whole = mixed(parts);
      for (let at = 0; at < parts.length; at++) counts[at] += (shares[at] * parts[at]) / whole;
    }
    shares = counts.map((count) => count / sumOf(counts));
  }
  return sumOf(densities.map((parts) => log(mixed(parts))));
}

/** The likeliest level, if each protein is either background, and lies there within its noise, or enriched, and lies above. */
function likeliestLevel(all: readonly Ratio[]): number {
  const ratios = thinned(
    all.toSorted((a, b) => a.value - b.value),
    MOST_RATIOS,
  );
  const sorted = Float64Array.from(ratios, ({ value }) => value);
  const [low, high] = [0.005, 0.995].map((share) => quantileOfSorted(sorted, share));
  const strayDensity = STRAY_SHARE / Math.max(high - low, 1);
  const likeliest = (from: number, to: number, steps: number): number => {
    const levels = range(steps + 1).map((at) => from + ((to - from) * at) / steps);
    const scores = levels.map((level) => logLikelihood(ratios, level, strayDensity));
    return levels[scores.indexOf(largest(scores))];
  };
  const [rough, step] = [likeliest(low, high, LEVELS_TRIED), (high - low) / LEVELS_TRIED];
  return likeliest(rough - step, rough + step, LEVELS_TRIED / 3);
}

/** A second peak counts as the background if it has this share of the proteins, so many errors below the first. */
const LOWER_PEAK = { share: 0.05, distance: 5, withinNoise: 2 / 3 };

const countNear = (ratios: readonly Ratio[], level: number): number =>
  ratios.filter(({ value, error }) => Math.abs(value - level) < 2 * error).length;

/** Preys that are all enriched alike, as one complex may be, make a sharp peak of their own. The background is the lower one. */
function lowestPeak(ratios: readonly Ratio[], level: number): number {
  const below = ratios.filter(({ value, error }) => level - value > LOWER_PEAK.distance * error);
  if (below.length < Math.max(LEAST_PROTEINS_TO_NORMALISE, LOWER_PEAK.share * ratios.length)) return level;
  const lower = likeliestLevel(below);
  const count = countNear(ratios, lower);
  return count >= LOWER_PEAK.withinNoise * below.length && countNear(ratios, (level + lower) / 2) < count / 2
    ? lower
    : level;
}

/**
 * `asMeasured` is the level that would leave bait and control as they were measured. Without a peak, the likeliest level
 * is only the ratios' lower edge. A control that labels proteins of its own, as free BirA does, has its edge far below
 * the background, so an edge never lifts the bait beyond both that level and the median.
 */
function backgroundLevel(ratios: readonly Ratio[], asMeasured: number): number {
  const level = lowestPeak(ratios, likeliestLevel(ratios));
  const nextWindow = level + 4 * median(ratios.map(({ error }) => error));
  if (countNear(ratios, level) > countNear(ratios, nextWindow)) return level;
  return Math.max(level, Math.min(asMeasured, median(ratios.map(({ value }) => value))));
}

/** For each condition: the ratios to the control of the proteins that both have. */
function ratiosToControl(
  samples: Matrix,
  { models: { plain }, conditions }: Grouping,
  control: number,
): Ratio[][] {
  const model = new LinearModel(plain.design);
  const contrasts = conditions.map((_, numerator) =>
    difference({ numerator, denominator: control }, plain.design.firstTested),
  );
  const fits = range(samples.rows).map((row) => {
    const { residualDf: df, residualSquares: squares } = model.fit(rowOf(samples, row));
    const estimates = contrasts.map((contrast) => ({
      value: model.estimate(contrast),
      unscaled: model.unscaledVariance(contrast),
    }));
    return { df, squares, estimates };
  });
  const prior =
    median(fits.flatMap(({ df, squares }) => (df > 0 ? squares / df : []))) || ASSUMED_DEVIATION ** 2;
  return conditions.map((_, condition) =>
    fits.flatMap(({ df, squares, estimates }) => {
      const { value, unscaled } = estimates[condition];
      const error = Math.sqrt((unscaled * (squares + PRIOR_DF * prior)) / (df + PRIOR_DF));
      return error > 0 ? { value, error } : [];
    }),
  );
}

export function normaliseOnBackground(
  matrix: Matrix,
  grouping: Grouping,
  control: number,
  comparesPlexes: boolean,
): Normalised {
  const { assays, samples, references, plexMap } = grouping;
  const conditionOf = (assay: number): number => samples.at(assays[assay].sample)?.condition ?? -1;
  // The median cannot flip between two peaks of ratios from one replicate to the next, as the mode could.
  const start = normalise(matrix, plexMap.plexes, 'median', comparesPlexes);
  const shifts = [...start.shifts];
  for (const replicates of plexMap.plexes.flatMap((plex) => groupsOf(plex, conditionOf))) {
    if (replicates.length < 2) continue;
    const within = centreRatios(matrix, replicates, mode);
    const level = mean(replicates.map((assay) => shifts[assay])) - mean(within);
    replicates.forEach((assay, at) => (shifts[assay] = within[at] + level));
  }
  const offsetsOf = (): number[] =>
    shifts.map((shift, assay) => shift + start.offsets[assay] - start.shifts[assay]);
  const shiftOf = (condition: number): number =>
    mean(shifts.filter((_, assay) => conditionOf(assay) === condition));
  const collapsed = collapse(matrix, { assays, samples: [...samples, ...references] }, offsetsOf());
  // A control that shares next to nothing with a bait has no background to go by, and the two stay as they were measured.
  const levels = ratiosToControl(collapsed, grouping, control).map((ratios, condition) => {
    const asMeasured = shiftOf(control) - shiftOf(condition);
    return condition === control || ratios.length < LEAST_PROTEINS_TO_NORMALISE
      ? asMeasured
      : backgroundLevel(ratios, asMeasured);
  });
  for (const assay of shifts.keys()) shifts[assay] += levels[conditionOf(assay)] ?? 0;
  return { method: 'mode', matrix, offsets: offsetsOf(), shifts, isOnBackground: true };
}
