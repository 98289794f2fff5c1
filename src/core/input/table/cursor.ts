import { type ByteSource, checkedChunks } from './source.ts';

/** Passing over this much is quicker than opening the file again. */
const LONGEST_SKIP_BYTES = 4 * 2 ** 20;

/** Serves reads in ascending order from one pass over the file. In a browser, each opening costs milliseconds. */
export class Cursor {
  private chunks?: AsyncGenerator<Uint8Array>;
  private held: Uint8Array = new Uint8Array(0);
  /** The offset of `held` in the file. */
  private position = 0;

  constructor(private readonly source: ByteSource) {}

  /** Fills `bytes` from `start` on. One read must end before the next begins. */
  async read<Bytes extends Uint8Array>(start: number, bytes: Bytes): Promise<Bytes> {
    const end = start + bytes.length;
    if (start < this.position || start > this.position + this.held.length + LONGEST_SKIP_BYTES)
      await this.close();
    if (!this.chunks) [this.position, this.held] = [start, new Uint8Array(0)];
    this.chunks ??= checkedChunks(this.source, { start, end: this.source.size });
    for (;;) {
      const from = Math.max(start, this.position);
      bytes.set(this.held.subarray(from - this.position, end - this.position), from - start);
      if (this.position + this.held.length >= end) return bytes;
      this.position += this.held.length;
      const next = await this.chunks.next();
      if (next.done) throw new RangeError('The file ends early');
      this.held = next.value;
    }
  }

  async close(): Promise<void> {
    await this.chunks?.return(undefined);
    this.chunks = undefined;
  }
}
