// Decides which proteins each comparison tests, and tests them.

import { groupBy, range, unique } from '../../../../common/collections.ts';
import { fail } from '../../../../common/problems.ts';
import type { Matrix } from '../../../model/columns.ts';
import { conditionsIn } from '../../../model/questions.ts';
import { Status } from '../../../model/results.ts';
import type { PriorChoice, TTests } from '../../../model/tests.ts';
import { consensusCorrelation } from '../../../stats/consensus-correlation.ts';
import {
  type TestRequest,
  type Tests,
  estimateContrasts,
  testContrasts,
} from '../../../stats/differential.ts';
import { rowOf } from '../../../stats/matrix.ts';
import {
  type PrecisionRequest,
  type Residual,
  areEquallyPrecise,
  precisionWeights,
  trendOfResiduals,
  varianceTrend,
} from '../../../stats/precision.ts';
import { step } from '../../cache.ts';
import type { ProteinValues } from '../collapse/index.ts';
import type { Grouping, Selection } from '../group/index.ts';
import type { Model } from '../group/models.ts';
import type { Twins } from '../twins.ts';
import {
  type EligibilitySetting,
  type ReplicateCounts,
  comparisonStatuses,
  countReplicates,
  trendStatuses,
} from './eligibility.ts';
import { choosePrior } from './prior.ts';
import { type ReferenceWeights, weighReferences } from './reference-weights.ts';

export interface Fit extends Tests {
  /** For each comparison, by protein: `Status.tested` if it was put to the test, or else why not. */
  readonly eligibility: readonly Uint8Array<ArrayBuffer>[];
  readonly counts: ReplicateCounts;
  /** For each comparison whose model has one. */
  readonly correlations: readonly (number | undefined)[];
  readonly referenceWeights?: ReferenceWeights;
  /** Like the protein matrix, unless all values count alike. */
  readonly weights?: Matrix;
  /** By protein: what the prior variance follows, unless that is the mean intensity. */
  readonly varianceTrend?: Float64Array<ArrayBuffer>;
  readonly prior?: PriorChoice;
}

/**
 * Masks the imputed values that a comparison must not use: those of other conditions, and all of a protein that was
 * measured in none of the compared conditions.
 */
function maskOfImputed(
  { matrix, imputed }: ProteinValues,
  { samples }: Grouping,
  conditions: readonly number[],
): TestRequest['isMasked'] {
  const isInTest = samples.map(({ condition }) => conditions.includes(condition));
  const isMeasured = range(matrix.rows).map((row) =>
    rowOf(matrix, row).some(
      (value, at) => isInTest[at] && !Number.isNaN(value) && !imputed[row * matrix.columns + at],
    ),
  );
  return (row, sample) =>
    imputed[row * matrix.columns + sample] === 1 && !(isInTest[sample] && isMeasured[row]);
}

function measuredValues({ matrix, imputed }: ProteinValues): Matrix {
  return imputed.length > 0
    ? { ...matrix, values: matrix.values.map((value, cell) => (imputed[cell] ? NaN : value)) }
    : matrix;
}

/** For a trend, blanks the samples that have no value of its attribute. */
function valuesFor(matrix: Matrix, { trend }: Model): Matrix {
  if (!trend?.values.some(Number.isNaN)) return matrix;
  const isLeftOut = (cell: number): boolean => Number.isNaN(trend.values[cell % matrix.columns]);
  return { ...matrix, values: matrix.values.map((value, cell) => (isLeftOut(cell) ? NaN : value)) };
}

const precisionRequest = (
  { logVariances }: ProteinValues,
  measured: Matrix,
  { models: { ofPrecision } }: Grouping,
): PrecisionRequest => ({
  matrix: valuesFor(measured, ofPrecision),
  logVariances,
  design: ofPrecision.design,
});

/**
 * The values' weights. `followsPrecision` says that the prior variance is to follow the proteins' technical
 * variance as well as their intensity.
 */
function weigh(
  values: ProteinValues,
  measured: Matrix,
  selection: Selection<'weighsPrecision'>,
): Pick<Fit, 'weights' | 'referenceWeights'> & { followsPrecision: boolean } {
  const { weighsPrecision } = selection.settings;
  // All weights would be 1, as in a table of proteins, so no matrix of them is made.
  if (weighsPrecision && selection.references.length === 0 && areEquallyPrecise(values.logVariances))
    return { followsPrecision: true };
  const precisions = weighsPrecision
    ? precisionWeights(precisionRequest(values, measured, selection))
    : undefined;
  const referenceWeights =
    selection.references.length > 0
      ? weighReferences(values.matrix, measured, selection, precisions)
      : undefined;
  return {
    weights: referenceWeights?.weights ?? precisions,
    referenceWeights,
    followsPrecision: precisions !== undefined,
  };
}

