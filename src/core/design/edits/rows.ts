// Edits of a table of raw files or tags. Each returns new rows, with the fractions renumbered.

import { compoundKey, groupBy } from '../../../common/collections.ts';
import { LIMITS } from '../../../common/limits.ts';
import { fail } from '../../../common/problems.ts';
import { quoted, tidy } from '../../../common/text.ts';
import { parseTypedNumber } from '../../input/table/numbers.ts';
import { FIELD_NAMES, type Field, type LayoutRow, blankRow } from '../layout.ts';

export function isAssigned(row: LayoutRow, fields: readonly Field[]): boolean {
  return fields.every((field) => field === 'subject' || (row[field] !== null && row[field] !== ''));
}

export const isTextField = (field: Field): field is 'condition' | 'subject' =>
  field === 'condition' || field === 'subject';

/** The field within which a table's technical replicates and fractions are numbered. */
export const groupField = (fields: readonly Field[]): 'mixture' | 'biorep' =>
  fields.includes('mixture') ? 'mixture' : 'biorep';

/** The highest number that these rows have in a field, or 0. */
export function highestNumber(rows: readonly LayoutRow[], field: 'mixture' | 'biorep' | 'techrep'): number {
  return rows.reduce((highest, row) => Math.max(highest, row[field] ?? 0), 0);
}

/** Rows that agree in every other field are successive fractions, in the order of their present numbers. */
export function renumberFractions(rows: readonly LayoutRow[], fields: readonly Field[]): LayoutRow[] {
  if (!fields.includes('fraction')) return [...rows];
  const others = fields.filter((field) => field !== 'fraction' && field !== 'subject');
  const needed = others.filter((field) => field !== 'condition');
  const placed = rows.filter((row) => row.used && isAssigned(row, needed));
  const numbers = new Map<LayoutRow, number>();
  for (const group of groupBy(placed, (row) => compoundKey(...others.map((field) => row[field]))).values()) {
    const last = Number.MAX_SAFE_INTEGER;
    group
      .sort((a, b) => (a.fraction ?? last) - (b.fraction ?? last))
      .forEach((row, index) => numbers.set(row, index + 1));
  }
  return rows.map((row) => {
    const fraction = numbers.get(row) ?? null;
    return fraction === row.fraction ? row : { ...row, fraction };
  });
}

/** `names` is in the order that the user sees, which is the order of any automatic numbering. */
function update(
  rows: readonly LayoutRow[],
  fields: readonly Field[],
  names: readonly string[],
  change: (row: LayoutRow, index: number) => Partial<LayoutRow>,
): LayoutRow[] {
  const byName = new Map(rows.map((row) => [row.name, row]));
  names.forEach((name, index) => {
    const row = byName.get(name);
    if (row) byName.set(name, { ...row, ...change(row, index) });
  });
  return renumberFractions([...byName.values()], fields);
}

export interface Placement {
  readonly condition?: string;
  /** `successive` makes each row a biological replicate of its own. */
  readonly biorep?: number | 'successive';
  /** The same, in a table of mixtures. */
  readonly mixture?: number | 'successive';
  /** If it is absent while `biorep` or `mixture` is given, the rows become successive technical replicates. */
  readonly techrep?: number;
  readonly subject?: string;
}

