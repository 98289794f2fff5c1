// Guesses which column of an unknown table is which, from its names and first rows.

import { unique } from '../../common/collections.ts';
import { strippedSequence } from '../input/cells.ts';
import { ABSENT, columnKey } from '../input/table/header.ts';
import { parseCellNumber } from '../input/table/numbers.ts';
import type { TableStart } from '../input/table/table.ts';

/** The likeliest first. */
const NAMES = {
  id: 'Protein.Group, Protein groups, PG.ProteinGroups, Leading razor protein, Protein IDs, Majority protein IDs, Master Protein Accessions, PG.ProteinAccessions, Accession, Accessions, Accession Number, Protein Accession, Protein Accessions, UniProt, UniProt ID, UniProt Accession, Protein ID, Protein, Proteins, Entry',
  gene: 'Gene names, Gene name, Genes, Gene, Gene Symbol, Gene symbols, Symbol, PG.Genes',
  description:
    'Description, Protein Description, First.Protein.Description, PG.ProteinDescriptions, Protein names, Protein name',
  peptide:
    'Stripped.Sequence, PEP.StrippedSequence, Peptide Sequence, Sequence, Peptide, Annotated Sequence, Modified sequence, Peptides',
  peptideCount:
    'Razor + unique peptides, Unique peptides, Number of Unique Peptides, N.Sequences, Combined Total Peptides, Peptides, Number of Peptides, Peptide count, nPeptides, nrPeptides',
};

export const ACCESSION = /(^|[|;])([OPQ]\d[A-Z\d]{3}\d|[A-NR-Z]\d([A-Z][A-Z\d]{2}\d){1,2})($|[-|;])/;

/** Words that name a quantity in each of its columns, the best quantity first. */
export const QUANTITY_WORDS = [
  '(?:Max)?LFQ(?: intensity)?',
  'Reporter intensity corrected',
  'Reporter intensity(?! count)',
  'Normali[sz]ed (?:abundance|intensity|area)',
  '(?:Raw )?Abundances?',
  'Intensity',
  '(?:PG )?Quantity',
  'Area',
  'iBAQ',
].map((word) => word.replaceAll(' ', '[ ._]'));

/** Words in the names of columns that describe a protein or summarise its samples. */
const NOT_A_SAMPLE =
  /\b(score|mass|weight|kda|length|coverage|counts?|number|peptides|psms?|spectra|sequences|isoforms|probability|confidence|[pq] ?val(ue)?s?|p ?adj|adj p|fdr|fold|foldchange|log ?2? ?fc|difference|statistic|significant|mean|average|avg|ave|median|ave ?expr|st ?dev|std|variance|index|position|charge|proteotypic|rank|ratio|entrez|taxonomy|missing)\b/;
/** Abbreviations of the same kind. Most count only without a final number, because `SD1` may well be a sample. */
const SHORT_NOT_A_SAMPLE =
  /^(no|nr|mz|m z|aas?|row|unique|razor|em pai|em ?pai)$|(\b(mw|pi|rt|sd|se|sem|cv|fc|pep|ids?|adj|sum|total|start|end)|^(min|max))\b(?!.*\d$)/;

/** Single letters are test statistics if there is a column named `t`. Otherwise they may name samples. */
const LETTER_OF_TEST = /^[tbfpqzn]$/;

const wordsOf = (name: string): string =>
  name
    .replace(/(?<=[a-z])(?=[A-Z][a-z])|(?<=[A-Za-z][a-z]{2})(?=[A-Z])/g, ' ')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]+/gu, ' ')
    .trim();

export const describesRows = (name: string): boolean => NOT_A_SAMPLE.test(wordsOf(name));

/** What the first rows hold in one column. */
interface Profile {
  readonly column: number;
  readonly name: string;
  readonly texts: readonly string[];
  readonly numbers: readonly number[];
  /** An empty column counts as numeric. */
  readonly isNumeric: boolean;
}

function profiles({ header, firstRows, numberStyle }: TableStart): Profile[] {
  return header.names.map((name, column) => {
    const cells = firstRows.map((row) => row[column] ?? '');
    // An ambiguous number such as `1.234` counts as a number here. It is reported when the column is read.
    const values = cells.map(
      (cell) =>
        parseCellNumber(cell, numberStyle) ?? parseCellNumber(cell, { ...numberStyle, isGrouped: true }),
    );
    const texts = cells.filter((_, at) => !Number.isNaN(values[at]));
    const numbers = values.filter((value): value is number => value !== undefined && !Number.isNaN(value));
    // Half is enough, so that a typing error cannot hide a sample. The cell is reported when the column is read.
    return { column, name, texts, numbers, isNumeric: numbers.length >= texts.length / 2 };
  });
}

const shareOf = ({ texts }: Profile, test: (text: string) => boolean): number =>
  texts.filter(test).length / (texts.length || 1);

function named(all: readonly Profile[], spellings: string): Profile | undefined {
  for (const key of spellings.split(', ').map(columnKey)) {
    const found = all.find(({ name }) => columnKey(name) === key);
    if (found) return found;
  }
  return undefined;
}

const LONGEST_PEPTIDE = 65;
const isPeptide = (text: string): boolean => {
  const sequence = strippedSequence(text);
  return sequence.length <= LONGEST_PEPTIDE && /^[A-Z]{5,}$/.test(sequence);
};

const looksTryptic = (profile: Profile): boolean =>
  !/best|top/i.test(profile.name) &&
  unique(profile.texts).length > profile.texts.length / 3 &&
  shareOf(profile, (cell) => /[KR]$/.test(strippedSequence(cell))) > 0.6;

