import { LIMITS, checkLimit } from '../../common/limits.ts';
import { BLOCK_ROWS, type RowBlock } from '../model/measurements.ts';

/** Gets each block as it is finished, and must copy what it keeps: the arrays are reused. */
export type BlockSink = (block: RowBlock) => void;

export function checkValueCount(count: number): void {
  checkLimit(count, LIMITS.values, 'intensities', 'Export a part of the experiment.');
}

/** Collects rows in blocks of a fixed size, so that growing never copies what is already there. */
export class BlockWriter {
  /** The caller writes the next row's values here from `offset` on. They are overwritten unless it calls `keep`. */
  readonly values: Float32Array<ArrayBuffer>;
  offset = 0;
  private readonly rawFile = new Uint16Array(BLOCK_ROWS);
  private readonly precursor = new Int32Array(BLOCK_ROWS);
  private rows = 0;
  private written = 0;

  constructor(
    readonly width: number,
    private readonly sink: BlockSink,
  ) {
    this.values = new Float32Array(BLOCK_ROWS * width);
  }

  keep(rawFile: number, precursor: number): void {
    const { rows } = this;
    if (
      rows > 0 &&
      this.precursor[rows - 1] === precursor &&
      this.rawFile[rows - 1] === rawFile &&
      this.repeatsValues()
    )
      return;
    this.rawFile[rows] = rawFile;
    this.precursor[rows] = precursor;
    this.offset += this.width;
    if (++this.rows === BLOCK_ROWS) this.flush();
  }

  flush(): void {
    const { rawFile, precursor, values, rows, offset } = this;
    checkValueCount((this.written += offset));
    this.sink({
      rawFile: rawFile.subarray(0, rows),
      precursor: precursor.subarray(0, rows),
      values: values.subarray(0, offset),
    });
    this.rows = this.offset = 0;
  }

  /** Reports with a row per fragment repeat each precursor's quantity many times over; one copy is enough. */
  private repeatsValues(): boolean {
    const { values, offset, width } = this;
    for (let at = offset; at < offset + width; at++) if (values[at] !== values[at - width]) return false;
    return true;
  }
}
