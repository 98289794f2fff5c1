import type { ExperimentType, Grid, Measurements, RowBlock } from '../../../model/measurements.ts';

/** By raw file: the summed intensity of each label. Label-free data has the one label ''. */
export type ChannelTotals = ReadonlyMap<string, ReadonlyMap<string, number>>;

export function channelTotals(
  { channels, blocks, rawFiles, width }: Measurements,
  type: ExperimentType,
): ChannelTotals {
  const ofType = channels.find((entry) => entry.type === type);
  if (!ofType) return new Map();
  const { offset } = ofType;
  const labels = ofType.labels.length > 0 ? ofType.labels : [''];
  const count = labels.length;
  const sums = new Float64Array(rawFiles.length * count);
  const addRows = ({ rawFile, values }: RowBlock): void => {
    for (let row = 0; row < rawFile.length; row++) {
      const from = row * width + offset;
      const to = rawFile[row] * count;
      for (let at = 0; at < count; at++) sums[to + at] += values[from + at];
    }
  };
  const addGrid = ({ rawFiles: columns, values }: Grid): void => {
    for (let first = offset; first < values.length; first += columns * width) {
      for (let at = 0; at < count; at++)
        for (let file = 0; file < columns; file++)
          sums[file * count + at] += values[first + file * width + at];
    }
  };
  for (const block of blocks) {
    if (block.grid) addGrid(block.grid);
    else addRows(block);
  }
  return new Map(
    rawFiles.map((name, file) => [
      name,
      new Map(labels.map((label, at) => [label, sums[file * count + at]])),
    ]),
  );
}
