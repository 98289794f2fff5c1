// A table with a row for each sample: some columns that describe it, and then a column for each protein.

import { unique } from '../../../common/collections.ts';
import { fail } from '../../../common/problems.ts';
import { listed, plural, quoted } from '../../../common/text.ts';
import { type Profile, profilesOf } from '../../guess/columns/profile.ts';
import { isProteinHeading, sampleColumnOf, subjectColumnOf } from '../../guess/shape.ts';
import type { TableLayout } from '../../model/reading.ts';
import { textOf } from '../cells.ts';
import { columnNames, matchingColumns } from '../programs/plain-table/chosen-columns.ts';
import { withColumnValues } from '../table/column-values.ts';
import type { Table } from '../table/table.ts';
import { type Reshaped, reshaped } from './reshaped.ts';

/** Columns of numbers that describe the sample, in a table whose proteins go by their genes. */
const CLINICAL =
  /^(age|bmi|sex|gender|weight|height|batch|plate|group|class|label|condition|treatment|dose|time|day|week|visit|rep|replicate|run|order|index|stage|grade|score|status|outcome|sample|subject|patient|id|no)\b|^$/;

/** Words that no protein's name has. */
const MEASURE =
  /\b(time|date|duration|years?|months?|days?|hours?|event|rate|mean|sd|count|score|percent|pct|total)\b/;
const hasWord = ({ name }: Profile): boolean => /[a-z]{4}/.test(name);
const NEARLY_ALL = 0.9;

/** The proteins stand together, so further columns about the samples are at their ends: named or filled unlike them. */
function withoutEnds(columns: readonly Profile[]): Profile[] {
  const isRare = (test: (profile: Profile) => boolean): boolean =>
    columns.filter(test).length < (1 - NEARLY_ALL) * columns.length + 1;
  const signs = [hasWord, ({ isWhole, isEmpty }: Profile) => isWhole && !isEmpty].filter(isRare);
  const isProtein = (profile: Profile): boolean =>
    isProteinHeading(profile.name) || !(MEASURE.test(profile.words) || signs.some((sign) => sign(profile)));
  return columns.slice(columns.findIndex(isProtein), columns.findLastIndex(isProtein) + 1);
}

function proteinColumns(profiles: readonly Profile[]): Profile[] {
  // A column that is headed by a protein is one, so that text in it is refused and not passed over.
  const numeric = profiles.filter(
    ({ isNumeric, name }) => (isNumeric && name !== '') || isProteinHeading(name),
  );
  const headed = numeric.filter(({ name }) => isProteinHeading(name));
  // Classes such as `0` and `1-100` make a column of text, even if most of its cells are numbers.
  const leading = profiles
    .slice(0, profiles.length / 2)
    .findLastIndex((profile) => !profile.isNumeric || (profile.hasText && profile.isWhole));
  const first = headed.length >= numeric.length / 2 ? (headed.at(0)?.column ?? 0) : leading + 1;
  return withoutEnds(
    numeric.filter(
      ({ column, name, words }) => column >= first && (isProteinHeading(name) || !CLINICAL.test(words)),
    ),
  );
}

export async function readSamplesInRows(table: Table, layout: TableLayout): Promise<Reshaped> {
  const names = columnNames(table.header);
  const profiles = profilesOf(await withColumnValues(table));
  const chosen =
    layout.sampleNames === undefined ? undefined : profiles[matchingColumns(names, layout.sampleNames)[0]];
  const proteins = proteinColumns(profiles).filter((profile) => profile !== chosen);
  if (proteins.length === 0)
    fail({
      message: 'No column holds the quantities of a protein.',
      remedy: 'Check which way round the table is, and its header row.',
    });
  const isProtein = new Set(proteins);
  const describing = profiles.filter((profile) => !isProtein.has(profile) && !profile.isEmpty);
  const naming =
    chosen ??
    sampleColumnOf(describing) ??
    subjectColumnOf(describing) ??
    describing.find(({ texts }) => texts.length > 0 && unique(texts).length === table.firstRows.length) ??
    describing.find(({ isNumeric }) => !isNumeric) ??
    describing.at(0);
  const entries: (readonly string[])[] = [];
  const rows: { cells: readonly string[]; values: Float64Array }[] = [];
  const plan = {
    groups: [{ key: describing.map(({ column }) => column), extra: [] }],
    numbers: proteins.map(({ column }) => column),
    skipsFooter: true,
  };
  const warnings = await table.scan(plan, ({ ids, numbers, newEntries }) => {
    entries.push(...newEntries[0].map((cells) => cells.map(textOf)));
    ids.forEach((id, row) =>
      rows.push({
        cells: entries[id],
        values: numbers.slice(row * proteins.length, (row + 1) * proteins.length),
      }),
    );
  });

  const at = naming ? describing.indexOf(naming) : -1;
  const given = rows.map(({ cells }, row) => cells[at] || `Row ${row + 1}`);
  const countWith = (other: number): number =>
    unique(rows.map(({ cells }, row) => `${given[row]}\n${cells[other]}`)).length;
  // Names that recur are subjects. The column that then tells most samples apart, such as the time, completes their names.
  const areSubjects = unique(given).length <= 0.75 * given.length;
  const completing = [...describing.keys()]
    .filter(
      (other) =>
        areSubjects && other !== at && unique(rows.map(({ cells }) => cells[other])).length < rows.length / 2,
    )
    .sort((a, b) => countWith(b) - countWith(a))
    .at(0);
  const samples = rows.map(({ cells, values }, row) => ({
    name: completing === undefined ? given[row] : `${given[row]} ${cells[completing]}`.trim(),
    stated: Object.fromEntries(
      describing.flatMap(({ column }, other) =>
        other !== at ? [[names[column], cells[other]]] : areSubjects ? [['subject', cells[at]]] : [],
      ),
    ),
    values,
  }));
  const others = describing
    .filter((profile) => profile !== naming)
    .map(({ column }) => quoted(names[column]));
  const evidence = {
    message: `The samples are taken to be in rows${naming ? `, named by ${quoted(names[naming.column])}` : ''}, and ${plural(proteins.length, 'protein')} in columns, from ${quoted(proteins[0].name)} on.${others.length > 0 ? ` ${listed(others, 8)} ${others.length > 1 ? 'describe' : 'describes'} the samples.` : ''}`,
    remedy: 'Check this.',
  };
  const result = reshaped(
    'with samples in rows',
    proteins.map(({ name }) => ({ id: name })),
    samples,
    { warnings: [evidence, ...warnings] },
  );
  return { ...result, table: { ...result.table, layout: naming && { sampleNames: names[naming.column] } } };
}
