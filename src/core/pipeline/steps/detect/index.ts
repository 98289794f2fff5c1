// The detection test, for proteins that one condition has too seldom for limma's.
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
import { type DetectionCurve, type Sighting, detectionCurve } from './detection-curve.ts';
import { type Split, depthLimit, excessOfGaps } from './gap-checks.ts';

/** Relabellings of each comparison: the most, unless all comparisons together would then take more than the budget. */
const MOST_SPLITS = 60;
const LEAST_SPLITS = 9;
const BUDGET_CELLS = 5e6;
/** Under the guard, a protein may be this many of its standard deviations lower without having changed. */
const GUARD_DEVIATIONS = 2;
/** Proteins above this p-value stand for the unchanged ones, of which enough for so many cells are looked at. */
const UNCHANGED_P = 0.2;
const UNCHANGED_CELLS = 20_000;
const LEAST_UNCHANGED = 300;
const MOST_CONTROLS = 1500;
const SAMPLES_PER_RUN = 6;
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

/** Positive if the protein is higher in `top`, and 0 if it is not one for this test. It is allowed to be `shift` lower. */
function scorer(curve: DetectionCurve, { priorDf, priorVariances }: Fit, least: number): Scorer {
  const lowness = (row: number, rich: Sighting, poor: Sighting): number => {
    if (poor.count === 0) return 1;
    const df = rich.count - 1;
    const variance =
      priorDf === Infinity
        ? priorVariances[row]
        : (priorDf * priorVariances[row] + rich.squares) / (priorDf + df);
    const t = (rich.mean - poor.mean) / Math.sqrt(variance * (1 / rich.weight + 1 / poor.weight));
    const tail = tTwoSided(t, priorDf + df) / 2;
    return t > 0 ? tail : 1 - tail;
  };
  return (row, top, bottom, shift = 0) => {
    const [above, below] = [curve.sight(row, top), curve.sight(row, bottom)];
    const [rich, poor] = above.seen > below.seen ? [above, below] : [below, above];
    if (rich.count < least || poor.seen >= least || poor.observable < least) return 0;
    rich.mean -= shift;
    const product =
      binomialUpTo(poor.seen, poor.observable, curve.probability(rich, poor.limit)) *
      lowness(row, rich, poor);
    // Two pieces of evidence are joined by Fisher's method.
    const chance = poor.count > 0 && product > 0 ? product * (1 - log(product)) : product;
    return (rich === above ? 1 : -1) * -log(Math.max(chance, Number.MIN_VALUE)) || 0;
  };
}

function countGaps(seen: Uint8Array, first: number, samples: readonly number[]): number {
  let gaps = 0;
  for (const sample of samples) gaps += 1 - seen[first + sample];
  return gaps;
}

/** For each covariate, the level of each sample. A number's levels are runs of neighbouring values. */
function covariateStrata(selection: Grouping): (string | number)[][] {
  const { samples, covariates } = selection;
  const runs = Math.max(2, Math.floor(samples.length / SAMPLES_PER_RUN));
  return covariates.map(({ attribute, kind }) => {
    if (kind === 'category') return samples.map((sample) => attributeOf(sample, attribute));
    const numbers = numbersOf(selection, attribute);
    const sorted = Float64Array.from(numbers).sort();
    return numbers.map((value) => Math.ceil((runs * countAtLeast(sorted, value)) / samples.length));
  });
}

export type DetectionTests = Pick<Comparison, 'detections' | 'shallow'>;

const untested = (): DetectionTests => ({ detections: new Map(), shallow: [] });

export const detectStep = step(['testsDetection', 'imputation', 'minBioreps'], testDetection);

