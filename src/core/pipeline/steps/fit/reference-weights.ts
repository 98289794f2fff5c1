// How precise a reference is beside a sample. A sample varies biologically and technically, a reference only technically,
// and every sample of a mixture shares its reference's error.
//
// Replicates within mixtures give a protein's variance. What the references add to the residuals is how far mixtures
// of the same conditions disagree. At the right weight, the ratio of the two follows the F distribution.

import { range, thinned } from '../../../../common/collections.ts';
import type { Matrix } from '../../../model/columns.ts';
import type { Bridge } from '../../../model/results.ts';
import { mean } from '../../../stats/descriptive.ts';
import type { Contrast } from '../../../stats/design-matrix.ts';
import { fUpperTail } from '../../../stats/distributions.ts';
import { exp, log } from '../../../stats/elementary.ts';
import { LinearModel } from '../../../stats/linear-model.ts';
import { emptyMatrix, rowMean, rowOf } from '../../../stats/matrix.ts';
import type { Grouping } from '../group/index.ts';
import { buildModel, canEstimate, completeFit, pairContrasts } from '../group/models.ts';

/** Bounds of one reference channel's variance, as a multiple of a sample's. */
const LEAST_RATIO = 0.01;
const MOST_RATIO = 100;
const BISECTIONS = 16;
/** With fewer proteins, a reference is taken to vary as much as a sample. */
const LEAST_PROTEINS = 30;
/** The ratio falls with intensity, so it is estimated in bands: at most this many, of at least this size. */
const MOST_BANDS = 5;
const LEAST_BAND_PROTEINS = 300;
/** Keeps the estimate quick in large cohorts, where fewer proteins give the same precision. */
const MOST_BAND_CELLS = 100_000;
/**
 * An outlying reference value shifts a whole mixture. If more p-values are below `OUTLYING_P` than chance allows,
 * each protein's ratio is raised until its p-value reaches `TOLERATED_P`.
 */
const OUTLYING_P = 0.01;
const TOLERATED_P = 0.1;

export interface ReferenceWeights extends Pick<Bridge, 'varianceRatio' | 'basis'> {
  /** Like the protein matrix. The samples keep the weights that they came with. */
  readonly weights: Matrix;
}

/** A protein whose replicates within mixtures give a variance, and so can show the error of the references. */
interface ProteinFit {
  readonly row: number;
  readonly values: Float64Array;
  readonly weights?: Float64Array;
  readonly intensity: number;
  readonly withinSquares: number;
  readonly withinDf: number;
}

/** The p-values of a protein's disagreement between mixtures, in the fit just made. */
type Disagreement = (fit: LinearModel, protein: ProteinFit) => number[];

const betweenReplicateMixtures: Disagreement = (fit, { withinSquares, withinDf }) => {
  const df = fit.residualDf - withinDf;
  const between = Math.max(0, fit.residualSquares - withinSquares) / df;
  return df > 0 ? [fUpperTail(between / (withinSquares / withinDf), df, withinDf)] : [];
};

/** Takes the conditions to be equal. Real changes then count as the reference's error, which can only overstate it. */
const betweenConditions =
  (contrasts: readonly Contrast[]): Disagreement =>
  (fit, { withinSquares, withinDf }) =>
    contrasts
      .map((contrast) => fit.estimate(contrast) ** 2 / fit.unscaledVariance(contrast))
      .filter(Number.isFinite)
      .map((between) => fUpperTail(between / (withinSquares / withinDf), 1, withinDf));

/** The proteins whose measured values give a variance within mixtures, by rising intensity. */
function fitWithinMixtures(
  matrix: Matrix,
  measured: Matrix,
  within: LinearModel,
  samples: number,
  sampleWeights?: Matrix,
): ProteinFit[] {
  return range(matrix.rows)
    .flatMap((row) => {
      const values = rowOf(measured, row);
      const weights = sampleWeights && rowOf(sampleWeights, row);
      within.fit(values.subarray(0, samples), weights);
      const { residualSquares: withinSquares, residualDf: withinDf } = within;
      const intensity = rowMean(matrix, row);
      return withinDf > 0 && withinSquares > 1e-12
        ? [{ row, values, weights, intensity, withinSquares, withinDf }]
        : [];
    })
    .sort((a, b) => a.intensity - b.intensity);
}

function interpolate(points: readonly { x: number; y: number }[], x: number): number {
  const next = points.findIndex((point) => point.x > x);
  if (next <= 0) return points[next < 0 ? points.length - 1 : 0].y;
  const [low, high] = [points[next - 1], points[next]];
  return low.y + ((high.y - low.y) * (x - low.x)) / (high.x - low.x);
}

