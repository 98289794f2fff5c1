import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import initSqlJs from 'sql.js';
import { writeSheet } from '../../src/core/input/sheets/sheet.ts';
import { DatasetDatabase } from '../../src/core/proteosign/examples/database.ts';
import { listExamples } from '../../src/core/proteosign/examples/examples.ts';
import { labelFreeDesign } from '../../tools/simulator/designs.ts';
import { proteosign, scratch } from './command.ts';
import { simulatedEvidence } from './simulated.ts';
import { designOf } from './tables.ts';

const sql = await initSqlJs();
export const examplesIn = (path) =>
  listExamples(new DatasetDatabase(sql, new Uint8Array(readFileSync(path))));

export function analysed(study, ...options) {
  const { text } = simulatedEvidence(study, { proteins: 30 });
  const folder = scratch({ 'evidence.txt': text, 'design.tsv': writeSheet(designOf(study.assignments)) });
  proteosign(
    'run',
    join(folder, 'evidence.txt'),
    '--design',
    join(folder, 'design.tsv'),
    '--out',
    folder,
    ...options,
  );
  return { text, files: [join(folder, 'parameters.txt'), join(folder, 'evidence.txt')] };
}

export function newDatabase() {
  const folder = scratch();
  const path = join(folder, 'testdatadb');
  return { folder, path, db: (...args) => proteosign('db', ...args, '--db', path) };
}

export const FREE = { type: 'LF', assignments: labelFreeDesign(['WT', "K'O"], 2, { fractions: 2 }) };
