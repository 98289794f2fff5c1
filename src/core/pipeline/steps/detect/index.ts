// The detection test, for proteins that have too few values in one condition for limma's test.
//
// A protein's score is how unlikely its gaps, and its few low values, would be if it were as abundant as in the other
// condition. Scores become p-values by relabelling the samples.

import { compoundKey, range, thinned } from '../../../../common/collections.ts';
import { attributeOf } from '../../../design/attributes.ts';
import { type Comparison, Status } from '../../../model/results.ts';
import type { Settings } from '../../../model/settings.ts';
import { countAtLeast } from '../../../stats/descriptive.ts';
import { tTwoSided } from '../../../stats/distributions.ts';
import { log, pow } from '../../../stats/elementary.ts';
import { adjustBenjaminiHochberg } from '../../../stats/fdr.ts';
import { relabellings } from '../../../stats/relabelling.ts';
import { step } from '../../cache.ts';
import type { ProteinValues } from '../collapse/index.ts';
import type { Fit } from '../fit/index.ts';
import type { Grouping } from '../group/index.ts';
import { type Test, numbersOf } from '../group/models.ts';
import type { Guards } from '../guard.ts';
import { type ConditionSummary, type DetectionCurve, detectionCurve } from './detection-curve.ts';
import { type Split, depthLimit, excessOfGaps } from './gap-checks.ts';

/** Each comparison gets `MOST_SPLITS` relabellings, or fewer if it would exceed the budget. Other comparisons never count. */
const MOST_SPLITS = 60;
const LEAST_SPLITS = 9;
const BUDGET_CELLS = 5e6;
/** Under the guard, a protein may be this many of its standard deviations lower without having changed. */
const GUARD_DEVIATIONS = 2;
/** Proteins above this p-value are taken as unchanged. Enough of them are sampled to fill `UNCHANGED_CELLS`. */
const UNCHANGED_P = 0.2;
const UNCHANGED_CELLS = 20_000;
const LEAST_UNCHANGED = 300;
const MOST_CONTROLS = 1500;
const SAMPLES_PER_BIN = 6;
const UNTESTED: readonly number[] = [
  Status.onlyInNumerator,
  Status.onlyInDenominator,
  Status.tooFewReplicates,
];

function binomialUpTo(successes: number, trials: number, p: number): number {
  let [sum, ways] = [0, 1];
  for (let count = 0; count <= successes; ways *= (trials - count) / ++count)
    sum += ways * pow(p, count) * pow(1 - p, trials - count);
  return sum;
}

type Scorer = (row: number, top: readonly number[], bottom: readonly number[], shift?: number) => number;

/**
 * A score is −log of a probability, positive if the protein is higher in `top`, and 0 if the test does not apply to
 * it. A difference of up to `shift` log2 units counts as no change.
 */
function scorer(curve: DetectionCurve, { priorDf, priorVariances }: Fit, minimum: number): Scorer {
  /** The p-value of a moderated t-test that the few values of `lower` are below those of `higher`. */
  const oneSidedT = (row: number, higher: ConditionSummary, lower: ConditionSummary): number => {
    if (lower.count === 0) return 1;
    const df = higher.count - 1;
    const variance =
      priorDf === Infinity
        ? priorVariances[row]
        : (priorDf * priorVariances[row] + higher.squares) / (priorDf + df);
    const t = (higher.mean - lower.mean) / Math.sqrt(variance * (1 / higher.weight + 1 / lower.weight));
    const tail = tTwoSided(t, priorDf + df) / 2;
    return t > 0 ? tail : 1 - tail;
  };
  return (row, top, bottom, shift = 0) => {
    const [above, below] = [curve.summarise(row, top), curve.summarise(row, bottom)];
    const [higher, lower] = above.seen > below.seen ? [above, below] : [below, above];
    if (higher.count < minimum || lower.seen >= minimum || lower.observable < minimum) return 0;
    higher.mean -= shift;
    const product =
      binomialUpTo(lower.seen, lower.observable, curve.probability(higher, lower.limit)) *
      oneSidedT(row, higher, lower);
    // Two pieces of evidence are joined by Fisher's method.
    const chance = lower.count > 0 && product > 0 ? product * (1 - log(product)) : product;
    return (higher === above ? 1 : -1) * -log(Math.max(chance, Number.MIN_VALUE)) || 0;
  };
}

