// How the variance of a feature's log2 intensity falls as that intensity rises, pooled over a plex's proteins.

import { range, unique } from '../../../../common/collections.ts';
import { medianInPlace } from '../../../stats/descriptive.ts';
import { exp, log } from '../../../stats/elementary.ts';

/**
 * Packed for assembly/fit/: the lowest log2 intensity, the grid points per log2 unit, and then the variance at each
 * point. The last point is repeated, so that interpolation never reads past the end.
 */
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

/** Intensities are first sorted into so many even buckets. Only those few in which a bin ends or centres are sorted within. */
const BUCKETS = 2048;
let [intensities, squares] = [new Float64Array(0), new Float64Array(0)];

/**
 * A partial sort into `intensities` and `squares`, by intensity and then by square. The order is exact only at the
 * given ranks, which is all that binning needs.
 */
function sortAtRanks(residuals: Float64Array, ranks: readonly number[]): void {
  if (2 * squares.length < residuals.length)
    [intensities, squares] = [new Float64Array(residuals.length), new Float64Array(residuals.length)];
  const [xs, ys] = [intensities, squares];
  let low = Infinity;
  let high = -Infinity;
  for (let at = 0; at < residuals.length; at += 2) {
    if (residuals[at] < low) low = residuals[at];
    if (residuals[at] > high) high = residuals[at];
  }
  const scale = high > low ? (BUCKETS - 1) / (high - low) : 0;
  const starts = new Int32Array(BUCKETS + 2);
  for (let at = 0; at < residuals.length; at += 2) starts[(((residuals[at] - low) * scale) | 0) + 2]++;
  for (let bucket = 1; bucket < starts.length; bucket++) starts[bucket] += starts[bucket - 1];
  for (let at = 0; at < residuals.length; at += 2) {
    const place = starts[(((residuals[at] - low) * scale) | 0) + 1]++;
    xs[place] = residuals[at];
    ys[place] = residuals[at + 1];
  }
  for (const bucket of unique(ranks.map((rank) => ((xs[rank] - low) * scale) | 0))) {
    const first = starts[bucket];
    range(starts[bucket + 1] - first)
      .map((at) => ({ x: xs[first + at], y: ys[first + at] }))
      .sort((a, b) => a.x - b.x || a.y - b.y)
      .forEach(({ x, y }, at) => {
        xs[first + at] = x;
        ys[first + at] = y;
      });
  }
}

/** `residuals` are pairs: a fitted intensity, and its squared residual corrected for its leverage. */
export function fitNoiseCurve(residuals: Float64Array): NoiseCurve {
  const size = residuals.length / 2;
  if (size < LEAST_RESIDUALS) return flatCurve(USUAL_VARIANCE);
  const count = Math.max(1, Math.min(MOST_BINS, Math.floor(size / LEAST_PER_BIN)));
  const edges = range(count + 1).map((bin) => Math.trunc((bin * size) / count));
  const middles = range(count).map((bin) => (edges[bin] + edges[bin + 1]) >> 1);
  sortAtRanks(residuals, [...edges.slice(1, -1), ...middles]);
  const centres = middles.map((rank) => intensities[rank]);
  const logs = neverRising(
    range(count).map((bin) => {
      const inBin = squares.subarray(edges[bin], edges[bin + 1]);
      return log(Math.max(medianInPlace(inBin, inBin.length) / MEDIAN_SQUARE, SMALLEST_VARIANCE));
    }),
  );
  const [low, span] = [centres[0], centres[count - 1] - centres[0]];
  if (!(span > 0)) return flatCurve(exp(logs[0]));
  // The fit looks the curve up for every cell in every round, so it is tabulated on an even grid.
  const grid = range(GRID_POINTS + 1).map((point) => {
    const intensity = low + (span * Math.min(point, GRID_POINTS - 1)) / (GRID_POINTS - 1);
    const next = centres.findIndex((centre) => centre > intensity);
    if (next < 0) return exp(logs[count - 1]);
    const share = (intensity - centres[next - 1]) / (centres[next] - centres[next - 1]);
    return exp(logs[next - 1] + share * (logs[next] - logs[next - 1]));
  });
  return Float64Array.of(low, (GRID_POINTS - 1) / span, ...grid);
}
