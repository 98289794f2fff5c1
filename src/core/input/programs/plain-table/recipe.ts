// Reads a table by the columns that the user named or, failing that, by those guessed.

import { unique } from '../../../../common/collections.ts';
import { type Problem, fail } from '../../../../common/problems.ts';
import { listed, plural, quoted, shorten } from '../../../../common/text.ts';
import { ACCESSION, type Guess, QUANTITY_WORDS, guessColumns } from '../../../guess/columns.ts';
import type { DropReason } from '../../../model/measurements.ts';
import type { TableColumns } from '../../../model/reading.ts';
import { isFlagged, strippedSequence, textOf } from '../../cells.ts';
import type { Format, Recipe, RecipeContext } from '../../format.ts';
import { sharedSequences } from '../../protein-inference.ts';
import { ABSENT, type Header, columnKey } from '../../table/header.ts';
import { type SampleColumn, type SampleSet, wideRecipe, withShortNames } from '../../wide-table.ts';
import { COLUMNS as MAXQUANT } from '../maxquant/columns.ts';
import { dropProtein, proteinFlagColumns } from '../proteome-discoverer/tables.ts';
import type { TableMarks } from './marks.ts';

const PREVIEW_ROWS = 3;
const PREVIEW_CHARACTERS = 40;
const ONE_COLUMN_A_SAMPLE =
  "Add a search program's own output, or a table with a header, a column of identifiers and a column of intensities for each sample, set apart by tabs, commas or semicolons.";

/** A name for every column, and no two alike. */
function columnNames({ names }: Header): string[] {
  const taken = new Set<string>();
  return names.map((given, column) => {
    const base = given || `Column ${column + 1}`;
    let name = base;
    for (let count = 2; taken.has(name); count++) name = `${base} (${count})`;
    taken.add(name);
    return name;
  });
}

function matchingColumns(names: readonly string[], wanted: string): number[] {
  if (names.includes(wanted)) return [names.indexOf(wanted)];
  const parts = wanted.split('*').map((part) => part.replace(/[\\^$.+?()[\]{}|]/g, '\\$&'));
  const pattern = new RegExp(`^${parts.join('.*')}$`, 'i');
  const found = [...names.keys()].filter((column) =>
    parts.length > 1 ? pattern.test(names[column]) : columnKey(names[column]) === columnKey(wanted),
  );
  if (found.length > 0) return found;
  fail({
    message: `There is no column ${quoted(wanted)}.`,
    remedy: `The columns are ${listed(names.map(quoted), 30)}.`,
  });
}

function withChoices(guess: Guess, names: readonly string[], chosen: Partial<TableColumns>): Guess {
  const columnOf = (key: Exclude<keyof TableColumns, 'samples'>): number => {
    const name = chosen[key];
    return name === undefined ? guess[key] : name === '' ? ABSENT : matchingColumns(names, name)[0];
  };
  const [id, gene, peptideCount] = [columnOf('id'), columnOf('gene'), columnOf('peptideCount')];
  const isOfProteins = columnOf('peptide') === id || (chosen.peptideCount && chosen.peptide === undefined);
  const peptide = isOfProteins ? ABSENT : columnOf('peptide');
  const samples = chosen.samples
    ? unique(chosen.samples.flatMap((name) => matchingColumns(names, name)))
    : guess.samples;
  return {
    ...guess,
    id,
    gene,
    peptide,
    peptideCount: peptide === ABSENT ? peptideCount : ABSENT,
    samples: samples
      .filter((column) => ![id, gene, peptide, peptideCount].includes(column))
      .sort((a, b) => a - b),
  };
}

const LONG_TABLE_COLUMN =
  /^(run|rawfile|filename|file|sample(name|id)?|spectrum(file)?|scan(number|nr)?|condition|replicate)$/;

/** Refuses transposed and long tables, whose columns of numbers would be mistaken for samples. */
function checkShape({ header }: RecipeContext): void {
  if (header.names.filter((name) => ACCESSION.test(name)).length > Math.max(20, header.names.length / 2)) {
    fail({
      message: 'This table has its proteins in columns and its samples in rows.',
      remedy: 'Transpose it, so that each protein is a row.',
    });
  }
  const run = header.names.find((name) => LONG_TABLE_COLUMN.test(columnKey(name)));
  if (run === undefined) return;
  fail({
    column: run,
    message:
      'This is not a search result that can be read here: it has rows for spectra or samples, in a layout that is not known.',
    remedy: ONE_COLUMN_A_SAMPLE,
  });
}

/** Names the samples. A word for the quantity that all columns share, such as `Intensity`, is cut off and returned. */
function sampleColumnsOf(
  names: readonly string[],
  columns: readonly number[],
): { samples: SampleColumn[]; word: string } {
  for (const word of columns.length > 0 ? QUANTITY_WORDS : []) {
    const pattern = new RegExp(`^(${word})[ ._:-]+(?=[^ ._:(-])|(?<=.)[ ._](${word})$`, 'i');
    const bare = columns.map((column) => ({ column, name: names[column].replace(pattern, '') }));
    const areDistinct = unique(bare.map(({ name }) => name)).length === bare.length;
    if (!areDistinct || !columns.every((column) => pattern.test(names[column]))) continue;
    return { samples: withShortNames(bare), word: pattern.exec(names[columns[0]])?.slice(1).join('') ?? '' };
  }
  return { samples: withShortNames(columns.map((column) => ({ column, name: names[column] }))), word: '' };
}

