// Fits log2 intensity = feature effect + column effect by reweighted least squares. It never sees the conditions.
//
// A cell's weight has three factors: the noise at its intensity, how noisy its feature is besides, and a Student-t
// weight against outliers (Lange, Little and Taylor 1989).
//
// A feature's cells in neighbouring columns make one block, a lane each. A lane with no cell has the weight 0.

import { add, both, div, ifBelow, interpolate, larger, mul, sub, total } from './lanes';

/** How many residual degrees of freedom the noise curve counts for in a feature's own variance. */
const PRIOR_DF: f64 = 4;
const STUDENT_DF: f64 = 4;
/** Weights that will change again need no exact solution. */
const MOST_FULL_SWEEPS = 5;
const MOST_SWEEPS = 2;
/** In log2 units: far below the noise of any measurement. */
const TOLERANCE: f64 = 0.005;
/**
 * A cell's freedom is 1 − its leverage. Below this, its residual says too little about its error to be used as it
 * is.
 */
const LEAST_FREEDOM: f64 = 0.2;
/**
 * The least share of a cell's weight that counts towards its column's precision, even if it is its feature's only
 * cell.
 */
const LEAST_SHARE: f64 = 0.05;
/** Mirrors src/core/pipeline/steps/summarise/noise-curve.ts. A curve is its lowest intensity, its points per unit, and its grid. */
const LAST_POINT: f64 = 255;

/** Byte offsets of a block's fields. `PLACE` holds the byte offset of its lanes in the arrays by column. */
const VALUE = 0;
const WEIGHT = 16;
const PRESENT = 32;
const SPREAD_PART = 48;
const SQUARE_PART = 64;
const PLACE = 80;
const BLOCK = 96;
/** Byte offsets of a feature's fields. `INVERSE` is 1 over the sum of its weights, and `END` the end of its blocks. */
const EFFECT = 0;
const INVERSE = 8;
const END = 16;
const FEATURE = 24;

/** Arrays by column. */
let effects: usize = 0;
let sums: usize = 0;
let columnWeights: usize = 0;
let inverses: usize = 0;
let latestBlocks: usize = 0;
let columnBytes: usize = 0;
let firstFeature: usize = 0;
let featuresEnd: usize = 0;
let firstBlock: usize = 0;

/** How much room `layOut` needs. */
export function roomFor(width: usize, features: usize, cells: usize): usize {
  return 5 * 8 * (width + 2) + FEATURE * features + BLOCK * cells + 32;
}

/** Takes the logarithms, and starts with equal weights. */
export function layOut<Lanes>(
  room: usize,
  width: usize,
  features: usize,
  starts: usize,
  columns: usize,
  values: usize,
): void {
  columnBytes = (8 * width + 15) & ~15;
  effects = room;
  sums = effects + columnBytes;
  columnWeights = sums + columnBytes;
  inverses = columnWeights + columnBytes;
  latestBlocks = inverses + columnBytes;
  firstFeature = latestBlocks + columnBytes;
  featuresEnd = firstFeature + FEATURE * features;
  firstBlock = (featuresEnd + 15) & ~15;
  memory.fill(room, 0, 5 * columnBytes);
  let end = firstBlock;
  let cell: usize = 0;
  for (let feature = firstFeature; feature < featuresEnd; feature += FEATURE) {
    const start = end;
    const stop = <usize>load<i32>((starts += 4));
    store<f64>(feature, 1.0 / <f64>(stop - cell), INVERSE);
    for (; cell < stop; cell++) {
      const column = (<usize>load<i32>(columns + (cell << 2))) << 3;
      const place = column & ~(sizeof<Lanes>() - 1);
      let block = load<usize>(latestBlocks + place);
      if (block < start) {
        store<usize>(latestBlocks + place, (block = end));
        store<Lanes>(block, both<Lanes>(0), VALUE);
        store<Lanes>(block, both<Lanes>(0), WEIGHT);
        store<Lanes>(block, both<Lanes>(0), PRESENT);
        store<usize>(block, place, PLACE);
        end += BLOCK;
      }
      store<f64>(block + column - place, Math.log2(load<f64>(values + (cell << 3))), VALUE);
      store<f64>(block + column - place, 1, WEIGHT);
      store<f64>(block + column - place, 1, PRESENT);
      store<f64>(columnWeights + column, load<f64>(columnWeights + column) + 1);
    }
    store<usize>(feature, end, END);
  }
}

