// The results' matrix as the figures and checks need it.

import { buildModel } from '../analysis/model.ts';
import type { Results } from '../analysis/results.ts';
import { range } from '../collections.ts';
import { samplesByMixture } from '../quant/collapse.ts';
import { LinearModel } from '../stats/linear-model.ts';
import { type Matrix, copyOf, rowOf } from '../stats/matrix.ts';

export function hasMixtures({ samples }: Pick<Results, 'samples'>): boolean {
  return samples.some(({ mixture }) => mixture > 1);
}

/**
 * Returns a function that takes the mixtures' offsets out of the values of one row, in place. A value that is alone in
 * its mixture is all offset: it would land exactly on its condition's mean and feign agreement, so it is left out.
 */
export function mixtureRemover(results: Results): (values: Float64Array, row: number) => void {
  if (!hasMixtures(results)) return () => undefined;
  const { samples, conditions, bridge } = results;
  const references = bridge?.references ?? [];
  const model = new LinearModel(buildModel({ samples, references }, conditions.length, false).design);
  const mixtures = samplesByMixture([...samples, ...references]);
  const all = new Float64Array(samples.length + references.length);
  return (values, row) => {
    all.set(values);
    if (bridge) all.set(rowOf(bridge.matrix, row), samples.length);
    for (const members of mixtures) {
      const present = members.filter((column) => !Number.isNaN(all[column]));
      if (present.length === 1) all[present[0]] = NaN;
    }
    model.fit(all, results.weights && rowOf(results.weights, row));
    model.removeBlocks(all);
    values.set(all.subarray(0, samples.length));
  };
}

/** Measured values only, comparable across mixtures. It is the results' own matrix if that already holds. */
export function comparableMatrix(results: Results): Matrix {
  if (!hasMixtures(results) && results.imputed.length === 0) return results.matrix;
  const matrix = copyOf(results.matrix);
  const removeMixtures = mixtureRemover(results);
  for (let cell = 0; cell < results.imputed.length; cell++)
    if (results.imputed[cell]) matrix.values[cell] = NaN;
  for (let row = 0; row < matrix.rows; row++) removeMixtures(rowOf(matrix, row), row);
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