export const fitStep = step(
  ['weighsPrecision', 'counting', 'minBioreps', 'imputation'],
  /** `twins` is given in an analysis of sites, and for its total proteome. */
  ({ grouping, values, twins }: { grouping: Grouping; values: ProteinValues; twins?: Twins }, settings) =>
    fit(values, { ...grouping, settings }, twins),
);

function fit(
  values: ProteinValues,
  selection: Selection<'weighsPrecision' | EligibilitySetting>,
  twins?: Twins,
): Fit {
  const { tests, overall, ofPrecision } = selection.models;
  const measured = measuredValues(values);
  const counts = countReplicates(values, selection);
  const countsBy = new Map(
    unique(tests.flatMap(({ model }) => model.correlated ?? [])).map((unit) => [
      unit,
      countReplicates(values, selection, unit),
    ]),
  );
  const eligibility = tests.map(({ question, model: { correlated } }) =>
    question.trend
      ? trendStatuses(values.status, measured, question.trend, selection, correlated)
      : comparisonStatuses(
          values.status,
          (correlated && countsBy.get(correlated)) ?? counts,
          question,
          selection,
        ),
  );
  const isEligible = (row: number, at: number): boolean =>
    tests[at].isEstimable && eligibility[at][row] === Status.tested;
  const { weights, referenceWeights, followsPrecision } = weigh(values, measured, selection);
  const isTested = (row: number): boolean => tests.some((_, at) => isEligible(row, at));
  const prior =
    twins && choosePrior(measured.rows, twins.firstTwin, isTested, selection.settings.weighsPrecision);
  // A covariate that is the same for all rows gives a prior without a trend.
  const noTrend = prior?.hasTrend === false ? new Float64Array(measured.rows) : undefined;
  const hasImputed = values.imputed.includes(1);
  // Usually the overall model, which is fitted first, has exactly the residuals that the variance trend needs,
  // which saves a fit.
  const sharesFit = overall === ofPrecision && !overall.correlated && !hasImputed && !selection.isDescriptive;
  let priorCovariate =
    followsPrecision && !sharesFit
      ? varianceTrend(precisionRequest(values, measured, selection), weights)?.expected
      : undefined;
  const learnTrend = (residuals: readonly Residual[]): Fit['varianceTrend'] =>
    (priorCovariate = trendOfResiduals(residuals, values.logVariances)?.expected);

  const test = selection.isDescriptive ? estimateContrasts : testContrasts;
  const tTests: TTests[] = [];
  const correlations: (number | undefined)[] = [];
  const testsByModel = groupBy(tests.keys(), (at) => tests[at].model);
  const fitModel = (model: Model): Tests => {
    const testIndices = testsByModel.get(model) ?? [];
    const correlated = model.design.correlated && {
      ...model.design.correlated,
      correlation: consensusCorrelation(valuesFor(measured, model), model.design, weights),
    };
    if (Number.isNaN(correlated?.correlation) && testIndices.length > 0) {
      fail({
        message: `Too few proteins have repeated values to say how alike the samples of one ${model.correlated} are.`,
        remedy:
          'Enter such samples as technical replicates, or switch pairing off if only a few are repeated.',
      });
    }
    const request = {
      matrix: valuesFor(values.matrix, model),
      weights,
      priorCovariate:
        noTrend ?? (followsPrecision && sharesFit && model === overall ? learnTrend : priorCovariate),
      priorRows: prior?.rows,
      estimatesUntested: twins !== undefined,
      design: { ...model.design, correlated },
    };
    const together = test({
      ...request,
      contrasts: testIndices.map((at) => tests[at].contrast),
      isEligible: (row, index) => isEligible(row, testIndices[index]),
      needsFTest: (row) => tests.some((other, at) => other.model !== model && isEligible(row, at)),
    });
    testIndices.forEach((at, index) => {
      correlations[at] = correlated?.correlation;
      tTests[at] = hasImputed
        ? test({
            ...request,
            contrasts: [tests[at].contrast],
            isEligible: (row) => isEligible(row, at),
            isMasked: maskOfImputed(values, selection, conditionsIn(tests[at].question)),
          }).tTests[0]
        : together.tTests[index];
    });
    return together;
  };
  const overallFit = fitModel(overall);
  const fits = new Map([[overall, overallFit]]);
  for (const model of testsByModel.keys()) if (model !== overall) fits.set(model, fitModel(model));
  const moderated = [fits.get(ofPrecision), ...fits.values()].find(
    (result) => result && !Number.isNaN(result.priorDf),
  );
  if (!moderated) {
    fail({
      message:
        'No protein that passes the filters was measured in enough replicates to estimate its variation.',
      remedy: 'Lower the minimum number of peptides, check the design, or add biological replicates.',
    });
  }
  return {
    ...moderated,
    weights,
    referenceWeights,
    varianceTrend: priorCovariate,
    prior,
    fTests: overallFit.fTests,
    tTests,
    eligibility,
    counts,
    correlations,
  };
}
