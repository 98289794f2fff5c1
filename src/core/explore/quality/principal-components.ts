import { PCA } from 'ml-pca';
import { range } from '../../../common/collections.ts';
import type { Matrix } from '../../model/columns.ts';
import { mean, standardDeviation, withoutMissing } from '../../stats/descriptive.ts';
import { rowOf } from '../../stats/matrix.ts';

export interface Components {
  /** For each sample, its first three scores, or two. */
  readonly scores: readonly (readonly number[])[];
  readonly explained: readonly number[];
  readonly proteins: number;
}

const LEAST_PRESENT_SHARE = 0.75;
/** The decomposition costs the larger side times the square of the smaller, so with many samples it gets fewer proteins. */
const mostProteins = (samples: number): number => (samples > 250 ? 200 : 500);

/** On the most variable of the proteins that most samples have; their gaps count as the protein's mean. */
export function principalComponents(matrix: Matrix): Components | undefined {
  const scratch = new Float64Array(matrix.columns);
  const chosen = range(matrix.rows)
    .flatMap((row) => {
      const present = withoutMissing(rowOf(matrix, row), scratch);
      return present.length >= LEAST_PRESENT_SHARE * matrix.columns
        ? [{ row, centre: mean(present), spread: standardDeviation(present) }]
        : [];
    })
    .filter(({ spread }) => spread > 0)
    .sort((a, b) => b.spread - a.spread)
    .slice(0, mostProteins(matrix.columns));
  if (chosen.length < 2 || matrix.columns < 3) return undefined;
  const table = range(matrix.columns).map((sample) =>
    chosen.map(({ row, centre }) => matrix.values[row * matrix.columns + sample] - centre || 0),
  );
  const count = Math.min(3, chosen.length);
  // With more samples than proteins, the covariances are the quicker way.
  const pca = new PCA(table, { method: table.length > chosen.length ? 'covarianceMatrix' : 'SVD' });
  const axes = range(count).map((component) => pca.getEigenvectors().getColumn(component));
  return {
    scores: table.map((row) => axes.map((axis) => row.reduce((sum, value, at) => sum + value * axis[at], 0))),
    explained: pca.getExplainedVariance().slice(0, count),
    proteins: chosen.length,
  };
}
