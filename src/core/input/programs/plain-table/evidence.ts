// What the user is shown of a plain table's guessed columns.

import { listed, plural, quoted, shorten } from '../../../../common/text.ts';
import type { Problem } from '../../../../common/problems.ts';
import type { ColumnGuess } from '../../../guess/columns/index.ts';
import type { TablePreview } from '../../../model/measurements.ts';
import type { ReadingQuestion } from '../../../model/reading.ts';
import { ABSENT } from '../../table/header.ts';
import type { TableStart } from '../../table/table.ts';

const PREVIEW_ROWS = 5;
const PREVIEW_CHARACTERS = 40;

const countNote = (name: string): string =>
  `${quoted(name)} is taken for the number of each protein's peptides, which the filter by peptides uses.`;

/** For a table whose samples the user chose, so that `guessWarning` is not given. */
export const countWarning = (name: string): Problem => ({
  message: countNote(name),
  remedy: 'If that is wrong, choose another column or none (--peptide-count-column).',
});

export function guessWarning(
  { id, samples, numeric, peptide, peptideCount, gene }: ColumnGuess,
  names: readonly string[],
  tiers: TableStart['tiers'] = [],
): Problem {
  const used = new Set([id, gene, peptideCount, ...samples]);
  const unused = numeric.filter((column) => !used.has(column));
  const above = tiers.find((row) => samples.every((column) => row[column] === row[samples[0]]))?.[samples[0]];
  // Summary columns stand last, so the end of the list is shown too.
  const list = (columns: readonly number[]): string => {
    const all = columns.map((column) => quoted(names[column]));
    return (all.length > 10 ? [...all.slice(0, 4), '…', ...all.slice(-5)] : all).join(', ');
  };
  return {
    message: `The columns were guessed: ${quoted(names[id])} identifies the proteins${peptide === ABSENT ? '' : `, ${quoted(names[peptide])} their peptides`}, and there are ${plural(samples.length, 'sample')}${above ? ` under ${quoted(above)}` : ''} (${list(samples)}).${peptideCount === ABSENT ? '' : ` ${countNote(names[peptideCount])}`}${unused.length > 0 ? ` Not taken as samples: ${list(unused)}.` : ''}`,
    remedy: 'Check this, and choose the columns yourself if it is wrong.',
  };
}

export function columnQuestions(
  { samples, doubt }: ColumnGuess,
  names: readonly string[],
): ReadingQuestion[] {
  if (!doubt) return [];
  const sets = [samples, ...doubt.others.map((set) => set.map(({ column }) => column))];
  const answers = sets.map((set) => {
    const chosen = set.map((column) => names[column]);
    const [first, last] = [chosen[0], chosen[chosen.length - 1]].map((name) =>
      name.length > PREVIEW_CHARACTERS ? `${name.slice(0, 12)}…${name.slice(-24)}` : name,
    );
    // Sets that differ by a few columns may have the same first and last.
    const added = set.filter((column) => !samples.includes(column));
    const lacking = samples.filter((column) => !set.includes(column));
    const differences = [
      lacking.length === 0 &&
        added.length > 0 &&
        `, with ${listed(
          added.map((column) => names[column]),
          3,
        )}`,
      added.length === 0 &&
        lacking.length > 0 &&
        `, without ${listed(
          lacking.map((column) => names[column]),
          3,
        )}`,
    ];
    return {
      text: `${plural(set.length, 'column')}, from ${first} to ${last}${differences.find(Boolean) || ''}`,
      choices: { columns: { samples: chosen } },
    };
  });
  return [
    {
      question: 'Which columns are the samples?',
      evidence: doubt.evidence,
      flag: '--sample-column',
      answers,
    },
  ];
}

export function previewOf(
  { firstRows, tiers = [] }: TableStart,
  columns: ColumnGuess,
  names: readonly string[],
): TablePreview {
  const nameOf = (column: number): string => names[column] ?? '';
  const cellsOf = (row: readonly string[]): string[] =>
    names.map((_, column) => shorten(row[column] ?? '', PREVIEW_CHARACTERS));
  return {
    names,
    ...(tiers.length > 0 && { tiers: tiers.map(cellsOf) }),
    rows: firstRows.slice(0, PREVIEW_ROWS).map(cellsOf),
    numeric: columns.numeric.map(nameOf),
    columns: {
      id: nameOf(columns.id),
      gene: nameOf(columns.gene),
      peptide: nameOf(columns.peptide),
      peptideCount: nameOf(columns.peptideCount),
      samples: columns.samples.map(nameOf),
    },
    ...(columns.holdsOnlyTests && { holdsOnlyTests: true }),
  };
}