/** Updates the feature effects and the column effects in turn until the latter settle. Returns the number of sweeps. */
function solve<Lanes>(mostSweeps: i32): i32 {
  const ownEffects = effects;
  const ownSums = sums;
  const zero = both<Lanes>(0);
  for (let at: usize = 0; at < columnBytes; at += sizeof<Lanes>()) {
    const weight = load<Lanes>(columnWeights + at);
    store<Lanes>(
      inverses + at,
      ifBelow<Lanes>(weight, f64.MIN_NORMAL_VALUE, zero, div<Lanes>(both<Lanes>(1), weight)),
    );
  }
  let sweeps = 0;
  let change: f64 = Infinity;
  for (; change >= TOLERANCE && sweeps < mostSweeps; sweeps++) {
    let start = firstBlock;
    for (let feature = firstFeature; feature < featuresEnd; feature += FEATURE) {
      const end = load<usize>(feature, END);
      let sum = zero;
      for (let block = start; block < end; block += BLOCK) {
        const effect = load<Lanes>(ownEffects + load<usize>(block, PLACE));
        sum = add<Lanes>(
          sum,
          mul<Lanes>(load<Lanes>(block, WEIGHT), sub<Lanes>(load<Lanes>(block, VALUE), effect)),
        );
      }
      const level = total<Lanes>(sum) * load<f64>(feature, INVERSE);
      store<f64>(feature, level, EFFECT);
      for (const levels = both<Lanes>(level); start < end; start += BLOCK) {
        const at = ownSums + load<usize>(start, PLACE);
        store<Lanes>(
          at,
          add<Lanes>(
            load<Lanes>(at),
            mul<Lanes>(load<Lanes>(start, WEIGHT), sub<Lanes>(load<Lanes>(start, VALUE), levels)),
          ),
        );
      }
    }
    let moved = zero;
    for (let at: usize = 0; at < columnBytes; at += sizeof<Lanes>()) {
      const effect = mul<Lanes>(load<Lanes>(ownSums + at), load<Lanes>(inverses + at));
      const step = sub<Lanes>(effect, load<Lanes>(ownEffects + at));
      moved = larger<Lanes>(moved, larger<Lanes>(step, sub<Lanes>(zero, step)));
      store<Lanes>(ownEffects + at, effect);
      store<Lanes>(ownSums + at, zero);
    }
    change = total<Lanes>(ifBelow<Lanes>(moved, TOLERANCE, zero, moved));
  }
  return sweeps;
}

/** The share of a cell's error that stays in its residual. */
function freedomOf<Lanes>(block: usize, featureInverse: Lanes): Lanes {
  const one = both<Lanes>(1);
  const weight = load<Lanes>(block, WEIGHT);
  const columnInverse = load<Lanes>(inverses + load<usize>(block, PLACE));
  return mul<Lanes>(
    sub<Lanes>(one, mul<Lanes>(weight, featureInverse)),
    sub<Lanes>(one, mul<Lanes>(weight, columnInverse)),
  );
}

/** The new weight is WEIGHT / (SPREAD_PART × the feature's spread + SQUARE_PART), once the first pass has set those. */
function reweigh<Lanes>(curve: usize): void {
  const low = both<Lanes>(load<f64>(curve));
  const scale = both<Lanes>(load<f64>(curve, 8));
  const zero = both<Lanes>(0);
  memory.fill(columnWeights, 0, columnBytes);
  let start = firstBlock;
  for (let feature = firstFeature; feature < featuresEnd; feature += FEATURE) {
    const end = load<usize>(feature, END);
    const level = both<Lanes>(load<f64>(feature, EFFECT));
    const inverse = both<Lanes>(load<f64>(feature, INVERSE));
    let squares = zero;
    let df = zero;
    for (let block = start; block < end; block += BLOCK) {
      const present = load<Lanes>(block, PRESENT);
      const fitted = add<Lanes>(level, load<Lanes>(effects + load<usize>(block, PLACE)));
      const residual = mul<Lanes>(present, sub<Lanes>(load<Lanes>(block, VALUE), fitted));
      const square = mul<Lanes>(residual, residual);
      const noise = interpolate<Lanes>(curve + 16, mul<Lanes>(sub<Lanes>(fitted, low), scale), LAST_POINT);
      const freedom = freedomOf<Lanes>(block, inverse);
      squares = add<Lanes>(squares, div<Lanes>(square, noise));
      df = add<Lanes>(df, mul<Lanes>(present, freedom));
      // A cell that is fitted exactly gets the Student weight of a typical residual.
      const kept = larger<Lanes>(freedom, both<Lanes>(LEAST_FREEDOM));
      store<Lanes>(block, mul<Lanes>(present, mul<Lanes>(kept, both<Lanes>(STUDENT_DF + 1))), WEIGHT);
      store<Lanes>(
        block,
        mul<Lanes>(
          mul<Lanes>(kept, noise),
          ifBelow<Lanes>(freedom, 1e-6, both<Lanes>(STUDENT_DF + 1), both<Lanes>(STUDENT_DF)),
        ),
        SPREAD_PART,
      );
      store<Lanes>(block, ifBelow<Lanes>(freedom, 1e-6, zero, square), SQUARE_PART);
    }
    const spread = both<Lanes>((PRIOR_DF + total<Lanes>(squares)) / (PRIOR_DF + total<Lanes>(df)));
    let sum = zero;
    for (; start < end; start += BLOCK) {
      const weight = div<Lanes>(
        load<Lanes>(start, WEIGHT),
        add<Lanes>(mul<Lanes>(spread, load<Lanes>(start, SPREAD_PART)), load<Lanes>(start, SQUARE_PART)),
      );
      const at = columnWeights + load<usize>(start, PLACE);
      store<Lanes>(start, weight, WEIGHT);
      store<Lanes>(at, add<Lanes>(load<Lanes>(at), weight));
      sum = add<Lanes>(sum, weight);
    }
    store<f64>(feature, 1 / total<Lanes>(sum), INVERSE);
  }
}

