// How precise a reference is beside a sample. A sample varies biologically and technically, a reference only technically,
// and every sample of a mixture shares its reference's error.
//
// Replicates within mixtures give a protein's variance. What the references add to the residuals is how far mixtures
// of the same conditions disagree. At the right weight, the ratio of the two follows the F distribution.

import { range, thinned } from '../collections.ts';
import { mean } from '../stats/descriptive.ts';
import type { Contrast } from '../stats/design-matrix.ts';
import { fUpperTail } from '../stats/distributions.ts';
import { LinearModel } from '../stats/linear-model.ts';
import { type Matrix, emptyMatrix, meanOver, rowOf } from '../stats/matrix.ts';
import { buildModel, capacityOf } from './model.ts';
import type { ProteinValues } from './protein-values.ts';
import type { Bridge } from './results.ts';
import type { Selection } from './select.ts';

/** Bounds of one reference channel's variance, as a multiple of a sample's. */
const LEAST_RATIO = 0.01;
const MOST_RATIO = 100;
const BISECTIONS = 16;
/** With fewer proteins, a reference is taken to vary as much as a sample. */
const LEAST_PROTEINS = 30;
/** The ratio falls with intensity, so it is estimated in bands: at most this many, of at least this size. */
const MOST_BANDS = 5;
const LEAST_BAND_PROTEINS = 300;
/** Keeps the estimate quick in large cohorts, where each protein says more. */
const MOST_BAND_CELLS = 100_000;

export interface ReferenceWeights extends Pick<Bridge, 'varianceRatio' | 'basis'> {
  /** Like the protein matrix; 1 for every sample. */
  readonly weights: Matrix;
}

interface Witness {
  readonly values: Float64Array;
  readonly intensity: number;
  readonly withinSquares: number;
  readonly withinDf: number;
}

/** The p-values of a protein's disagreement between mixtures, in the fit just made. */
type Disagreement = (fit: LinearModel, witness: Witness) => number[];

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
function findWitnesses({ matrix, imputed }: ProteinValues, within: LinearModel, samples: number): Witness[] {
  const columns = range(matrix.columns);
  return range(matrix.rows)
    .flatMap((row) => {
      const own = rowOf(matrix, row);
      const values =
        imputed.length > 0 ? own.map((value, at) => (imputed[row * own.length + at] ? NaN : value)) : own;
      within.fit(values.subarray(0, samples));
      const { residualSquares: withinSquares, residualDf: withinDf } = within;
      const intensity = meanOver(matrix, row, columns);
      return withinDf > 0 && withinSquares > 1e-12 ? [{ values, intensity, withinSquares, withinDf }] : [];
    })
    .sort((a, b) => a.intensity - b.intensity);
}

function interpolate(points: readonly { x: number; y: number }[], x: number): number {
  const next = points.findIndex((point) => point.x > x);
  if (next <= 0) return points[next < 0 ? points.length - 1 : 0].y;
  const [low, high] = [points[next - 1], points[next]];
  return low.y + ((high.y - low.y) * (x - low.x)) / (high.x - low.x);
}

export function weighReferences(values: ProteinValues, selection: Selection): ReferenceWeights {
  const { samples, references, conditions, paired, model } = selection;
  const { matrix } = values;
  const withinModel = buildModel({ samples, references: [] }, conditions.length, paired);
  const [within, linked] = [capacityOf(withinModel), capacityOf(model)];
  const isMeasurable = linked.residualDf > within.residualDf;
  const disagreement = isMeasurable
    ? betweenReplicateMixtures
    : betweenConditions(model.contrasts.filter((_, at) => linked.isEstimable[at] && !within.isEstimable[at]));

  const fit = new LinearModel(model.design);
  const weightsAt = (logRatio: number): Float64Array =>
    Float64Array.from([
      ...samples.map(() => 1),
      ...references.map(({ channels }) => channels / Math.exp(logRatio)),
    ]);
  const pValues = (witnesses: readonly Witness[], logRatio: number): number[] => {
    const weights = weightsAt(logRatio);
    return witnesses.flatMap((witness) => {
      fit.fit(witness.values, weights);
      return disagreement(fit, witness);
    });
  };
  const solve = (band: readonly Witness[], target: number): number => {
    const witnesses = thinned(
      band,
      Math.max(LEAST_BAND_PROTEINS, Math.floor(MOST_BAND_CELLS / matrix.columns)),
    );
    let [low, high] = [Math.log(LEAST_RATIO), isMeasurable ? Math.log(MOST_RATIO) : 0];
    for (let step = 0; step < BISECTIONS; step++) {
      const middle = (low + high) / 2;
      if (mean(pValues(witnesses, middle)) < target) low = middle;
      else high = middle;
    }
    return high;
  };

  const witnesses = findWitnesses(values, new LinearModel(withinModel.design), samples.length).filter(
    (witness) => pValues([witness], 0).length > 0,
  );
  const isKnown = witnesses.length >= LEAST_PROTEINS;
  const bands = Math.max(1, Math.min(MOST_BANDS, Math.floor(witnesses.length / LEAST_BAND_PROTEINS)));
  // Uniform p-values have a mean of a half. One standard error more makes doubt count against the reference.
  const target = 0.5 + Math.sqrt(1 / 12 / witnesses.length);
  const trend = range(bands).map((at) => {
    const band = witnesses.slice((at * witnesses.length) / bands, ((at + 1) * witnesses.length) / bands);
    return isKnown ? { x: band[band.length >> 1].intensity, y: solve(band, target) } : { x: 0, y: 0 };
  });
  const weights = emptyMatrix(matrix.rows, matrix.columns);
  const columns = range(matrix.columns);
  for (let row = 0; row < matrix.rows; row++)
    rowOf(weights, row).set(weightsAt(interpolate(trend, meanOver(matrix, row, columns))));
  return {
    weights,
    varianceRatio: Math.exp(trend[bands >> 1].y),
    basis: !isKnown ? 'assumed' : isMeasurable ? 'measured' : 'bounded',
  };
}
