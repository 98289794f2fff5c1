import { LIMITS, checkLimit } from '../../../common/limits.ts';
import { decodeMixed, openText } from './encoding.ts';
import { type ByteSource, joinBytes } from './source.ts';

const [LINE_FEED, RETURN] = [10, 13];

/** A text file of any size, some lines at a time. */
export async function* lineBatches(source: ByteSource): AsyncGenerator<string[]> {
  let rest: Uint8Array = new Uint8Array(0);
  let total = 0;
  const split = (bytes: Uint8Array): string[] =>
    decodeMixed(bytes)
      .text.replace(/(\r\n?|\n)$/, '')
      .split(/\r\n?|\n/);
  for await (const chunk of (await openText(source)).chunks) {
    total += chunk.length;
    checkLimit(total, LIMITS.annotationBytes, 'bytes in the file', 'Use the file of one organism.');
    const bytes = joinBytes([rest, chunk]);
    // A return at the very end may be half of a line end.
    const end = 1 + Math.max(bytes.lastIndexOf(LINE_FEED), bytes.subarray(0, -1).lastIndexOf(RETURN));
    rest = bytes.slice(end);
    checkLimit(rest.length, LIMITS.lineBytes, 'bytes in one line', 'Check that this is a text file.');
    if (end > 0) yield split(bytes.subarray(0, end));
  }
  if (rest.length > 0) yield split(rest);
}

/** The first lines that are not empty. */
export async function firstLines(source: ByteSource, count: number): Promise<string[]> {
  const found: string[] = [];
  for await (const lines of lineBatches(source)) {
    for (const line of lines) if (line.trim() !== '' && found.push(line) === count) return found;
  }
  return found;
}
