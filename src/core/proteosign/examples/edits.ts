// Changes to the dataset database. They act on a copy in memory, which the caller saves if all went well.

import Papa from 'papaparse';
import { ProblemError, fail } from '../../../common/problems.ts';
import { listed, quoted, tidy } from '../../../common/text.ts';
import { findHeader } from '../../input/table/dialect.ts';
import { type PairName, type ParametersText, splitRows, splitSwapList } from '../parameters/pairs.ts';
import { type DatasetDatabase, identifier } from './database.ts';
import { type Example, listExamples, optionName } from './examples.ts';
import { DATASET_TABLES, OPTIONS, SELECTORS } from './schema.ts';

/** The pairs that have tables of their own. */
const IN_TABLES: readonly string[] = [
  'rawfiles_structure',
  'LFQconditions',
  'exptpoint',
  'quantitation_filtering',
  'filtering_label',
  'peptide_level_filtering',
] satisfies PairName[];

function idOf(database: DatasetDatabase, table: string, column: string, value: string): number {
  const [found] = database.rows(`SELECT id FROM ${table} WHERE ${column} = ?`, [value]);
  return found ? Number(found[0]) : database.insert(table, { [column]: value });
}

/** The database has no closing separators, and gives a swap's first and last key in place of all. */
function optionValue(name: string, value: string): string {
  if (name !== '!LS_c_p_Add')
    return ['!Rename', '!LS_Array', '!Select_Labels'].includes(name) ? value.replace(/\|+$/, '') : value;
  return splitSwapList(value)
    .map(([description, keys, ...labels]) =>
      [description, keys.split('|')[0], keys.split('|').at(-1), ...labels].join('|'),
    )
    .join('||');
}

interface NewDataset {
  readonly description: string;
  readonly files: readonly string[];
  readonly parameters: ParametersText;
  readonly options?: Readonly<Record<string, string>>;
}

export function importDataset(
  database: DatasetDatabase,
  { description, files, parameters, options }: NewDataset,
): number {
  if (tidy(description) === '')
    fail({
      message: 'The description is empty.',
      remedy: 'Give the name that the list of examples should show.',
    });
  if (database.rows('SELECT id FROM dataset WHERE "desc" = ?', [description]).length > 0) {
    fail({
      message: `There is already a dataset ${quoted(description)}.`,
      remedy: 'Choose another description, or discard that one first.',
    });
  }
  // Rows left behind by datasets that are gone must not attach themselves to the new one.
  const usedIds = [
    'SELECT id FROM dataset',
    ...DATASET_TABLES.map((table) => `SELECT dataset_id FROM ${table}`),
  ].join(' UNION ');
  const id = Number(database.rows(`SELECT max(CAST(id AS INTEGER)) FROM (${usedIds})`)[0][0]) + 1;
  database.insert('dataset', { id, desc: description });
  for (const file of files)
    database.insert('dataset_files', { dataset_id: id, file_id: idOf(database, 'files', 'file', file) });

  const { pairs, session } = parameters;
  const bit = (isSet: boolean): string => (isSet ? '1' : '0');
  const values = {
    [SELECTORS.isProteomeDiscoverer]: bit(pairs.procprogram === 'PD'),
    [SELECTORS.description]: pairs.exptpoint ?? '',
    [SELECTORS.filterOn]: bit(pairs.quantitation_filtering === 'T'),
    [SELECTORS.filterLabel]: pairs.filtering_label ?? '',
    [SELECTORS.isPeptideLevel]: bit(pairs.peptide_level_filtering === 'T'),
  };
  for (const [selector, value] of Object.entries(values)) {
    database.insert('param_value', {
      param_id: idOf(database, 'param', 'selector', selector),
      value,
      dataset_id: id,
    });
  }
  const conditions = new Map(
    splitRows(pairs.LFQconditions, '\t').map(([name, condition]) => [name, condition]),
  );
  for (const [name, ...cells] of splitRows(pairs.rawfiles_structure, '\t')) {
    const [brep, trep, frac, used] = cells.map((cell) => Number(cell) || 0);
    const processed = idOf(database, 'processed_files', 'name', name);
    database.insert('experimental_structure', {
      processed_file_id: processed,
      brep,
      trep,
      frac,
      dataset_id: id,
      used,
      condition: conditions.get(name) ?? '-',
    });
  }
  const further = Object.entries(pairs).filter(
    ([name, value]) => !IN_TABLES.includes(name) && (value || name === 'expid' || name === '!LocalExact'),
  );
  const all = {
    ...Object.fromEntries(further.map(([name, value]) => [optionName(name), optionValue(name, value ?? '')])),
    [OPTIONS.session]: String(session),
    ...options,
  };
  let optionId = Number(database.rows('SELECT max(id) FROM extra_options')[0][0]);
  for (const [option, value] of Object.entries(all))
    database.insert('extra_options', { id: ++optionId, dataset_id: id, option, opt_value: value });
  return id;
}

