// Rows of numbers, written straight into bytes. A cohort's matrix has millions, too many to make strings of.

import { fromBase64 } from '../../../common/wasm.ts';
import { WITHOUT_SIMD } from './decimals.generated.ts';

interface Exports extends Readonly<Record<'values' | 'text' | 'MOST_VALUES', { readonly value: number }>> {
  readonly memory: WebAssembly.Memory;
  writeCells(count: number): number;
}

const LINE_FEED = 10;
const PIECE_BYTES = 2 ** 20;
/** With its tab. */
const MOST_NUMBER_BYTES = 26;

/** A row's first cell, already escaped, and its numbers in one or more parts. */
export type NumberRow = readonly [name: string, ...parts: ArrayLike<number>[]];

/** The same text as `plainTsv` would give. A piece is valid only until the next one is asked for. */
export function* numberRows(rows: Iterable<NumberRow>): Generator<Uint8Array> {
  const encoder = new TextEncoder();
  const writeOther = (value: number, at: number): number =>
    at + encoder.encodeInto(String(value), memory.subarray(at)).written;
  const wasm = new WebAssembly.Instance(new WebAssembly.Module(fromBase64(WITHOUT_SIMD)), {
    decimals: { writeOther },
  }).exports as unknown as Exports;
  const memory = new Uint8Array(wasm.memory.buffer);
  const values = new Float64Array(memory.buffer, wasm.values.value, wasm.MOST_VALUES.value);
  const text = memory.subarray(wasm.text.value);
  let [piece, length] = [new Uint8Array(PIECE_BYTES), 0];
  for (const [name, ...parts] of rows) {
    const most = parts.reduce((bytes, part) => bytes + MOST_NUMBER_BYTES * part.length, 3 * name.length + 1);
    if (length + most > piece.length) {
      yield piece.subarray(0, length);
      [piece, length] = [most > piece.length ? new Uint8Array(most) : piece, 0];
    }
    length += encoder.encodeInto(name, piece.subarray(length)).written;
    for (const part of parts) {
      for (let first = 0; first < part.length; first += values.length) {
        const count = Math.min(values.length, part.length - first);
        for (let at = 0; at < count; at++) values[at] = part[first + at];
        const written = wasm.writeCells(count);
        piece.set(text.subarray(0, written), length);
        length += written;
      }
    }
    piece[length++] = LINE_FEED;
  }
  yield piece.subarray(0, length);
}
