// Measurements as one Blob, which workers share and IndexedDB stores without the page ever holding the values.
// Layout: the length of a JSON head (4 bytes), the head, then for each block its values, precursors and raw files.
// Every part starts at a multiple of 4. Stored projects hold this form, so a change needs a migration.

import type { FileSummary, Measurements, MeasurementsHead, RowBlock } from './measurements.ts';

interface Head extends MeasurementsHead {
  readonly blockRows: readonly number[];
}

const padding = (length: number): number => -length & 3;

function padded(parts: readonly ArrayBufferView<ArrayBuffer>[]): Blob {
  return new Blob(parts.flatMap((part) => [part, new Uint8Array(padding(part.byteLength))]));
}

/** Takes each block out of the worker's memory as soon as it is full. */
export class Packer {
  private readonly blocks: Blob[] = [];
  private readonly blockRows: number[] = [];

  readonly add = ({ values, precursor, rawFile }: RowBlock): void => {
    this.blocks.push(padded([values, precursor, rawFile]));
    this.blockRows.push(rawFile.length);
  };

  finish(head: MeasurementsHead): Blob {
    const json = new TextEncoder().encode(
      JSON.stringify({ ...head, blockRows: this.blockRows } satisfies Head),
    );
    return new Blob([padded([Uint32Array.of(json.length), json]), ...this.blocks]);
  }
}

export async function unpackMeasurements(blob: Blob): Promise<Measurements> {
  const [length] = new Uint32Array(await blob.slice(0, 4).arrayBuffer());
  const { blockRows, ...rest } = JSON.parse(await blob.slice(4, 4 + length).text()) as Head;
  let at = 4 + length + padding(length);
  const blocks = [];
  for (const rows of blockRows) {
    const valueBytes = rows * rest.width * 4;
    const size = valueBytes + rows * 6;
    const buffer = await blob.slice(at, at + size).arrayBuffer();
    blocks.push({
      values: new Float32Array(buffer, 0, rows * rest.width),
      precursor: new Int32Array(buffer, valueBytes, rows),
      rawFile: new Uint16Array(buffer, valueBytes + rows * 4, rows),
    });
    at += size + padding(size);
  }
  return { ...rest, blocks };
}

/** A file that has been read: its summary, and the packed measurements of each range that it was read in. */
export interface PackedFile {
  readonly summary: FileSummary;
  readonly parts: readonly Blob[];
}
