// The public datasets beside the checkout. Tests that need them are skipped, visibly, where they are absent.

import { existsSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import Papa from 'papaparse';

const ROOT = resolve(process.env.PROTEOSIGN_REAL_DATA ?? '../shared/real-data');

export const hasRealData = existsSync(join(ROOT, 'expected.json'));
export const real = (...parts) => join(ROOT, ...parts);
export const hasCases = existsSync(join(ROOT, '../cases/README.md'));
/** Small inputs that each stand for a kind of fault. */
export const sharedCase = (...parts) => join(ROOT, '../cases', ...parts);
/** Public tables of other kinds than the long reports. */
export const sharedTable = (...parts) => join(ROOT, '../tables', ...parts);
export const TABLES = existsSync(sharedTable('expected.json'))
  ? JSON.parse(readFileSync(sharedTable('expected.json'), 'utf8'))
  : {};
export const EXPECTED = hasRealData ? JSON.parse(readFileSync(real('expected.json'), 'utf8')) : {};
export const filesOf = (name) => EXPECTED[name].files.map((file) => real(name, file));
export const WITH_DESIGN = Object.keys(EXPECTED).filter((name) => existsSync(real(name, 'design.tsv')));

export const parseTsv = (text, delimiter = '\t') =>
  Papa.parse(text, { delimiter, header: true, skipEmptyLines: true }).data;
export const readTsv = (path) => parseTsv(readFileSync(path, 'utf8'));

/** The six usual columns of a sheet's rows, in an order that does not depend on how it was written. */
export const sheetLines = (text) =>
  text
    .trim()
    .split(/\r?\n/)
    .slice(1)
    .map((line) => line.split('\t').slice(0, 6))
    .filter((cells) => cells[2])
    .map((cells) => cells.join('\t'))
    .sort();
export const designLines = (name) => sheetLines(readFileSync(real(name, 'design.tsv'), 'utf8'));
