// How the variance of a feature's log2 intensity falls as that intensity rises, pooled over a plex's proteins.

import { range } from '../collections.ts';
import { median } from '../stats/descriptive.ts';

export type NoiseCurve = (intensity: number) => number;

/** Squared residuals, each corrected for its leverage, beside the fitted intensities. */
export interface Residuals {
  readonly intensities: number[];
  readonly squares: number[];
}

const MOST_BINS = 20;
const LEAST_PER_BIN = 200;
const LEAST_RESIDUALS = 20;
/** The median of a χ² with one degree of freedom. */
const MEDIAN_SQUARE = 0.455;
const SMALLEST_VARIANCE = 1e-5;
/** Where there is nothing to estimate it from: a deviation of 0.2 log2 units. */
const USUAL_VARIANCE = 0.04;
const GRID_POINTS = 256;

/** The nearest sequence that never rises, by pooling adjacent violators. */
function neverRising(values: readonly number[]): number[] {
  const pools: { mean: number; size: number }[] = [];
  for (const value of values) {
    let pool = { mean: value, size: 1 };
    for (let last = pools.at(-1); last && last.mean < pool.mean; last = pools.at(-1)) {
      const size = last.size + pool.size;
      pool = { mean: (last.mean * last.size + pool.mean * pool.size) / size, size };
      pools.pop();
    }
    pools.push(pool);
  }
  return pools.flatMap(({ mean, size }) => range(size).fill(mean));
}

export function fitNoiseCurve({ intensities, squares }: Residuals): NoiseCurve {
  if (squares.length < LEAST_RESIDUALS) return () => USUAL_VARIANCE;
  const order = range(squares.length).sort(
    (a, b) => intensities[a] - intensities[b] || squares[a] - squares[b],
  );
  const count = Math.max(1, Math.min(MOST_BINS, Math.floor(order.length / LEAST_PER_BIN)));
  const bins = range(count).map((bin) =>
    order.slice((bin * order.length) / count, ((bin + 1) * order.length) / count),
  );
  const centres = bins.map((bin) => intensities[bin[bin.length >> 1]]);
  const logs = neverRising(
    bins.map((bin) =>
      Math.log(Math.max(median(bin.map((at) => squares[at])) / MEDIAN_SQUARE, SMALLEST_VARIANCE)),
    ),
  );
  const [low, span] = [centres[0], centres[count - 1] - centres[0]];
  if (!(span > 0)) return () => Math.exp(logs[0]);
  // It is asked for every cell in every round, so it is laid out on an even grid.
  const grid = Float64Array.from(range(GRID_POINTS + 1), (point) => {
    const intensity = low + (span * Math.min(point, GRID_POINTS - 1)) / (GRID_POINTS - 1);
    const next = centres.findIndex((centre) => centre > intensity);
    if (next < 0) return Math.exp(logs[count - 1]);
    const share = (intensity - centres[next - 1]) / (centres[next] - centres[next - 1]);
    return Math.exp(logs[next - 1] + share * (logs[next] - logs[next - 1]));
  });
  const scale = (GRID_POINTS - 1) / span;
  return (intensity) => {
    const position = Math.min(GRID_POINTS - 1, Math.max(0, (intensity - low) * scale));
    const point = position | 0;
    return grid[point] + (position - point) * (grid[point + 1] - grid[point]);
  };
}
