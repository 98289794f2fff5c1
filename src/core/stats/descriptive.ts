// Medians, means, quantiles and correlations. The median is tuned, because normalising and summarising call it very
// often.

/** Below this length insertion sort beats selection. */
const SHORT = 20;
const LONG = 200;
const sample = new Float64Array(15);

/** A pivot from a small sample, chosen so that the part that holds the rank `wanted` is probably the smaller one. */
function pivotFor(values: Float64Array, low: number, high: number, wanted: number): number {
  for (let at = 0; at < sample.length; at++)
    sample[at] = values[low + Math.floor((at * (high - low)) / sample.length)];
  const share = (wanted - low) / (high - low);
  return sample.sort()[Math.round((0.2 + 0.6 * share) * (sample.length - 1))];
}

const VERY_LONG = 4000;
const probe = new Float64Array(256);
/** Three standard errors of a median's rank among the probed values. */
const PROBE_MARGIN = 24;
let bracketed = new Float64Array(0);

/**
 * After Floyd and Rivest (1975): a sample brackets the median, and one pass keeps the values in between. These are
 * padded with infinities until their median is that of all values. `undefined` if the bracket misses it.
 */
function medianByBracket(values: Float64Array, count: number): number | undefined {
  for (let at = 0; at < probe.length; at++) probe[at] = values[Math.floor((at * count) / probe.length)];
  probe.sort();
  const low = probe[probe.length / 2 - PROBE_MARGIN];
  const high = probe[probe.length / 2 + PROBE_MARGIN];
  if (bracketed.length <= count) bracketed = new Float64Array(count + 1);
  const kept = bracketed;
  let below = 0;
  let size = 0;
  for (let at = 0; at < count; at++) {
    const value = values[at];
    kept[size] = value;
    below += +(value < low);
    size += +(value >= low) & +(value <= high);
  }
  const surplus = count - size - 2 * below;
  if (Math.abs(surplus) >= size || 2 * size > count) return undefined;
  kept.fill(surplus > 0 ? Infinity : -Infinity, size, size + Math.abs(surplus));
  return medianByPartition(kept, size + Math.abs(surplus));
}

/** The median of the first `count` values, which it may reorder. NaN if there are none. */
export function medianInPlace(values: Float64Array, count: number): number {
  return (
    (count >= VERY_LONG ? medianByBracket(values, count) : undefined) ?? medianByPartition(values, count)
  );
}

function medianByPartition(values: Float64Array, count: number): number {
  if (count < 3) return count === 0 ? NaN : (values[0] + values[count - 1]) / 2;
  const middle = count >> 1;
  let low = 0;
  let high = count - 1;
  // On long lists, a partition without branches is twice as fast. Many ties stall it, and then the loop below takes
  // over.
  for (let isShrinking = true; isShrinking && high - low > LONG;) {
    const pivot = pivotFor(values, low, high, middle);
    let split = low;
    for (let at = low; at <= high; at++) {
      const value = values[at];
      values[at] = values[split];
      values[split] = value;
      split += +(value < pivot);
    }
    const before = high - low;
    if (split <= middle) low = split;
    else high = split - 1;
    isShrinking = high - low < 0.95 * before;
  }
  while (high - low > SHORT) {
    const a = values[low];
    const b = values[middle];
    const pivot = Math.max(Math.min(a, b), Math.min(Math.max(a, b), values[high]));
    let left = low;
    let right = high;
    while (left <= right) {
      while (values[left] < pivot) left++;
      while (values[right] > pivot) right--;
      if (left > right) break;
      const moved = values[left];
      values[left++] = values[right];
      values[right--] = moved;
    }
    if (right < middle) low = left;
    if (middle < left) high = right;
  }
  for (let next = low + 1; next <= high; next++) {
    const value = values[next];
    let at = next;
    for (; at > low && values[at - 1] > value; at--) values[at] = values[at - 1];
    values[at] = value;
  }
  if (count & 1) return values[middle];
  let below = values[middle - 1];
  if (low >= middle) for (let at = 0; at < middle - 1; at++) if (values[at] > below) below = values[at];
  return (below + values[middle]) / 2;
}

export function median(values: ArrayLike<number>): number {
  return medianInPlace(new Float64Array(values), values.length);
}

export function mean(values: ArrayLike<number>): number {
  let sum = 0;
  for (let index = 0; index < values.length; index++) sum += values[index];
  return sum / values.length;
}

export function standardDeviation(values: ArrayLike<number>): number {
  const centre = mean(values);
  let sum = 0;
  for (let index = 0; index < values.length; index++) sum += (values[index] - centre) ** 2;
  return Math.sqrt(sum / (values.length - 1));
}

/** Interpolates between order statistics, as R's default does. */
export function quantileOfSorted(sorted: ArrayLike<number>, probability: number): number {
  const position = (sorted.length - 1) * probability;
  const below = Math.floor(position);
  return position === below
    ? sorted[below]
    : sorted[below] + (position - below) * (sorted[below + 1] - sorted[below]);
}

/** `kept` may be `values` itself. */
export function withoutMissing(
  values: ArrayLike<number>,
  kept: Float64Array = new Float64Array(values.length),
): Float64Array {
  let count = 0;
  for (let index = 0; index < values.length; index++)
    if (!Number.isNaN(values[index])) kept[count++] = values[index];
  return kept.subarray(0, count);
}

/** Pearson's r over the pairs in which both values are present; NaN with fewer than three. */
export function correlation(x: ArrayLike<number>, y: ArrayLike<number>): { r: number; pairs: number } {
  let pairs = 0;
  let sumX = 0;
  let sumY = 0;
  let xx = 0;
  let yy = 0;
  let xy = 0;
  for (let index = 0; index < x.length; index++) {
    const a = x[index];
    const b = y[index];
    if (Number.isNaN(a + b)) continue;
    pairs++;
    sumX += a;
    sumY += b;
    xx += a * a;
    yy += b * b;
    xy += a * b;
  }
  return { r: pearson(pairs, [sumX, xx], [sumY, yy], xy), pairs };
}

type Moments = readonly [sum: number, squares: number];

export function pearson(pairs: number, [sumX, xx]: Moments, [sumY, yy]: Moments, xy: number): number {
  const spread = (xx - (sumX * sumX) / pairs) * (yy - (sumY * sumY) / pairs);
  return pairs < 3 || !(spread > 0)
    ? NaN
    : Math.max(-1, Math.min(1, (xy - (sumX * sumY) / pairs) / Math.sqrt(spread)));
}

/** How many of the ascending values are `value` or more. */
export function countAtLeast(sorted: Float64Array, value: number): number {
  let low = 0;
  let high = sorted.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (sorted[middle] < value) low = middle + 1;
    else high = middle;
  }
  return sorted.length - low;
}
