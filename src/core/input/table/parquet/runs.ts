/** A run's head, seven bits to a byte, and the place after it. */
function headAt(bytes: Uint8Array, at: number): { head: number; next: number } {
  let head = 0;
  for (let shift = 0, byte = 128; byte >= 128; shift += 7) head |= ((byte = bytes[at++]) & 127) << shift;
  return { head, next: at };
}

/** Fills `values` from Parquet's hybrid of repeated and bit-packed integers. Each must be below `limit`. */
export function readRuns(bytes: Uint8Array, width: number, values: Int32Array, limit: number): Int32Array {
  const count = values.length;
  let at = 0;
  let largest = 0;
  // A value and the seven bits before it must fit in 32.
  if (width > 25) throw new RangeError('A dictionary is too large');
  const mask = (1 << width) - 1;
  for (let filled = 0; filled < count;) {
    const { head, next } = headAt(bytes, at);
    at = next;
    const end = Math.min(count, filled + (head >>> 1) * (head & 1 ? 8 : 1));
    if (head & 1) {
      let bits = 0;
      let held = 0;
      for (; filled < end; filled++) {
        for (; held < width; held += 8) bits |= bytes[at++] << held;
        const value = (values[filled] = bits & mask);
        if (value > largest) largest = value;
        bits >>>= width;
        held -= width;
      }
    } else {
      let value = 0;
      for (let shift = 0; shift < width; shift += 8) value |= bytes[at++] << shift;
      largest = Math.max(largest, value >>> 0);
      values.fill(value, filled, end);
      filled = end;
    }
    if (at > bytes.length || largest >= limit) throw new RangeError('A run is damaged');
  }
  return values;
}

/** Whether one run repeats a 1 so often, as in the levels of a page without nulls. */
export function isRunOfOnes(bytes: Uint8Array, count: number): boolean {
  const { head, next } = headAt(bytes, 0);
  return (head & 1) === 0 && head >>> 1 >= count && bytes[next] === 1;
}
