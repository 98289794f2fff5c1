// Guesses which way round a table is, and which columns of a long table are which.

import { unique } from '../../common/collections.ts';
import { plural, quoted } from '../../common/text.ts';
import { columnKey } from '../input/table/header.ts';
import type { TableStart } from '../input/table/table.ts';
import type { Guess } from '../model/guess.ts';
import type { Shape } from '../model/reading.ts';
import { ACCESSION, NAMES, named, shareOf } from './columns/index.ts';
import { topicOf } from './columns/names.ts';
import { type Profile, profilesOf } from './columns/profile.ts';

const SAMPLE_NAMES =
  'Sample ID, Sample name, Sample, Samples, Specimen ID, Specimen, Raw file, R.FileName, File name, Replicate name, Run, File, Experiment, Gel name, variable';
const SUBJECT_NAMES =
  'Subject, Subject ID, Patient, Patient ID, Participant, Participant ID, Donor, Individual, Individual ID, Mouse, Animal, eid';
/** Columns that describe people or animals, and never proteins. */
const OF_SUBJECTS = /^(sex|gender|race|ethnicity|age|bmi|diagnosis|smoking)\b/;
/** The likeliest first. */
const VALUE_NAMES = [
  /^npx$/,
  /\b(max ?)?lfq\b/,
  /\b(intensit(y|ies)|abundance|quantity|area|rfu|expression)\b/,
  /^(values?|quant|signal|amount|concentration|result|log ?2)$/,
];
/** These are a long table's quantities only if no column is named like an amount. */
const RELATIVE_VALUE = /^(z ?scores?|(log ?2 )?ratio)$/;
/** An accession with a suffix, or the identifier of SomaScan's or Olink's assay. */
const PROTEIN_HEADING =
  /(^|[|;_ ])([OPQ]\d[A-Z\d]{3}\d|[A-NR-Z]\d([A-Z][A-Z\d]{2}\d){1,2}|OID\d{5})($|[-|;_. ])|^(seq|X)?[._]?\d{4,5}[-._]\d{1,3}$|_(HUMAN|MOUSE|RAT|YEAST)$|^ENS[A-Z]*[GP]\d{6}/;
const LEAST_PROTEINS = 10;
/** Without other signs, a table this much wider than long has its proteins in columns. */
const WIDE = { least: 50, ratio: 3 };

export const isProteinHeading = (name: string): boolean => PROTEIN_HEADING.test(name);

export const sampleColumnOf = (profiles: readonly Profile[]): Profile | undefined =>
  named(profiles, SAMPLE_NAMES);

export const subjectColumnOf = (profiles: readonly Profile[]): Profile | undefined =>
  named(profiles, SUBJECT_NAMES);

export function proteinColumnOf(profiles: readonly Profile[]): Profile | undefined {
  const text = profiles.filter(({ isNumeric }) => !isNumeric);
  return (
    named(text, NAMES.id) ??
    text.find(
      (profile) =>
        shareOf(profile, (cell) => ACCESSION.test(cell)) > 0.6 &&
        profile !== sampleColumnOf(profiles) &&
        profile !== subjectColumnOf(profiles),
    ) ??
    named(text, `${NAMES.gene}, Protein name, Assay, Analyte, Analysis, Target, Feature`)
  );
}

const recurs = ({ texts }: Profile): boolean => unique(texts).length < texts.length / 2;

/** In a long table whose proteins go by unknown names: the only column of text beside the samples'. */
export function otherNames(profiles: readonly Profile[]): Profile | undefined {
  const sample = sampleColumnOf(profiles);
  const others = profiles.filter((profile) => profile.texts.length > 0 && profile !== sample);
  return others.length === 1 ? others[0] : undefined;
}

/** The columns that may hold a long table's quantities, the likeliest first. */
export function valueColumnsOf(profiles: readonly Profile[]): Profile[] {
  const numeric = profiles.filter(
    ({ isNumeric, isEmpty, words }) => isNumeric && !isEmpty && !topicOf(words),
  );
  const byName = unique(VALUE_NAMES.flatMap((pattern) => numeric.filter(({ words }) => pattern.test(words))));
  const measured = numeric.filter(({ isWhole, size }) => !isWhole || size > 1000);
  if (byName.length > 0) return byName;
  const relative = profiles.filter(
    ({ isNumeric, isWhole, words }) => isNumeric && !isWhole && RELATIVE_VALUE.test(words),
  );
  return measured.length > 1 ? [] : [...relative, ...measured];
}

