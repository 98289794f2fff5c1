// Measurements as one Blob, which workers share and IndexedDB stores without the page ever holding the values.
// Layout: the length of a JSON head (4 bytes), the head, then for each block its values, precursors and raw files.
// A grid has no raw files. Every part starts at a multiple of 4. Stored projects hold this form, so a change needs a
// migration.

import { sumOf } from '../../common/collections.ts';
import type { FileSummary, Measurements, MeasurementsHead, RowBlock } from '../model/measurements.ts';
import { gridBlock } from './grid.ts';
import { Cursor } from './table/cursor.ts';
import { blobSource } from './table/source.ts';

/** Has either `blockRows` or `gridRows`, so that a release from before grids cannot misread a grid as rows. */
export interface PackedHead extends MeasurementsHead {
  readonly blockRows?: readonly number[];
  readonly gridRows?: readonly number[];
}

const padding = (length: number): number => -length & 3;

/** For each block: its rows, its values and its bytes. */
function blockSizes({ blockRows, gridRows, width, rawFiles }: PackedHead): [number, number, number][] {
  return (gridRows ?? blockRows ?? []).map((rows) => {
    const values = rows * width * (gridRows ? rawFiles.length : 1);
    const bytes = 4 * values + rows * (gridRows ? 4 : 6);
    return [rows, values, bytes + padding(bytes)];
  });
}

/** The size of the Blob with this head. */
export const packedSize = (head: PackedHead, headBytes: number): number =>
  4 + headBytes + padding(headBytes) + sumOf(blockSizes(head).map(([, , bytes]) => bytes));

function padded(parts: readonly ArrayBufferView<ArrayBuffer>[]): Blob {
  return new Blob(parts.flatMap((part) => [part, new Uint8Array(padding(part.byteLength))]));
}

/** Each new Blob costs a call to the browser's other process, so small blocks go together. */
const BLOB_BYTES = 8 * 2 ** 20;

/** Moves each block into a Blob as it arrives, so that the worker's memory does not grow with the file. */
export class Packer {
  private readonly blobs: Blob[] = [];
  private readonly blockRows: number[] = [];
  private readonly waiting = new Uint8Array(BLOB_BYTES);
  private held = 0;
  private hasGrids = false;

  readonly add = (block: RowBlock): void => {
    const { grid } = block;
    const parts = grid ? [grid.values, grid.precursors] : [block.values, block.precursor, block.rawFile];
    const size = sumOf(parts.map(({ byteLength }) => byteLength + padding(byteLength)));
    this.blockRows.push(parts[1].length);
    this.hasGrids = grid !== undefined;
    if (this.held + size > BLOB_BYTES) this.flush();
    if (size > BLOB_BYTES) return void this.blobs.push(padded(parts));
    for (const { buffer, byteOffset, byteLength } of parts) {
      this.waiting.set(new Uint8Array(buffer, byteOffset, byteLength), this.held);
      this.waiting.fill(0, (this.held += byteLength), (this.held += padding(byteLength)));
    }
  };

  finish(head: MeasurementsHead): Blob {
    const packed: PackedHead = { ...head, [this.hasGrids ? 'gridRows' : 'blockRows']: this.blockRows };
    const json = new TextEncoder().encode(JSON.stringify(packed));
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
  const head = JSON.parse(await blob.slice(4, 4 + length).text()) as PackedHead;
  const { rawFiles, proteins, precursors, channels, width } = head;
  let at = 4 + length + padding(length);
  const blocks: RowBlock[] = [];
  const cursor = new Cursor(blobSource(blob, ''));
  try {
    for (const [rows, count, bytes] of blockSizes(head)) {
      const { buffer } = await cursor.read(at, new Uint8Array(bytes));
      const values = new Float32Array(buffer, 0, count);
      const precursor = new Int32Array(buffer, 4 * count, rows);
      blocks.push(
        head.gridRows
          ? gridBlock({ rawFiles: rawFiles.length, precursors: precursor, values })
          : { values, precursor, rawFile: new Uint16Array(buffer, 4 * (count + rows), rows) },
      );
      at += bytes;
    }
  } finally {
    await cursor.close();
  }
  return { rawFiles, proteins, precursors, channels, width, blocks };
}

/** A file that has been read: its summary, and the packed measurements of each range that it was read in. */
export interface PackedFile {
  readonly summary: FileSummary;
  readonly parts: readonly Blob[];
}

export function packFile(file: { summary: FileSummary; parts: readonly Measurements[] }): PackedFile {
  const pack = ({ blocks, ...head }: Measurements): Blob => {
    const packer = new Packer();
    blocks.forEach(packer.add);
    return packer.finish(head);
  };
  return { summary: file.summary, parts: file.parts.map(pack) };
}

export const packedBytes = (files: readonly PackedFile[]): number =>
  sumOf(files.flatMap(({ parts }) => parts.map(({ size }) => size)));
