// How much signal each label carries, so that empty channels show before any design exists.

import { sumOf } from '../collections.ts';
import type { ExperimentType, Measurements } from '../formats/measurements.ts';
import { quantileOfSorted } from '../stats/descriptive.ts';

/** By raw file: the summed intensity of each label. */
export type ChannelTotals = ReadonlyMap<string, ReadonlyMap<string, number>>;

/** Isotopic impurities leak up to about a tenth of a channel into each neighbour, and an empty one may have two. */
const EMPTY_SHARE = 0.2;

export function channelTotals(
  { channels, blocks, rawFiles, width }: Measurements,
  type: ExperimentType,
): ChannelTotals {
  const { labels = [], offset = 0 } = channels.find((own) => own.type === type) ?? {};
  const sums = new Float64Array(rawFiles.length * labels.length);
  for (const { rawFile, values } of blocks) {
    for (let row = 0; row < rawFile.length; row++) {
      for (let at = 0; at < labels.length; at++)
        sums[rawFile[row] * labels.length + at] += values[row * width + offset + at];
    }
  }
  return new Map(
    rawFiles.map((name, file) => [
      name,
      new Map(labels.map((label, at) => [label, sums[file * labels.length + at]])),
    ]),
  );
}

export interface ChannelSignal {
  /** Of a typical filled channel's. */
  readonly share: number;
  readonly looksEmpty: boolean;
}

/** By label, over these raw files. The upper quartile stands for a filled channel, whatever a carrier holds. */
export function channelSignals(
  totals: ChannelTotals,
  rawFiles: readonly string[],
  labels: readonly string[],
): Map<string, ChannelSignal> {
  const sums = labels.map((label) => sumOf(rawFiles.map((name) => totals.get(name)?.get(label) ?? 0)));
  const sorted = Float64Array.from(sums).sort();
  const typical = quantileOfSorted(sorted, 0.75) || sorted[sorted.length - 1] || 1;
  return new Map(
    labels.map((label, at) => [
      label,
      { share: sums[at] / typical, looksEmpty: sums[at] < EMPTY_SHARE * typical },
    ]),
  );
}
