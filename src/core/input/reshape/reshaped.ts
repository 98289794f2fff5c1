// Builds a table of proteins by samples from a file of another shape.

import { unique } from '../../../common/collections.ts';
import { LIMITS, checkLimit } from '../../../common/limits.ts';
import type { Problem } from '../../../common/problems.ts';
import { listed, plural, quoted } from '../../../common/text.ts';
import { varies } from '../../guess/names/parts.ts';
import type { Format } from '../format.ts';
import { distinctNames } from '../programs/plain-table/chosen-columns.ts';
import type { TableMarks } from '../programs/plain-table/marks.ts';
import { plainFormat } from '../programs/plain-table/recipe.ts';
import { ABSENT, columnKey } from '../table/header.ts';
import { memoryTable } from '../table/memory-table.ts';
import type { Table } from '../table/table.ts';
import { withShortNames } from '../wide-table.ts';

export interface ReshapedRow {
  readonly id: string;
  readonly gene?: string;
  readonly description?: string;
  readonly peptide?: string;
}

export interface ReshapedSample {
  readonly name: string;
  /** What else the file says of it, by heading. */
  readonly stated: Readonly<Record<string, string>>;
  /** For each row. It may end early. */
  readonly values: ArrayLike<number>;
}

export interface Reshaped {
  readonly table: Table;
  readonly format: Format;
}

const HEADINGS = { id: 'Protein', gene: 'Gene', description: 'Description', peptide: 'Peptide' };
/** More would crowd the page. A clinical table's further columns can be given in a sheet. */
const MOST_STATED = 30;

/** Warns of the samples that the vendor's own check flagged, in a column with such a heading. */
export function flaggedSamples(
  samples: readonly ReshapedSample[],
  heading: RegExp,
  flag: RegExp,
  whose: string,
): Problem[] {
  const flagged = samples.filter(({ stated }) =>
    Object.entries(stated).some(([name, text]) => heading.test(columnKey(name)) && flag.test(text)),
  );
  if (flagged.length === 0) return [];
  return [
    {
      message: `${whose} quality check flagged ${plural(flagged.length, 'sample')}: ${listed(
        flagged.map(({ name }) => quoted(name)),
        8,
      )}.`,
      remedy:
        'Flagged samples are read like the others. Look at them under Quality, and leave out those that stray.',
    },
  ];
}

/** `name` follows the word "Table". */
export function reshaped(
  name: string,
  rows: readonly ReshapedRow[],
  samples: readonly ReshapedSample[],
  {
    warnings = [],
    ...marks
  }: Pick<TableMarks, 'scale' | 'quantity'> & { warnings?: readonly Problem[] } = {},
): Reshaped {
  checkLimit(samples.length, LIMITS.rawFiles, 'samples', 'Check which way round the table is.');
  const fields = (Object.keys(HEADINGS) as (keyof ReshapedRow)[]).filter(
    (field) => field === 'id' || rows.some((row) => row[field]),
  );
  const names = distinctNames(samples.map((sample) => sample.name));
  const headings = unique(samples.flatMap(({ stated }) => Object.keys(stated)))
    .filter((heading) => varies(samples.map(({ stated }) => stated[heading] ?? '')))
    .slice(0, MOST_STATED);
  const marked = samples.map(({ stated }, at) => ({
    column: fields.length + at,
    name: names[at],
    ...(headings.length > 0 && {
      stated: Object.fromEntries(headings.map((heading) => [heading, stated[heading] ?? ''])),
    }),
  }));
  const [gene, description, peptide] = (['gene', 'description', 'peptide'] as const).map((field) =>
    fields.indexOf(field),
  );
  const all = {
    ...marks,
    id: 0,
    gene,
    description,
    peptide,
    peptideCount: ABSENT,
    samples: withShortNames(marked),
  };
  return {
    table: memoryTable(
      [...fields.map((field) => HEADINGS[field]), ...names],
      rows.map((row) => fields.map((field) => row[field] ?? '')),
      samples.map(({ values }) => values),
      warnings,
    ),
    format: plainFormat(name, () => all),
  };
}
