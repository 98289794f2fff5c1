// Arithmetic on `Lanes`, which is two doubles with SIMD and one without. Each branch is settled by the compiler.

export function both<Lanes>(value: f64): Lanes {
  if (isVector<Lanes>()) return changetype<Lanes>(f64x2.splat(value));
  else return changetype<Lanes>(value);
}

export function add<Lanes>(a: Lanes, b: Lanes): Lanes {
  if (isVector<Lanes>()) return changetype<Lanes>(f64x2.add(changetype<v128>(a), changetype<v128>(b)));
  else return changetype<Lanes>(changetype<f64>(a) + changetype<f64>(b));
}

export function sub<Lanes>(a: Lanes, b: Lanes): Lanes {
  if (isVector<Lanes>()) return changetype<Lanes>(f64x2.sub(changetype<v128>(a), changetype<v128>(b)));
  else return changetype<Lanes>(changetype<f64>(a) - changetype<f64>(b));
}

export function mul<Lanes>(a: Lanes, b: Lanes): Lanes {
  if (isVector<Lanes>()) return changetype<Lanes>(f64x2.mul(changetype<v128>(a), changetype<v128>(b)));
  else return changetype<Lanes>(changetype<f64>(a) * changetype<f64>(b));
}

export function div<Lanes>(a: Lanes, b: Lanes): Lanes {
  if (isVector<Lanes>()) return changetype<Lanes>(f64x2.div(changetype<v128>(a), changetype<v128>(b)));
  else return changetype<Lanes>(changetype<f64>(a) / changetype<f64>(b));
}

/** Neither may be NaN. */
export function larger<Lanes>(a: Lanes, b: Lanes): Lanes {
  if (isVector<Lanes>()) return changetype<Lanes>(f64x2.pmax(changetype<v128>(a), changetype<v128>(b)));
  else return changetype<f64>(a) < changetype<f64>(b) ? b : a;
}

/** `below` where `value` is below `bound`, and else `other`. */
export function ifBelow<Lanes>(value: Lanes, bound: f64, below: Lanes, other: Lanes): Lanes {
  if (isVector<Lanes>()) {
    const mask = f64x2.lt(changetype<v128>(value), f64x2.splat(bound));
    return changetype<Lanes>(v128.bitselect(changetype<v128>(below), changetype<v128>(other), mask));
  } else return changetype<f64>(value) < bound ? below : other;
}

export function total<Lanes>(value: Lanes): f64 {
  if (isVector<Lanes>())
    return f64x2.extract_lane(changetype<v128>(value), 0) + f64x2.extract_lane(changetype<v128>(value), 1);
  else return changetype<f64>(value);
}

/**
 * Interpolates linearly in the doubles at `grid`, at a position clamped to 0…`last`. The grid has one more point
 * after `last`.
 */
export function interpolate<Lanes>(grid: usize, position: Lanes, last: f64): Lanes {
  if (isVector<Lanes>()) {
    const held = f64x2.pmin(f64x2.pmax(f64x2.splat(0), changetype<v128>(position)), f64x2.splat(last));
    // Adding 2^52 leaves the whole number in the low bits.
    const whole = f64x2.floor(held);
    const points = f64x2.add(whole, f64x2.splat(4503599627370496));
    const a = v128.load(grid + ((<usize>i32x4.extract_lane(points, 0)) << 3));
    const b = v128.load(grid + ((<usize>i32x4.extract_lane(points, 2)) << 3));
    const low = i64x2.shuffle(a, b, 0, 2);
    return changetype<Lanes>(
      f64x2.add(low, f64x2.mul(f64x2.sub(held, whole), f64x2.sub(i64x2.shuffle(a, b, 1, 3), low))),
    );
  } else {
    const held = min(max(changetype<f64>(position), 0), last);
    const at = grid + ((<usize>held) << 3);
    return changetype<Lanes>(load<f64>(at) + (held - floor(held)) * (load<f64>(at, 8) - load<f64>(at)));
  }
}
