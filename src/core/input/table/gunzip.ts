// Unpacks gzip files.

import { LIMITS } from '../../../common/limits.ts';
import { ProblemError, fail } from '../../../common/problems.ts';
import { streamChunks } from './source.ts';

type Chunks = AsyncIterable<Uint8Array>;

/** Deflate expands at most about a thousandfold, so this bounds what one step can unpack to. */
const STEP_BYTES = 64 * 1024;

async function* steps(packed: Chunks): AsyncGenerator<Uint8Array<ArrayBuffer>> {
  for await (const chunk of packed)
    for (let at = 0; at < chunk.length; at += STEP_BYTES)
      yield new Uint8Array(chunk.subarray(at, at + STEP_BYTES));
}

async function* gunzipNatively(packed: Chunks): AsyncGenerator<Uint8Array> {
  const unpacker = new DecompressionStream('gzip');
  const writer = unpacker.writable.getWriter();
  let readFailure: unknown;
  void (async () => {
    try {
      for await (const step of steps(packed)) await writer.write(step);
      await writer.close();
    } catch (error) {
      readFailure = error;
      await writer.abort(error).catch(() => undefined);
    }
  })();
  try {
    yield* streamChunks(unpacker.readable);
  } catch (error) {
    throw readFailure instanceof ProblemError ? readFailure : error;
  }
}

/**
 * The fallback for files of several gzip members, as `cat` and `bgzip` write: the browser's faster unpacking stops
 * after one.
 */
export async function* gunzipMembers(packed: Chunks): AsyncGenerator<Uint8Array> {
  const { Inflate } = await import('pako');
  const unpacked: Uint8Array[] = [];
  let inflater: InstanceType<typeof Inflate> | undefined;
  const start = (): InstanceType<typeof Inflate> =>
    Object.assign(new Inflate({ windowBits: 31 }), {
      onData: (chunk: Uint8Array) => unpacked.push(chunk),
      onEnd: () => (inflater = undefined),
    });
  let isIntact = true;
  for await (const step of steps(packed)) {
    isIntact = (inflater ??= start()).push(step);
    if (!isIntact) break;
    yield* unpacked.splice(0);
  }
  if (inflater || !isIntact)
    fail({
      message: 'The compressed file is damaged or cut off.',
      remedy: 'Copy or compress it again, or add the unpacked file.',
    });
}

/** `reopen` gives the packed bytes once more, for where the browser's own unpacking gives up. */
export async function* gunzip(packed: Chunks, reopen: () => Chunks): AsyncGenerator<Uint8Array> {
  let given = 0;
  const counted = (chunk: Uint8Array): Uint8Array => {
    if ((given += chunk.length) <= LIMITS.unpackedBytes) return chunk;
    fail({
      message: `The file unpacks to more than ${LIMITS.unpackedBytes / 2 ** 30} GB, which is the limit.`,
      remedy: 'Export fewer columns or raw files.',
    });
  };
  try {
    for await (const chunk of gunzipNatively(packed)) yield counted(chunk);
  } catch (error) {
    if (error instanceof ProblemError) throw error;
    let toSkip = given;
    for await (const chunk of gunzipMembers(reopen())) {
      if (toSkip < chunk.length) yield counted(chunk.subarray(toSkip));
      toSkip = Math.max(0, toSkip - chunk.length);
    }
  }
}
