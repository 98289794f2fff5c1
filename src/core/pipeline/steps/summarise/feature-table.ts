import { DisjointSets } from '../../../../common/collections.ts';

function doubled<Values extends Int32Array | Float64Array>(values: Values): Values {
  const larger = new (values.constructor as new (length: number) => Values)(values.length * 2 + 1);
  larger.set(values);
  return larger;
}

/**
 * One protein's intensities, mostly as log2, in one plex: a sparse table of features (precursors or spectra) × columns.
 * It is reused from protein to protein, so that the analysis allocates almost nothing.
 */
export class FeatureTable {
  features = 0;
  cells = 0;
  /** Whether the values are the intensities themselves. */
  isLinear = false;
  /** A feature's cells are those from `starts[feature]` up to `starts[feature + 1]`. */
  starts: Int32Array;
  peptides: Int32Array;
  columns: Int32Array;
  values: Float64Array;

  constructor(
    readonly width: number,
    room = { features: 64, cells: 256 },
  ) {
    this.starts = new Int32Array(room.features + 1);
    this.peptides = new Int32Array(room.features + 1);
    this.columns = new Int32Array(room.cells);
    this.values = new Float64Array(room.cells);
  }

  clear(): void {
    this.features = this.cells = 0;
  }

  copy(): FeatureTable {
    const { features, cells } = this;
    const copy = new FeatureTable(this.width, { features, cells });
    [copy.features, copy.cells] = [features, cells];
    copy.starts.set(this.starts.subarray(0, features + 1));
    copy.peptides.set(this.peptides.subarray(0, features));
    copy.columns.set(this.columns.subarray(0, cells));
    copy.values.set(this.values.subarray(0, cells));
    return copy;
  }

  withRoomFor(cells: number): this {
    while (this.cells + cells > this.values.length) {
      this.columns = doubled(this.columns);
      this.values = doubled(this.values);
    }
    return this;
  }

  add(column: number, value: number): void {
    this.withRoomFor(1);
    this.columns[this.cells] = column;
    this.values[this.cells++] = value;
  }

  /** Makes a feature of the cells added since the last one, if there are any. */
  endFeature(peptide: number): void {
    if (this.cells === this.starts[this.features]) return;
    if (this.features + 1 === this.starts.length) {
      this.starts = doubled(this.starts);
      this.peptides = doubled(this.peptides);
    }
    this.peptides[this.features] = peptide;
    this.starts[++this.features] = this.cells;
  }

  size(feature: number): number {
    return this.starts[feature + 1] - this.starts[feature];
  }

  /** `isKept` may look at the feature that it is asked about, but at no earlier one: those have moved. */
  keepFeatures(isKept: (feature: number) => boolean): void {
    const { starts, peptides, columns, values, features } = this;
    let kept = 0;
    let cells = 0;
    for (let feature = 0; feature < features; feature++) {
      if (!isKept(feature)) continue;
      const from = starts[feature];
      const size = starts[feature + 1] - from;
      if (from > cells) {
        columns.copyWithin(cells, from, from + size);
        values.copyWithin(cells, from, from + size);
      }
      peptides[kept] = peptides[feature];
      starts[kept++] = cells;
      cells += size;
    }
    starts[kept] = this.cells = cells;
    this.features = kept;
  }

  /**
   * Keeps the largest set of columns that shared features link. Columns with no feature in common have no
   * ratio, and a feature with one cell says nothing about any ratio.
   */
  keepLinked(): void {
    const { starts, columns, features, width } = this;
    let widest = 0;
    let narrowest = width;
    for (let feature = 0; feature < features; feature++) {
      widest = Math.max(widest, this.size(feature));
      narrowest = Math.min(narrowest, this.size(feature));
    }
    // In this case every feature shares a column with the widest one, so all are linked and none is dropped.
    if (narrowest > 1 && narrowest + widest > width) return;
    const leastCells = Math.min(widest, 2);
    const sets = new DisjointSets(width);
    for (let feature = 0; feature < features; feature++) {
      for (let cell = starts[feature] + 1; cell < starts[feature + 1]; cell++)
        sets.join(columns[cell - 1], columns[cell]);
    }
    const sizes = new Array<number>(width).fill(0);
    for (let column = 0; column < width; column++) sizes[sets.find(column)]++;
    let best = sets.find(columns[0]);
    for (let column = 0; column < width; column++) if (sizes[column] > sizes[best]) best = column;
    this.keepFeatures(
      (feature) => this.size(feature) >= leastCells && sets.find(columns[starts[feature]]) === best,
    );
  }
}
