// A long table: a row for each sample and protein, with one column of quantities. Olink's NPX files are of this kind.

import { type Problem, fail } from '../../../common/problems.ts';
import { listed, quoted, tidy } from '../../../common/text.ts';
import { NAMES, named } from '../../guess/columns/index.ts';
import { topicOf } from '../../guess/columns/names.ts';
import { type Profile, profilesOf } from '../../guess/columns/profile.ts';
import { otherNames, proteinColumnOf, sampleColumnOf, valueColumnsOf } from '../../guess/shape.ts';
import type { ReadingQuestion, TableLayout } from '../../model/reading.ts';
import { DAMAGED_ROW, isFlagged, textOf } from '../cells.ts';
import { columnNames, matchingColumns } from '../programs/plain-table/chosen-columns.ts';
import { ABSENT } from '../table/header.ts';
import type { Table } from '../table/table.ts';
import { NPX, isOlinkControl, olinkWarnings, withOlinkRole } from './olink.ts';
import { type Reshaped, type ReshapedRow, reshaped } from './reshaped.ts';

/** With the protein, these tell the measurements of one sample apart. */
const FEATURE_COLUMNS = [
  'OlinkID',
  'SeqId',
  'Modified sequence',
  'Peptide Modified Sequence',
  'Charge',
  'Precursor Charge',
  'Precursor',
  'Fragment Ion',
  'Product Charge',
];
const MOST_EXAMINED = 40;
const MOST_ANSWERS = 5;

interface LongColumns {
  readonly sample: Profile;
  readonly protein: Profile;
  readonly value: Profile;
}

function longColumns(
  names: readonly string[],
  profiles: readonly Profile[],
  layout: TableLayout,
): LongColumns {
  const find = (
    chosen: string | undefined,
    guessed: Profile | undefined,
    what: string,
    flag: string,
  ): Profile =>
    (chosen === undefined ? guessed : profiles[matchingColumns(names, chosen)[0]]) ??
    fail({ message: `No column was found that holds the ${what}.`, remedy: `Choose it yourself (${flag}).` });
  return {
    sample: find(layout.sampleNames, sampleColumnOf(profiles), "samples' names", '--sample-names-column'),
    protein: find(
      layout.proteinNames,
      proteinColumnOf(profiles) ?? otherNames(profiles),
      "proteins' names",
      '--protein-names-column',
    ),
    value: find(layout.values, valueColumnsOf(profiles).at(0), 'quantities', '--values-column'),
  };
}

/** One name in the column of samples. */
interface Gathered {
  readonly name: string;
  /** By row of the result. Olink measures a control once on each plate, which gives it several lists. */
  readonly measurements: number[][];
  /** For each further column: the number of its text in this sample's first row. */
  readonly firstTexts: Int32Array;
}

function addValue(
  { name, measurements }: Gathered,
  row: number,
  value: number,
  mayRepeat: boolean,
  line: number,
): void {
  let values = measurements.find((list) => list[row] === undefined);
  // Joining two tables often repeats a row, and that does no harm.
  if (!values && !mayRepeat && (Object.is(measurements[0][row], value) || Number.isNaN(value))) return;
  if (!values && !mayRepeat)
    fail({
      line,
      message: `${quoted(name)} has a second, different value for the protein on this line.`,
      remedy:
        'A long table needs one row for each sample and protein, or a column of peptide sequences. Check which column names the samples.',
    });
  if (!values) measurements.push((values = []));
  values[row] = value;
}

