// Reads a file's bytes in chunks, in the same way in the browser and the command.

import { LIMITS } from '../../../common/limits.ts';
import { ProblemError, fail } from '../../../common/problems.ts';

/** A file, wherever it lives. */
export interface ByteSource {
  readonly name: string;
  readonly size: number;
  /** The bytes from `start` up to `end`. A chunk is valid only until the next one is asked for. */
  chunks(start: number, end: number): AsyncIterable<Uint8Array>;
}

export interface ByteRange {
  readonly start: number;
  readonly end: number;
}

/** Reusing one buffer of this size reads Chromium's file streams about three times as fast as its default reader. */
export const READ_BUFFER_BYTES = 4 * 2 ** 20;
const LEAST_READ_BYTES = 2 ** 20;
/** Most reads only look at a file's start. */
const FIRST_READ_BYTES = 2 ** 19;

/**
 * Chromium's garbage collector takes a file stream that only its own pending read refers to, and that read then never
 * settles. So readers are held here while they are in use.
 */
const activeReaders = new Set<ReadableStreamGenericReader>();

function release(reader: ReadableStreamGenericReader): void {
  activeReaders.delete(reader);
  reader.cancel().catch(() => undefined);
}

export async function* streamChunks<Chunk>(stream: ReadableStream<Chunk>): AsyncGenerator<Chunk> {
  const reader = stream.getReader();
  activeReaders.add(reader);
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) yield next.value;
  } finally {
    release(reader);
  }
}

export function chunkStream<Chunk>(chunks: AsyncIterable<Chunk>): ReadableStream<Chunk> {
  const iterator = chunks[Symbol.asyncIterator]();
  return new ReadableStream<Chunk>({
    async pull(controller) {
      const next = await iterator.next();
      if (next.done) controller.close();
      else controller.enqueue(next.value);
    },
    async cancel() {
      await iterator.return?.();
    },
  });
}

async function* blobChunks(blob: Blob): AsyncGenerator<Uint8Array> {
  const stream = blob.stream();
  let reader: ReadableStreamBYOBReader;
  try {
    reader = stream.getReader({ mode: 'byob' });
  } catch {
    // Safari's file streams are not byte streams.
    yield* streamChunks(stream);
    return;
  }
  activeReaders.add(reader);
  try {
    let buffer = new ArrayBuffer(Math.max(1, Math.min(FIRST_READ_BYTES, blob.size)));
    for (let isFirst = true; ; isFirst = false) {
      // Without `min`, Chromium wakes the reader for every 150 kB or so. With it, the last bytes come along with `done`.
      const { done, value } = await reader.read(new Uint8Array(buffer), {
        min: Math.min(LEAST_READ_BYTES, buffer.byteLength),
      });
      if (value?.length) yield value;
      if (done) return;
      buffer = isFirst && blob.size > READ_BUFFER_BYTES ? new ArrayBuffer(READ_BUFFER_BYTES) : value.buffer;
    }
  } finally {
    release(reader);
  }
}

export function blobSource(blob: Blob, name: string): ByteSource {
  return { name, size: blob.size, chunks: (start, end) => blobChunks(blob.slice(start, end)) };
}

/** A source's chunks, with a problem in place of a failed or short read. */
export async function* checkedChunks(
  source: ByteSource,
  { start, end }: ByteRange,
): AsyncGenerator<Uint8Array> {
  let missing = end - start;
  try {
    for await (const chunk of missing > 0 ? source.chunks(start, end) : []) {
      missing -= chunk.length;
      yield chunk;
    }
  } catch (error) {
    if (error instanceof ProblemError) throw error;
    missing = 1;
  }
  if (missing !== 0) {
    fail({
      message:
        'The file could not be read to its end. It may have been moved, changed or deleted, or its drive disconnected.',
      remedy: 'Check that the file is still there, then add it again.',
    });
  }
}

export async function readBytes(
  source: ByteSource,
  start: number,
  end: number,
): Promise<Uint8Array<ArrayBuffer>> {
  const stop = Math.min(end, source.size);
  const bytes = new Uint8Array(Math.max(0, stop - start));
  let filled = 0;
  for await (const chunk of checkedChunks(source, { start, end: Math.max(start, stop) })) {
    bytes.set(chunk, filled);
    filled += chunk.length;
  }
  return bytes;
}

export function checkSmallFile(bytes: number): void {
  if (bytes <= LIMITS.smallFileBytes) return;
  fail({
    message: `The file is larger than ${LIMITS.smallFileBytes / 2 ** 20} MB, which is the limit for this kind of file.`,
    remedy: 'Check that you chose the right file.',
  });
}

export function joinBytes(parts: readonly Uint8Array[]): Uint8Array<ArrayBuffer> {
  const joined = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0));
  let at = 0;
  for (const part of parts) {
    joined.set(part, at);
    at += part.length;
  }
  return joined;
}
