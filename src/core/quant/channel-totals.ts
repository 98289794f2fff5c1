import type { ExperimentType, Measurements } from '../formats/measurements.ts';

/** By raw file: the summed intensity of each label. Label-free data has one, which is empty. */
export type ChannelTotals = ReadonlyMap<string, ReadonlyMap<string, number>>;

export function channelTotals(
  { channels, blocks, rawFiles, width }: Measurements,
  type: ExperimentType,
): ChannelTotals {
  const own = channels.find((entry) => entry.type === type);
  if (!own) return new Map();
  const { offset } = own;
  const labels = own.labels.length > 0 ? own.labels : [''];
  const count = labels.length;
  const sums = new Float64Array(rawFiles.length * count);
  for (const { rawFile, values } of blocks) {
    for (let row = 0; row < rawFile.length; row++) {
      for (let at = 0; at < count; at++) sums[rawFile[row] * count + at] += values[row * width + offset + at];
    }
  }
  return new Map(
    rawFiles.map((name, file) => [
      name,
      new Map(labels.map((label, at) => [label, sums[file * count + at]])),
    ]),
  );
}
