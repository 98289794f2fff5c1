// Reuses the arrays that pages are decoded into, because the system takes longer to supply a new megabyte than a page
// takes to decode. A zstd report of 330 MB is read in 4.7 s and 380 MB of memory with this, and in 5.7 s and 430 MB without.

import { discard } from '../../../../common/buffers.ts';

/** So that the next page fits too, if it is a little longer. */
const HEADROOM = 1.25;

export class BufferPool {
  /** The smallest first. */
  private readonly free: ArrayBuffer[] = [];

  take(size: number): ArrayBuffer {
    const { free } = this;
    const at = free.findIndex(({ byteLength }) => byteLength >= size);
    if (at >= 0 && free[at].byteLength <= 4 * size) return free.splice(at, 1)[0];
    // A larger one replaces one that was too small, so that their number does not grow.
    const [outgrown] = at === 0 ? [] : (free.splice(at < 0 ? -1 : at - 1, 1) as (ArrayBuffer | undefined)[]);
    if (outgrown) discard(new Uint8Array(outgrown));
    return new ArrayBuffer(Math.ceil(HEADROOM * size));
  }

  give(buffers: readonly ArrayBuffer[]): void {
    this.free.push(...buffers);
    this.free.sort((a, b) => a.byteLength - b.byteLength);
  }
}

/** Arrays that are borrowed from a pool and returned together. They are not zeroed. */
export class Loan {
  private readonly taken: ArrayBuffer[] = [];

  constructor(private readonly pool: BufferPool) {}

  bytes(length: number): Uint8Array {
    return new Uint8Array(this.take(length), 0, length);
  }

  integers(length: number): Int32Array {
    return new Int32Array(this.take(4 * length), 0, length);
  }

  giveBack(): void {
    if (this.taken.length > 0) this.pool.give(this.taken.splice(0));
  }

  private take(size: number): ArrayBuffer {
    const buffer = this.pool.take(size);
    this.taken.push(buffer);
    return buffer;
  }
}