/** Sets what is given. Automatic numbers go on from the highest that the other rows have in the same place. */
export function assignRows(
  rows: readonly LayoutRow[],
  fields: readonly Field[],
  names: readonly string[],
  placement: Placement,
): LayoutRow[] {
  const chosen = new Set(names);
  const others = rows.filter((row) => row.used && !chosen.has(row.name));
  const group = groupField(fields);
  const counters = new Map<string, number>();
  const next = (field: typeof group | 'techrep', condition: string, within?: number | null): number => {
    const key = compoundKey(field, condition, within ?? null);
    const isAlongside = (row: LayoutRow): boolean =>
      row.condition === condition && (within === undefined || row[group] === within);
    const highest = counters.get(key) ?? highestNumber(others.filter(isAlongside), field);
    counters.set(key, highest + 1);
    return highest + 1;
  };
  const wanted = placement[group];
  return update(rows, fields, names, (row, index) => {
    const { condition = row.condition, subject = row.subject } = placement;
    if (wanted === undefined && placement.techrep === undefined) return { condition, subject, used: true };
    const number = wanted === 'successive' ? next(group, condition) : (wanted ?? row[group]);
    const automatic = (): number => (wanted === 'successive' ? 1 : next('techrep', condition, number));
    return {
      condition,
      subject,
      [group]: number,
      techrep: fields.includes('techrep') ? (placement.techrep ?? automatic()) : null,
      fraction: fields.includes('fraction') ? LIMITS.replicateNumber + index : null,
      used: true,
    };
  });
}

export function setUsed(
  rows: readonly LayoutRow[],
  fields: readonly Field[],
  names: readonly string[],
  used: boolean,
): LayoutRow[] {
  return update(rows, fields, names, () => ({ used }));
}

export function clearRows(
  rows: readonly LayoutRow[],
  fields: readonly Field[],
  names: readonly string[],
): LayoutRow[] {
  return update(rows, fields, names, ({ name, used }) => ({ ...blankRow(name), used }));
}

/** A replicate or fraction number from 1, or `undefined` if the text is not one. */
export function parseOrdinal(text: string): number | undefined {
  const value = /^\d+([.,]0+)?$/.test(text.trim()) ? parseTypedNumber(text) : undefined;
  return value !== undefined && value >= 1 && value < LIMITS.replicateNumber ? value : undefined;
}

export function requireOrdinal(text: string, field: Field): number {
  return (
    parseOrdinal(text.normalize('NFKC')) ??
    fail({
      message: `${quoted(text)} is not a ${FIELD_NAMES[field]} number.`,
      remedy: 'Use a whole number from 1.',
    })
  );
}

/** Writes a block of typed or pasted cells: `block[i][j]` goes to row `names[i]`, field `targets[j]`. All or nothing. */
export function writeCells(
  rows: readonly LayoutRow[],
  fields: readonly Field[],
  names: readonly string[],
  targets: readonly Field[],
  block: readonly (readonly string[])[],
): LayoutRow[] {
  if (block.length > names.length || block.some((cells) => cells.length > targets.length)) {
    fail({
      message: 'The pasted block does not fit the table from this cell on.',
      remedy: 'Copy fewer rows or columns, or paste further up and left.',
    });
  }
  return update(rows, fields, names.slice(0, block.length), (row, index) => {
    let changed = row;
    block[index].map(tidy).forEach((text, column) => {
      const field = targets[column];
      changed = {
        ...changed,
        [field]: isTextField(field) ? text : text === '' ? null : requireOrdinal(text, field),
      };
    });
    // Most samples are injected once, so naming the sample is enough.
    const isNamed = changed[groupField(fields)] !== null && row[groupField(fields)] === null;
    if (isNamed && changed.techrep === null && fields.includes('techrep'))
      changed = { ...changed, techrep: 1 };
    // Half a step further sorts the row past the one that has the typed number now; renumbering makes it whole again.
    if (
      block.length === 1 &&
      changed.fraction !== null &&
      row.fraction !== null &&
      changed.fraction !== row.fraction
    ) {
      changed = { ...changed, fraction: changed.fraction + Math.sign(changed.fraction - row.fraction) / 2 };
    }
    return changed;
  });
}

/** Copies the first row's value of a field into the others. */
export function fillDown(
  rows: readonly LayoutRow[],
  fields: readonly Field[],
  names: readonly string[],
  field: Field,
): LayoutRow[] {
  const value = String(rows.find((row) => row.name === names[0])?.[field] ?? '');
  const block = names.map(() => [value]);
  return writeCells(rows, fields, names, [field], block);
}
