// Zip archives. Members are read and written one at a time, so an archive can be larger than memory.

import {
  type FileEntry,
  Reader,
  ZipReader,
  ZipWriter,
  type ZipWriterConstructorOptions,
  configure,
} from '@zip.js/zip.js/lib/zip-core-native.js';
import { checkLimit } from '../../../common/limits.ts';
import { ProblemError, fail } from '../../../common/problems.ts';
import { type OutputFile, outputChunks } from '../../output/files/output-file.ts';
import { type ByteSource, checkSmallFile, chunkStream, readBytes } from './source.ts';

configure({ useWebWorkers: false });

class SourceReader extends Reader<ByteSource> {
  constructor(private readonly source: ByteSource) {
    super(source);
    this.size = source.size;
  }

  override readUint8Array(index: number, length: number): Promise<Uint8Array> {
    return readBytes(this.source, index, index + length);
  }
}

/** Handing bytes to a Blob lets the browser move them to disk; this many are collected first. */
const BLOB_PART_BYTES = 16 * 2 ** 20;
const MOST_MEMBERS = 100_000;

function blobSink(): { write: (chunk: Uint8Array) => void; blob: (type?: string) => Blob } {
  const blobs: Blob[] = [];
  let parts: Uint8Array<ArrayBuffer>[] = [];
  let held = 0;
  const write = (chunk: Uint8Array): void => {
    parts.push(new Uint8Array(chunk));
    held += chunk.length;
    if (held < BLOB_PART_BYTES) return;
    blobs.push(new Blob(parts));
    [parts, held] = [[], 0];
  };
  return { write, blob: (type) => new Blob([...blobs, ...parts], { type }) };
}

export interface Member {
  readonly path: string;
  /** Unpacked, as the archive states it. A member that unpacks to more is refused as damaged. */
  readonly size: number;
  /** Unpacks it a chunk at a time, to its end or until `isDone`. */
  read(onChunk: (chunk: Uint8Array) => void, isDone?: () => boolean): Promise<void>;
}

function failAsDamaged(error: unknown): never {
  if (error instanceof ProblemError) throw error;
  fail({
    message: 'The archive is damaged, cut off or password-protected.',
    remedy: 'Copy or save it again.',
  });
}

function memberOf(entry: FileEntry): Member {
  return {
    path: entry.filename,
    size: entry.uncompressedSize,
    async read(onChunk, isDone) {
      let left = entry.uncompressedSize;
      let hasStopped = false;
      const write = (chunk: Uint8Array): void => {
        if ((left -= chunk.length) < 0) throw new RangeError('A member is longer than stated');
        onChunk(chunk);
        // zip.js cannot be stopped early except by an error.
        if ((hasStopped = left > 0 && Boolean(isDone?.()))) throw new Error('Stopped');
      };
      await entry
        .getData(new WritableStream({ write }), { checkSignature: true })
        .catch((error: unknown) => hasStopped || failAsDamaged(error));
    },
  };
}

/** The files of an archive. Nothing is unpacked yet. */
export async function listMembers(source: ByteSource): Promise<Member[]> {
  const found: Member[] = [];
  let count = 0;
  try {
    for await (const entry of new ZipReader(new SourceReader(source)).getEntriesGenerator()) {
      checkLimit(++count, MOST_MEMBERS, 'files in the archive', 'Check that you chose the right file.');
      if (!entry.directory) found.push(memberOf(entry));
    }
  } catch (error) {
    failAsDamaged(error);
  }
  return found;
}

async function contentOf(member: Member): Promise<Blob> {
  const sink = blobSink();
  await member.read(sink.write);
  return sink.blob();
}

/** The wanted members of an archive, which together must unpack to no more than a small file may. */
export async function* unzip(source: ByteSource, isWanted: (path: string) => boolean): AsyncGenerator<Blob> {
  let bytes = 0;
  for (const member of await listMembers(source)) {
    if (!isWanted(member.path)) continue;
    checkSmallFile((bytes += member.size));
    yield await contentOf(member);
  }
}

/** All members, by path. */
export async function unzipMembers(source: ByteSource, mostBytes: number): Promise<Map<string, Blob>> {
  const found = new Map<string, Blob>();
  let bytes = 0;
  for (const member of await listMembers(source)) {
    bytes += member.size;
    checkLimit(
      bytes,
      mostBytes,
      'bytes in the unpacked file',
      'It is damaged, or was not saved by this app.',
    );
    found.set(member.path, await contentOf(member));
  }
  return found;
}

export async function zip(
  files: readonly OutputFile[],
  onBytes?: (count: number) => void,
  options?: ZipWriterConstructorOptions,
): Promise<Blob> {
  const sink = blobSink();
  const writer = new ZipWriter(new WritableStream({ write: sink.write }), options);
  for (const file of files) {
    const copies = async function* (): AsyncGenerator<Uint8Array> {
      for await (const chunk of outputChunks(file)) {
        if (file.isLarge) onBytes?.(chunk.length);
        yield new Uint8Array(chunk);
      }
    };
    // Compressing gigabytes would take minutes, for a copy of what the user already has.
    await writer.add(file.path, chunkStream(copies()), file.isLarge ? { level: 0 } : { zip64: false });
  }
  await writer.close();
  return sink.blob('application/zip');
}
