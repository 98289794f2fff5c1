// Reads a search program's table to which other columns of samples were added, and asks which are meant.

import { attempt } from '../../common/problems.ts';
import { listed, plural, quoted } from '../../common/text.ts';
import { addedSamples } from '../guess/columns/added.ts';
import { DEFAULT_CHOICES, type ReadChoices, type ReadingQuestion } from '../model/reading.ts';
import type { Recognised } from './known-formats.ts';
import { PROGRAMS } from './programs/index.ts';
import { columnNames } from './programs/plain-table/chosen-columns.ts';
import { plainFormat } from './programs/plain-table/recipe.ts';
import { withColumnValues } from './table/column-values.ts';
import { ABSENT } from './table/header.ts';
import type { Table } from './table/table.ts';

/** Two conditions with two replicates each. */
const LEAST_REPLICATED = 4;

/** `undefined` unless the format has a column for each sample. A missing column is reported when the file is read. */
async function programSamples(
  { format }: Recognised,
  table: Table,
): Promise<{ names: string[]; columns: number[] } | undefined> {
  if (format.survey || format.guessesColumns || format.lacksSamples?.(table.header)) return undefined;
  const context = { ...table, choices: DEFAULT_CHOICES, fileName: '', surveyed: [], namesByPath: false };
  const outcome = await attempt('Looking', () => Promise.resolve(format.recipe(context)));
  if (!outcome.ok) return undefined;
  const { rawFiles, quantities, sites } = outcome.value;
  if ('read' in rawFiles || sites || quantities.length === 0) return undefined;
  return {
    names: rawFiles.map(({ name }) => name),
    columns: quantities[0].columns.filter((column) => column !== ABSENT),
  };
}

/**
 * `undefined` if no samples were added, or the user chose other columns than the program's. The added ones are read only
 * if the program's are too few for replicates.
 */
export async function withAddedSamples(
  known: Recognised,
  table: Table,
  { columns: { samples: chosen, ...otherColumns }, table: layout }: ReadChoices,
): Promise<(Recognised & { readonly table: Table }) | undefined> {
  if (Object.keys(otherColumns).length > 0 || layout?.shape !== undefined) return undefined;
  const written = await programSamples(known, table);
  if (!written) return undefined;
  const added = addedSamples(table, written.names)
    .map(({ column }) => column)
    .filter((column) => !written.columns.includes(column));
  const isReplicated = written.columns.length >= LEAST_REPLICATED;
  if (added.length < (isReplicated ? LEAST_REPLICATED : 2)) return undefined;
  const names = columnNames(table.header);
  const [ofProgram, ofUser] = [written.columns, added].map((set) => set.map((column) => names[column]));
  if (chosen) {
    const isProgramChosen =
      chosen.length === ofProgram.length && ofProgram.every((name) => chosen.includes(name));
    return isProgramChosen ? { ...known, table } : undefined;
  }
  const question: ReadingQuestion = {
    question: 'Which columns are the samples?',
    evidence: `${listed(ofUser.map(quoted), 4)} are named like replicates, and are not columns that ${PROGRAMS[known.program].name} writes.${isReplicated ? '' : ' Its own columns give no replicates.'}`,
    flag: '--sample-column',
    answers: (isReplicated ? [ofProgram, ofUser] : [ofUser, ofProgram]).map((samples) => ({
      text: `${plural(samples.length, 'column')}: ${listed(samples, 4)}`,
      choices: { columns: { samples } },
    })),
  };
  const questions = [...(table.questions ?? []), question];
  if (isReplicated) return { ...known, table: { ...table, questions } };
  return {
    program: 'Table',
    format: plainFormat('of samples', () => ({
      samples: added.map((column) => ({ column })),
      isUnconfirmed: true,
    })),
    table: { ...(await withColumnValues(table)), questions },
  };
}
