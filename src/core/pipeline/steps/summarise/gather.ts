// Collects one protein's rows into a table of features for each plex.

import { BLOCK_ROWS, type Measurements } from '../../../model/measurements.ts';
import { log2 } from '../../../stats/elementary.ts';
import type { PlexMap } from '../group/sampling.ts';
import type { RowIndex, RowOrder } from '../read/row-index.ts';
import { FeatureTable } from './feature-table.ts';

/** A second search engine's copy of a scan lies among this many spectra of its precursor and raw file. */
const DUPLICATE_WINDOW = 256;
const BLOCK_SHIFT = log2(BLOCK_ROWS);
const ROW_MASK = BLOCK_ROWS - 1;

export class Gatherer {
  readonly tables: readonly FeatureTable[];
  /** The plexes in which the latest protein has features. */
  readonly filled: number[] = [];
  private readonly order: RowOrder;
  private readonly channelCount: number;
  private readonly values: Float32Array[];
  private readonly plexOf: Int32Array;
  private readonly columnOf: Int32Array;
  /** Scratch, left empty between calls. */
  private readonly highest: Float64Array;
  private readonly sums: Float64Array;
  private readonly touched: Int32Array;
  private readonly rowsByRawFile: number[][];
  private readonly width: number;
  private readonly offset: number;

  /** Without `takesLogs`, the tables hold the intensities themselves. */
  constructor(
    measurements: Measurements,
    index: RowIndex,
    private readonly plexMap: PlexMap,
    private readonly takesLogs = true,
  ) {
    this.order = index.order();
    this.width = measurements.width;
    this.offset = plexMap.channels.offset;
    this.tables = plexMap.plexes.map((assays) =>
      Object.assign(new FeatureTable(assays.length), { isLinear: !takesLogs }),
    );
    this.channelCount = plexMap.channels.labels.length || 1;
    this.values = measurements.blocks.map((block) => block.values);
    this.plexOf = Int32Array.from(plexMap.plexOf);
    this.columnOf = Int32Array.from(plexMap.columnOf);
    this.highest = new Float64Array(plexMap.plexOf.length);
    this.sums = new Float64Array(plexMap.plexOf.length);
    this.touched = new Int32Array(plexMap.plexOf.length);
    this.rowsByRawFile = plexMap.plexOf.map(() => []);
  }

  /** Fills the tables from these peptides. */
  gather(peptides: readonly (readonly number[])[]): void {
    for (const plex of this.filled.splice(0)) this.tables[plex].clear();
    const isLabelFree = this.plexMap.channels.type === 'LF';
    for (let peptide = 0; peptide < peptides.length; peptide++) {
      for (const precursor of peptides[peptide]) {
        if (isLabelFree) this.addLabelFree(precursor, peptide);
        else this.addLabelled(precursor, peptide);
      }
    }
  }

  /** Whether a peptide has a value in any of the marked cells (by raw file and channel). */
  occursIn(precursors: readonly number[], marked: readonly boolean[]): boolean {
    const { starts, rows, rawFiles } = this.order;
    for (const precursor of precursors) {
      for (let at = starts[precursor]; at < starts[precursor + 1]; at++) {
        const first = rawFiles[at] * this.channelCount;
        for (let channel = 0; channel < this.channelCount; channel++) {
          if (marked[first + channel] && this.valueAt(rows[at], channel) > 0) return true;
        }
      }
    }
    return false;
  }

  /** The groups in which a peptide has a value. `groupOf` is by raw file and channel, with −1 for none. */
  groupsWithValue(precursors: readonly number[], groupOf: readonly number[]): number[] {
    const { starts, rows, rawFiles } = this.order;
    const groups = new Set<number>();
    for (const precursor of precursors) {
      for (let at = starts[precursor]; at < starts[precursor + 1]; at++) {
        const first = rawFiles[at] * this.channelCount;
        for (let channel = 0; channel < this.channelCount; channel++)
          if (this.valueAt(rows[at], channel) > 0) groups.add(groupOf[first + channel]);
      }
    }
    groups.delete(-1);
    return [...groups];
  }

  private valueAt(row: number, channel: number): number {
    return this.values[row >>> BLOCK_SHIFT][(row & ROW_MASK) * this.width + this.offset + channel];
  }