export async function readLongTable(table: Table, layout: TableLayout): Promise<Reshaped> {
  const { header } = table;
  const [names, profiles] = [columnNames(header), profilesOf(table)];
  const { sample, protein, value } = longColumns(names, profiles, layout);
  const isOlink = header.has(['NPX']);
  const text = profiles.filter((profile) => !profile.isNumeric && profile !== sample && profile !== protein);
  const [peptide, gene, description] = [NAMES.peptide, isOlink ? 'Assay' : NAMES.gene, NAMES.description].map(
    (spellings) => named(text, spellings)?.column ?? ABSENT,
  );
  const features = [...FEATURE_COLUMNS, ...(isOlink ? ['Assay', 'Panel'] : [])].map((name) =>
    header.find([name]),
  );
  const flags = [['AssayType'], ['Decoy', 'Reverse', 'Is decoy']].map((spellings) => header.find(spellings));
  const taken = [
    sample.column,
    protein.column,
    value.column,
    peptide,
    gene,
    description,
    ...features,
    ...flags,
  ];
  // A column describes the samples if it has one text throughout each. Measured numbers never do.
  const further = profiles
    .filter(
      ({ column, name, isNumeric, isWhole, words }) =>
        name !== '' &&
        !taken.includes(column) &&
        (!isNumeric || (isWhole && !topicOf(words)) || /^(age|bmi|dose|time)\b/.test(words)),
    )
    .slice(0, MOST_EXAMINED);
  const groups = [
    { key: [sample.column], extra: [] },
    { key: [protein.column, peptide, ...flags, ...features], extra: [gene, description] },
    ...further.map(({ column }) => ({ key: [column], extra: [] })),
  ];

  const gathered: Gathered[] = [];
  // A stray space does not make another sample.
  const byName = new Map<string, Gathered>();
  const sampleNamed = (name: string, firstTexts: Int32Array): Gathered => {
    const one = byName.get(name) ?? { name, measurements: [[]], firstTexts };
    byName.set(name, one);
    return one;
  };
  const rows: ReshapedRow[] = [];
  /** For each distinct feature: its row of the result, or −1 for a control assay or a decoy. */
  const rowOf: number[] = [];
  const texts = further.map((): string[] => []);
  const isConstant = further.map(() => true);
  const warnings = await table.scan(
    { groups, numbers: [value.column], skipsFooter: true },
    ({ ids, numbers, lines, newEntries }) => {
      const [newSamples, newRows, ...newTexts] = newEntries;
      newTexts.forEach((entries, at) => entries.forEach(([cell]) => texts[at].push(textOf(cell))));
      for (const [id, sequence, assayType, decoy, ...rest] of newRows) {
        const [geneName, title] = rest.slice(-2).map(textOf);
        const isLeftOut =
          isOlinkControl(assayType) || (isOlink && isOlinkControl(geneName)) || isFlagged(decoy);
        rowOf.push(
          isLeftOut
            ? -1
            : rows.push({
                id: textOf(id) || geneName,
                peptide: sequence,
                gene: geneName,
                description: title,
              }) - 1,
        );
      }
      const known = gathered.length;
      numbers.forEach((number, at) => {
        const own = ids.subarray(at * groups.length, (at + 1) * groups.length);
        const one = (gathered[own[0]] ??= sampleNamed(tidy(newSamples[own[0] - known][0]), own.slice(2)));
        if (one.name === '')
          fail({
            line: lines[at],
            column: names[sample.column],
            message: 'The row names no sample.',
            remedy: DAMAGED_ROW,
          });
        one.firstTexts.forEach(
          (first, column) =>
            (isConstant[column] &&=
              first === own[column + 2] ||
              one.measurements.length > 1 ||
              one.measurements[0][rowOf[own[1]]] !== undefined),
        );
        if (rowOf[own[1]] >= 0) addValue(one, rowOf[own[1]], number, isOlink, lines[at]);
      });
    },
  );

  const samples = [...byName.values()].flatMap(({ name, measurements, firstTexts }) => {
    const stated = Object.fromEntries(
      further.flatMap(({ column }, at) =>
        isConstant[at] ? [[names[column], texts[at][firstTexts[at]]]] : [],
      ),
    );
    return measurements.map((values) => ({
      name,
      stated: isOlink ? withOlinkRole(name, stated) : stated,
      values,
    }));
  });
  const unfiltered = profiles
    .filter(({ words }) => /\b(q ?value|fdr|pep)$/.test(words))
    .map(({ name }) => quoted(name));
  const evidence: Problem = {
    message: `This is taken for a long table: ${quoted(names[sample.column])} names the samples, ${quoted(names[protein.column])} the proteins, and ${quoted(names[value.column])} holds the quantities.${unfiltered.length > 0 ? ` No rows are left out by ${listed(unfiltered)}.` : ''}`,
    remedy: 'Check this.',
  };
  const candidates = valueColumnsOf(profiles).slice(0, MOST_ANSWERS);
  const question: ReadingQuestion = {
    question: 'Which column holds the quantities?',
    evidence: 'Several are named like quantities.',
    flag: '--values-column',
    answers: candidates.map(({ column }) => ({
      text: names[column],
      choices: { table: { values: names[column] } },
    })),
  };
  const isNpx = /npx$/.test(value.words);
  const stated = isNpx ? NPX : { scale: /\blog ?2\b/.test(value.words) ? ('log2' as const) : undefined };
  const result = reshaped(isOlink ? 'from Olink' : 'with a row for each value', rows, samples, {
    ...stated,
    warnings: [evidence, ...warnings, ...(isOlink ? olinkWarnings(samples) : [])],
  });
  return {
    ...result,
    table: {
      ...result.table,
      layout: {
        sampleNames: names[sample.column],
        proteinNames: names[protein.column],
        values: names[value.column],
      },
      questions: layout.values === undefined && !isNpx && candidates.length > 1 ? [question] : [],
    },
  };
}
