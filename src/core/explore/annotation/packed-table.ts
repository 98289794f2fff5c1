import { inflate } from 'pako';

export interface PackedTable {
  readonly date: string;
  readonly rows: readonly string[][];
}

/** A table as tools/build-annotation.ts writes it: its bytes, or a data URL of them. */
export function unpackTable(packed: Uint8Array | string): PackedTable {
  let bytes = packed;
  if (typeof bytes === 'string') {
    const binary = atob(bytes.slice(bytes.indexOf(',') + 1));
    bytes = new Uint8Array(binary.length);
    for (let at = 0; at < binary.length; at++) bytes[at] = binary.charCodeAt(at);
  }
  const [[date], ...rows] = new TextDecoder()
    .decode(inflate(bytes))
    .split('\n')
    .map((line) => line.split('\t'));
  return { date, rows };
}

export const words = (cell: string): string[] => (cell === '' ? [] : cell.split(' '));
