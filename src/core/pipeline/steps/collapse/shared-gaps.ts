// Finds plexes that a table does not state. A protein is measured in all channels of a plex or in none, whereas
// label-free runs, however alike, differ in a good part of their gaps.

import { range, thinned } from '../../../../common/collections.ts';

/** With fewer gaps, two samples may share them by chance, or because the same few proteins are truly absent. */
const LEAST_GAPS = 30;
/** The share of a sample's gaps in which another of its plex may differ. Label-free runs differ in several tenths. */
const MOST_DIFFERING = 0.02;
const PROBED_SAMPLES = 12;

/** `marks` is rows × samples, with 1 where the protein was detected. `undefined` unless most samples share their gaps with another. */
export function setsSharingGaps(marks: Uint8Array, samples: number): number[] | undefined {
  const starts = range(marks.length / samples)
    .map((row) => row * samples)
    .filter((start) => marks.subarray(start, start + samples).includes(1));
  const gapsOf = (sample: number): number =>
    starts.reduce((sum, start) => sum + 1 - marks[start + sample], 0);
  /** The first of the candidates that has the sample's gaps, or −1. */
  const twinOf = (sample: number, candidates: readonly number[]): number => {
    const gaps = gapsOf(sample);
    const isTwin = (other: number): boolean => {
      let differing = 0;
      return starts.every(
        (start) => (differing += marks[start + sample] ^ marks[start + other]) <= MOST_DIFFERING * gaps,
      );
    };
    return gaps < LEAST_GAPS ? -1 : candidates.findIndex((other) => other !== sample && isTwin(other));
  };
  const all = range(samples);
  const probed = thinned(all, PROBED_SAMPLES);
  // Where one side has no gaps, the other's are a result: a pull-down's controls may all lack the same proteins.
  if (probed.some((sample) => gapsOf(sample) < LEAST_GAPS)) return undefined;
  if (probed.filter((sample) => twinOf(sample, all) >= 0).length < probed.length / 2) return undefined;
  const firsts: number[] = [];
  const sets = all.map((sample) => {
    const set = twinOf(sample, firsts);
    return set >= 0 ? set : firsts.push(sample) - 1;
  });
  return firsts.length > 1 ? sets : undefined;
}
