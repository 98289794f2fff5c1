// Zip archives. Members are read and written one at a time, so an archive can be larger than memory.

import {
  Reader,
  ZipReader,
  ZipWriter,
  type ZipWriterConstructorOptions,
  configure,
} from '@zip.js/zip.js/lib/zip-core-native.js';
import { checkLimit } from '../limits.ts';
import { ProblemError, fail } from '../problems.ts';
import { type OutputFile, outputChunks } from './output.ts';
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

function blobSink(onBytes?: (count: number) => void): {
  stream: WritableStream<Uint8Array>;
  blob: (type?: string) => Blob;
} {
  const blobs: Blob[] = [];
  let parts: Uint8Array<ArrayBuffer>[] = [];
  let held = 0;
  const write = (chunk: Uint8Array): void => {
    onBytes?.(chunk.length);
    parts.push(new Uint8Array(chunk));
    held += chunk.length;
    if (held < BLOB_PART_BYTES) return;
    blobs.push(new Blob(parts));
    [parts, held] = [[], 0];
  };
  return { stream: new WritableStream({ write }), blob: (type) => new Blob([...blobs, ...parts], { type }) };
}

/** `checkSize` hears how much has been unpacked in all, and may fail. */
async function* members(
  source: ByteSource,
  isWanted: (path: string) => boolean,
  checkSize: (bytes: number) => void,
): AsyncGenerator<[path: string, content: Blob]> {
  let [unpacked, count] = [0, 0];
  try {
    for await (const entry of new ZipReader(new SourceReader(source)).getEntriesGenerator()) {
      checkLimit(++count, MOST_MEMBERS, 'files in the archive', 'Check that you chose the right file.');
      if (entry.directory || !isWanted(entry.filename)) continue;
      const sink = blobSink((bytes) => checkSize((unpacked += bytes)));
      await entry.getData(sink.stream, { checkSignature: true });
      yield [entry.filename, sink.blob()];
    }
  } catch (error) {
    if (error instanceof ProblemError) throw error;
    fail({
      message: 'The archive is damaged, cut off or password-protected.',
      remedy: 'Copy or save it again.',
    });
  }
}

/** The wanted members of an archive, which together must unpack to no more than a small file may. */
export async function* unzip(source: ByteSource, isWanted: (path: string) => boolean): AsyncGenerator<Blob> {
  for await (const [, content] of members(source, isWanted, checkSmallFile)) yield content;
}

/** All members, by path. */
export async function unzipMembers(source: ByteSource, mostBytes: number): Promise<Map<string, Blob>> {
  const found = new Map<string, Blob>();
  const checkSize = (bytes: number): void =>
    checkLimit(
      bytes,
      mostBytes,
      'bytes in the unpacked file',
      'It is damaged, or was not saved by this app.',
    );
  for await (const [path, content] of members(source, () => true, checkSize)) found.set(path, content);
  return found;
}

export async function zip(
  files: readonly OutputFile[],
  onBytes?: (count: number) => void,
  options?: ZipWriterConstructorOptions,
): Promise<Blob> {
  const sink = blobSink();
  const writer = new ZipWriter(sink.stream, options);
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
