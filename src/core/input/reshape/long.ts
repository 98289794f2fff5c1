// A long table: a row for each sample and protein, with one column of quantities. Olink's NPX files are of this kind.

import { unique } from '../../../common/collections.ts';
import { type Problem, fail } from '../../../common/problems.ts';
import { listed, quoted, tidy } from '../../../common/text.ts';
import { NAMES, named } from '../../guess/columns/index.ts';
import { topicOf } from '../../guess/columns/names.ts';
import { type Profile, profilesOf } from '../../guess/columns/profile.ts';
import { guessSampleKey } from '../../guess/sample-key.ts';
import { isLabel, otherNames, proteinColumnOf, sampleColumnOf, valueColumnsOf } from '../../guess/shape.ts';
import {
  AND_COLUMN,
  type ReadingQuestion,
  type TableLayout,
  sampleNameColumns,
} from '../../model/reading.ts';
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
  /** Together they name the samples. Empty if none was chosen, and none is headed so. */
  readonly naming: readonly Profile[];
  readonly protein: Profile;
  readonly value: Profile;
  /** The columns that may hold the quantities, if the user chose none. */
  readonly candidates: readonly Profile[];
}

function longColumns(
  names: readonly string[],
  profiles: readonly Profile[],
  layout: TableLayout,
): LongColumns {
  const column = (name: string): Profile => profiles[matchingColumns(names, name)[0]];
  const find = (
    chosen: string | undefined,
    guessed: Profile | undefined,
    what: string,
    flag: string,
  ): Profile =>
    (chosen === undefined ? guessed : column(chosen)) ??
    fail({ message: `No column was found that holds the ${what}.`, remedy: `Choose it yourself (${flag}).` });
  const chosenNaming =
    layout.sampleNames === undefined
      ? undefined
      : unique(sampleNameColumns(layout.sampleNames, names).map(column));
  const chosen = [
    ...(chosenNaming ?? []),
    ...[layout.proteinNames, layout.values].filter((name) => name !== undefined).map(column),
  ];
  const twice = chosen.find((profile, at) => chosen.indexOf(profile) < at);
  if (twice)
    fail({
      message: `${quoted(names[twice.column])} is chosen for two uses.`,
      remedy:
        "Choose different columns for the samples' names (--sample-names-column), the proteins' names (--protein-names-column) and the quantities (--values-column).",
    });
  // Each guess is made among the columns that have no use yet.
  const free = profiles.filter((profile) => !chosen.includes(profile));
  const headed = sampleColumnOf(free);
  const naming = chosenNaming ?? (headed ? [headed] : []);
  const protein = find(
    layout.proteinNames,
    proteinColumnOf(free) ?? otherNames(free),
    "proteins' names",
    '--protein-names-column',
  );
  const candidates = valueColumnsOf(free.filter((profile) => !naming.includes(profile)));
  return {
    naming,
    protein,
    value: find(layout.values, candidates.at(0), 'quantities', '--values-column'),
    candidates,
  };
}

const NO_SAMPLE_NAMES: Problem = {
  message: "No column was found that holds the samples' names.",
  remedy: 'Choose it yourself, or several that name them together (--sample-names-column, once for each).',
};

/** One name in the column of samples. */
interface Gathered {
  readonly name: string;
  /** By row of the result. Olink measures a control once on each plate, which gives it several lists. */
  readonly measurements: number[][];
  /** For each further column: the number of its text in this sample's first row. */
  readonly firstTexts: Int32Array;
}

const nameOf = (cells: readonly string[]): string => cells.map(tidy).filter(Boolean).join('_');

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
        'A long table needs one row for each sample and protein, or a column of peptide sequences. Check which column names the samples. If several do together, choose them all (--sample-names-column, once for each).',
    });
  if (!values) measurements.push((values = []));
  values[row] = value;
}

export async function readLongTable(table: Table, layout: TableLayout): Promise<Reshaped> {
  const { header } = table;
  const [names, profiles] = [columnNames(header), profilesOf(table)];
  const { naming, protein, value, candidates } = longColumns(names, profiles, layout);
  const isOlink = header.has(['NPX']);
  const text = profiles.filter(
    (profile) => !profile.isNumeric && !naming.includes(profile) && profile !== protein,
  );
  const [peptide, gene, description] = [NAMES.peptide, isOlink ? 'Assay' : NAMES.gene, NAMES.description].map(
    (spellings) => named(text, spellings)?.column ?? ABSENT,
  );
  const features = [...FEATURE_COLUMNS, ...(isOlink ? ['Assay', 'Panel'] : [])].map((name) =>
    header.find([name]),
  );
  const flags = [['AssayType'], ['Decoy', 'Reverse', 'Is decoy']].map((spellings) => header.find(spellings));
  const feature = [protein.column, peptide, ...flags, ...features];
  const ofMeasurement = [...feature, value.column, gene, description];
  const guessed =
    naming.length > 0
      ? undefined
      : ((await guessSampleKey(
          table,
          feature,
          profiles.filter(
            (profile) => profile.name !== '' && isLabel(profile) && !ofMeasurement.includes(profile.column),
          ),
        )) ?? fail(NO_SAMPLE_NAMES));
  const sampleKey = (guessed?.value ?? naming).map(({ column }) => column);
  const sampleHeadings = sampleKey.map((column) => names[column]);
  // Each of several such columns also says something of its own, such as the condition.
  const taken = [...ofMeasurement, ...(sampleKey.length === 1 ? sampleKey : [])];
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
    { key: sampleKey, extra: [] },
    { key: feature, extra: [gene, description] },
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
        const one = (gathered[own[0]] ??= sampleNamed(nameOf(newSamples[own[0] - known]), own.slice(2)));
        if (one.name === '')
          fail({
            line: lines[at],
            column: sampleHeadings[0],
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
    message: `This is taken for a long table: ${listed(sampleHeadings.map(quoted))} ${sampleKey.length > 1 ? 'together name' : 'names'} the samples, ${quoted(names[protein.column])} the proteins, and ${quoted(names[value.column])} holds the quantities.${unfiltered.length > 0 ? ` No rows are left out by ${listed(unfiltered)}.` : ''}`,
    remedy: 'Check this.',
  };
  const question: ReadingQuestion = {
    question: 'Which column holds the quantities?',
    evidence: 'Several are named like quantities.',
    flag: '--values-column',
    answers: candidates.slice(0, MOST_ANSWERS).map(({ column }) => ({
      text: names[column],
      choices: { table: { values: names[column] } },
    })),
  };
  const sampleNames = sampleHeadings.join(AND_COLUMN);
  const keyQuestion: ReadingQuestion = {
    question: 'Which columns name the samples?',
    evidence: guessed?.evidence ?? '',
    flag: '--sample-names-column',
    answers: [{ text: listed(sampleHeadings), choices: { table: { sampleNames } } }],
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
        sampleNames,
        proteinNames: names[protein.column],
        values: names[value.column],
      },
      questions: [
        ...(guessed?.isSure === false ? [keyQuestion] : []),
        ...(layout.values === undefined && !isNpx && candidates.length > 1 ? [question] : []),
      ],
    },
  };
}
