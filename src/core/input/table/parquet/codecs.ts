// Decompresses Parquet pages. The two codecs that search programs use write into arrays that the caller reuses.

import type { CompressionCodec, Compressors } from 'hyparquet';
import { compressors as usual } from 'hyparquet-compressors';
import { ZSTDDecoder } from 'zstddec/stream';
import { discard } from '../../../../common/buffers.ts';
import { fromBase64 } from '../../../../common/wasm.ts';
import { WITHOUT_SIMD } from './snappy.generated.ts';

/** Fills `plain` exactly, or throws. */
export type Inflater = (bytes: Uint8Array, plain: Uint8Array) => void;

export interface Codecs {
  readonly compressors: Compressors;
  readonly inflaters: Partial<Record<CompressionCodec, Inflater>>;
}

interface SnappyExports {
  readonly memory: WebAssembly.Memory;
  readonly input: { readonly value: number };
  reserve(length: number, size: number): number;
  decode(length: number, size: number): number;
}

/** Arrays up to about this size come from memory that the engine reuses anyway. */
const SMALL_PAGE_BYTES = 2 ** 19;
/** The zstd decoder gives empty pieces without end where its input is damaged. */
const MOST_EMPTY_PIECES = 16;

function damaged(): never {
  throw new RangeError('A page is damaged');
}

/** A Snappy report of 430 MB is read in 4.2 s and 420 MB of memory with this, and in 4.8 s and 480 MB with hyparquet's. */
function snappyInflater(): Inflater {
  const wasm = new WebAssembly.Instance(new WebAssembly.Module(fromBase64(WITHOUT_SIMD)))
    .exports as unknown as SnappyExports;
  return (bytes, plain) => {
    const output = wasm.reserve(bytes.length, plain.length);
    const memory = new Uint8Array(wasm.memory.buffer);
    memory.set(bytes, wasm.input.value);
    if (!wasm.decode(bytes.length, plain.length)) damaged();
    plain.set(memory.subarray(output, output + plain.length));
  };
}

function zstdInflater(zstd: ZSTDDecoder): Inflater {
  return (bytes, plain) => {
    let [filled, empty] = [0, 0];
    for (const piece of plain.length > SMALL_PAGE_BYTES
      ? zstd.decodeStreaming([bytes])
      : [zstd.decode(bytes, plain.length)]) {
      if (piece.length === 0 && ++empty > MOST_EMPTY_PIECES) damaged();
      plain.set(piece, filled);
      filled += piece.length;
      discard(piece);
    }
    if (filled !== plain.length) damaged();
  };
}

/** The zstd of hyparquet's set is JavaScript, and several times as slow. */
export async function loadCodecs(): Promise<Codecs> {
  const zstd = new ZSTDDecoder();
  await zstd.init();
  return {
    compressors: { ...usual, ZSTD: (bytes, length) => zstd.decode(bytes, length) },
    inflaters: { SNAPPY: snappyInflater(), ZSTD: zstdInflater(zstd) },
  };
}