/** The log variance ratio, between two bounds, at which a rising function of it reaches `target`. */
function solve(valueAt: (logRatio: number) => number, target: number, low: number, high: number): number {
  for (let step = 0; step < BISECTIONS; step++) {
    const middle = (low + high) / 2;
    if (valueAt(middle) < target) low = middle;
    else high = middle;
  }
  return high;
}

type PValues = (protein: ProteinFit, logRatio: number) => number[];

/** The log variance ratio as a function of intensity, such that the p-values are uniform on average. */
function fitTrend(
  proteins: readonly ProteinFit[],
  pValues: PValues,
  highest: number,
): (intensity: number) => number {
  const bands = Math.max(1, Math.min(MOST_BANDS, Math.floor(proteins.length / LEAST_BAND_PROTEINS)));
  const most = Math.max(LEAST_BAND_PROTEINS, Math.floor(MOST_BAND_CELLS / proteins[0].values.length));
  // Uniform p-values have a mean of 0.5. Aiming 1/n above it errs towards a larger variance ratio, and so towards
  // less weight for the reference, when there are few proteins.
  const target = 0.5 + 1 / proteins.length;
  const points = range(bands).map((at) => {
    const band = thinned(
      proteins.slice((at * proteins.length) / bands, ((at + 1) * proteins.length) / bands),
      most,
    );
    const meanP = (logRatio: number): number => mean(band.flatMap((protein) => pValues(protein, logRatio)));
    return { x: band[band.length >> 1].intensity, y: solve(meanP, target, log(LEAST_RATIO), highest) };
  });
  return (intensity) => interpolate(points, intensity);
}

/** By row: a ratio of its own for each protein whose mixtures disagree, if more do than chance allows. */
function widenOutliers(
  proteins: readonly ProteinFit[],
  pValues: PValues,
  trend: (intensity: number) => number,
): Map<number, number> {
  const p = proteins.map((protein) => pValues(protein, trend(protein.intensity))[0]);
  const expected = OUTLYING_P * p.length;
  if (p.filter((value) => value < OUTLYING_P).length <= expected + 3 * Math.sqrt(expected)) return new Map();
  return new Map(
    proteins
      .filter((_, at) => p[at] < TOLERATED_P)
      .map((protein) => {
        const start = trend(protein.intensity);
        const pAt = (logRatio: number): number => pValues(protein, logRatio)[0];
        return [protein.row, solve(pAt, TOLERATED_P, start, start + log(MOST_RATIO / LEAST_RATIO))];
      }),
  );
}

export function weighReferences(
  matrix: Matrix,
  measured: Matrix,
  grouping: Grouping,
  sampleWeights?: Matrix,
): ReferenceWeights {
  const { samples, references } = grouping;
  const model = grouping.models.plain;
  const withinModel = buildModel({ ...grouping, references: [] });
  const [within, linked] = [completeFit(withinModel), completeFit(model)];
  const withinContrasts = pairContrasts(withinModel);
  const isMeasurable = linked.residualDf > within.residualDf;
  const disagreement = isMeasurable
    ? betweenReplicateMixtures
    : betweenConditions(
        pairContrasts(model).filter(
          (contrast, at) => canEstimate(linked, contrast) && !canEstimate(within, withinContrasts[at]),
        ),
      );
  const fit = new LinearModel(model.design);
  const weightsAt = (logRatio: number, precisions?: Float64Array): Float64Array =>
    Float64Array.from(
      [...samples.map(() => 1), ...references.map(({ channels }) => channels / exp(logRatio))],
      (weight, column) => weight * (precisions?.[column] ?? 1),
    );
  const pValues: PValues = (protein, logRatio) => {
    fit.fit(protein.values, weightsAt(logRatio, protein.weights));
    return disagreement(fit, protein);
  };

  const proteins = fitWithinMixtures(matrix, measured, within, samples.length, sampleWeights).filter(
    (protein) => pValues(protein, 0).length > 0,
  );
  const basis = proteins.length < LEAST_PROTEINS ? 'assumed' : isMeasurable ? 'measured' : 'bounded';
  const trend =
    basis === 'assumed' ? () => 0 : fitTrend(proteins, pValues, isMeasurable ? log(MOST_RATIO) : 0);
  const widened = basis === 'measured' ? widenOutliers(proteins, pValues, trend) : undefined;
  const weights = emptyMatrix(matrix.rows, matrix.columns);
  for (let row = 0; row < matrix.rows; row++)
    rowOf(weights, row).set(
      weightsAt(widened?.get(row) ?? trend(rowMean(matrix, row)), sampleWeights && rowOf(sampleWeights, row)),
    );
  return { weights, basis, varianceRatio: exp(trend(proteins[proteins.length >> 1]?.intensity)) };
}
