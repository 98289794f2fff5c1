// Reads and writes a design as a sheet.

import { type Problem, inFile } from '../../../common/problems.ts';
import { attributeNames, attributeOf } from '../../design/attributes.ts';
import type { Experiment, Layout } from '../../design/layout.ts';
import { inferMixtures } from '../../design/mixtures.ts';
import { evidentReferences } from '../../design/references.ts';
import {
  type Assignment,
  type Design,
  type SampleCell,
  allCells,
  isBiological,
  sameAssignments,
  subjectOf,
} from '../../model/samples.ts';
import { type Cell, spreadsheetTsv } from '../../output/files/tsv.ts';
import { readSmallTable } from '../table/small-table.ts';
import type { ByteSource } from '../table/source.ts';
import { SAMPLE_NAME, SHEET_COLUMNS, UNPAIRED_SUBJECT } from './design-sheet.ts';
import { isSheetHeader, layoutFromSheet } from './to-layout.ts';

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

type Column = readonly [name: string, cellOf: (cell: SampleCell) => Cell];

/** The optional columns that are needed for the sheet to be read back as this design. */
function furtherColumns(design: Design, samples: Layout['samples']): Column[] {
  const [assignments, { paired }] = [allCells(design), design];
  const givenNames = new Map(samples.map(({ id, name }) => [id, name]));
  const givenName = ({ sampleId }: SampleCell): string => givenNames.get(sampleId) ?? '';
  const subjectsDiffer = assignments.some((cell) => subjectOf(cell) !== String(cell.biorep));
  const hasNamedSubjects = assignments.some(({ subject }) => subject !== undefined);
  const hasMixtures = assignments.some(({ mixture }) => mixture !== undefined);
  const columns: Column[] = [];
  const subjectText = (cell: SampleCell): string =>
    !isBiological(cell) ? '' : paired || !hasNamedSubjects ? subjectOf(cell) : (cell.subject ?? '');
  if (paired || subjectsDiffer) columns.push([paired ? 'subject' : UNPAIRED_SUBJECT, subjectText]);
  if (hasMixtures && !sameAssignments(assignments, inferMixtures(assignments)))
    columns.push(['mixture', ({ mixture }) => mixture ?? '']);
  if (!assignments.every(isBiological) || evidentReferences(assignments).length > 0)
    columns.push(['role', ({ role }) => role ?? 'sample']);
  if (assignments.some((cell) => !['', ...Object.values(cell.attributes ?? {})].includes(givenName(cell))))
    columns.push([SAMPLE_NAME, givenName]);
  const taken = [...SHEET_COLUMNS, UNPAIRED_SUBJECT, SAMPLE_NAME, 'subject', 'mixture', 'role'];
  for (const name of attributeNames(assignments)) {
    const heading = taken.includes(name.toLowerCase()) ? `${name} (attribute)` : name;
    columns.push([heading, (cell) => attributeOf(cell, name)]);
  }
  return columns;
}

/** With `template`, raw files that have no assignment get empty rows to fill in. */
export function writeSheet(design: Design & Partial<Pick<Layout, 'samples'>>, template?: Experiment): string {
  const [assignments, { conditions }] = [allCells(design), design];
  const ranks = new Map(conditions.map((condition, index) => [condition, index]));
  const rankOf = ({ condition }: Assignment): number => ranks.get(condition) ?? conditions.length;
  const further = furtherColumns(design, design.samples ?? []);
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
