// The actions on a table's selected rows. The toolbar and the context menu are both made from these lists.

import {
  assignRows,
  clearRows,
  fillDown,
  groupField,
  isAssigned,
  setUsed,
} from '../../core/design/edits/rows.ts';
import { FIELD_NAMES, type Field, type LayoutRow } from '../../core/design/layout.ts';

export interface ActionContext {
  readonly rows: readonly LayoutRow[];
  readonly fields: readonly Field[];
  /** The selected rows that the filter lets through, in the order shown. */
  readonly names: readonly string[];
  /** The column that last had the focus. */
  readonly field: Field;
}

export interface RowAction {
  readonly text: string;
  readonly isEnabled: boolean;
  readonly apply: () => LayoutRow[];
}

export function rowActions({ rows, fields, names, field }: ActionContext): RowAction[] {
  const isEnabled = names.length > 0;
  const group = groupField(fields);
  const numbering = {
    text: `Number ${FIELD_NAMES[group]}s 1, 2, 3…`,
    isEnabled,
    apply: () => assignRows(rows, fields, names, { [group]: 'successive' }),
  };
  return [
    ...(fields.includes(group) ? [numbering] : []),
    {
      text: `Fill down ${FIELD_NAMES[field]}`,
      isEnabled: names.length > 1 && field !== 'fraction',
      apply: () => fillDown(rows, fields, names, field),
    },
    { text: 'Mark unused', isEnabled, apply: () => setUsed(rows, fields, names, false) },
    { text: 'Mark used', isEnabled, apply: () => setUsed(rows, fields, names, true) },
    { text: 'Clear', isEnabled, apply: () => clearRows(rows, fields, names) },
  ];
}

export function selectionActions(
  rows: readonly LayoutRow[],
  fields: readonly Field[],
  selected: ReadonlySet<string>,
): { text: string; names: readonly string[] }[] {
  const shown = rows.map(({ name }) => name);
  const unassigned = rows.filter((row) => row.used && !isAssigned(row, fields));
  return [
    { text: 'Select all', names: shown },
    { text: 'Select none', names: [] },
    { text: 'Select unassigned', names: unassigned.map(({ name }) => name) },
    { text: 'Invert selection', names: shown.filter((name) => !selected.has(name)) },
  ];
}

/** Takes over the paste of cells from a spreadsheet, and returns them by row. Plain text is left to the browser. */
export function pastedBlock(event: ClipboardEvent): string[][] | undefined {
  const text = event.clipboardData?.getData('text/plain') ?? '';
  if (!/[\t\r\n]/.test(text)) return undefined;
  event.preventDefault();
  const unquote = (cell: string): string =>
    /^".*"$/.test(cell) && !cell.slice(1, -1).replaceAll('""', '').includes('"')
      ? cell.slice(1, -1).replaceAll('""', '"')
      : cell;
  return text
    .replace(/(\r\n?|\n)$/, '')
    .split(/\r\n?|\n/)
    .map((line) => line.split('\t').map(unquote));
}
