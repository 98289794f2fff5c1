// The results' matrix as the figures and checks need it.

import { groupBy, range } from '../../../common/collections.ts';
import type { Matrix } from '../../model/columns.ts';
import type { Results } from '../../model/results.ts';
import { buildModel } from '../../pipeline/steps/group/models.ts';
import { LinearModel } from '../../stats/linear-model.ts';
import { copyOf, rowOf } from '../../stats/matrix.ts';

export function hasMixtures({ samples }: Pick<Results, 'samples'>): boolean {
  return samples.some(({ mixture }) => mixture > 1);
}

/** Whether the mixtures' offsets can be taken out without taking the conditions' differences too. */
export const removesMixtures = (results: Results): boolean =>
  hasMixtures(results) && results.correlatedBlock !== 'mixture';

/** The names of the effects that the figures can remove on request. Mixtures' offsets are always removed. */
export function adjustedEffects({ covariates, paired, correlatedBlock }: Results): string[] {
  return [
    ...covariates.map(({ attribute }) => attribute),
    ...(paired && correlatedBlock !== 'subject' ? ['subject'] : []),
  ];
}

/** Which effects are removed besides the mixtures': 'all' is the covariates and the subjects. */
export type Removal = 'none' | 'covariates' | 'all';

/**
 * Returns a function that takes those effects out of the values of one row, in place. A value that is alone in its
 * block would land exactly on its condition's mean and look like perfect agreement, so it is left out.
 */
export function effectRemover(
  results: Results,
  removal: Removal = 'none',
): (values: Float64Array, row: number) => void {
  const { samples, conditions, bridge } = results;
  const covariates = removal === 'none' ? [] : results.covariates;
  const paired = removal === 'all' && results.paired && results.correlatedBlock !== 'subject';
  if (!removesMixtures(results) && covariates.length === 0 && !paired) return () => undefined;
  const references = bridge?.references ?? [];
  const correlated = results.correlatedBlock === 'mixture' ? 'mixture' : undefined;
  // If only a trend was asked for, each sample may be a condition of its own. A coefficient for each would absorb
  // every effect, so the trend's model is used.
  const trend = conditions.length === samples.length ? results.comparisons[0].trend : undefined;
  const { design } = buildModel(
    { samples, references, conditions, paired, covariates },
    { correlated, trend },
  );
  const model = new LinearModel(design);
  const numeric = covariates.filter(
    ({ kind, attribute }) => kind === 'number' && attribute !== trend?.attribute,
  ).length;
  const blocks = design.blocks.flatMap((levels) => [
    ...groupBy(levels.keys(), (column) => levels[column]).values(),
  ]);
  const all = new Float64Array(samples.length + references.length);
  return (values, row) => {
    all.set(values);
    if (bridge) all.set(rowOf(bridge.matrix, row), samples.length);
    for (const members of blocks) {
      const isPresent = (column: number): boolean => !Number.isNaN(all[column]);
      const one = members.find(isPresent);
      if (one !== undefined && one === members.findLast(isPresent)) all[one] = NaN;
    }
    model.fit(all, results.weights && rowOf(results.weights, row)).removeBlocks(all, numeric);
    values.set(all.subarray(0, samples.length));
  };
}

/** Measured values only, comparable across mixtures. It is the results' own matrix if that already holds. */
export function comparableMatrix(results: Results, removal: Removal = 'none'): Matrix {
  if (!removesMixtures(results) && results.imputed.length === 0 && removal === 'none') return results.matrix;
  const matrix = copyOf(results.matrix);
  const removeEffects = effectRemover(results, removal);
  for (let cell = 0; cell < results.imputed.length; cell++)
    if (results.imputed[cell]) matrix.values[cell] = NaN;
  for (let row = 0; row < matrix.rows; row++) removeEffects(rowOf(matrix, row), row);
  return matrix;
}

export function samplesOf({ samples }: Pick<Results, 'samples'>, ...conditions: number[]): number[] {
  return range(samples.length).filter((sample) => conditions.includes(samples[sample].condition));
}

export function countPresent(values: Float64Array): number {
  let count = 0;
  for (let at = 0; at < values.length; at++) if (!Number.isNaN(values[at])) count++;
  return count;
}
