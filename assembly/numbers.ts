// Parses the plain forms of a number. Every other form is left to TypeScript.

import { QUOTE } from './cells';

/** Returned for a cell that is no plain number, and that TypeScript has to parse. */
export const UNUSUAL: f64 = -Infinity;

const LARGEST_EXACT_POWER = 22;
const POWERS_OF_TEN = memory.data<f64>([
  1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19,
  1e20, 1e21, 1e22,
]);
const MOST_DIGITS = 18;

/** The byte at `end` must not be a digit, which holds for every cell. */
export function parseNumber(start: usize, end: usize, decimalMark: u32): f64 {
  if (<u32>load<u8>(start) == QUOTE && end - start >= 2 && <u32>load<u8>(end - 1) == QUOTE) {
    start++;
    end--;
  }
  if (start == end) return NaN;
  const isNegative = <u32>load<u8>(start) == 45;
  if (isNegative) start++;
  let at = start;
  let mantissa: i64 = 0;
  let digit: u32;
  while ((digit = <u32>load<u8>(at) - 48) < 10) {
    mantissa = mantissa * 10 + <i64>digit;
    at++;
  }
  let digits = <i32>(at - start);
  if (digits == 0) return !isNegative && isMissing(start, end) ? NaN : UNUSUAL;
  let exponent = 0;
  if (at < end && <u32>load<u8>(at) == decimalMark) {
    const fraction = ++at;
    while ((digit = <u32>load<u8>(at) - 48) < 10) {
      mantissa = mantissa * 10 + <i64>digit;
      at++;
    }
    exponent = <i32>(fraction - at);
    digits -= exponent;
  }
  if (at < end && ((<u32>load<u8>(at)) | 32) == 101) {
    const sign = <u32>load<u8>(++at);
    if (sign == 43 || sign == 45) at++;
    const first = at;
    let written = 0;
    while ((digit = <u32>load<u8>(at) - 48) < 10) {
      written = written * 10 + <i32>digit;
      at++;
    }
    if (at == first || at - first > 3) return UNUSUAL;
    exponent += sign == 45 ? -written : written;
  }
  if (at != end || digits > MOST_DIGITS || abs(exponent) > LARGEST_EXACT_POWER) return UNUSUAL;
  const power = load<f64>(POWERS_OF_TEN + ((<usize>abs(exponent)) << 3));
  const size = exponent < 0 ? <f64>mantissa / power : <f64>mantissa * power;
  return isNegative ? -size : size;
}

/** `NA` and `NaN`, which some files hold in most cells. */
function isMissing(start: usize, end: usize): bool {
  const word = load<u32>(start);
  return end - start == 2 ? (word & 0xffff) == 0x414e : end - start == 3 && (word & 0xffffff) == 0x4e614e;
}
