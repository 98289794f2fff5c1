// A few hundred features' values in every label-free run: enough to tell which runs are alike.

import { range, thinned } from '../../common/collections.ts';
import type { Measurements } from '../model/measurements.ts';
import { log2 } from '../stats/elementary.ts';

const FEATURES = 500;
/** Fewer shared features do not measure a distance. */
const LEAST_SHARED = 40;

/** By raw file: log2 values, or NaN. */
export type Sketch = ReadonlyMap<string, Float32Array>;

/** The features are spread evenly over the better-covered half, or over the best covered where there are very many. */
function chosenFeatures({ blocks, precursors }: Measurements): number[] {
  const counts = new Int32Array(precursors.name.length);
  for (const block of blocks)
    for (const precursor of block.grid?.precursors ?? block.precursor) counts[precursor]++;
  const covered = range(counts.length)
    .filter((feature) => counts[feature] > 0)
    .sort((a, b) => counts[b] - counts[a]);
  const isGrid = blocks.some(({ grid }) => grid);
  return thinned(
    isGrid ? covered : covered.slice(0, Math.max(FEATURES, Math.min(covered.length / 2, 10 * FEATURES))),
    FEATURES,
  );
}

export function sketchOf(measurements: Measurements): Sketch {
  const { rawFiles, blocks, width, channels } = measurements;
  const offset = channels.find(({ type }) => type === 'LF')?.offset;
  if (offset === undefined) return new Map();
  const places = new Map(chosenFeatures(measurements).map((feature, at) => [feature, at]));
  const runs = rawFiles.map(() => new Float32Array(places.size));
  const add = (run: number, at: number, value: number): number =>
    (runs[run][at] = Math.max(runs[run][at], value));
  for (const block of blocks) {
    const { grid } = block;
    (grid?.precursors ?? block.precursor).forEach((precursor, row) => {
      const at = places.get(precursor);
      if (at === undefined) return;
      if (!grid) add(block.rawFile[row], at, block.values[row * width + offset]);
      else
        for (let run = 0; run < grid.rawFiles; run++)
          add(run, at, grid.values[(row * grid.rawFiles + run) * width + offset]);
    });
  }
  return new Map(
    rawFiles.map((name, run) => [name, runs[run].map((value) => (value > 0 ? log2(value) : NaN))]),
  );
}

/** The mean size of two runs' log2 differences, after their difference in loading. NaN if they share too few features. */
export function distanceBetween(sketch: Sketch, first: string, second: string): number {
  const [a, b] = [sketch.get(first), sketch.get(second)];
  if (!a || !b) return NaN;
  const differences = a.map((value, at) => value - b[at]).filter((difference) => !Number.isNaN(difference));
  if (differences.length < LEAST_SHARED) return NaN;
  const loading = differences.reduce((sum, difference) => sum + difference) / differences.length;
  return (
    differences.reduce((sum, difference) => sum + Math.abs(difference - loading), 0) / differences.length
  );
}
