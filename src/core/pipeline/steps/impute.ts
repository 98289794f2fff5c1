// Fills in missing values, with the smallest measured value or with draws from a down-shifted normal distribution.

import { range } from '../../../common/collections.ts';
import type { Matrix } from '../../model/columns.ts';
import type { Imputation } from '../../model/settings.ts';
import { mean, standardDeviation, withoutMissing } from '../../stats/descriptive.ts';
import { columnOf, copyOf, rowOf } from '../../stats/matrix.ts';
import { Random } from '../../stats/random.ts';
import { step } from '../cache.ts';
import type { ProteinValues } from './collapse/index.ts';
import { samplesByMixture } from './collapse/technical-replicates.ts';
import type { Grouping } from './group/index.ts';

/** In standard deviations of a sample's measured values: Perseus's defaults. */
const DOWNSHIFT = 1.8;
const WIDTH = 0.3;

function imputer(
  matrix: Matrix,
  method: Exclude<Imputation, 'none'>,
  seed: number,
): (sample: number) => number {
  const all = withoutMissing(matrix.values);
  if (method === 'minimum') {
    const smallest = all.reduce((a, b) => Math.min(a, b), Infinity);
    return () => smallest;
  }
  const random = new Random(seed);
  const moments = range(matrix.columns).map((sample) => {
    const measured = withoutMissing(columnOf(matrix, sample));
    const values = measured.length > 2 ? measured : all;
    return { centre: mean(values), spread: standardDeviation(values) || 0 };
  });
  return (sample) =>
    random.normal(
      moments[sample].centre - DOWNSHIFT * moments[sample].spread,
      WIDTH * moments[sample].spread,
    );
}

/**
 * Marks the cells to impute: those where the protein was not detected, although it has a value elsewhere in the
 * mixture.
 */
function findGaps(
  matrix: Matrix,
  seen: Uint8Array,
  mixtures: readonly (readonly number[])[],
  sampleCount: number,
): Uint8Array<ArrayBuffer> {
  const gaps = new Uint8Array(matrix.values.length);
  for (let row = 0; row < matrix.rows; row++) {
    const values = rowOf(matrix, row);
    const first = row * matrix.columns;
    for (const members of mixtures) {
      if (members.every((column) => Number.isNaN(values[column]))) continue;
      for (const column of members)
        if (column < sampleCount && !seen[first + column]) gaps[first + column] = 1;
    }
  }
  return gaps;
}

/** The rows and the columns, in the order in which random values are drawn for them. */
interface DrawOrder {
  readonly rows: readonly number[];
  readonly columns: readonly number[];
}

/** Orders by mean intensity, so that renaming or renumbering samples cannot change the imputed values. */
function orderByIntensity(matrix: Matrix): DrawOrder {
  const ranked = (count: number, valuesOf: (index: number) => Float64Array): number[] => {
    // Rounded, so that the order of summing cannot decide between two equal means.
    const levels = range(count).map((index) => Math.fround(mean(withoutMissing(valuesOf(index)))) || 0);
    return range(count).sort((a, b) => levels[a] - levels[b]);
  };
  return {
    rows: ranked(matrix.rows, (row) => rowOf(matrix, row)),
    columns: ranked(matrix.columns, (column) => columnOf(matrix, column)),
  };
}

export const imputeStep = step(
  ['imputation', 'seed', 'methodVersion'],
  ({ grouping, collapsed }: { grouping: Grouping; collapsed: ProteinValues }, settings): ProteinValues => {
    if (settings.imputation === 'none') return collapsed;
    const matrix = copyOf(collapsed.matrix);
    const mixtures = samplesByMixture([...grouping.samples, ...grouping.references]);
    const imputed = findGaps(matrix, collapsed.seen, mixtures, grouping.samples.length);
    const order =
      settings.methodVersion === 1
        ? { rows: range(matrix.rows), columns: mixtures.flat() }
        : orderByIntensity(matrix);
    const draw = imputer(matrix, settings.imputation, settings.seed);
    for (const row of order.rows) {
      for (const column of order.columns)
        if (imputed[row * matrix.columns + column])
          matrix.values[row * matrix.columns + column] = draw(column);
    }
    return { ...collapsed, matrix, imputed };
  },
);
