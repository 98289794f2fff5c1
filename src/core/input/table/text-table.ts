// A delimited text file as a `Table`.

import { type Dialect, sniffDialect } from './dialect.ts';
import { counted, openText } from './encoding.ts';
import { FOOTER_BYTES, findFooter } from './footer.ts';
import type { Header } from './header.ts';
import { Scanner, compileScanner } from './scanner.ts';
import { type ByteRange, type ByteSource, checkedChunks, joinBytes, readBytes } from './source.ts';
import type { Table } from './table.ts';

/** How far to look for a line break to split at. */
const SPLIT_WINDOW_BYTES = 256 * 1024;

let compiled: Promise<WebAssembly.Module> | undefined;

async function splitAtLineBreaks(source: ByteSource, dialect: Dialect, count: number): Promise<ByteRange[]> {
  if (!dialect.isVerbatim) return [];
  const starts = [0];
  for (let part = 1; part < count; part++) {
    const evenStart = Math.floor((source.size * part) / count);
    // Three bytes allow for a byte-order mark, which `bodyStart` does not count.
    const from = Math.max(evenStart, dialect.bodyStart + 3, starts[starts.length - 1]);
    const found = (await readBytes(source, from, from + SPLIT_WINDOW_BYTES)).indexOf(10);
    if (found >= 0 && from + found + 1 < source.size) starts.push(from + found + 1);
  }
  return starts.map((start, part) => ({ start, end: starts[part + 1] ?? source.size }));
}

export interface TextTable extends Table {
  readonly source: ByteSource;
  readonly dialect: Dialect;
}

/** Opens a delimited text file whose header is the first line that `isHeader` accepts. */
export async function openTextTable(
  source: ByteSource,
  isHeader: (header: Header) => boolean,
  headerRow?: number,
): Promise<TextTable> {
  const dialect = await sniffDialect(source, isHeader, headerRow);
  return {
    ...dialect,
    source,
    dialect,
    layout: { headerRow: dialect.header.line },
    split: (count) => splitAtLineBreaks(source, dialect, count),
    async scan(plan, onBatch, { range = { start: 0, end: source.size }, onBytes, isDone } = {}) {
      const scanner = new Scanner(await (compiled ??= compileScanner()), dialect, plan, onBatch);
      const isFirst = range.start === 0;
      const chunks = isFirst
        ? (await openText({ ...source, size: range.end }, onBytes)).chunks
        : counted(checkedChunks(source, range), onBytes);
      let toSkip = isFirst ? dialect.bodyStart : 0;
      const isLast = range.end === source.size;
      // The latest bytes are held back, until it is known whether they are the last.
      const heldBytes = plan.skipsFooter && isLast ? FOOTER_BYTES : 0;
      let held = new Uint8Array(0);
      for await (const chunk of chunks) {
        const body = chunk.subarray(toSkip);
        toSkip = Math.max(0, toSkip - chunk.length);
        const due = Math.max(0, held.length + body.length - heldBytes);
        const dueOfBody = Math.max(0, due - held.length);
        scanner.push(held.subarray(0, due));
        scanner.push(body.subarray(0, dueOfBody));
        held = joinBytes([held.subarray(due), body.subarray(dueOfBody)]);
        if (isDone?.()) return [];
      }
      const footer = findFooter(held, dialect);
      scanner.push(held.subarray(0, footer.end));
      return [...scanner.finish(isLast), ...footer.warnings];
    },
  };
}
