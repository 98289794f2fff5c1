// Which column of a plain table is which: the user's choice or, failing that, what the file states or what is guessed.

import { unique } from '../../../../common/collections.ts';
import { fail } from '../../../../common/problems.ts';
import { listed, quoted } from '../../../../common/text.ts';
import { type ColumnGuess, guessColumns } from '../../../guess/columns/index.ts';
import type { TableColumns } from '../../../model/reading.ts';
import type { RecipeContext } from '../../format.ts';
import { ABSENT, type Header, columnKey } from '../../table/header.ts';
import type { TableStart } from '../../table/table.ts';
import type { TableMarks } from './marks.ts';

/** Numbers the later of equal names, as in `WT (2)`. */
export function distinctNames(names: readonly string[]): string[] {
  const taken = new Set<string>();
  return names.map((base) => {
    let name = base;
    for (let count = 2; taken.has(name); count++) name = `${base} (${count})`;
    taken.add(name);
    return name;
  });
}

/** A name for every column, and no two alike. */
export const columnNames = ({ names }: Header): string[] =>
  distinctNames(names.map((name, column) => name || `Column ${column + 1}`));

/** In `wanted`, a star stands for any text. */
export function matchingColumns(names: readonly string[], wanted: string): number[] {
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

export function chosenColumns(
  start: TableStart & Pick<RecipeContext, 'choices'>,
  marks: TableMarks,
): ColumnGuess {
  const [guess, names, chosen] = [guessColumns(start), columnNames(start.header), start.choices.columns];
  // A star alone asks for all columns that have no other use.
  const wanted = new Set(
    chosen.samples?.filter((name) => name !== '*').flatMap((name) => matchingColumns(names, name)),
  );
  const columnOf = (key: Exclude<keyof TableColumns, 'samples'>): number => {
    const name = chosen[key];
    if (name !== undefined) return name === '' ? ABSENT : matchingColumns(names, name)[0];
    const guessed = marks[key] ?? guess[key];
    // The user's choice of samples overrules a guess. Text can be no sample, whatever pattern its heading fits.
    const isSample = wanted.has(guessed) && guess.profiles[guessed].size > 0;
    return isSample ? ABSENT : guessed;
  };
  const [id, gene, peptideCount] = [columnOf('id'), columnOf('gene'), columnOf('peptideCount')];
  const isOfProteins = columnOf('peptide') === id || (chosen.peptideCount && chosen.peptide === undefined);
  const peptide = isOfProteins ? ABSENT : columnOf('peptide');
  const samples = chosen.samples
    ? unique(chosen.samples.flatMap((name) => matchingColumns(names, name)))
    : marks.samples?.length
      ? marks.samples.map(({ column }) => column)
      : guess.samples;
  return {
    ...guess,
    id,
    gene,
    description: marks.description ?? guess.description,
    peptide,
    peptideCount: peptide === ABSENT ? peptideCount : ABSENT,
    samples: samples
      .filter((column) => ![id, gene, peptide, peptideCount].includes(column))
      .sort((a, b) => a - b),
  };
}