const filesOf = ({ files, geneSetFile, truthFile }: Example): string[] =>
  [...files, geneSetFile, truthFile].filter((file) => file !== undefined);

/** Removes a dataset, given by id or description. Returns the files that only it used. */
export function discardDataset(
  database: DatasetDatabase,
  idOrDescription: string,
): { description: string; freedFiles: string[] } {
  const examples = listExamples(database);
  const example =
    examples.find(({ id }) => String(id) === idOrDescription) ??
    examples.find(({ description }) => description === idOrDescription) ??
    fail({
      message: `There is no dataset ${quoted(idOrDescription)}.`,
      remedy: 'Give an id or a description from proteosign db list.',
    });
  const stillUsed = examples.filter((other) => other !== example).flatMap(filesOf);
  const freedFiles = filesOf(example).filter((file) => !stillUsed.includes(file));
  const unshared =
    'SELECT processed_file_id FROM experimental_structure GROUP BY 1 HAVING min(dataset_id) = ?1 AND max(dataset_id) = ?1';
  database.query(`DELETE FROM processed_files WHERE id IN (${unshared})`, [example.id]);
  for (const table of DATASET_TABLES)
    database.query(`DELETE FROM ${table} WHERE dataset_id = ?`, [example.id]);
  database.query('DELETE FROM dataset WHERE id = ?', [example.id]);
  for (const file of freedFiles) database.query('DELETE FROM files WHERE file = ?', [file]);
  return { description: example.description, freedFiles };
}

/** Adds the rows of a delimited text: under a header of column names, or else with all columns, or all but `id`. */
export function extendTable(database: DatasetDatabase, table: string, text: string): number {
  const tables = database.tables();
  if (!tables.includes(table))
    fail({ message: `There is no table ${quoted(table)}.`, remedy: `Choose one of ${listed(tables, 20)}.` });
  const [{ columns: all }] = database.query(`SELECT * FROM ${identifier(table)} LIMIT 0`);
  const [firstLine] = text.split('\n', 1);
  const delimiter = firstLine.includes('\t') ? '\t' : findHeader([firstLine], () => false).delimiter;
  const { data, errors } = Papa.parse<string[]>(text, { delimiter, newline: '\n' });
  if (errors.length > 0)
    fail({
      line: (errors[0].row ?? 0) + 1,
      message: 'A quotation mark here is never closed.',
      remedy: 'Close or remove it.',
    });
  const named = (data[0] ?? []).flatMap(
    (cell) => all.find((column) => column.toLowerCase() === cell.trim().toLowerCase()) ?? [],
  );
  const hasHeader = named.length === data[0]?.length;
  const columns = hasHeader
    ? named
    : data[0]?.length === all.length
      ? all
      : all.filter((column) => column !== 'id');
  const rows = [...data.entries()]
    .slice(hasHeader ? 1 : 0)
    .filter(([, cells]) => cells.some((cell) => cell.trim()));
  for (const [index, cells] of rows) {
    try {
      if (cells.length !== columns.length)
        fail({
          message: `The row has ${cells.length} cells.`,
          remedy: `It needs one for each of ${columns.join(', ')}.`,
        });
      database.insert(
        table,
        Object.fromEntries(
          columns.map((column, at) => [column, column === 'id' && cells[at] === '' ? null : cells[at]]),
        ),
      );
    } catch (error) {
      throw error instanceof ProblemError
        ? new ProblemError(error.problems.map((problem) => ({ line: index + 1, ...problem })))
        : error;
    }
  }
  return rows.length;
}
