// Guesses which column of an unknown table is which.

import { unique } from '../../../common/collections.ts';
import { strippedSequence } from '../../input/cells.ts';
import { ABSENT, columnKey } from '../../input/table/header.ts';
import type { TableStart } from '../../input/table/table.ts';
import { type Profile, profilesOf } from './profile.ts';
import type { SampleGuess } from './repeats.ts';
import { guessSamples } from './samples.ts';

/** The likeliest first. */
export const NAMES = {
  id: 'Protein.Group, Protein groups, PG.ProteinGroups, Leading razor protein, Protein IDs, Majority protein IDs, Master Protein Accessions, PG.ProteinAccessions, Protein Group Accessions, Accession, Accessions, Accession Number, Protein Accession, Protein Accessions, UniProt, UniProt ID, UniProt Accession, Protein ID, Protein, Proteins, Entry',
  gene: 'Gene names, Gene name, Genes, Gene, Gene Symbol, Gene symbols, Symbol, PG.Genes',
  description:
    'Description, Protein Description, First.Protein.Description, PG.ProteinDescriptions, Protein names, Protein name',
  peptide:
    'Stripped.Sequence, PEP.StrippedSequence, Peptide Sequence, Sequence, Peptide, Annotated Sequence, Modified sequence, Peptides',
  peptideCount:
    'Razor + unique peptides, Unique peptides, Number of Unique Peptides, N.Sequences, Combined Total Peptides, Peptides, Number of Peptides, Peptide count, nPeptides, nrPeptides',
};

export const ACCESSION = /(^|[|;])([OPQ]\d[A-Z\d]{3}\d|[A-NR-Z]\d([A-Z][A-Z\d]{2}\d){1,2})($|[-|;])/;

export const shareOf = ({ texts }: Profile, test: (text: string) => boolean): number =>
  texts.filter(test).length / (texts.length || 1);

/** The column with the first of these comma-separated names. */
export function named(all: readonly Profile[], spellings: string): Profile | undefined {
  const keys = all.map(({ name }) => columnKey(name));
  const key = spellings
    .split(', ')
    .map(columnKey)
    .find((wanted) => keys.includes(wanted));
  return key === undefined ? undefined : all[keys.indexOf(key)];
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

const isCode = (word: string): boolean => word.length <= 2 || /\d/.test(word);
const LEAST_SERIES = 3;

/** Whether other columns have the same name but for a sample's code, as `A Peptides` and `B Peptides` have beside `N Peptides`. */
function isInSeries({ words }: Profile, all: readonly Profile[]): boolean {
  const withoutCodes = (text: string): string =>
    text
      .split(' ')
      .map((word) => (isCode(word) ? '#' : word))
      .join(' ');
  const pattern = withoutCodes(words);
  return all.filter((other) => withoutCodes(other.words) === pattern).length >= LEAST_SERIES;
}

/** A count that the table has for each sample is not the protein's. */
function peptideCountOf(filled: readonly Profile[]): Profile | undefined {
  const found = named(filled, NAMES.peptideCount);
  if (!found || !isInSeries(found, filled)) return found;
  return peptideCountOf(filled.filter(({ words }) => words !== found.words));
}

/** Columns are counted from 0, and are ABSENT where the table has none. */
export interface ColumnGuess extends Pick<SampleGuess, 'doubt' | 'holdsOnlyTests'> {
  readonly id: number;
  readonly gene: number;
  readonly description: number;
  readonly peptide: number;
  readonly peptideCount: number;
  readonly samples: readonly number[];
  /** All columns that hold numbers, or nothing. */
  readonly numeric: readonly number[];
  readonly profiles: readonly Profile[];
}

function guess(start: TableStart): ColumnGuess {
  const profiles = profilesOf(start);
  const text = profiles.filter(({ isNumeric, texts }) => !isNumeric && texts.length > 0);
  const numeric = profiles.filter(({ isNumeric }) => isNumeric);
  const filled = numeric.filter(({ isEmpty }) => !isEmpty);
  const blank = profiles.filter(
    (profile) => profile.isEmpty || (!profile.isNumeric && profile.texts.length === 0),
  );
  const counted = peptideCountOf(filled);
  // Progenesis counts all peptides, and then those that the abundances rest on.
  const peptideCount = counted && (named(filled, 'Peptides used for quantitation') ?? counted);
  // Beside a count of them, a column named in the plural lists a protein's peptides.
  const isCounted = filled.some(({ words, isWhole }) => isWhole && /\bpeptides\b/.test(words));
  const sequences = text.filter(
    (profile) =>
      profile.texts.length > start.firstRows.length / 2 &&
      shareOf(profile, isPeptide) > 0.9 &&
      !(isCounted && profile.words === 'peptides'),
  );
  const peptide =
    named(sequences, NAMES.peptide) ?? (peptideCount || isCounted ? undefined : sequences.find(looksTryptic));
  const others = text.filter((profile) => profile !== peptide);
  const gene = named(others, NAMES.gene) ?? named(blank, NAMES.gene);
  // Some databases number their proteins, as NCBI's did.
  const numbered = named(
    filled.filter(({ isWhole }) => isWhole),
    NAMES.id,
  );
  const id =
    named(others, NAMES.id) ??
    others.find((profile) => shareOf(profile, (cell) => ACCESSION.test(cell)) > 0.6) ??
    (peptide && numbered) ??
    named(others, NAMES.gene) ??
    (peptide && named(others, 'Protein name')) ??
    others.find(({ texts }) => peptide ?? unique(texts).length > texts.length / 2) ??
    peptide ??
    numbered ??
    named(numeric, 'Gene ID, Entrez, Entrez ID, ID');
  const { samples, ...doubts } = guessSamples(
    numeric.filter(
      (profile) => ![id, gene, numbered].includes(profile) && (profile.name !== '' || !profile.isEmpty),
    ),
  );
  const columnOf = (profile: Profile | undefined): number => profile?.column ?? ABSENT;
  return {
    id: columnOf(id),
    gene: columnOf(gene),
    description: columnOf(
      named(
        others.filter((profile) => profile !== id),
        NAMES.description,
      ),
    ),
    peptide: id === peptide ? ABSENT : columnOf(peptide),
    peptideCount: columnOf(peptideCount),
    samples: samples.map(columnOf),
    numeric: numeric.map(columnOf),
    profiles,
    ...doubts,
  };
}

/** A cache: several steps need the guess, which is slow with thousands of columns. */
const guesses = new WeakMap<object, ColumnGuess>();

export function guessColumns(start: TableStart): ColumnGuess {
  const key = start.values ?? start.firstRows;
  const known = guesses.get(key) ?? guess(start);
  guesses.set(key, known);
  return known;
}
