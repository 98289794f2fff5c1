import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { readFile, rm } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { DatasetDatabase, type QueryResult, identifier } from '../core/datasets/database.ts';
import { discardDataset, extendTable, importDataset } from '../core/datasets/edits.ts';
import { listExamples } from '../core/datasets/examples.ts';
import { describeDataset } from '../core/formats/dataset.ts';
import { readAll } from '../core/formats/read-all.ts';
import { decodePlan } from '../core/params/decode.ts';
import { parsePairs } from '../core/params/pairs.ts';
import { readChoices } from '../core/design/settings.ts';
import { readParameters, readSettings, writeParameters } from '../core/params/parameters.ts';
import { inFile } from '../core/problems.ts';
import { readText } from '../core/table/encoding.ts';
import { type OutputFile, textFile } from '../core/table/output.ts';
import { plainTsv } from '../core/table/write.ts';
import { plural, quoted } from '../core/text.ts';
import { parseArguments, usageError, warn } from './arguments.ts';
import { type DiskFile, onDisk, openDataFiles, openFile } from './files.ts';
import { defaultDatabase } from './paths.ts';
import { loadSqlite } from './sqlite.ts';
import { writeFiles } from './write-files.ts';

interface Change {
  readonly report: string;
  readonly newFiles?: readonly OutputFile[];
  readonly freedFiles?: readonly string[];
}

interface Action {
  /** The last may be repeated if it ends in dots. */
  readonly operands: readonly string[];
  apply(database: DatasetDatabase, operands: string[], folder: string): Change | Promise<Change>;
}

const printed = ({ columns, rows }: QueryResult): string => plainTsv([columns, ...rows]);

async function digest(file: DiskFile): Promise<string> {
  const hash = createHash('sha256');
  for await (const chunk of file.chunks(0, file.size)) hash.update(chunk);
  return hash.digest('hex');
}

/** The name that a data file gets in the database's folder: its own, unless that belongs to other content. */
async function nameInFolder(
  file: DiskFile,
  folder: string,
  taken: readonly string[],
  listed: readonly string[],
): Promise<{ name: string; isThere: boolean }> {
  for (let number = 1; ; number++) {
    const name = number === 1 ? file.name : `${number}_${file.name}`;
    if (taken.includes(name)) continue;
    if (existsSync(join(folder, name))) {
      if ((await digest(await openFile(join(folder, name)))) === (await digest(file)))
        return { name, isThere: true };
    } else if (!listed.includes(name)) return { name, isThere: false };
  }
}

async function importFiles(
  database: DatasetDatabase,
  [description, parametersPath, ...paths]: string[],
  folder: string,
): Promise<Change> {
  const files = await openDataFiles(paths);
  const given = await openFile(parametersPath);
  const { summaries } = await readAll(files, readChoices(await readSettings(given)));
  const { plan, correctedType, warnings } = await readParameters(given, (type) =>
    describeDataset(summaries, type),
  );
  warn(warnings);
  const listed = database.rows('SELECT file FROM files').map(([name]) => name);
  const names: string[] = [];
  const newFiles: OutputFile[] = [];
  for (const file of files) {
    const { name, isThere } = await nameInFolder(file, folder, names, listed);
    names.push(name);
    if (!isThere) newFiles.push({ path: name, content: () => file.chunks(0, file.size) });
  }
  const parameters = parsePairs(writeParameters(plan, describeDataset(summaries, correctedType)));
  return {
    report: `Imported ${quoted(description)} as dataset ${importDataset(database, { description, files: names, parameters })}.\n`,
    newFiles,
  };
}

const ACTIONS = new Map<string, Action>(
  Object.entries({
    list: {
      operands: [],
      apply(database) {
        const rows = listExamples(database).map(({ id, description, files, preset }) => {
          const { program, plan } = decodePlan(preset);
          const { rows: rawFiles, merges, swaps } = plan.layout;
          return [id, description, program, rawFiles.length, merges.length, swaps.length, files.join(', ')];
        });
        return {
          report: plainTsv([
            ['id', 'description', 'program', 'raw_files', 'merges', 'swaps', 'files'],
            ...rows,
          ]),
        };
      },
    },
    show: {
      operands: [],
      apply: (database) => ({
        report: database
          .tables()
          .map((table) => `# ${table}\n${printed(database.query(`SELECT * FROM ${identifier(table)}`)[0])}`)
          .join('\n'),
      }),
    },
    import: { operands: ['DESCRIPTION', 'PARAMETERS', 'FILE...'], apply: importFiles },
    discard: {
      operands: ['DATASET'],
      apply(database, [dataset]) {
        const { description, freedFiles } = discardDataset(database, dataset);
        return {
          report: `Discarded ${quoted(description)}.\n`,
          freedFiles,
        };
      },
    },
    extend: {
      operands: ['TABLE', 'FILE'],
      async apply(database, [table, path]) {
        const file = await openFile(path);
        const count = await inFile(file.name, async () =>
          extendTable(database, table, (await readText(file)).text),
        );
        return { report: `Added ${plural(count, 'row')} to ${table}.\n` };
      },
    },
    query: {
      operands: ['SQL'],
      apply: (database, [sql]) => ({ report: database.query(sql).map(printed).join('\n') }),
    },
  } satisfies Record<string, Action>),
);

export async function db(args: string[]): Promise<void> {
  const { values, positionals } = parseArguments(args, {
    db: { type: 'string' },
    'keep-files': { type: 'boolean' },
  });
  const [name, ...operands] = positionals;
  const action = ACTIONS.get(name) ?? usageError(`db needs one of: ${[...ACTIONS.keys()].join(', ')}.`);
  const takesMore = action.operands.at(-1)?.endsWith('...') ?? false;
  if (operands.length < action.operands.length || (operands.length > action.operands.length && !takesMore)) {
    usageError(`The form is: proteosign db ${[name, ...action.operands].join(' ')} [--db FILE].`);
  }
  if (values['keep-files'] && name !== 'discard') usageError('--keep-files goes with discard.');
  const path = values.db ?? defaultDatabase();
  const folder = dirname(path);
  const before =
    name === 'import' && !existsSync(path) ? undefined : await onDisk(path, () => readFile(path));
  const database = await inFile(
    path,
    async () => new DatasetDatabase(await loadSqlite(), before && new Uint8Array(before)),
  );

  // Compared with SQLite's own copy, not the file: a command that changes nothing must not write.
  const unchanged = before && Buffer.from(database.bytes());
  // All of this happens to a copy in memory, so a failure leaves the file as it was.
  const { report, newFiles = [], freedFiles = [] } = await action.apply(database, operands, folder);
  const after = database.bytes();
  database.checkTables();
  if (!unchanged?.equals(after)) await writeFiles(folder, [...newFiles, textFile(basename(path), after)]);
  process.stdout.write(report);
  // A name in the database is not trusted to point outside its folder, or at the database itself.
  const unused = freedFiles
    .filter((entry) => entry === basename(entry) && !['', '.', '..', basename(path)].includes(entry))
    .map((entry) => join(folder, entry))
    .filter(existsSync);
  for (const file of unused) {
    if (!values['keep-files']) await onDisk(file, () => rm(file));
    console.log(`${values['keep-files'] ? 'Kept' : 'Deleted'} ${file}, which no other dataset uses.`);
  }
}
