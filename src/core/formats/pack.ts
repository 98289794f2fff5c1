// Measurements as one Blob, which workers share and IndexedDB stores without the page ever holding the values.
// Layout: the length of a JSON head (4 bytes), the head, then for each block its values, precursors and raw files.
// Every part starts at a multiple of 4. Stored projects hold this form, so a change needs a migration.

import { Cursor } from '../table/cursor.ts';
import { blobSource } from '../table/source.ts';
import type { FileSummary, Measurements, MeasurementsHead, RowBlock } from './measurements.ts';

interface Head extends MeasurementsHead {
  readonly blockRows: readonly number[];
}

const padding = (length: number): number => -length & 3;

function padded(parts: readonly ArrayBufferView<ArrayBuffer>[]): Blob {
  return new Blob(parts.flatMap((part) => [part, new Uint8Array(padding(part.byteLength))]));
}

/** Each new Blob costs a call to the browser's other process, so small blocks go together. */
const BLOB_BYTES = 8 * 2 ** 20;

/** Takes the blocks out of the worker's memory as they come. */
export class Packer {
  private readonly blobs: Blob[] = [];
  private readonly blockRows: number[] = [];
  private readonly waiting = new Uint8Array(BLOB_BYTES);
  private held = 0;

  readonly add = ({ values, precursor, rawFile }: RowBlock): void => {
    const parts = [values, precursor, rawFile];
    const size = values.byteLength + precursor.byteLength + rawFile.byteLength + padding(rawFile.byteLength);
    this.blockRows.push(rawFile.length);
    if (this.held + size > BLOB_BYTES) this.flush();
    if (size > BLOB_BYTES) return void this.blobs.push(padded(parts));
    for (const { buffer, byteOffset, byteLength } of parts) {
      this.waiting.set(new Uint8Array(buffer, byteOffset, byteLength), this.held);
      this.waiting.fill(0, (this.held += byteLength), (this.held += padding(byteLength)));
    }
  };

  finish(head: MeasurementsHead): Blob {
    const json = new TextEncoder().encode(
      JSON.stringify({ ...head, blockRows: this.blockRows } satisfies Head),
    );
    this.flush();
    return new Blob([padded([Uint32Array.of(json.length), json]), ...this.blobs]);
  }

  private flush(): void {
    if (this.held > 0) this.blobs.push(new Blob([this.waiting.subarray(0, this.held)]));
    this.held = 0;
  }
}

export async function unpackMeasurements(blob: Blob): Promise<Measurements> {
  const [length] = new Uint32Array(await blob.slice(0, 4).arrayBuffer());
  const { blockRows, ...rest } = JSON.parse(await blob.slice(4, 4 + length).text()) as Head;
  let at = 4 + length + padding(length);
  const blocks: RowBlock[] = [];
  const cursor = new Cursor(blobSource(blob, ''));
  try {
    for (const rows of blockRows) {
      const valueBytes = rows * rest.width * 4;
      const size = valueBytes + rows * 6;
      const { buffer } = await cursor.read(at, new Uint8Array(size));
      blocks.push({
        values: new Float32Array(buffer, 0, rows * rest.width),
        precursor: new Int32Array(buffer, valueBytes, rows),
        rawFile: new Uint16Array(buffer, valueBytes + rows * 4, rows),
      });
      at += size + padding(size);
    }
  } finally {
    await cursor.close();
  }
  return { ...rest, blocks };
}

/** A file that has been read: its summary, and the packed measurements of each range that it was read in. */
export interface PackedFile {
  readonly summary: FileSummary;
  readonly parts: readonly Blob[];
}