export const REPLICATE_HEADING = /^(bio(logical)?|tech(nical)?)?rep(licate)?(id|no|nr|number)?$/;
const CONDITION_HEADING = /^(condition|treatment|genotype|bait|time(point)?)$/;

/** Whether the rows say which condition or replicate they are of, beside a single column of measurements. */
function describesSampleInRow(profiles: readonly Profile[], values: readonly Profile[]): boolean {
  const measured = profiles.filter(
    (profile) =>
      values.includes(profile) || (profile.size > 0 && !topicOf(profile.words) && !isLabel(profile)),
  );
  return (
    values.length === 1 &&
    measured.length === 1 &&
    profiles.some(({ name }) =>
      [REPLICATE_HEADING, CONDITION_HEADING].some((heading) => heading.test(columnKey(name))),
    )
  );
}

/** Whether a column of a long table could tell samples apart: it holds text, small whole numbers, or times or doses. */
export const isLabel = ({ isNumeric, isWhole, size, words }: Profile): boolean =>
  !isNumeric || (isWhole && !(size > 1000) && !topicOf(words)) || /^(dose|time)\b/.test(words);

export function guessShape(start: TableStart): Guess<Shape> {
  const { header, firstRows } = start;
  const sure = (value: Shape): Guess<Shape> => ({ value, evidence: '', isSure: true });
  // A few rows tell the shape, and a cohort's table has thousands of columns.
  const profiles = profilesOf({
    ...start,
    firstRows: firstRows.slice(0, header.names.length > WIDE.least ? LEAST_PROTEINS : undefined),
  });
  const [sample, protein] = [sampleColumnOf(profiles), proteinColumnOf(profiles)];
  const numeric = profiles.filter(({ isNumeric, isEmpty }) => isNumeric && !isEmpty);
  const values = valueColumnsOf(profiles);
  const namesSamples = sample !== undefined && (!sample.isNumeric || sample.isWhole) && !sample.isEmpty;
  if (protein && !sample && describesSampleInRow(profiles, values)) return sure('long');
  if (protein)
    return sure(namesSamples && values.length > 0 && !values.includes(sample) ? 'long' : 'proteins-in-rows');
  const headings = header.names.filter(isProteinHeading).length;
  if (headings >= Math.max(3, numeric.length / 2)) return sure('samples-in-rows');
  const unexplained = numeric.filter(({ words }) => !topicOf(words)).length;
  const inRows: Guess<Shape> =
    unexplained >= Math.min(LEAST_PROTEINS, numeric.length - 1)
      ? sure('samples-in-rows')
      : {
          value: 'samples-in-rows',
          evidence:
            'Several columns of numbers are named like counts or statistics, and few are left to be proteins. The table may hold no quantities of proteins at all.',
          isSure: false,
        };
  if (
    numeric.length >= LEAST_PROTEINS &&
    profiles.some(({ words, texts }) => OF_SUBJECTS.test(words) && texts.length > 0)
  )
    return inRows;
  // A column that has each sample's name many times belongs to a long table, whatever its proteins are called.
  if (
    namesSamples &&
    numeric.length < LEAST_PROTEINS &&
    values.length > 0 &&
    !values.includes(sample) &&
    recurs(sample) &&
    otherNames(profiles)
  )
    return sure('long');
  const isWide =
    numeric.length >= WIDE.least && firstRows.length < 100 && numeric.length > WIDE.ratio * firstRows.length;
  const naming = (namesSamples ? sample : undefined) ?? subjectColumnOf(profiles);
  if (numeric.length < LEAST_PROTEINS || !(naming || isWide)) return sure('proteins-in-rows');
  // Some tables head their column of proteins "Sample", because the row beside it names the samples.
  const isCorner =
    !named(profiles, 'Condition, Group, Treatment') &&
    naming?.column === 0 &&
    columnKey(naming.name).startsWith('sample') &&
    firstRows.length > numeric.length;
  if (naming && !isCorner) return inRows;
  // The first rows are only the start of a long file, and most studies have more proteins than samples.
  const isLonger = (start.estimatedRows ?? 0) > numeric.length;
  return {
    value: isCorner || isLonger ? 'proteins-in-rows' : 'samples-in-rows',
    evidence: naming
      ? `The first column is headed ${quoted(naming.name)}, but the table has more rows than columns.`
      : `The table has ${plural(numeric.length, 'column')} of numbers, and no column that is named or filled like one of proteins.`,
    isSure: false,
  };
}