function countGaps(seen: Uint8Array, first: number, samples: readonly number[]): number {
  let gaps = 0;
  for (const sample of samples) gaps += 1 - seen[first + sample];
  return gaps;
}

/** For each covariate, the level of each sample. A numeric covariate is cut into bins of neighbouring values. */
function covariateStrata(grouping: Grouping): (string | number)[][] {
  const { samples, covariates } = grouping;
  const bins = Math.max(2, Math.floor(samples.length / SAMPLES_PER_BIN));
  return covariates.map(({ attribute, kind }) => {
    if (kind === 'category') return samples.map((sample) => attributeOf(sample, attribute));
    const numbers = numbersOf(grouping, attribute);
    const sorted = Float64Array.from(numbers).sort();
    return numbers.map((value) => Math.ceil((bins * countAtLeast(sorted, value)) / samples.length));
  });
}

export type DetectionTests = Pick<Comparison, 'detections' | 'detectionScores' | 'shallowConditions'>;

const untested = (): DetectionTests => ({
  detections: new Map(),
  detectionScores: new Map(),
  shallowConditions: [],
});

export const detectStep = step(
  ['testsDetection', 'imputation', 'minBioreps', 'pullDownControl'],
  testDetection,
);

/** An entry for each comparison. */
function testDetection(
  inputs: { grouping: Grouping; values: ProteinValues; fitted: Fit; guards: Guards },
  settings: Pick<Settings, 'testsDetection' | 'imputation' | 'minBioreps' | 'pullDownControl'>,
): DetectionTests[] {
  const { grouping, values, fitted, guards } = inputs;
  const { samples, paired, assays } = grouping;
  const { tests } = grouping.models;
  const { matrix, detected: seen, status, gapSets } = values;
  const isNeeded = fitted.eligibility.some((codes) => UNTESTED.some((code) => codes.includes(code)));
  const curve =
    isNeeded && settings.testsDetection && settings.imputation === 'none'
      ? detectionCurve(values, grouping, fitted.weights)
      : undefined;
  if (!curve) return tests.map(untested);
  const modelled = range(matrix.rows).filter((row) => status[row] === Status.tested);
  const minimum = Math.max(2, settings.minBioreps);
  const score = scorer(curve, fitted, minimum);
  const strata = covariateStrata(grouping);
  // Samples are sorted by their first assay, so that renaming or renumbering them cannot change the relabellings.
  const firstAssays = samples.map((_, sample) => assays.findIndex((assay) => assay.sample === sample));

  const testPair = ({ question, model, isEstimable }: Test, at: number): DetectionTests => {
    const { kind, numerator, denominator } = question;
    if (kind !== 'pair' || model.correlated || !isEstimable) return untested();
    const members = range(samples.length)
      .filter((sample) => [numerator, denominator].includes(samples[sample].condition))
      .sort((a, b) => firstAssays[a] - firstAssays[b]);
    const isTop = members.map((sample) => samples[sample].condition === numerator);
    const sides = (marks: readonly boolean[]): [number[], number[]] => [
      members.filter((_, member) => marks[member]),
      members.filter((_, member) => !marks[member]),
    ];
    const [top, bottom] = sides(isTop);
    const smaller = Math.min(top.length, bottom.length);
    // A protein with fewer missing values cannot fall below the minimum on either side, under any labelling.
    const rows = modelled.filter((row) => countGaps(seen, row * matrix.columns, members) > smaller - minimum);
    const candidates = rows
      .filter((row) => UNTESTED.includes(fitted.eligibility[at][row]))
      .map((row) => ({ row, score: score(row, top, bottom) }))
      .filter((candidate) => candidate.score !== 0);
    if (candidates.length === 0) return untested();
    const detectionScores = new Map(candidates.map(({ row, score }) => [row, score / Math.LN10]));

    const blocks = members.map((sample) =>
      compoundKey(
        gapSets?.[sample] ?? samples[sample].mixture,
        paired ? samples[sample].subject : null,
        ...strata.map((levels) => levels[sample]),
      ),
    );
    const affordable = Math.floor(BUDGET_CELLS / (rows.length * members.length + UNCHANGED_CELLS));
    const splitCount = Math.max(LEAST_SPLITS, Math.min(MOST_SPLITS, affordable));
    const splits = relabellings(isTop, blocks, splitCount).map(sides);
    if (splits.length === 0) return { ...untested(), detectionScores };
    // A pull-down's control is meant to hold less, so its gaps are the result, and no sign of a poorer measurement.
    const isExpected = (sign: number): boolean =>
      grouping.conditions[sign > 0 ? denominator : numerator] === settings.pullDownControl;
    const { p: limmaP, log2fc } = fitted.tTests[at];
    const faint = [1, -1].map((sign) => {
      if (isExpected(sign)) return [];
      const split: Split = sign > 0 ? [top, bottom] : [bottom, top];
      const controls = modelled.filter((row) => limmaP[row] > UNCHANGED_P || sign * log2fc[row] < 0);
      const limit = depthLimit(curve, thinned(controls, MOST_CONTROLS), split, splits);
      return candidates.filter(
        ({ row, score }) => Math.sign(score) === sign && curve.summarise(row, split[0]).mean <= limit,
      );
    });
    const tooFaint = new Set(faint.flat());
    const observed = candidates.filter((candidate) => !tooFaint.has(candidate));
    const fallsShort = (row: number, side: readonly number[]): boolean =>
      side.length - countGaps(seen, row * matrix.columns, side) < minimum;
    const byChance = Float64Array.from(
      splits.flatMap(([first, second]) =>
        rows
          .filter((row) => fallsShort(row, first) !== fallsShort(row, second))
          .map((row) => Math.abs(score(row, first, second)))
          .filter(Boolean),
      ),
    ).sort();
    const unchanged = thinned(
      modelled.filter((row) => limmaP[row] > UNCHANGED_P),
      Math.max(LEAST_UNCHANGED, Math.ceil(UNCHANGED_CELLS / members.length)),
    );
    const excess = excessOfGaps(values.logVariances, unchanged, [top, bottom], splits);
    const pOf = (value: number): number =>
      Math.min(
        1,
        ((isExpected(value) ? 1 : excess) * (1 + countAtLeast(byChance, Math.abs(value)))) /
          (1 + splits.length * modelled.length),
      );
    // Every protein in the model could have come up for this test, and counts in the adjustment.
    const adjusted = (p: readonly number[]): Float64Array =>
      adjustBenjaminiHochberg(modelled.map((_, index) => p[index] ?? 1));
    const p = observed.map((candidate) => pOf(candidate.score));
    const adjP = adjusted(p);
    const guarded = adjusted(
      observed.map(({ row }, index) =>
        Math.max(p[index], pOf(score(row, top, bottom, GUARD_DEVIATIONS * guards.shiftOf(at, row)))),
      ),
    );
    const detections = new Map(
      observed.map((candidate, index) => [
        candidate.row,
        { sign: Math.sign(candidate.score), p: p[index], adjP: adjP[index], guardedAdjP: guarded[index] },
      ]),
    );
    const shallow = [denominator, numerator].map((condition, side) => ({
      condition,
      proteins: faint[side].length,
    }));
    return { detections, detectionScores, shallowConditions: shallow.filter(({ proteins }) => proteins > 0) };
  };
  return tests.map(testPair);
}
