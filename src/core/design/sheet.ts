// Reads and writes a design as a sheet.

import { type Problem, inFile } from '../problems.ts';
import { readSmallTable } from '../table/small-table.ts';
import type { ByteSource } from '../table/source.ts';
import { type Cell, spreadsheetTsv } from '../table/write.ts';
import { attributeNames, attributeOf } from './attributes.ts';
import { type Assignment, type Design, isReference, sameAssignments, subjectOf } from './design.ts';
import type { Experiment, Layout } from './layout.ts';
import { inferMixtures } from './mixtures.ts';
import { evidentReferences } from './references.ts';
import { SHEET_COLUMNS, UNPAIRED_SUBJECT } from './sheets/own-sheet.ts';
import { isSheetHeader, layoutFromSheet } from './sheets/to-layout.ts';

/** Reads any kind of design sheet, as text or as a workbook. */
export function readSheet(
  source: ByteSource,
  experiment: Experiment,
): Promise<{ layout: Layout; warnings: Problem[] }> {
  return inFile(source.name, async () => {
    const { layout, warnings } = layoutFromSheet(await readSmallTable(source, isSheetHeader), experiment);
    return { layout, warnings: warnings.map((warning) => ({ file: source.name, ...warning })) };
  });
}

type Column = readonly [name: string, cellOf: (assignment: Assignment) => Cell];

/** The columns without which the sheet would not give this design back. */
function furtherColumns({ assignments, paired }: Design): Column[] {
  const hasOwnSubjects = assignments.some((cell) => subjectOf(cell) !== String(cell.biorep));
  const hasMixtures = assignments.some(({ mixture }) => mixture !== undefined);
  const wanted: [boolean, Column][] = [
    [
      paired || hasOwnSubjects,
      [
        paired ? 'subject' : UNPAIRED_SUBJECT,
        (cell) => (isReference(cell) ? '' : paired ? subjectOf(cell) : (cell.subject ?? '')),
      ],
    ],
    [
      hasMixtures && !sameAssignments(assignments, inferMixtures(assignments)),
      ['mixture', ({ mixture }) => mixture ?? ''],
    ],
    [
      assignments.some(isReference) || evidentReferences(assignments).length > 0,
      ['role', ({ role }) => role ?? 'sample'],
    ],
  ];
  const taken = [...SHEET_COLUMNS, UNPAIRED_SUBJECT, 'subject', 'mixture', 'role'];
  const names = attributeNames(assignments);
  return [
    ...wanted.filter(([isWanted]) => isWanted).map(([, column]) => column),
    ...names.map((name): Column => [
      taken.includes(name.toLowerCase()) ? `${name} (attribute)` : name,
      (cell) => attributeOf(cell, name),
    ]),
  ];
}

/** With `template`, raw files that have no assignment get empty rows to fill in. */
export function writeSheet(design: Design, template?: Experiment): string {
  const { assignments, conditions } = design;
  const ranks = new Map(conditions.map((condition, index) => [condition, index]));
  const rankOf = ({ condition }: Assignment): number => ranks.get(condition) ?? conditions.length;
  const further = furtherColumns(design);
  const rows: Cell[][] = assignments
    .toSorted((a, b) => rankOf(a) - rankOf(b))
    .map((cell) => [
      ...[cell.rawFile, cell.label, cell.condition, cell.biorep, cell.techrep, cell.fraction],
      ...further.map(([, cellOf]) => cellOf(cell)),
    ]);
  const assigned = new Set(assignments.map(({ rawFile }) => rawFile));
  for (const { name } of template?.rawFiles.filter((file) => !assigned.has(file.name)) ?? []) {
    for (const label of template?.labels.length ? template.labels : [''])
      rows.push([name, label, '', '', '', '', ...further.map(() => '')]);
  }
  return spreadsheetTsv([[...SHEET_COLUMNS, ...further.map(([name]) => name)], ...rows]);
}
