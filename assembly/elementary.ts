// Exports AssemblyScript's maths functions, which give the same bits in every engine, for
// src/core/stats/elementary.ts.

export function log(x: f64): f64 {
  return Math.log(x);
}

export function log2(x: f64): f64 {
  return Math.log2(x);
}

export function exp(x: f64): f64 {
  return Math.exp(x);
}

export function cos(x: f64): f64 {
  return Math.cos(x);
}

export function tanh(x: f64): f64 {
  return Math.tanh(x);
}

export function atanh(x: f64): f64 {
  return Math.atanh(x);
}

export function pow(x: f64, y: f64): f64 {
  return Math.pow(x, y);
}

/** Room for the doubles of `log2Each`. */
export const SCRATCH_LENGTH: i32 = 4096;
export const scratch: usize = memory.data(8 * 4096, 8);

export function log2Each(count: usize): void {
  for (let at = scratch; at < scratch + 8 * count; at += 8) store<f64>(at, Math.log2(load<f64>(at)));
}
