// Writes doubles as the shortest decimals that read back exactly, for src/core/output/files/number-rows.ts.
//
// This is the digit generation of Steele and White (1990). Between 2⁻⁷ and 2⁵², where log intensities and weights lie,
// it is exact in 64-bit integers. The digits are then those that JavaScript writes.

const TAB: u8 = 9;
const MINUS: u8 = 45;
const POINT: u8 = 46;
const ZERO: u8 = 48;
const LEAST: f64 = 0.0078125;
const LIMIT: f64 = 4503599627370496;

export const MOST_VALUES: i32 = 2048;
export const values: usize = memory.data(8 * 2048, 8);
/** No double takes more than 25 bytes. */
export const text: usize = memory.data(26 * 2048);

/** The host writes any other number at this place, and returns where it ends. */
declare function writeOther(value: f64, at: usize): usize;

function writeWhole(whole: u64, start: usize): usize {
  let end = start + 1;
  for (let rest = whole; rest >= 10; rest /= 10) end++;
  for (let at = end, rest = whole; at > start; rest /= 10) store<u8>(--at, ZERO + <u8>(rest % 10));
  return end;
}

function writeDecimal(size: f64, start: usize): usize {
  const bits = reinterpret<u64>(size);
  // Counted in halves of the last bit, because any decimal nearer than that reads back as this double.
  const halves = ((bits & 0xfffffffffffff) | 0x10000000000000) << 1;
  const places = 1076 - (bits >> 52);
  const one = (<u64>1) << places;
  let at = writeWhole(halves >> places, start);
  let rest = halves & (one - 1);
  if (rest == 0) return at;
  store<u8>(at++, POINT);
  let margin: u64 = 1;
  let digit: u8;
  do {
    rest *= 10;
    margin *= 10;
    digit = <u8>(rest >> places);
    rest &= one - 1;
    store<u8>(at++, ZERO + digit);
  } while (rest >= margin && rest + margin <= one);
  const isUpNearer = 2 * rest > one || (2 * rest == one && (digit & 1) == 1);
  if (rest + margin > one && (isUpNearer || rest >= margin)) store<u8>(at - 1, ZERO + digit + 1);
  return at;
}

/** Writes the first `count` values, each after a tab. NaN is an empty cell. Returns the text's length. */
export function writeCells(count: usize): usize {
  let at = text;
  for (let from = values; from < values + 8 * count; from += 8) {
    const value = load<f64>(from);
    const size = abs(value);
    store<u8>(at++, TAB);
    if (size == 0) store<u8>(at++, ZERO);
    else if (size >= LEAST && size < LIMIT) {
      if (value < 0) store<u8>(at++, MINUS);
      at = writeDecimal(size, at);
    } else if (!isNaN(value)) at = writeOther(value, at);
  }
  return at - text;
}
