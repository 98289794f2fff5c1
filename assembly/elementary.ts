// AssemblyScript's own, for src/core/stats/elementary.ts.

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