const isRowNumber = ({ numbers }: Profile): boolean =>
  numbers.length > 2 &&
  numbers[0] <= 1 &&
  numbers.every((value, at) => at === 0 || (Number.isInteger(value) && value > numbers[at - 1]));

const median = (values: readonly number[]): number =>
  values.toSorted((a, b) => a - b)[values.length >> 1] ?? NaN;

/**
 * The columns of about the usual magnitude. Samples differ far less than intensities do from scores, counts and
 * p-values.
 */
function ofOneMagnitude(columns: readonly Profile[]): Profile[] {
  const sizes = columns.map(({ numbers }) => median(numbers.filter(Boolean).map(Math.abs)));
  const usual = median(sizes.filter((size) => size > 0));
  const areLogs =
    usual > 5 &&
    usual < 45 &&
    columns.some(({ numbers }) => numbers.some((value) => !Number.isInteger(value)));
  const [below, above] = areLogs ? [3, 10] : [1000, 1000];
  return columns.filter((_, at) => !(sizes[at] < usual / below || sizes[at] > usual * above));
}

/** A name's pattern of letters and digits: `ctrl_12` and `ko_3` have the same. */
const patternOf = (name: string): string => name.replace(/\p{L}+/gu, 'a').replace(/\d+/g, '0');

function guessSamples(numeric: readonly Profile[]): Profile[] {
  const hasTests = numeric.some(({ name }) => name === 't');
  const candidates = numeric.filter((profile) => {
    const words = wordsOf(profile.name);
    return (
      !NOT_A_SAMPLE.test(words) &&
      !SHORT_NOT_A_SAMPLE.test(words) &&
      !(hasTests && LETTER_OF_TEST.test(words)) &&
      !isRowNumber(profile)
    );
  });
  for (const word of QUANTITY_WORDS) {
    const pattern = new RegExp(`^${word}[\\W_]+.|.[\\W_]${word}$`, 'i');
    const family = candidates.filter(({ name }) => pattern.test(name));
    if (family.length > 1) return family;
  }
  const isTotal = new RegExp(`^(${QUANTITY_WORDS.join('|')})$`, 'i');
  const filled = candidates.filter(({ name, numbers }) => numbers.length > 0 && !isTotal.test(name));
  const kept = ofOneMagnitude(filled);
  // A column that is empty in the first rows is a sample if it lies between samples, or is numbered like them.
  const [first, last] = [kept.at(0)?.column ?? 0, kept.at(-1)?.column ?? 0];
  const patterns = new Set(kept.map(({ name }) => patternOf(name)));
  const blank = candidates.filter(
    ({ column, name, numbers }) =>
      numbers.length === 0 &&
      ((column > first && column < last) || (/\d/.test(name) && patterns.has(patternOf(name)))),
  );
  const samples = [...kept, ...blank].sort((a, b) => a.column - b.column);
  return samples.length > 1
    ? samples
    : numeric.filter(({ name }) => /\bratio\b/.test(wordsOf(name)) && !/count|variab|[pq].?val/i.test(name));
}

export interface Guess {
  readonly id: number;
  readonly gene: number;
  readonly description: number;
  readonly peptide: number;
  readonly peptideCount: number;
  readonly samples: readonly number[];
  /** All columns that hold numbers, or nothing. */
  readonly numeric: readonly number[];
}

function guess(start: TableStart): Guess {
  const all = profiles(start);
  const text = all.filter(({ isNumeric }) => !isNumeric);
  const numeric = all.filter(({ isNumeric }) => isNumeric);
  const filled = numeric.filter(({ numbers }) => numbers.length > 0);
  const empty = numeric.filter(({ texts }) => texts.length === 0);
  const peptideCount = named(filled, NAMES.peptideCount);
  const sequences = text.filter((profile) => shareOf(profile, isPeptide) > 0.9);
  const peptide =
    named(sequences, NAMES.peptide) ?? (peptideCount ? undefined : sequences.find(looksTryptic));
  const others = text.filter((profile) => profile !== peptide);
  const gene = named(others, NAMES.gene) ?? named(empty, NAMES.gene);
  const id =
    named(others, NAMES.id) ??
    others.find((profile) => shareOf(profile, (cell) => ACCESSION.test(cell)) > 0.6) ??
    named(others, NAMES.gene) ??
    others.find(({ texts }) => peptide ?? unique(texts).length > texts.length / 2) ??
    peptide ??
    named(numeric, 'Protein ID, Gene ID, Entrez, Entrez ID, ID');
  const besideId = others.filter((profile) => profile !== id);
  const candidates = numeric.filter(
    (profile) => profile !== id && profile !== gene && (profile.name !== '' || profile.numbers.length > 0),
  );
  const columnOf = (profile: Profile | undefined): number => profile?.column ?? ABSENT;
  return {
    id: columnOf(id),
    gene: columnOf(gene),
    description: columnOf(named(besideId, NAMES.description)),
    peptide: id === peptide ? ABSENT : columnOf(peptide),
    peptideCount: columnOf(peptideCount),
    samples: guessSamples(candidates).map(columnOf),
    numeric: numeric.map(columnOf),
  };
}

/** A cache: several steps need the guess, which is slow with thousands of columns. */
const guesses = new WeakMap<TableStart['firstRows'], Guess>();

export function guessColumns(start: TableStart): Guess {
  const known = guesses.get(start.firstRows) ?? guess(start);
  guesses.set(start.firstRows, known);
  return known;
}