export function fit<Lanes>(curve: usize, rounds: i32): void {
  solve<Lanes>(MOST_FULL_SWEEPS);
  for (let round = 0; round < rounds; round++) {
    reweigh<Lanes>(curve);
    if (solve<Lanes>(round < rounds - 1 ? MOST_SWEEPS : MOST_FULL_SWEEPS) === 1 && round > 0) return;
  }
}

/** For each column its value and its technical variance, or NaN. Returns the end of what it wrote. */
export function writeSummary<Lanes>(out: usize, width: usize): usize {
  let intensity: f64 = 0;
  let block = firstBlock;
  for (let feature = firstFeature; feature < featuresEnd; feature += FEATURE) {
    intensity += Math.exp(Math.LN2 * load<f64>(feature, EFFECT));
    const inverse = both<Lanes>(load<f64>(feature, INVERSE));
    for (const end = load<usize>(feature, END); block < end; block += BLOCK) {
      const weight = load<Lanes>(block, WEIGHT);
      const share = larger<Lanes>(
        sub<Lanes>(both<Lanes>(1), mul<Lanes>(weight, inverse)),
        both<Lanes>(LEAST_SHARE),
      );
      const at = sums + load<usize>(block, PLACE);
      store<Lanes>(at, add<Lanes>(load<Lanes>(at), mul<Lanes>(weight, share)));
    }
  }
  const level = Math.log2(intensity);
  const part = max(1, <f64>width - 1) / <f64>width;
  for (let at: usize = 0; at < 8 * width; at += 8, out += 16) {
    const isPresent = load<f64>(columnWeights + at) > 0;
    store<f64>(out, isPresent ? load<f64>(effects + at) + level : NaN);
    store<f64>(out, isPresent ? part / load<f64>(sums + at) : NaN, 8);
  }
  return out;
}

/**
 * For each cell with at least `LEAST_FREEDOM`: its fitted intensity, and its squared residual corrected for its
 * leverage.
 */
export function writeResiduals<Lanes>(out: usize): usize {
  let block = firstBlock;
  for (let feature = firstFeature; feature < featuresEnd; feature += FEATURE) {
    for (const end = load<usize>(feature, END); block < end; block += BLOCK) {
      store<Lanes>(block, freedomOf<Lanes>(block, both<Lanes>(load<f64>(feature, INVERSE))), SPREAD_PART);
      for (let lane: usize = 0; lane < sizeof<Lanes>(); lane += 8) {
        const freedom = load<f64>(block + lane, SPREAD_PART);
        // With a margin, because small complete tables meet the bound exactly, but for rounding.
        if (load<f64>(block + lane, PRESENT) === 0 || freedom < LEAST_FREEDOM + 1e-9) continue;
        const fitted = load<f64>(feature, EFFECT) + load<f64>(effects + load<usize>(block, PLACE) + lane);
        const residual = load<f64>(block + lane, VALUE) - fitted;
        store<f64>(out, fitted);
        store<f64>(out, (residual * residual) / freedom, 8);
        out += 16;
      }
    }
  }
  return out;
}
