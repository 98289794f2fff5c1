// Reads and writes a design as a sheet.

import { compoundKey, unique } from '../collections.ts';
import { type Problem, fail, inFile } from '../problems.ts';
import { readSmallTable } from '../table/small-table.ts';
import type { ByteSource } from '../table/source.ts';
import { type Cell, spreadsheetTsv } from '../table/write.ts';
import { type Assignment, type Design, isReference, sameAssignments, subjectOf } from './design.ts';
import { layoutFromAssignments } from './from-assignments.ts';
import type { Experiment, Layout } from './layout.ts';
import { inferMixtures } from './mixtures.ts';
import { evidentReferences } from './references.ts';
import { toAssignments } from './sheets/assign.ts';
import type { SheetFormat } from './sheets/entry.ts';
import { fragPipeAnnotation } from './sheets/fragpipe.ts';
import { checkCells, matchRawFiles } from './sheets/match.ts';
import { msstats } from './sheets/msstats.ts';
import { ADD_COLUMN, SHEET_COLUMNS, UNPAIRED_SUBJECT, ownSheet } from './sheets/own-sheet.ts';
import { sdrf } from './sheets/sdrf.ts';
import { hasRecurringSubjects } from './subject-checks.ts';

const FORMATS: readonly SheetFormat[] = [sdrf, msstats, fragPipeAnnotation, ownSheet];

/** Reads any kind of design sheet, as text or as a workbook. */
export function readSheet(
  source: ByteSource,
  experiment: Experiment,
): Promise<{ layout: Layout; warnings: Problem[] }> {
  return inFile(source.name, async () => {
    const table = await readSmallTable(source, (header) =>
      FORMATS.some((format) => format.recognises(header)),
    );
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
        remedy: 'Fill in a condition and a biological replicate for each.',
      });
    const matched = matchRawFiles(content.entries, experiment);
    const entries = checkCells(matched.entries, experiment, format.allowsNames);
    const { assignments, warnings } = toAssignments({ ...content, entries }, format, experiment);
    // The order of lines decides one thing: which of two conditions is the numerator.
    const lines = new Map(entries.map(({ rawFile, label, line }) => [compoundKey(rawFile, label), line]));
    const lineOf = ({ rawFile, label }: Assignment): number => lines.get(compoundKey(rawFile, label)) ?? 0;
    const layout = {
      ...layoutFromAssignments(assignments, experiment),
      order: unique(assignments.toSorted((a, b) => lineOf(a) - lineOf(b)).map(({ condition }) => condition)),
      paired: Boolean(content.asksForPairing) && hasRecurringSubjects({ assignments }),
    };
    const all = [...table.warnings, ...(content.warnings ?? []), ...matched.warnings, ...warnings];
    return { layout, warnings: all.map((warning) => ({ file: source.name, ...warning })) };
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
  const names = unique(unique(assignments.map(({ attributes }) => attributes ?? {})).flatMap(Object.keys));
  return [
    ...wanted.filter(([isWanted]) => isWanted).map(([, column]) => column),
    ...names.map((name): Column => [
      taken.includes(name.toLowerCase()) ? `${name} (attribute)` : name,
      ({ attributes = {} }) => (Object.hasOwn(attributes, name) ? attributes[name] : ''),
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
