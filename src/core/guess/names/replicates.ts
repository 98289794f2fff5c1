import { guessMeanings } from './meanings.ts';
import { splitNames } from './parts.ts';
import { areReplicated, conditionSizes, placeRuns } from './samples.ts';

/** Whether names look like replicates of several conditions, as samples' names mostly do. */
export function showsReplicates(names: readonly string[]): boolean {
  const naming = guessMeanings(names.length, splitNames(names).parts);
  const sizes = conditionSizes(placeRuns(naming));
  return naming.meanings.includes('replicate') && sizes.length > 1 && areReplicated(sizes);
}
