// Search results as streams of rows of text, for the copies that ProteoSign's script reads.

import Papa from 'papaparse';
import { unique } from '../collections.ts';
import { openSearchText } from '../formats/recognise.ts';
import { LIMITS } from '../limits.ts';
import type { Dialect } from '../table/dialect.ts';
import { decodeMixed, openText } from '../table/encoding.ts';
import { Header } from '../table/header.ts';
import { type ByteSource, joinBytes } from '../table/source.ts';

export interface RowStream {
  readonly header: Header;
  /** Reads the files anew each time. Every row is as wide as the header, and is the caller's to change. */
  readonly batches: () => AsyncIterable<string[][]>;
}

export const tabSeparated = (rows: readonly (readonly string[])[]): string =>
  rows.length > 0 ? `${Papa.unparse(rows as string[][], { delimiter: '\t', newline: '\n' })}\n` : '';

/** The end of the last whole row: the last line break with an even number of quotes before it. */
function lastRowEnd(bytes: Uint8Array): number {
  let end = 0;
  let isQuoted = false;
  for (let at = 0; at < bytes.length; at++) {
    if (bytes[at] === 34) isQuoted = !isQuoted;
    else if (!isQuoted && (bytes[at] === 10 || bytes[at] === 13)) end = at + 1;
  }
  // An odd quote in unquoted text would otherwise hold back the rest of the file.
  return bytes.length - end > LIMITS.lineBytes ? bytes.lastIndexOf(10) + 1 : end;
}

async function* rowsOf(source: ByteSource, { delimiter, bodyStart }: Dialect): AsyncGenerator<string[][]> {
  const parse = (bytes: Uint8Array): string[][] =>
    Papa.parse<string[]>(decodeMixed(bytes).text.replace(/\r\n?/g, '\n'), {
      delimiter,
      newline: '\n',
      skipEmptyLines: 'greedy',
    }).data;
  let held: Uint8Array = new Uint8Array(0);
  let toSkip = bodyStart;
  for await (const chunk of (await openText(source)).chunks) {
    held = joinBytes([held, chunk.subarray(toSkip)]);
    toSkip = Math.max(0, toSkip - chunk.length);
    const end = lastRowEnd(held);
    yield parse(held.subarray(0, end));
    held = held.subarray(end);
  }
  yield parse(held);
}

/** The files as one table, with columns matched by name and decimal points. `isStandard` if it is one file that is so already. */
export async function openRows(sources: readonly ByteSource[]): Promise<RowStream & { isStandard: boolean }> {
  const tables = await Promise.all(sources.map(openSearchText));
  const dialects = tables.map(({ dialect }) => dialect);
  const spellings = new Map(
    dialects.toReversed().flatMap(({ header }) => header.keys.map((key, at) => [key, header.names[at]])),
  );
  // Two files may spell a column differently; two columns of one file may differ in punctuation alone.
  const namesOf = ({ header: { names, keys } }: Dialect): string[] =>
    names.map((name, at) =>
      keys.indexOf(keys[at]) === keys.lastIndexOf(keys[at]) ? (spellings.get(keys[at]) ?? name) : name,
    );
  const names = unique(dialects.flatMap(namesOf)).filter(Boolean);
  return {
    header: new Header(names),
    isStandard: sources.length === 1 && dialects[0].isStandard,
    async *batches() {
      for (const [index, dialect] of dialects.entries()) {
        const own = namesOf(dialect);
        const columns = names.map((name) => own.indexOf(name));
        const withPoint = (cell: string): string =>
          dialect.numberStyle.mark === ',' ? cell.replace(/^(-?\d+),(\d+([eE][-+]?\d+)?)$/, '$1.$2') : cell;
        for await (const rows of rowsOf(tables[index].source, dialect))
          yield rows.map((cells) => columns.map((column) => withPoint(cells[column] ?? '')));
      }
    },
  };
}

/** One change to the copy. */
export interface Mend {
  /** For the README: a sentence about what was done. */
  readonly note: string;
  readonly stream: RowStream;
}

/** `start` is called for each pass, and returns what gives a row its new cells. */
export function withColumns(
  { header, batches }: RowStream,
  names: readonly string[],
  start: () => (row: readonly string[]) => readonly string[],
): RowStream {
  return changingRows({ header: new Header([...header.names, ...names]), batches }, () => {
    const cellsOf = start();
    return (row) => row.push(...cellsOf(row));
  });
}

export function changingRows(
  { header, batches }: RowStream,
  start: () => (row: string[]) => void,
): RowStream {
  return {
    header,
    async *batches() {
      const change = start();
      for await (const rows of batches()) {
        rows.forEach(change);
        yield rows;
      }
    },
  };
}
