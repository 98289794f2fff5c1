// JavaScript leaves the last bit of these functions to the engine. In WebAssembly they are the same everywhere, and so
// are the results of every browser and of the command.

import { fromBase64 } from '../../common/wasm.ts';
import { WITHOUT_SIMD } from './elementary.generated.ts';

type Functions = Record<'log' | 'log2' | 'exp' | 'cos' | 'tanh' | 'atanh', (x: number) => number> & {
  pow: (x: number, y: number) => number;
};

interface Exports extends Functions {
  readonly memory: WebAssembly.Memory;
  readonly scratch: { readonly value: number };
  readonly SCRATCH_LENGTH: { readonly value: number };
  log2Each(count: number): void;
}

const wasm = new WebAssembly.Instance(new WebAssembly.Module(fromBase64(WITHOUT_SIMD)))
  .exports as unknown as Exports;
const scratch = new Float64Array(wasm.memory.buffer, wasm.scratch.value, wasm.SCRATCH_LENGTH.value);

export const { log, log2, exp, cos, tanh, atanh, pow } = wasm;

/** Spares a call into WebAssembly for each value. */
export function log2InPlace(values: Float64Array): void {
  for (let start = 0; start < values.length; start += scratch.length) {
    const part = values.subarray(start, start + scratch.length);
    scratch.set(part);
    wasm.log2Each(part.length);
    part.set(scratch.subarray(0, part.length));
  }
}
