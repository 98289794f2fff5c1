// From the cells of any kind of design sheet to a layout.

import { unique } from '../../../common/collections.ts';
import { type Problem, fail } from '../../../common/problems.ts';
import { layoutFromAssignments } from '../../design/from-assignments.ts';
import type { Experiment, Layout } from '../../design/layout.ts';
import { hasRecurringSubjects } from '../../design/subject-checks.ts';
import { type Assignment, cellKey } from '../../model/samples.ts';
import type { Header } from '../table/header.ts';
import type { SmallTable } from '../table/small-table.ts';
import { toAssignments } from './assign.ts';
import type { SheetFormat } from './entry.ts';
import { fragPipeAnnotation } from './fragpipe.ts';
import { checkCells, matchRawFiles } from './match.ts';
import { msstats } from './msstats.ts';
import { ADD_COLUMN, designSheet } from './design-sheet.ts';
import { sdrf } from './sdrf.ts';

const FORMATS: readonly SheetFormat[] = [sdrf, msstats, fragPipeAnnotation, designSheet];

export const isSheetHeader = (header: Header): boolean => FORMATS.some((format) => format.recognises(header));

export function layoutFromSheet(
  table: SmallTable,
  experiment: Experiment,
): { layout: Layout; warnings: Problem[] } {
  const format =
    FORMATS.find((candidate) => candidate.recognises(table.header)) ??
    fail({
      message: 'This is not a design sheet, an SDRF file or an MSstats annotation.',
      remedy: ADD_COLUMN,
    });
  const content = format.read(table, experiment);
  if (content.entries.length === 0)
    fail({
      message: 'The sheet assigns no raw file.',
      remedy: 'Fill in a condition for each.',
    });
  const matched = matchRawFiles(content.entries, experiment);
  const entries = checkCells(matched.entries, experiment, format.allowsNames);
  const { assignments, warnings } = toAssignments({ ...content, entries }, format, experiment);
  // The order of the lines sets the order of the conditions, and so the direction of each comparison.
  const lines = new Map(entries.map((entry) => [cellKey(entry), entry.line]));
  const lineOf = (cell: Assignment): number => lines.get(cellKey(cell)) ?? 0;
  const layout = {
    ...layoutFromAssignments(assignments, experiment),
    order: unique(assignments.toSorted((a, b) => lineOf(a) - lineOf(b)).map(({ condition }) => condition)),
    paired: Boolean(content.asksForPairing) && hasRecurringSubjects(assignments),
  };
  return {
    layout,
    warnings: [...table.warnings, ...(content.warnings ?? []), ...matched.warnings, ...warnings],
  };
}
