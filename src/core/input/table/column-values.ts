// Looks through a table's rows, so that a column is judged by all its values and not by its first.

import { range } from '../../../common/collections.ts';
import { attempt } from '../../../common/problems.ts';
import { kindOfCell, parseCellNumber } from './numbers.ts';
import type { ColumnValues, Table, TableStart } from './table.ts';

/** This is 20,000 proteins in 100 columns. Looking further through a cohort's table would slow its reading by over a tenth. */
const MOST_CELLS = 2_000_000;
const SAMPLED_CELLS = 100_000;
const SAMPLED_ROWS = { least: 100, most: 1000 };

/** Counts the cells of some columns, and keeps every n-th row. When too many are kept, n doubles. */
class ValueSurvey {
  rows = 0;
  private readonly counts: Record<'numbers' | 'texts' | 'fractional', Int32Array>;
  private readonly capacity: number;
  private kept: Float64Array[] = [];
  private stride = 1;

  constructor(private readonly columns: readonly number[]) {
    const counter = (): Int32Array => new Int32Array(columns.length);
    this.counts = { numbers: counter(), texts: counter(), fractional: counter() };
    this.capacity = Math.min(SAMPLED_ROWS.most, Math.max(SAMPLED_ROWS.least, SAMPLED_CELLS / columns.length));
  }

  /** Infinity stands for text. */
  add(row: Float64Array): void {
    const { numbers, texts, fractional } = this.counts;
    for (let at = 0; at < row.length; at++) {
      const value = row[at];
      if (value === Infinity) texts[at]++;
      else if (!Number.isNaN(value)) {
        numbers[at]++;
        if (value !== Math.trunc(value)) fractional[at]++;
      }
    }
    if (this.rows++ % this.stride > 0 || this.kept.push(row.slice()) <= this.capacity) return;
    this.kept = this.kept.filter((_, at) => at % 2 === 0);
    this.stride *= 2;
  }

  result(): Map<number, ColumnValues> {
    const { numbers, texts, fractional } = this.counts;
    return new Map(
      this.columns.map((column, at) => {
        const sample = new Float64Array(this.kept.map((row) => (row[at] === Infinity ? NaN : row[at])));
        return [column, { numbers: numbers[at], texts: texts[at], fractional: fractional[at], sample }];
      }),
    );
  }
}

/** Half is enough, so that a typing error cannot hide a sample. The cell is reported when the column is read. */
function columnsWithoutText({ header, firstRows }: TableStart): number[] {
  return range(header.names.length).filter((column) => {
    let balance = 0;
    for (const row of firstRows)
      balance += { number: 1, missing: 0, text: -1 }[kindOfCell(row[column] ?? '')];
    return balance >= 0;
  });
}

export function valuesOfFirstRows(start: TableStart): Map<number, ColumnValues> {
  const columns = columnsWithoutText(start);
  const survey = new ValueSurvey(columns);
  // An ambiguous number such as `1.234` counts as a number here. It is reported when the column is read.
  const style = { ...start.numberStyle, isGrouped: true };
  const valueOf = (cell = ''): number =>
    parseCellNumber(cell, start.numberStyle) ?? parseCellNumber(cell, style) ?? Infinity;
  for (const row of start.firstRows)
    survey.add(new Float64Array(columns.map((column) => valueOf(row[column]))));
  return survey.result();
}

/** A damaged table is judged by its first rows. Reading it then reports the damage. */
export async function withColumnValues(table: Table): Promise<Table> {
  const numbers = columnsWithoutText(table);
  const survey = new ValueSurvey(numbers);
  const { length } = numbers;
  const isDone = (): boolean => survey.rows * length > MOST_CELLS;
  const outcome = await attempt('Looking', async () => {
    if (length === 0) return;
    await table.scan(
      { groups: [], numbers, toleratesText: true, skipsFooter: true },
      (batch) => {
        for (let row = 0; row < batch.rows && !isDone(); row++)
          survey.add(batch.numbers.subarray(row * length, (row + 1) * length));
      },
      { isDone },
    );
  });
  return { ...table, values: outcome.ok ? survey.result() : valuesOfFirstRows(table) };
}
