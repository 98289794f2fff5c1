// JavaScript leaves the last bit of these functions to the engine. In WebAssembly they are the same everywhere, and so
// are the results of every browser and of the command.

import { fromBase64 } from '../table/wasm.ts';
import { WITHOUT_SIMD } from './elementary.generated.ts';

type Functions = Record<'log' | 'log2' | 'exp' | 'cos' | 'tanh' | 'atanh', (x: number) => number> & {
  pow: (x: number, y: number) => number;
};

export const { log, log2, exp, cos, tanh, atanh, pow } = new WebAssembly.Instance(
  new WebAssembly.Module(fromBase64(WITHOUT_SIMD)),
).exports as Functions;
