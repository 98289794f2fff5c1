import { fromBase64 } from '../../../common/wasm.ts';

export interface PackedTable {
  readonly date: string;
  readonly rows: readonly string[][];
}

/** The text of a table as tools/build-annotation.ts writes it. */
export function parseTable(text: string): PackedTable {
  const [[date], ...rows] = text.split('\n').map((line) => line.split('\t'));
  return { date, rows };
}

/** From a data URL of the gzipped text. */
export async function unpackTable(url: string): Promise<PackedTable> {
  const packed = new Blob([fromBase64(url.slice(url.indexOf(',') + 1))]);
  return parseTable(await new Response(packed.stream().pipeThrough(new DecompressionStream('gzip'))).text());
}

export const words = (cell: string): string[] => (cell === '' ? [] : cell.split(' '));
