// An output file, whose content is produced lazily and in pieces.

import { blobSource } from '../../input/table/source.ts';

/** A file to write to disk or into an archive. Its content is made only when it is asked for. */
export interface OutputFile {
  /** With forward slashes. */
  readonly path: string;
  readonly content: () => Iterable<string | Uint8Array> | AsyncIterable<string | Uint8Array>;
  /** Set for copies of the user's data files. */
  readonly isLarge?: boolean;
}

export function textFile(path: string, text: string | Uint8Array): OutputFile {
  return { path, content: () => [text] };
}

export function blobFile(path: string, blob: Blob): OutputFile {
  return { path, content: () => blobSource(blob, path).chunks(0, blob.size) };
}

export function inFolder(folder: string, files: readonly OutputFile[]): OutputFile[] {
  return files.map((file) => ({ ...file, path: `${folder}/${file.path}` }));
}

/** A chunk is valid only until the next one is asked for. */
export async function* outputChunks({ content }: OutputFile): AsyncGenerator<Uint8Array> {
  const encoder = new TextEncoder();
  for await (const piece of content()) yield typeof piece === 'string' ? encoder.encode(piece) : piece;
}

export type NamedText = readonly [path: string, text: string];
