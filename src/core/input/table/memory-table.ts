// A table that was put together in memory, from a file of another shape.

import { Numbering, compoundKey, range } from '../../../common/collections.ts';
import type { Problem } from '../../../common/problems.ts';
import { Header } from './header.ts';
import type { Table } from './table.ts';

const FIRST_ROWS = 100;
const CELLS_PER_BATCH = 32_768;

/** The columns of text come first. `texts` has their cells by row, and `numbers` has the others by column. */
export function memoryTable(
  names: readonly string[],
  texts: readonly (readonly string[])[],
  numbers: readonly ArrayLike<number>[],
  warnings: readonly Problem[],
): Table {
  const textColumns = names.length - numbers.length;
  const numberAt = (row: number, column: number): number =>
    column < textColumns ? NaN : (numbers[column - textColumns][row] ?? NaN);
  const cellAt = (row: number, column: number): string =>
    texts[row][column] ?? (Number.isNaN(numberAt(row, column)) ? '' : String(numberAt(row, column)));
  return {
    header: new Header(names, 0),
    annotations: [],
    firstRows: texts.slice(0, FIRST_ROWS).map((_, row) => names.map((_, column) => cellAt(row, column))),
    numberStyle: { mark: '.', isGrouped: false },
    split: () => Promise.resolve([]),
    scan(plan, onBatch) {
      const numberings = plan.groups.map(() => new Numbering<string>());
      const size = Math.ceil(CELLS_PER_BATCH / (plan.groups.length + plan.numbers.length));
      for (let first = 0; first < texts.length; first += size) {
        const rows = range(Math.min(size, texts.length - first)).map((at) => first + at);
        const newEntries = plan.groups.map((): string[][] => []);
        const ids = rows.flatMap((row) =>
          plan.groups.map(({ key, extra }, group) => {
            const cells = [...key, ...extra].map((column) => cellAt(row, column));
            const known = numberings[group].keys.length;
            const id = numberings[group].of(compoundKey(...cells.slice(0, key.length)));
            if (id === known) newEntries[group].push(cells);
            return id;
          }),
        );
        onBatch({
          rows: rows.length,
          ids: new Int32Array(ids),
          numbers: new Float64Array(
            rows.flatMap((row) => plan.numbers.map((column) => numberAt(row, column))),
          ),
          lines: new Int32Array(rows.length),
          newEntries,
        });
      }
      return Promise.resolve([...warnings]);
    },
  };
}
