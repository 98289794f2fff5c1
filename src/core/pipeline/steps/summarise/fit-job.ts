// Tables for the weighted fit in assembly/fit/, packed so that any thread can take them.
//
// A job is a head and then records, each at a multiple of 8 bytes. The head's first number is the largest size of the
// answer, in bytes. A record is a noise curve (a zero, then its doubles) or a table (a head, its values, columns and starts).

import { fromBase64 } from '../../../../common/wasm.ts';
import type { FeatureTable } from './feature-table.ts';
import { WITHOUT_SIMD, WITH_SIMD } from './fit.generated.ts';
import type { NoiseCurve } from './noise-curve.ts';

const HEAD_WORDS = 8;
/** A few milliseconds of work: far more than it takes to send. */
const FULL_WORDS = 2 ** 17;

export class FitJob {
  private words = new Int32Array(2 * FULL_WORDS);
  private doubles = new Float64Array(this.words.buffer);
  private used = HEAD_WORDS;
  private readonly curves = new Map<NoiseCurve, number>();

  get isFull(): boolean {
    return this.used >= FULL_WORDS;
  }

  get bytes(): Uint8Array<ArrayBuffer> {
    return new Uint8Array(this.words.buffer, 0, 4 * this.used);
  }

  clear(): void {
    [this.used, this.words[0]] = [HEAD_WORDS, 0];
    this.curves.clear();
  }

  /**
   * The table holds intensities, not their logarithms. Its part of the answer is a value and a variance for each column
   * or, with `givesResiduals`, a fitted value and a squared residual for most cells.
   */
  add(table: FeatureTable, noise: NoiseCurve, rounds: number, givesResiduals = false): void {
    const { width, features, cells, starts, columns, values } = table;
    this.makeRoom(2 * noise.length + 2 * HEAD_WORDS + 3 * cells + features);
    const { words, doubles } = this;
    let curve = this.curves.get(noise);
    if (curve === undefined) {
      words[this.used] = 0;
      doubles.set(noise, this.used / 2 + 1);
      this.curves.set(noise, (curve = 4 * this.used + 8));
      this.used += 2 + 2 * noise.length;
    }
    let at = this.used;
    words[0] += 16 * (givesResiduals ? cells : width);
    words[at] = width;
    words[at + 1] = features;
    words[at + 2] = cells;
    words[at + 3] = curve;
    words[at + 4] = rounds;
    words[at + 5] = Number(givesResiduals);
    at += HEAD_WORDS;
    for (let cell = 0; cell < cells; cell++) {
      doubles[(at >> 1) + cell] = values[cell];
      words[at + 2 * cells + cell] = columns[cell];
    }
    at += 3 * cells;
    for (let feature = 0; feature <= features; feature++) words[at++] = starts[feature];
    this.used = at + (at & 1);
  }

  private makeRoom(count: number): void {
    if (this.used + count <= this.words.length) return;
    const larger = new Int32Array(2 * (this.used + count));
    larger.set(this.words);
    [this.words, this.doubles] = [larger, new Float64Array(larger.buffer)];
  }
}

interface Exports {
  readonly memory: WebAssembly.Memory;
  readonly job: { readonly value: number };
  reserve(end: number): void;
  run(length: number, mostAnswerBytes: number): number;
}

const answerBytes = (job: Uint8Array): number => new Int32Array(job.buffer, job.byteOffset, 1)[0];

export type Fitter = (job: Uint8Array<ArrayBuffer>) => Float64Array;

/** An answer is valid until the next call. */
export function createFitter(useSimd = WebAssembly.validate(fromBase64(WITH_SIMD))): Fitter {
  const module = new WebAssembly.Module(fromBase64(useSimd ? WITH_SIMD : WITHOUT_SIMD));
  const wasm = new WebAssembly.Instance(module).exports as unknown as Exports;
  return (job) => {
    const answer = wasm.job.value + 16 * Math.ceil(job.length / 16);
    wasm.reserve(answer);
    new Uint8Array(wasm.memory.buffer).set(job, wasm.job.value);
    const end = wasm.run(job.length, answerBytes(job));
    return new Float64Array(wasm.memory.buffer, answer, (end - answer) / 8);
  };
}

let shared: Fitter | undefined;
export const runJob: Fitter = (job) => (shared ??= createFitter())(job);

/** A copy to send to a thread, with room for its answer. `spare` is the buffer that an earlier answer came back in. */
export function jobToSend(job: Uint8Array<ArrayBuffer>, spare?: ArrayBuffer): Uint8Array<ArrayBuffer> {
  const needed = Math.max(job.length, answerBytes(job));
  const buffer =
    spare && spare.byteLength >= needed ? spare : new ArrayBuffer(Math.max(needed, 8 * FULL_WORDS));
  const copy = new Uint8Array(buffer, 0, job.length);
  copy.set(job);
  return copy;
}

/**
 * Writes the answer into the job's buffer. Chromium is slow to free transferred buffers, so the same few are sent
 * back and forth.
 */
export function answerInPlace(job: Uint8Array<ArrayBuffer>): Float64Array<ArrayBuffer> {
  const answer = runJob(job);
  const copy = new Float64Array(job.buffer, 0, answer.length);
  copy.set(answer);
  return copy;
}
