// How the variance of a feature's log2 intensity falls as that intensity rises, pooled over a plex's proteins.

import { range } from '../collections.ts';
import { countAtLeast, median } from '../stats/descriptive.ts';
import { exp, log } from '../stats/elementary.ts';

/** The lowest intensity, the points for each unit above it, and the variance at each point, the last one twice. */
export type NoiseCurve = Float64Array;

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

export const flatCurve = (variance: number): NoiseCurve =>
  new Float64Array(GRID_POINTS + 3).fill(variance, 2);

/** The squares in the order of their intensities, as far as the bins' edges can tell: ties go by the square. */
function binned(residuals: Float64Array, sorted: Float64Array, count: number): number[][] {
  const edges = range(count + 1).map((bin) => Math.trunc((bin * sorted.length) / count));
  const lows = Float64Array.from(edges.slice(0, -1), (edge) => sorted[edge]);
  const bins = range(count).map((): number[] => []);
  const onEdge = new Map<number, number[]>();
  for (let at = 0; at < residuals.length; at += 2) {
    const next = count - countAtLeast(lows, residuals[at]);
    if (lows[next] !== residuals[at]) bins[next - 1].push(residuals[at + 1]);
    else if (!onEdge.get(residuals[at])?.push(residuals[at + 1]))
      onEdge.set(residuals[at], [residuals[at + 1]]);
  }
  for (const [intensity, squares] of onEdge) {
    const first = sorted.length - countAtLeast(sorted, intensity);
    squares
      .sort((a, b) => a - b)
      .forEach((square, at) => bins[edges.findLastIndex((edge) => edge <= first + at)].push(square));
  }
  return bins;
}

/** `residuals` are pairs: a fitted intensity, and its squared residual corrected for its leverage. */
export function fitNoiseCurve(residuals: Float64Array): NoiseCurve {
  const sorted = new Float64Array(residuals.length / 2);
  for (let at = 0; at < sorted.length; at++) sorted[at] = residuals[2 * at];
  sorted.sort();
  if (sorted.length < LEAST_RESIDUALS) return flatCurve(USUAL_VARIANCE);
  const count = Math.max(1, Math.min(MOST_BINS, Math.floor(sorted.length / LEAST_PER_BIN)));
  const bins = binned(residuals, sorted, count);
  const centres = bins.map(
    ({ length }, bin) => sorted[Math.trunc((bin * sorted.length) / count) + (length >> 1)],
  );
  const logs = neverRising(bins.map((bin) => log(Math.max(median(bin) / MEDIAN_SQUARE, SMALLEST_VARIANCE))));
  const [low, span] = [centres[0], centres[count - 1] - centres[0]];
  if (!(span > 0)) return flatCurve(exp(logs[0]));
  // It is asked for every cell in every round, so it is laid out on an even grid.
  const grid = range(GRID_POINTS + 1).map((point) => {
    const intensity = low + (span * Math.min(point, GRID_POINTS - 1)) / (GRID_POINTS - 1);
    const next = centres.findIndex((centre) => centre > intensity);
    if (next < 0) return exp(logs[count - 1]);
    const share = (intensity - centres[next - 1]) / (centres[next] - centres[next - 1]);
    return exp(logs[next - 1] + share * (logs[next] - logs[next - 1]));
  });
  return Float64Array.of(low, (GRID_POINTS - 1) / span, ...grid);
}