/** An entry for each comparison. */
function testDetection(
  {
    grouping: selection,
    values,
    fitted,
    guards: { shiftOf },
  }: { grouping: Grouping; values: ProteinValues; fitted: Fit; guards: Guards },
  settings: Pick<Settings, 'testsDetection' | 'imputation' | 'minBioreps'>,
): DetectionTests[] {
  const { samples, paired, models } = selection;
  const { tests } = models;
  const { matrix, seen, status } = values;
  const isNeeded = fitted.eligibility.some((own) => UNTESTED.some((code) => own.includes(code)));
  const curve =
    isNeeded && settings.testsDetection && settings.imputation === 'none'
      ? detectionCurve(values, selection, fitted.weights)
      : undefined;
  if (!curve) return tests.map(untested);
  const modelled = range(matrix.rows).filter((row) => status[row] === Status.tested);
  const least = Math.max(2, settings.minBioreps);
  const score = scorer(curve, fitted, least);
  const strata = covariateStrata(selection);
  // In an order that no name or number in the design changes.
  const firstAssays = samples.map((_, sample) =>
    selection.assays.findIndex((assay) => assay.sample === sample),
  );

  const testPair = ({ question, model, isEstimable }: Test, at: number): DetectionTests => {
    const { kind, numerator, denominator } = question;
    if (kind !== 'pair' || model.correlated || !isEstimable) return untested();
    const members = range(samples.length)
      .filter((sample) => [numerator, denominator].includes(samples[sample].condition))
      .sort((a, b) => firstAssays[a] - firstAssays[b]);
    const isTop = members.map((sample) => samples[sample].condition === numerator);
    const sides = (marks: readonly boolean[]): [number[], number[]] => [
      members.filter((_, own) => marks[own]),
      members.filter((_, own) => !marks[own]),
    ];
    const smaller = Math.min(...sides(isTop).map(({ length }) => length));
    // No labelling can leave one side short of a protein with fewer gaps than this.
    const rows = modelled.filter((row) => countGaps(seen, row * matrix.columns, members) > smaller - least);
    const [top, bottom] = sides(isTop);
    const candidates = rows
      .filter((row) => UNTESTED.includes(fitted.eligibility[at][row]))
      .map((row) => ({ row, score: score(row, top, bottom) }))
      .filter((own) => own.score !== 0);
    if (candidates.length === 0) return untested();

    const blocks = members.map((sample) =>
      compoundKey(
        samples[sample].mixture,
        paired ? samples[sample].subject : null,
        ...strata.map((own) => own[sample]),
      ),
    );
    const affordable = Math.floor(
      BUDGET_CELLS / (tests.length * (rows.length * members.length + UNCHANGED_CELLS)),
    );
    const splits = relabellings(isTop, blocks, Math.max(LEAST_SPLITS, Math.min(MOST_SPLITS, affordable))).map(
      sides,
    );
    if (splits.length === 0) return untested();
    const { p: limmaP, log2fc } = fitted.tTests[at];
    const faint = [1, -1].map((sign) => {
      const split: Split = sign > 0 ? [top, bottom] : [bottom, top];
      const controls = modelled.filter((row) => limmaP[row] > UNCHANGED_P || sign * log2fc[row] < 0);
      const limit = depthLimit(curve, thinned(controls, MOST_CONTROLS), split, splits);
      return candidates.filter(
        (own) => Math.sign(own.score) === sign && curve.sight(own.row, split[0]).mean <= limit,
      );
    });
    const tooFaint = new Set(faint.flat());
    const observed = candidates.filter((own) => !tooFaint.has(own));
    const byChance = Float64Array.from(
      splits.flatMap((split) => rows.map((row) => Math.abs(score(row, ...split))).filter(Boolean)),
    ).sort();
    const unchanged = thinned(
      modelled.filter((row) => limmaP[row] > UNCHANGED_P),
      Math.max(LEAST_UNCHANGED, Math.ceil(UNCHANGED_CELLS / members.length)),
    );
    const excess = excessOfGaps(values.logVariances, unchanged, [top, bottom], splits);
    const pOf = (own: number): number =>
      Math.min(
        1,
        (excess * (1 + countAtLeast(byChance, Math.abs(own)))) / (1 + splits.length * modelled.length),
      );
    // Every protein in the model could have come up for this test, and counts in the adjustment.
    const adjusted = (p: readonly number[]): Float64Array =>
      adjustBenjaminiHochberg(modelled.map((_, index) => p[index] ?? 1));
    const p = observed.map((own) => pOf(own.score));
    const adjP = adjusted(p);
    const guarded = adjusted(
      observed.map(({ row }, index) =>
        Math.max(p[index], pOf(score(row, top, bottom, GUARD_DEVIATIONS * shiftOf(at, row)))),
      ),
    );
    const detections = new Map(
      observed.map((own, index) => [
        own.row,
        { sign: Math.sign(own.score), p: p[index], adjP: adjP[index], guardedAdjP: guarded[index] },
      ]),
    );
    const shallow = [denominator, numerator].map((condition, side) => ({
      condition,
      proteins: faint[side].length,
    }));
    return { detections, shallow: shallow.filter(({ proteins }) => proteins > 0) };
  };
  return tests.map(testPair);
}
