// The fitting stage: which proteins each comparison tests, and the tests.

import { range } from '../collections.ts';
import { fail } from '../problems.ts';
import type { Pair } from '../stats/design-matrix.ts';
import { type TestRequest, type Tests, testContrasts } from '../stats/differential.ts';
import { type Matrix, rowOf } from '../stats/matrix.ts';
import { precisionWeights, varianceTrend } from '../stats/precision.ts';
import { type ReplicateCounts, comparisonStatuses, countReplicates } from './eligibility.ts';
import type { ProteinValues } from './protein-values.ts';
import { type ReferenceWeights, weighReferences } from './reference-weights.ts';
import { Status } from './results.ts';
import type { Selection } from './select.ts';

export interface Fit extends Tests {
  /** For each comparison, by protein: `Status.tested` if it was put to the test, or else why not. */
  readonly eligibility: readonly Uint8Array<ArrayBuffer>[];
  readonly counts: ReplicateCounts;
  readonly referenceWeights?: ReferenceWeights;
  /** Like the protein matrix, unless all values count alike. */
  readonly weights?: Matrix;
  /** By protein: what the prior variance follows, unless that is the mean intensity. */
  readonly covariate?: Float64Array<ArrayBuffer>;
}

/** An imputed value counts only in comparisons of its own condition, and only if one of the two has the protein. */
function foreignImputations(
  { matrix, imputed }: ProteinValues,
  { samples }: Selection,
  { numerator, denominator }: Pair,
): TestRequest['isMasked'] {
  const isOwn = samples.map(({ condition }) => condition === numerator || condition === denominator);
  const isMeasured = range(matrix.rows).map((row) =>
    rowOf(matrix, row).some(
      (value, at) => isOwn[at] && !Number.isNaN(value) && !imputed[row * matrix.columns + at],
    ),
  );
  return (row, sample) => imputed[row * matrix.columns + sample] === 1 && !(isOwn[sample] && isMeasured[row]);
}

function measuredValues({ matrix, imputed }: ProteinValues): Matrix {
  return imputed.length > 0
    ? { ...matrix, values: matrix.values.map((value, cell) => (imputed[cell] ? NaN : value)) }
    : matrix;
}

export function fit(values: ProteinValues, selection: Selection): Fit {
  const { design, pairs, contrasts } = selection.model;
  const counts = countReplicates(values, selection);
  const eligibility = pairs.map((pair) => comparisonStatuses(values.status, counts, pair, selection));
  const measured = { matrix: measuredValues(values), logVariances: values.logVariances, design };
  const precisions = selection.settings.weighsPrecision ? precisionWeights(measured) : undefined;
  const referenceWeights =
    selection.references.length > 0 ? weighReferences(values, selection, precisions) : undefined;
  const weights = referenceWeights?.weights ?? precisions;
  const covariate = precisions && varianceTrend(measured, weights)?.expected;
  const request: TestRequest = {
    matrix: values.matrix,
    weights,
    covariate,
    design,
    contrasts,
    isEligible: (row, at) => eligibility[at][row] === Status.tested,
  };
  const tests = testContrasts(request);
  if (Number.isNaN(tests.priorDf)) {
    fail({
      message:
        'No protein that passes the filters was measured in enough replicates to estimate its variation.',
      remedy: 'Lower the minimum number of peptides, check the design, or add biological replicates.',
    });
  }
  const tTests = values.imputed.includes(1)
    ? pairs.map(
        (pair, at) =>
          testContrasts({
            ...request,
            contrasts: [contrasts[at]],
            isEligible: (row) => request.isEligible(row, at),
            isMasked: foreignImputations(values, selection, pair),
          }).tTests[0],
      )
    : tests.tTests;
  return { ...tests, tTests, eligibility, counts, referenceWeights, weights, covariate };
}
