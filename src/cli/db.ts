// `proteosign db`: lists and edits the SQLite database of example datasets, and the data files beside it.

import { existsSync, statSync } from 'node:fs';
import { access, chmod, constants, readFile, realpath, rm } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { fail, inFile } from '../common/problems.ts';
import { plural, quoted } from '../common/text.ts';
import { describeDataset } from '../core/input/dataset.ts';
import { splitOffProteome } from '../core/input/site-tables.ts';
import { readText } from '../core/input/table/encoding.ts';
import { type OutputFile, textFile } from '../core/output/files/output-file.ts';
import { plainTsv } from '../core/output/files/tsv.ts';
import { Pipeline } from '../core/pipeline/run.ts';
import { DatasetDatabase, type QueryResult, identifier } from '../core/proteosign/examples/database.ts';
import { discardDataset, extendTable, importDataset } from '../core/proteosign/examples/edits.ts';
import { listExamples } from '../core/proteosign/examples/examples.ts';
import { OPTIONS } from '../core/proteosign/examples/schema.ts';
import { decodePlan } from '../core/proteosign/parameters/decode.ts';
import { parsePairs } from '../core/proteosign/parameters/pairs.ts';
import { readParameters, readSettings, writeParameters } from '../core/proteosign/parameters/parameters.ts';
import { SWITCH, TEXT, parseArguments, usageError, warn } from './arguments.ts';
import { type DiskFile, fileChecksum, onDisk, openDataFiles, openFile } from './files.ts';
import { defaultDatabase } from './paths.ts';
import { loadSqlite } from './sqlite.ts';
import { recoverFolder, writeFiles } from './write-files.ts';

interface Change {
  readonly report: string;
  readonly newFiles?: readonly OutputFile[];
  readonly freedFiles?: readonly string[];
}

interface Action {
  /** The last may be repeated if it ends in dots. */
  readonly operands: readonly string[];
  apply(database: DatasetDatabase, operands: string[], path: string): Change | Promise<Change>;
}

const printed = ({ columns, rows }: QueryResult): string => plainTsv([columns, ...rows]);

/** The checksum of each file that `db import` copied into the database's folder. Only those are ever deleted. */
function copiedFiles(database: DatasetDatabase): Map<string, string> {
  return new Map(
    database
      .rows('SELECT option, opt_value FROM extra_options')
      .filter(([option]) => option.startsWith(OPTIONS.copy))
      .map(([option, sum]) => [option.slice(OPTIONS.copy.length), sum]),
  );
}

const hasChecksum = async (path: string, sum: string | undefined): Promise<boolean> =>
  sum !== undefined && statSync(path).isFile() && (await fileChecksum(path)) === sum;

/** The name that a data file gets in the database's folder: the same, or with a number in front if other content has that name. */
async function nameInFolder(
  file: DiskFile,
  sum: string,
  folder: string,
  taken: readonly string[],
  listed: readonly string[],
): Promise<{ name: string; isThere: boolean }> {
  for (let number = 1; ; number++) {
    const name = number === 1 ? file.name : `${number}_${file.name}`;
    if (taken.includes(name)) continue;
    if (existsSync(join(folder, name))) {
      // A file that this database does not list may be another one's, which could delete it.
      const isOurs =
        listed.includes(name) || (await realpath(join(folder, name))) === (await realpath(file.path));
      if (isOurs && (await hasChecksum(join(folder, name), sum))) return { name, isThere: true };
    } else if (!listed.includes(name)) return { name, isThere: false };
  }
}

async function importFiles(
  database: DatasetDatabase,
  [description, parametersPath, ...paths]: string[],
  path: string,
): Promise<Change> {
  const files = await openDataFiles(paths);
  const given = await openFile(parametersPath);
  const { tested } = await splitOffProteome(files);
  const { summaries } = await new Pipeline(tested).read(await readSettings(given));
  const { plan, correctedType, warnings } = await readParameters(given, (type) =>
    describeDataset(summaries, type),
  );
  warn(warnings);
  const listed = database.rows('SELECT file FROM files').map(([name]) => name);
  const names: string[] = [];
  const newFiles: OutputFile[] = [];
  const [copied, options] = [copiedFiles(database), {} as Record<string, string>];
  for (const file of files) {
    const sum = await fileChecksum(file.path);
    const taken = [...names, basename(path)];
    const { name, isThere } = await nameInFolder(file, sum, dirname(path), taken, listed);
    names.push(name);
    if (!isThere) newFiles.push({ path: name, content: () => file.chunks(0, file.size) });
    if (!isThere || copied.get(name) === sum) options[OPTIONS.copy + name] = sum;
  }
  const parameters = parsePairs(writeParameters(plan, describeDataset(summaries, correctedType)));
  return {
    report: `Imported ${quoted(description)} as dataset ${importDataset(database, { description, files: names, parameters, options })}.\n`,
    newFiles,
  };
}

