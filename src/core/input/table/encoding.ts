// Turns what is on disk (gzip, UTF-16, a byte-order mark, a Windows code page) into plain text.

import type { Problem } from '../../../common/problems.ts';
import { gunzip } from './gunzip.ts';
import { type ByteSource, checkSmallFile, checkedChunks, joinBytes, readBytes } from './source.ts';

export type Container = 'gzip' | 'zip' | 'parquet' | 'sqlite' | 'oldWorkbook' | 'thermoRaw';

const SIGNATURES: readonly (readonly [Container, string])[] = [
  ['gzip', '\x1f\x8b'],
  ['zip', 'PK\x03\x04'],
  ['parquet', 'PAR1'],
  ['sqlite', 'SQLite format 3'],
  ['oldWorkbook', '\xd0\xcf\x11\xe0'],
  ['thermoRaw', '\x01\xa1F\0i\0n\0n\0'],
];

export async function containerOf(source: ByteSource): Promise<Container | undefined> {
  const start = String.fromCharCode(...(await readBytes(source, 0, 16)));
  return SIGNATURES.find(([, signature]) => start.startsWith(signature))?.[0];
}

export const CODE_PAGE_WARNING: Problem = {
  message: 'Some text is not UTF-8 and was read as Windows-1252 (Western European).',
  remedy: 'If names look wrong, save the file as UTF-8 and load it again.',
};

const utf8 = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });

function decodeUtf8(bytes: Uint8Array): string | undefined {
  try {
    return utf8.decode(bytes);
  } catch {
    return undefined;
  }
}

/** Decodes UTF-8, and as Windows-1252 only those runs of bytes that are not valid UTF-8. */
export function decodeMixed(bytes: Uint8Array): { text: string; usedCodePage: boolean } {
  const whole = decodeUtf8(bytes);
  if (whole !== undefined) return { text: whole, usedCodePage: false };
  const codePage = new TextDecoder('windows-1252');
  let text = '';
  for (let start = 0, end = 0; start < bytes.length; start = end) {
    const isAscii = bytes[start] < 128;
    while (end < bytes.length && bytes[end] < 128 === isAscii) end++;
    const run = bytes.subarray(start, end);
    // Without `stream`, some Node releases decode Windows-1252 as Latin-1.
    text += decodeUtf8(run) ?? codePage.decode(run, { stream: true });
  }
  return { text, usedCodePage: true };
}

function wideEncoding(head: Uint8Array): 'utf-16le' | 'utf-16be' | undefined {
  const [a, b, c, d] = head;
  if ((a === 0xff && b === 0xfe) || (a > 0 && b === 0 && c > 0 && d === 0)) return 'utf-16le';
  if ((a === 0xfe && b === 0xff) || (a === 0 && b > 0 && c === 0 && d > 0)) return 'utf-16be';
  return undefined;
}

/** Passes UTF-8 and single-byte text through, and re-encodes UTF-16 as UTF-8. */
async function* narrow(chunks: AsyncIterable<Uint8Array>, onWide: () => void): AsyncGenerator<Uint8Array> {
  const encoder = new TextEncoder();
  let head: Uint8Array | undefined = new Uint8Array(0);
  let decoder: TextDecoder | undefined;
  for await (let chunk of chunks) {
    if (head) {
      chunk = head = head.length > 0 || chunk.length < 4 ? joinBytes([head, chunk]) : chunk;
      if (head.length < 4) continue;
      const wide = wideEncoding(head);
      if (wide) {
        decoder = new TextDecoder(wide);
        onWide();
      } else if (head[0] === 0xef && head[1] === 0xbb && head[2] === 0xbf) chunk = head.subarray(3);
      head = undefined;
    }
    yield decoder ? encoder.encode(decoder.decode(chunk, { stream: true })) : chunk;
  }
  if (head) yield head;
}

interface TextStream {
  readonly chunks: AsyncIterable<Uint8Array>;
  /** Whether the chunks so far are the file's own bytes, so that it can be split by byte range. */
  isVerbatim(): boolean;
}

/** A file's text, unpacked and with UTF-16 re-encoded. `onBytes` is told the size of each piece read from the file. */
export async function openText(source: ByteSource, onBytes?: (count: number) => void): Promise<TextStream> {
  const isPacked = (await containerOf(source)) === 'gzip';
  const open = (): AsyncIterable<Uint8Array> => checkedChunks(source, { start: 0, end: source.size });
  const stored = counted(open(), onBytes);
  let isWide = false;
  return {
    chunks: narrow(isPacked ? gunzip(stored, open) : stored, () => (isWide = true)),
    isVerbatim: () => !isPacked && !isWide,
  };
}

export async function* counted(
  chunks: AsyncIterable<Uint8Array>,
  onBytes?: (count: number) => void,
): AsyncGenerator<Uint8Array> {
  for await (const chunk of chunks) {
    onBytes?.(chunk.length);
    yield chunk;
  }
}

/** The whole text of a small file, with `\n` for every kind of line end. */
export async function readText(source: ByteSource): Promise<{ text: string; warnings: Problem[] }> {
  checkSmallFile(source.size);
  const parts: Uint8Array[] = [];
  let length = 0;
  for await (const chunk of (await openText(source)).chunks) {
    checkSmallFile((length += chunk.length));
    parts.push(new Uint8Array(chunk));
  }
  const { text, usedCodePage } = decodeMixed(joinBytes(parts));
  return {
    text: text.replace(/\r\n?/g, '\n'),
    warnings: usedCodePage ? [{ ...CODE_PAGE_WARNING, file: source.name }] : [],
  };
}
