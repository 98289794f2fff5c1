// Finds the cells of one row. Cell i lies between bound i and bound i + 1, both exclusive.

export const LINE_FEED: u32 = 10;
export const CARRIAGE_RETURN: u32 = 13;
export const QUOTE: u32 = 34;

/** Returned in place of a row's end. No input lies at these addresses. */
export const OPEN_QUOTE: usize = 1;
const IRREGULAR: usize = 2;

let bounds: usize = 0;
let delimiter: u32 = 9;
export let cellCount: i32 = 0;
export let breaksInQuotes: i32 = 0;

export function prepareCells(separator: u32, inputBytes: i32): void {
  delimiter = separator;
  bounds = heap.alloc((<usize>inputBytes + 128) << 2);
}

export function cellStart(column: i32): usize {
  return <usize>load<u32>(bounds + ((<usize>column) << 2)) + 1;
}

export function cellEnd(column: i32): usize {
  return <usize>load<u32>(bounds + ((<usize>column) << 2), 4);
}

/** Returns the address of the line break that ends the row. The byte at `end` must be a line feed. */
export function splitRow(start: usize, end: usize, isLast: bool): usize {
  store<u32>(bounds, <u32>start - 1);
  breaksInQuotes = 0;
  if (ASC_FEATURE_SIMD) {
    const rowEnd = splitByMasks(start);
    if (rowEnd != IRREGULAR) return rowEnd;
  }
  return splitByBytes(start, end, isLast);
}

function joinMasks(a: v128, b: v128, c: v128, d: v128): u64 {
  const low = <u32>(i8x16.bitmask(a) | (i8x16.bitmask(b) << 16));
  const high = <u32>(i8x16.bitmask(c) | (i8x16.bitmask(d) << 16));
  return (<u64>low) | ((<u64>high) << 32);
}

function matches(a: v128, b: v128, c: v128, d: v128, byte: v128): u64 {
  return joinMasks(i8x16.eq(a, byte), i8x16.eq(b, byte), i8x16.eq(c, byte), i8x16.eq(d, byte));
}

function breaks(bytes: v128): v128 {
  return v128.or(i8x16.eq(bytes, i8x16.splat(10)), i8x16.eq(bytes, i8x16.splat(13)));
}

/** Sets every bit from an odd-numbered set bit up to, but not including, the next one. */
function prefixParity(bits: u64): u64 {
  bits ^= bits << 1;
  bits ^= bits << 2;
  bits ^= bits << 4;
  bits ^= bits << 8;
  bits ^= bits << 16;
  return bits ^ (bits << 32);
}

/**
 * The fast path: takes 64 bytes at a time, as masks of one bit for each byte. It declines rows with a quote in mid-
 * cell or a line break in quotes.
 */
function splitByMasks(start: usize): usize {
  const delimiters = i8x16.splat(<i8>delimiter);
  const quotes = i8x16.splat(<i8>QUOTE);
  let out = bounds + 4;
  let insideCarry: u64 = 0;
  let closingCarry: u64 = 0;
  let mayOpenCarry: u64 = 1;
  let at = start;
  while (true) {
    const a = v128.load(at);
    const b = v128.load(at, 16);
    const c = v128.load(at, 32);
    const d = v128.load(at, 48);
    const lineBreaks = joinMasks(breaks(a), breaks(b), breaks(c), breaks(d));
    const firstBreak = lineBreaks & (0 - lineBreaks);
    const inRow = firstBreak - 1;
    let separators = (matches(a, b, c, d, delimiters) & inRow) | firstBreak;
    const quoteBits = matches(a, b, c, d, quotes) & inRow;
    if (quoteBits | insideCarry | closingCarry) {
      const inside = prefixParity(quoteBits) ^ insideCarry;
      const opening = quoteBits & inside;
      const closing = quoteBits & ~inside;
      separators &= ~inside;
      const mayOpen = ((separators | closing) << 1) | mayOpenCarry;
      const afterClosing = (closing << 1) | closingCarry;
      if ((opening & ~mayOpen) | (afterClosing & ~(separators | opening)) | (inside & firstBreak)) {
        return IRREGULAR;
      }
      insideCarry = <u64>((<i64>inside) >> 63);
      closingCarry = closing >> 63;
    }
    mayOpenCarry = (separators >> 63) | closingCarry;

    // Eight bounds are written whether or not they exist: spare ones cost less than a mispredicted branch.
    const next = out + ((<usize>popcnt(separators)) << 2);
    do {
      store<u32>(out, <u32>at + <u32>ctz(separators));
      separators &= separators - 1;
      store<u32>(out, <u32>at + <u32>ctz(separators), 4);
      separators &= separators - 1;
      store<u32>(out, <u32>at + <u32>ctz(separators), 8);
      separators &= separators - 1;
      store<u32>(out, <u32>at + <u32>ctz(separators), 12);
      separators &= separators - 1;
      store<u32>(out, <u32>at + <u32>ctz(separators), 16);
      separators &= separators - 1;
      store<u32>(out, <u32>at + <u32>ctz(separators), 20);
      separators &= separators - 1;
      store<u32>(out, <u32>at + <u32>ctz(separators), 24);
      separators &= separators - 1;
      store<u32>(out, <u32>at + <u32>ctz(separators), 28);
      separators &= separators - 1;
      out += 32;
    } while (separators);
    out = next;
    if (firstBreak) {
      cellCount = <i32>((out - bounds) >> 2) - 1;
      return at + <usize>ctz(firstBreak);
    }
    at += 64;
  }
}

function endsCell(byte: u32): bool {
  return byte == delimiter || byte == LINE_FEED || byte == CARRIAGE_RETURN;
}

/** A cell is quoted only if its closing quote ends it; otherwise its quotes are ordinary text. */
function splitByBytes(start: usize, end: usize, isLast: bool): usize {
  let count = 0;
  let at = start;
  while (true) {
    if (<u32>load<u8>(at) == QUOTE) {
      let inner = at + 1;
      let lineBreaks = 0;
      for (; inner < end; inner++) {
        const byte = <u32>load<u8>(inner);
        const following = <u32>load<u8>(inner, 1);
        if (byte == QUOTE) {
          if (following != QUOTE) break;
          inner++;
        } else if (byte == LINE_FEED || (byte == CARRIAGE_RETURN && following != LINE_FEED)) lineBreaks++;
      }
      if (inner >= end) return isLast ? OPEN_QUOTE : end;
      if (endsCell(load<u8>(inner, 1))) {
        at = inner + 1;
        breaksInQuotes += lineBreaks;
      }
    }
    while (!endsCell(load<u8>(at))) at++;
    count++;
    store<u32>(bounds + ((<usize>count) << 2), <u32>at);
    if (<u32>load<u8>(at) != delimiter) {
      cellCount = count;
      return at;
    }
    at++;
  }
}

/** True if the bytes hold nothing but spaces, quotes and delimiters. */
export function isBlank(start: usize, end: usize): bool {
  let at = start;
  for (; at < end; at++) {
    const byte = <u32>load<u8>(at);
    if (byte > 32 && byte != delimiter && byte != QUOTE) break;
  }
  return at >= end;
}

/** The number of cells up to the last one that holds something. */
export function filledCells(): i32 {
  let count = cellCount;
  while (count > 0 && isBlank(cellStart(count - 1), cellEnd(count - 1))) count--;
  return count;
}
