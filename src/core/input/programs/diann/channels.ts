// Multiplexed (plexDIA) reports have a row for each channel. Version 1 writes the channel into the precursor's name,
// as in (SILAC-K-H), (mTRAQ-n-4) or (mTRAQ4).
// Version 2 has a column for it, and one name for all channels.

import { textOf } from '../../cells.ts';

const LABEL = /\((?:(?!UniMod)[^()]+-[nA-Z]-|(?:mTRAQ|Dimethyl|SILAC)[-_]?(?=\d+\)|[LMH]\)))([^()]+)\)/g;

/** Empty for a precursor with no label. Null if its residues carry different ones. */
export function channelOf(precursor: string, channelCell: string): string | null {
  if (textOf(channelCell) || !precursor.includes('(')) return textOf(channelCell);
  const channels = new Set([...precursor.matchAll(LABEL)].map(([, channel]) => channel));
  return channels.size > 1 ? null : ([...channels][0] ?? '');
}

export const withoutChannel = (precursor: string): string => precursor.replace(LABEL, '');
