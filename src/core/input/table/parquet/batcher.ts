// Turns the columns' pages into the batches that a text table yields. Row numbers stand in for lines.

import { LIMITS, checkLimit } from '../../../../common/limits.ts';
import { fail } from '../../../../common/problems.ts';
import { quoted, tidy } from '../../../../common/text.ts';
import { columnKey } from '../header.ts';
import { parseCellNumber } from '../numbers.ts';
import type { Batch, ScanPlan } from '../table.ts';
import type { ColumnReader } from './column-reader.ts';
import { Interner } from './interner.ts';
import { type Values, viewOf } from './pages.ts';

export const BATCH_ROWS = 4096;
export const NUMBER_STYLE = { mark: '.', isGrouped: false } as const;
const EXPORT_AGAIN = 'Export the report again.';

/** By column. A column that has none is empty. */
export type Readers = ReadonlyMap<number, ColumnReader>;

/** Numbers the texts of one column. Null is the empty text, and has the number 0. */
class KeyColumn {
  readonly ids = new Int32Array(BATCH_ROWS);
  private readonly interner = new Interner();
  private readonly others = new Map<string, number>();
  private latest?: Values;
  private idsOfValues = new Int32Array(0);

  constructor() {
    this.ofText('');
  }

  fill(reader: ColumnReader, rows: number): void {
    const { values, entries } = reader.page();
    if (this.latest !== values) this.number((this.latest = values));
    const [{ ids, idsOfValues }, first] = [this, reader.row];
    if (!entries) return ids.set(idsOfValues.subarray(first, first + rows));
    for (let row = 0; row < rows; row++)
      ids[row] = entries[first + row] < 0 ? 0 : idsOfValues[entries[first + row]];
  }

  private number({ length, texts, text }: Values): void {
    if (this.idsOfValues.length < length) this.idsOfValues = new Int32Array(length);
    const ids = this.idsOfValues;
    for (let entry = 0; entry < length; entry++)
      ids[entry] = texts
        ? this.interner.ofBytes(texts.view, texts.starts[entry] + 4, texts.starts[entry + 1])
        : this.ofText(text(entry));
    checkLimit(this.interner.bytes, LIMITS.nameBytes, 'bytes of distinct names', EXPORT_AGAIN);
  }

  private ofText(text: string): number {
    let id = this.others.get(text);
    if (id === undefined) {
      const bytes = new TextEncoder().encode(text);
      this.others.set(text, (id = this.interner.ofBytes(viewOf(bytes), 0, bytes.length)));
    }
    return id;
  }
}

export class Batcher {
  private readonly keys: ReadonlyMap<number, KeyColumn>;
  private readonly groups: readonly Interner[];
  private readonly ids: Int32Array;
  private readonly numbers: Float64Array;
  private readonly lines = new Int32Array(BATCH_ROWS);

  constructor(
    private readonly plan: ScanPlan,
    private readonly names: readonly string[],
  ) {
    this.keys = new Map(plan.groups.flatMap(({ key }) => key.map((column) => [column, new KeyColumn()])));
    this.groups = plan.groups.map(() => new Interner());
    this.ids = new Int32Array(BATCH_ROWS * plan.groups.length);
    this.numbers = new Float64Array(BATCH_ROWS * plan.numbers.length);
  }

  /** Of the readers' next rows, which their pages must have. */
  batch(readers: Readers, rows: number, firstRow: number): Batch {
    const { plan, ids, numbers, lines } = this;
    for (let row = 0; row < rows; row++) lines[row] = firstRow + row + 1;
    for (const [column, reader] of readers) this.keys.get(column)?.fill(reader, rows);
    plan.numbers.forEach((column, slot) => this.fillNumbers(readers.get(column), slot, rows));
    return {
      rows,
      newEntries: plan.groups.map((_, group) => this.fillGroup(readers, group, rows)),
      ids: ids.subarray(0, rows * plan.groups.length),
      numbers: numbers.subarray(0, rows * plan.numbers.length),
      lines: lines.subarray(0, rows),
    };
  }

  private fillGroup(readers: Readers, group: number, rows: number): string[][] {
    const [{ ids }, interner, width] = [this, this.groups[group], this.groups.length];
    const { key, extra } = this.plan.groups[group];
    const parts = key.flatMap((column) => (readers.has(column) && this.keys.get(column)?.ids) || []);
    const words = interner.key;
    const entries: string[][] = [];
    for (let row = 0, id = -1; row < rows; row++) {
      let change = id < 0 ? 1 : 0;
      for (let part = 0; part < parts.length; part++) {
        change |= words[part] ^ parts[part][row];
        words[part] = parts[part][row];
      }
      if (change !== 0) {
        const known = interner.count;
        id = interner.ofKey(parts.length);
        if (id === known)
          entries.push([...key, ...extra].map((column) => tidy(readers.get(column)?.text(row) ?? '')));
      }
      ids[row * width + group] = id;
    }
    return entries;
  }

  private fillNumbers(reader: ColumnReader | undefined, slot: number, rows: number): void {
    const { numbers, plan } = this;
    const width = plan.numbers.length;
    const { values, entries } = reader?.page() ?? {};
    const [floats, first] = [values?.floats, reader?.row ?? 0];
    for (let row = 0; row < rows; row++) {
      const entry = entries ? entries[first + row] : first + row;
      numbers[row * width + slot] =
        entry < 0 || !values ? NaN : floats ? floats[entry] : this.parse(values.text(entry), slot, row);
    }
  }

  private parse(cell: string, slot: number, row: number): number {
    const { numbers, words } = this.plan;
    return (
      parseCellNumber(cell, NUMBER_STYLE) ??
      words?.get(columnKey(cell)) ??
      fail({
        line: this.lines[row],
        column: this.names[numbers[slot]],
        message: `${quoted(cell)} is not a number.`,
        remedy: EXPORT_AGAIN,
      })
    );
  }
}
