// Headers of several rows: groups above the samples' names, or replicate numbers below them.

import { range, unique } from '../../../common/collections.ts';
import { Header } from './header.ts';
import { kindOfCell } from './numbers.ts';

type Row = readonly string[];

const MOST_ABOVE = 8;
const MOST_BELOW = 8;
/** A row that has labels over no more than this share of the columns comes from merged cells. */
const MERGED_SHARE = 0.6;
const DESCRIBES_SAMPLES =
  /^#?(sample[ _.]?)?(groups?|conditions?|class|label|treatment|genotype|(bio\w*[ _.]?)?rep(licates?)?|batch|time[ _.]?(point)?|day|dose|age|sex|subject|patient):?$/i;

export interface HeaderRows {
  readonly header: Header;
  readonly tiers: readonly Row[];
  /** How many rows under the line that was found belong to the header. */
  readonly below: number;
}

/** The columns that hold numbers, and those that have text in nearly every row, as identifiers do. */
function columnKinds(body: readonly Row[], width: number): { numeric: number[]; naming: number[] } {
  const counts = range(width).map((column) => {
    const kinds = body.map((row) => kindOfCell(row[column] ?? ''));
    const count = (wanted: string): number => kinds.filter((kind) => kind === wanted).length;
    return { numbers: count('number'), texts: count('text') };
  });
  return {
    numeric: range(width).filter((at) => counts[at].numbers > counts[at].texts),
    naming: range(width).filter((at) => counts[at].texts > 0.9 * body.length),
  };
}

/** Repeats each label to its right, up to the next label or the next column of text. */
function withMergedCells(row: Row, numeric: readonly number[], naming: readonly number[]): Row {
  const first = numeric.findIndex((column) => row[column]);
  const under = first < 0 ? [] : numeric.slice(first);
  if (first < 0 || under.filter((column) => row[column]).length > MERGED_SHARE * under.length) return row;
  const filled = range(Math.max(row.length, under[under.length - 1] + 1)).map((column) => row[column] ?? '');
  for (let column = under[0] + 1; column <= under[under.length - 1]; column++)
    if (!naming.includes(column)) filled[column] ||= filled[column - 1];
  return filled;
}

/**
 * `rows` are the file's first lines, tidied, and `found` is the likeliest header among them. Unless it `isFixed`, the
 * row that tells most columns apart becomes the header, and the others fill its gaps.
 */
export function headerRows(rows: readonly Row[], found: Header, isFixed: boolean): HeaderRows {
  const rest = rows.slice(found.line).filter((row) => row.some(Boolean));
  // A dozen rows suffice, and a cohort's table has thousands of columns.
  const body = rest.slice(Math.min(MOST_BELOW, rest.length >> 1)).slice(0, 12);
  const { numeric, naming } = columnKinds(body, found.names.length);
  const labelsOf = (row: Row): string[] =>
    numeric.map((column) => row[column] ?? '').filter((cell) => kindOfCell(cell) !== 'missing');
  const isText = (row: Row): boolean => labelsOf(row).every((cell) => kindOfCell(cell) === 'text');
  const continuesHeader = (row: Row = []): boolean => {
    const names = naming.map((column) => row[column]).filter(Boolean);
    if (labelsOf(row).length < 2) return false;
    if (isText(row)) return true;
    if (names.length > 0) return names.length === 1 && DESCRIBES_SAMPLES.test(names[0]);
    return naming.length > 0 && labelsOf(row).every((cell) => /^\d{1,3}$/.test(cell));
  };
  const at = found.line - 1;
  let [first, last] = [at, at];
  while (first > at - MOST_ABOVE && numeric.some((column) => column > 0 && rows[first - 1]?.[column]))
    first--;
  while (last < at + MOST_BELOW && continuesHeader(rows[last + 1])) last++;
  if (first === last) return { header: found, tiers: [], below: 0 };

  const block = rows.slice(first, last + 1).map((row) => withMergedCells(row, numeric, naming));
  const distinct = block.map((row, index) =>
    first + index === at || (!isFixed && isText(row)) ? unique(labelsOf(row)).length : -1,
  );
  const main = distinct.reduce((best, count, index) => (count > distinct[best] ? index : best), at - first);
  const tiers = block.filter((_, index) => index !== main);
  const names = found.names.map(
    (_, column) => block[main][column] || (tiers.findLast((row) => row[column])?.[column] ?? ''),
  );
  return { header: new Header(names, first + main + 1), tiers, below: last - at };
}