  private endFeature(plex: number, peptide: number): void {
    const table = this.tables[plex];
    const before = table.features;
    table.endFeature(peptide);
    if (before === 0 && table.features > 0) this.filled.push(plex);
  }

  /** A precursor's highest row in a raw file is its peak; further rows repeat it or are side peaks. Fractions add up. */
  private addLabelFree(precursor: number, peptide: number): void {
    const { highest, sums, touched, columnOf } = this;
    const { starts, rows, rawFiles } = this.order;
    let count = 0;
    for (let at = starts[precursor]; at < starts[precursor + 1]; at++) {
      const rawFile = rawFiles[at];
      const value = this.valueAt(rows[at], 0);
      if (this.plexOf[rawFile] < 0 || value <= highest[rawFile]) continue;
      if (highest[rawFile] === 0) touched[count++] = rawFile;
      highest[rawFile] = value;
    }
    for (let at = 0; at < count; at++) {
      sums[columnOf[touched[at]]] += highest[touched[at]];
      highest[touched[at]] = 0;
    }
    for (let at = 0; at < count; at++) {
      const column = columnOf[touched[at]];
      if (sums[column] > 0) this.tables[0].add(column, this.takesLogs ? log2(sums[column]) : sums[column]);
      sums[column] = 0;
    }
    this.endFeature(0, peptide);
  }

  private addLabelled(precursor: number, peptide: number): void {
    const { touched, rowsByRawFile } = this;
    const { type, isByRows } = this.plexMap.channels;
    const { starts, rows, rawFiles } = this.order;
    let count = 0;
    for (let at = starts[precursor]; at < starts[precursor + 1]; at++) {
      const rawFile = rawFiles[at];
      if (this.plexOf[rawFile] >= 0 && rowsByRawFile[rawFile].push(rows[at]) === 1)
        touched[count++] = rawFile;
    }
    for (let at = 0; at < count; at++) {
      const rawFile = touched[at];
      const group = rowsByRawFile[rawFile];
      const mayBeSplit = (type === 'L' || isByRows) && group.length > 1;
      const paired = mayBeSplit ? group.filter((row) => this.filledChannels(row) > 1) : group;
      // Where each row holds one label, the labels of the precursor are paired up across its rows.
      if (paired.length === 0) this.addFeature(group, 0, group.length, rawFile, peptide);
      for (let index = 0; index < paired.length; index++) {
        if (!this.repeatsEarlier(paired, index)) this.addFeature(paired, index, index + 1, rawFile, peptide);
      }
      while (group.length > 0) group.pop();
    }
  }

  /** One feature from the highest value of each channel among `group[from]` up to `group[to]`. */
  private addFeature(
    group: readonly number[],
    from: number,
    to: number,
    rawFile: number,
    peptide: number,
  ): void {
    const { channelCount, columnOf } = this;
    const table = this.tables[this.plexOf[rawFile]];
    const values = this.values[group[from] >>> BLOCK_SHIFT];
    const first = (group[from] & ROW_MASK) * this.width + this.offset;
    const { columns, values: cells } = table.withRoomFor(channelCount);
    const start = table.cells;
    let end = start;
    for (let channel = 0, cell = rawFile * channelCount; channel < channelCount; channel++, cell++) {
      let value = values[first + channel];
      for (let at = from + 1; at < to; at++) value = Math.max(value, this.valueAt(group[at], channel));
      columns[end] = columnOf[cell];
      cells[end] = value;
      end += +(columnOf[cell] >= 0) & +(value > 0);
    }
    if (this.takesLogs) for (let at = start; at < end; at++) cells[at] = log2(cells[at]);
    table.cells = end;
    this.endFeature(this.plexOf[rawFile], peptide);
  }

  private filledChannels(row: number): number {
    let count = 0;
    for (let channel = 0; channel < this.channelCount; channel++) if (this.valueAt(row, channel) > 0) count++;
    return count;
  }

  private repeatsEarlier(group: readonly number[], index: number): boolean {
    for (let earlier = index - 1; earlier >= 0 && earlier >= index - DUPLICATE_WINDOW; earlier--) {
      let channel = 0;
      while (
        channel < this.channelCount &&
        this.valueAt(group[earlier], channel) === this.valueAt(group[index], channel)
      )
        channel++;
      if (channel === this.channelCount) return true;
    }
    return false;
  }
}
