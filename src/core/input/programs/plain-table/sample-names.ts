// The samples' names and groups, from a header of one or several rows.

import { groupsOf, unique } from '../../../../common/collections.ts';
import { QUANTITY_WORDS } from '../../../guess/columns/names.ts';
import { TAG } from '../../../guess/names/part-kinds.ts';
import { varies } from '../../../guess/names/parts.ts';
import type { TableStart } from '../../table/table.ts';
import { type SampleColumn, withShortNames } from '../../wide-table.ts';
import { distinctNames } from './chosen-columns.ts';

/** What one row of the header says of each sample. */
interface Row {
  readonly heading: string;
  readonly values: readonly string[];
}

/** Anything longer is the table's title. */
const LONGEST_HEADING = 40;

/** Cuts off a word for the quantity that all names share, such as `Intensity`. */
function withoutQuantity(names: readonly string[]): { bare: readonly string[]; word: string } {
  for (const word of QUANTITY_WORDS.map((text) => text.replaceAll(' ', '[ ._]'))) {
    const pattern = new RegExp(`^(${word})[ ._:-]+(?=[^ ._:(-])|(?<=.)[ ._](${word})$`, 'i');
    const bare = names.map((name) => name.replace(pattern, ''));
    if (
      names.length > 0 &&
      unique(bare).length === unique(names).length &&
      names.every((name) => pattern.test(name))
    )
      return { bare, word: pattern.exec(names[0])?.slice(1).join('') ?? '' };
  }
  return { bare: names, word: '' };
}

const countOf = (...rows: readonly Row[]): number =>
  unique(rows[0].values.map((_, at) => rows.map(({ values }) => values[at]).join('\n'))).length;

/** A row of the columns' sums or factors says nothing of the design. */
const holdsTotals = ({ values }: Row): boolean =>
  values.filter((text) => /^-?\d+[.,]\d{3}|^\d{5}/.test(text)).length > values.filter(Boolean).length / 2;

/** `WT-1, WT-2, KO-1, KO-2` name samples, even where each stands over several columns. `Day 1, Day 2` name groups. */
function namesSamples({ values }: Row): boolean {
  const numbered = groupsOf(unique(values), (text) => text.replace(/[ _.-]?\d$/, ''));
  return numbered.filter((same) => same.length > 1 && same.some((text) => /\D0?1$/.test(text))).length > 1;
}

/** A heading for each row that has none. It decides what the proposal takes the row for. */
function withHeadings(rows: readonly Row[]): Row[] {
  const headingOf = (row: Row): string => {
    const isNumbered = row.values.every((text) => /^(r|rep|replicate|br|#)?[ _.]?\d+$/i.test(text));
    const others = rows.filter((other) => other !== row && countOf(other) < other.values.length);
    if (isNumbered && others.length > 0 && countOf(row, ...others) === row.values.length) return 'replicate';
    const word =
      /^(batch|plex|plate|set|tmt|mix|run)/i.exec(row.values[0]) &&
      row.values.every((text) => /\d$/.test(text));
    const isTag = row.values.every((text) => TAG.test(text));
    return word ? 'batch' : isTag || namesSamples(row) ? 'header' : 'group';
  };
  const headings = distinctNames(rows.map((row) => row.heading || headingOf(row)));
  return rows.map((row, at) => ({ ...row, heading: headings[at] }));
}

/** `columns` are the samples'. `word` is the quantity that the header names. */
export function describeSamples(
  { header, tiers = [] }: TableStart,
  columns: readonly number[],
): { samples: SampleColumn[]; word: string } {
  const { bare, word } = withoutQuantity(
    columns.map((column) => header.names[column] || `Column ${column + 1}`),
  );
  const others = tiers.map((cells) => ({
    // A row's own heading stands to the left of the samples, and is not a column's name that was merged downwards.
    heading:
      cells
        .slice(0, columns[0])
        .findLast(
          (cell, column) =>
            /^\D+$|\p{L}{3}.* \p{L}{3}/u.test(cell) &&
            cell.length <= LONGEST_HEADING &&
            cell !== header.names[column] &&
            !cells.slice(columns[0]).includes(cell) &&
            cells[column - 1] !== cell,
        ) ?? '',
    values: columns.map((column) => cells[column] ?? ''),
  }));
  const named = { heading: '', values: bare };
  const areDistinct = countOf(named) === columns.length;
  const rows = [...others, ...(areDistinct ? [] : [named])].filter(
    (row) => varies(row.values) && row.values[0] !== '' && !holdsTotals(row),
  );
  const isJoined = !areDistinct && rows.length > 1 && countOf(...rows) === columns.length;
  // Words name a group better than numbers do, so they come first.
  const isNumbered = ({ values }: Row): number => Number(values.every((text) => /^\d+$/.test(text)));
  const headed = withHeadings(rows.sort((a, b) => isNumbered(a) - isNumbered(b)));
  const nameOrder = [...headed].sort(
    (a, b) => Number(a.heading === 'replicate') - Number(b.heading === 'replicate'),
  );
  const names = isJoined
    ? columns.map((_, at) => nameOrder.map(({ values }) => values[at]).join('_'))
    : distinctNames(bare);
  const groupings = headed.filter((row) => countOf(row) < columns.length);
  const alias = headed.find(
    (row) => !groupings.includes(row) && row.values.every((text) => /\p{L}/u.test(text)),
  );
  const samples = columns.map((column, at) => ({
    column,
    name: names[at],
    experiment: alias?.values[at],
    ...(groupings.length > 0 && {
      stated: Object.fromEntries(groupings.map(({ heading, values }) => [heading, values[at]])),
    }),
  }));
  const above = others.find(
    ({ values }) => !varies(values) && withoutQuantity([`${values[0]} x`]).word !== '',
  );
  return { samples: withShortNames(samples), word: word || (above?.values[0] ?? '') };
}