const ACTIONS = new Map(
  Object.entries<Action>({
    list: {
      operands: [],
      apply(database) {
        const rows = listExamples(database).map(({ id, description, files, preset }) => {
          const { program, plan } = decodePlan(preset);
          const { rows: rawFiles, merges, swaps } = plan.layout;
          return [id, description, program, rawFiles.length, merges.length, swaps.length, files.join(', ')];
        });
        const header = ['id', 'description', 'program', 'raw_files', 'merges', 'swaps', 'files'];
        return { report: plainTsv([header, ...rows]) };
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
        return { report: `Discarded ${quoted(description)}.\n`, freedFiles };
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
  }),
);

/** Replaces the file that held `before`, which may be a link's target, and keeps its permissions. */
async function save(
  path: string,
  before: Buffer | undefined,
  after: Uint8Array,
  newFiles: readonly OutputFile[],
): Promise<void> {
  const real = before ? await realpath(path) : path;
  if (before) await onDisk(path, () => access(real, constants.W_OK));
  async function confirm(): Promise<void> {
    const now = await readFile(real).catch(() => undefined);
    // SQLite keeps changes that are not yet in the database in these files.
    const isOpen = ['-wal', '-journal'].some((end) => statSync(real + end, { throwIfNoEntry: false })?.size);
    if (isOpen || (now && before ? !now.equals(before) : now !== before))
      fail({
        file: path,
        message: 'Another program is changing the database. Nothing was changed here.',
        remedy: 'Close it there, and try again.',
      });
  }
  const mode = before && statSync(real).mode;
  const files = [...newFiles, textFile(basename(real), after)];
  if (before && (await realpath(dirname(path))) !== dirname(real) && newFiles.length > 0)
    fail({
      file: path,
      message: 'This is a link to a database in another folder, and the data files must lie beside it.',
      remedy: `Give --db ${real}.`,
    });
  await writeFiles(dirname(real), files, { confirm });
  if (mode) await chmod(real, mode).catch(() => undefined);
}

export async function db(args: string[]): Promise<void> {
  const { values, positionals } = parseArguments(args, {
    db: TEXT,
    'keep-files': SWITCH,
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
  if (name === 'import') await recoverFolder(folder);
  const before =
    name === 'import' && !existsSync(path) ? undefined : await onDisk(path, () => readFile(path));
  const database = await inFile(
    path,
    async () => new DatasetDatabase(await loadSqlite(), before && new Uint8Array(before)),
  );

  // Compared with SQLite's own copy, not the file: a command that changes nothing must not write.
  const unchanged = before && Buffer.from(database.bytes());
  const copied = name === 'discard' ? copiedFiles(database) : undefined;
  // All of this happens to a copy in memory, so a failure leaves the file as it was.
  const { report, newFiles = [], freedFiles = [] } = await action.apply(database, operands, path);
  const after = database.bytes();
  database.checkTables();
  if (!unchanged?.equals(after)) await save(path, before, after, newFiles);
  process.stdout.write(report);
  // A name in the database is not trusted to point outside its folder, or at the database itself.
  const unused = freedFiles
    .filter((entry) => entry === basename(entry) && !['', '.', '..', basename(path)].includes(entry))
    .map((entry) => join(folder, entry))
    .filter(existsSync);
  for (const file of unused) {
    const isCopy = await hasChecksum(file, copied?.get(basename(file)));
    const isKept = values['keep-files'] || !isCopy;
    if (!isKept) await onDisk(file, () => rm(file));
    const note = isCopy ? '' : ' It is not a copy that db import made, so delete it yourself if you wish.';
    console.log(`${isKept ? 'Kept' : 'Deleted'} ${file}, which no other dataset uses.${note}`);
  }
}
