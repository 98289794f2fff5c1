// How much signal each label carries, so that empty channels show before any design exists.

import { sumOf } from '../../../../common/collections.ts';
import { quantileOfSorted } from '../../../stats/descriptive.ts';
import type { ChannelTotals } from '../read/channel-totals.ts';

/** Isotopic impurities leak up to about a tenth of a channel into each neighbour, and an empty one may have two. */
const EMPTY_SHARE = 0.2;

export interface ChannelSignal {
  /** Its signal, as a share of a typical filled channel's. */
  readonly share: number;
  readonly looksEmpty: boolean;
}

/**
 * By label, over these raw files. The upper quartile is taken as a typical filled channel, because a carrier
 * channel cannot distort it.
 */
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
