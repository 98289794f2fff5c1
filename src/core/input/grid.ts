// Tables of proteins are kept as grids. A cohort's has tens of millions of cells, and nearly all are filled.

import { once } from '../../common/collections.ts';
import { BLOCK_ROWS, type Grid, type RowBlock } from '../model/measurements.ts';
import { type BlockSink, checkValueCount } from './block-writer.ts';

/** The grid in long form: a row for each cell that has a value. */
function rowsOf({ rawFiles, precursors, values }: Grid): RowBlock {
  const cells = precursors.length * rawFiles;
  const width = values.length / cells;
  const rawFile = new Uint16Array(cells);
  const precursor = new Int32Array(cells);
  const kept = new Float32Array(values.length);
  let rows = 0;
  for (let cell = 0; cell < cells; cell++) {
    let sum = 0;
    for (let at = 0; at < width; at++) sum += kept[rows * width + at] = values[cell * width + at];
    if (sum === 0) continue;
    rawFile[rows] = cell % rawFiles;
    precursor[rows++] = precursors[Math.floor(cell / rawFiles)];
  }
  return {
    rawFile: rawFile.subarray(0, rows),
    precursor: precursor.subarray(0, rows),
    values: kept.subarray(0, rows && rows * width),
  };
}

/** A block that converts its grid to long form only if something asks for that. */
export function gridBlock(grid: Grid): RowBlock {
  const rows = once(() => rowsOf(grid));
  return {
    grid,
    get rawFile() {
      return rows().rawFile;
    },
    get precursor() {
      return rows().precursor;
    },
    get values() {
      return rows().values;
    },
  };
}

export function copyOfBlock(block: RowBlock): RowBlock {
  const { grid } = block;
  return grid
    ? gridBlock({ ...grid, precursors: grid.precursors.slice(), values: grid.values.slice() })
    : { rawFile: block.rawFile.slice(), precursor: block.precursor.slice(), values: block.values.slice() };
}

/** Like `BlockWriter`, a whole row of the table at a time. */
export class GridWriter {
  readonly values: Float32Array<ArrayBuffer>;
  offset = 0;
  private readonly precursors: Int32Array<ArrayBuffer>;
  private rows = 0;
  private written = 0;

  constructor(
    readonly width: number,
    private readonly rawFiles: number,
    private readonly sink: BlockSink,
  ) {
    this.values = new Float32Array(BLOCK_ROWS * width);
    this.precursors = new Int32Array(Math.floor(BLOCK_ROWS / rawFiles));
  }

  keep(precursor: number): void {
    this.precursors[this.rows] = precursor;
    this.offset += this.rawFiles * this.width;
    if (++this.rows === this.precursors.length) this.flush();
  }

  flush(): void {
    const { rawFiles, precursors, values, rows, offset } = this;
    checkValueCount((this.written += offset));
    this.sink(
      gridBlock({ rawFiles, precursors: precursors.subarray(0, rows), values: values.subarray(0, offset) }),
    );
    this.rows = this.offset = 0;
  }
}