function guessWarning(
  { id, samples, numeric, peptide, peptideCount, gene }: Guess,
  names: readonly string[],
): Problem {
  const used = new Set([id, gene, peptideCount, ...samples]);
  const unused = numeric.filter((column) => !used.has(column));
  // Summary columns stand last, so the end of the list is shown too.
  const list = (columns: readonly number[]): string => {
    const all = columns.map((column) => quoted(names[column]));
    return (all.length > 10 ? [...all.slice(0, 4), '…', ...all.slice(-5)] : all).join(', ');
  };
  return {
    message: `The columns were guessed: ${quoted(names[id])} identifies the proteins${peptide === ABSENT ? '' : `, ${quoted(names[peptide])} their peptides`}, and there are ${plural(samples.length, 'sample')} (${list(samples)}).${unused.length > 0 ? ` Not taken as samples: ${list(unused)}.` : ''}`,
    remedy: 'Check this, and choose the columns yourself if it is wrong.',
  };
}

function dropByFlags(cells: Record<'decoy' | 'contaminant' | 'siteOnly', string>): DropReason | undefined {
  return (['decoy', 'contaminant', 'siteOnly'] as const).find((reason) => isFlagged(cells[reason]));
}

function withMarks(guess: Guess, marks: TableMarks): Guess {
  const { id = guess.id, gene = guess.gene, description = guess.description } = marks;
  const { peptide = guess.peptide, peptideCount = guess.peptideCount } = marks;
  const guessed = guess.samples.length > 1 ? guess.samples : [];
  const samples = marks.samples?.length ? marks.samples.map(({ column }) => column) : guessed;
  return { ...guess, id, gene, description, peptide, peptideCount, samples };
}

/** The survey that `plainRecipe` needs. Give both the same marks. */
export function plainSurvey(
  start: Parameters<NonNullable<Format['survey']>>[0],
  marks: TableMarks = {},
): number[][] | undefined {
  const marked = withMarks(guessColumns(start), marks);
  const { id, peptide } = withChoices(marked, columnNames(start.header), start.choices.columns);
  return peptide === ABSENT ? undefined : [[id, peptide]];
}

export function plainRecipe(context: RecipeContext, marks: TableMarks = {}): Recipe {
  const { header, firstRows, choices } = context;
  const names = columnNames(header);
  const guess = guessColumns(context);
  const isGuessed = !choices.columns.samples && !marks.samples?.length;
  if (isGuessed) checkShape(context);
  const columns = withChoices(withMarks(guess, marks), names, choices.columns);
  if (columns.id === ABSENT || (isGuessed && guess.numeric.length < 2)) {
    fail({
      message: `This is not a search result that can be read here: no ${columns.id === ABSENT ? 'column of protein identifiers was' : 'columns of numbers were'} found.`,
      remedy: ONE_COLUMN_A_SAMPLE,
    });
  }
  const stated = new Map(marks.samples?.map(({ column, name }) => [column, name]));
  const named = sampleColumnsOf(names, columns.samples);
  const { word } = named;
  const samples = named.samples.map(({ column, name }) => ({ column, name: stated.get(column) ?? name }));
  const areStated = samples.every(({ column }) => stated.has(column));
  const quantity: Omit<SampleSet, 'columns'> = (areStated ? marks.quantity : undefined) ?? {
    name: word || 'values',
    normalised: /lfq|normali/i.test(word) ? 'yes' : 'unknown',
  };
  const sets: SampleSet[] = [{ ...quantity, columns: samples }];
  if (marks.raw && areStated) {
    const read = new Set(samples.map(({ name }) => name));
    const raw = marks.raw.samples.map(({ column, name = names[column] }) => ({ column, name }));
    const columns = choices.columns.samples ? raw.filter(({ name }) => read.has(name)) : raw;
    sets.push({ name: marks.raw.name, normalised: 'no', columns });
  }
  const hasPeptides = columns.peptide !== ABSENT;
  // MaxQuant lists a group's every member, and only the first names it.
  const isMemberList = MAXQUANT.proteinIds.map(columnKey).includes(header.keys[columns.id]);
  const shared = sharedSequences(context.surveyed.at(0) ?? []);
  const nameOf = (column: number): string => names[column] ?? '';
  return wideRecipe(context, {
    samples: sets,
    scale: marks.scale,
    level: hasPeptides ? 'peptide' : 'protein',
    names: { gene: columns.gene, description: columns.description, fasta: header.find(MAXQUANT.fasta) },
    peptideCount: hasPeptides ? undefined : columns.peptideCount,
    cells: {
      id: columns.id,
      peptide: columns.peptide,
      decoy: header.find(MAXQUANT.decoy),
      ...proteinFlagColumns(header),
      contaminant: header.find(MAXQUANT.contaminant),
      siteOnly: header.find(MAXQUANT.siteOnly),
    },
    row(cells) {
      const id = isMemberList ? textOf(cells.id).split(';', 1)[0] : textOf(cells.id);
      const peptide = hasPeptides ? strippedSequence(cells.peptide) || cells.peptide || '?' : '';
      return {
        id,
        peptide,
        form: cells.peptide,
        dropped: dropByFlags(cells) ?? dropProtein(cells) ?? (shared.has(peptide) ? 'shared' : undefined),
      };
    },
    design: marks.design?.(samples),
    preview: {
      names,
      rows: firstRows
        .slice(0, PREVIEW_ROWS)
        .map((row) => names.map((_, column) => shorten(row[column] ?? '', PREVIEW_CHARACTERS))),
      numeric: guess.numeric.map(nameOf),
      columns: {
        id: nameOf(columns.id),
        gene: nameOf(columns.gene),
        peptide: nameOf(columns.peptide),
        peptideCount: nameOf(columns.peptideCount),
        samples: columns.samples.map(nameOf),
      },
    },
    warnings: isGuessed ? [guessWarning(columns, names)] : [],
  });
}
