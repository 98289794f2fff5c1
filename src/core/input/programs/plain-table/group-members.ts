// Tables that number their protein groups, and give each member a row with the group's values, as PEAKS does.

import { groupsOf, unique } from '../../../../common/collections.ts';
import type { Problem } from '../../../../common/problems.ts';
import { quoted } from '../../../../common/text.ts';
import type { ColumnGuess } from '../../../guess/columns/index.ts';
import { ABSENT } from '../../table/header.ts';
import type { TableStart } from '../../table/table.ts';

/**
 * The column of the groups' numbers, if only one member of each is to be read. Other programs give one number to
 * proteins with values of their own, so outside PEAKS the first rows must show that the members repeat each other.
 */
export function groupNumbers(
  { header, firstRows }: TableStart,
  { profiles, numeric, id, samples }: ColumnGuess,
): { column: number; warnings: Problem[] } {
  const none = { column: ABSENT, warnings: [] };
  const found = profiles.find(
    ({ column, isWhole, isEmpty }) =>
      header.keys[column] === 'proteingroup' && isWhole && !isEmpty && numeric.includes(column),
  );
  if (!found) return none;
  const { column, name } = found;
  if (header.has(['-10lgP', 'Top'])) return { column, warnings: [] };
  const countOf = (rows: TableStart['firstRows'], columns: readonly number[]): number =>
    unique(rows.map((row) => columns.map((at) => row[at]).join('\t'))).length;
  const shared = groupsOf(
    firstRows.filter((row) => row[column]),
    (row) => row[column],
  ).filter((rows) => countOf(rows, [id]) > 1);
  if (
    shared.length === 0 ||
    shared.some((rows) => countOf(rows, samples) === countOf(rows, [id, ...samples]))
  )
    return none;
  const warning = {
    message: `Proteins with one number under ${quoted(name)} repeat each other's values, so only the first of each group is read.`,
    remedy: 'To read them all, remove that column.',
  };
  return { column, warnings: [warning] };
}
