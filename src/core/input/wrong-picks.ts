// Files that people bring by mistake, and what to bring instead.

import type { Problem } from '../../common/problems.ts';
import { listed } from '../../common/text.ts';
import { guessColumns } from '../guess/columns/index.ts';
import { guessShape } from '../guess/shape.ts';
import type { SearchProgram } from './format.ts';
import { PROGRAMS } from './programs/index.ts';
import type { Container } from './table/encoding.ts';
import type { Header } from './table/header.ts';
import type { TableStart } from './table/table.ts';

const ALL: readonly SearchProgram[] = Object.values(PROGRAMS);

const NAMES = ALL.filter((program) => program !== PROGRAMS.Table).map(({ name }) => name);
const BRING_ANY = `Add the results of ${listed(NAMES, NAMES.length).replace(' and ', ' or ')}, or a table of proteins by samples.`;

export const isWorkbook = (name: string, container: Container | undefined): boolean =>
  container === 'zip' && /\.xls[xm]?$/i.test(name);

export function wrongPickByContainer(name: string, container: Container | undefined): Problem | undefined {
  if (container === 'thermoRaw' || /\.(raw|wiff2?|mzml|mzxml|mgf|tdf|tdf_bin|baf)$/i.test(name))
    return {
      message: 'This file holds spectra from the instrument, not search results.',
      remedy: `Search it first. ${BRING_ANY}`,
    };
  const byName = ALL.flatMap(({ wrongFiles }) => wrongFiles ?? []).find((file) => file.name.test(name));
  if (byName) return { message: byName.message, remedy: byName.remedy };
  if (container === 'sqlite')
    return {
      message: 'This is a database, not an exported table.',
      remedy: `Export a table from the program that made it. ${BRING_ANY}`,
    };
  if (container === 'oldWorkbook' || (container === 'zip' && /\.(xlsb|ods)$/i.test(name)))
    return {
      message:
        'This kind of workbook cannot be read: it is old, binary, password-protected or from another program.',
      remedy: 'Save the sheet as .xlsx or as tab-separated text.',
    };
  if (container === 'zip' && !isWorkbook(name, container))
    return {
      message: 'This is a zip archive.',
      remedy: 'Unpack it and add the files inside. Files compressed as .gz can be added as they are.',
    };
  return undefined;
}

export function wrongTable(header: Header, table?: TableStart): Problem | undefined {
  const found = ALL.flatMap(({ wrongTables }) => wrongTables).find(
    ({ columns, unlessSamples, unlessReshaped }) =>
      columns.every((column) => header.has([column])) &&
      !(table && unlessSamples && guessColumns(table).samples.length > 1) &&
      !(table && unlessReshaped && guessShape(table).value !== 'proteins-in-rows'),
  );
  return found && { message: `This looks like ${found.what}.`, remedy: found.remedy };
}

/** The files in a folder that are worth opening: not hidden ones, nor a spreadsheet's lock files. */
export const TEXT_NAME = /^[^.].*\.(txt|tsv|csv|tab|xls|parquet|mztab|adat)(\.gz)?$/i;
export const WORKBOOK_NAME = /^[^.~].*\.xlsx$/i;

export const mayBeSearchResult = (name: string): boolean => TEXT_NAME.test(name) || WORKBOOK_NAME.test(name);

export function emptyFolder(name: string): Problem {
  return {
    file: name,
    message: 'This folder holds no search results that can be read here.',
    remedy: `To see why, add a file on its own. ${BRING_ANY}`,
  };
}
