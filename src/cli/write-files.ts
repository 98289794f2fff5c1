// Changes several files in a folder, all or none.
//
// New files are first written under temporary names beside their places. Then the earlier files are moved aside, and
// only then the new ones moved in, so the folder never mixes the two. A journal lists these moves, and lets the next
// command take them back if this one is killed.

import {
  appendFileSync,
  constants,
  existsSync,
  lstatSync,
  mkdirSync,
  readFileSync,
  readdirSync,
  renameSync,
  rmSync,
  rmdirSync,
  writeFileSync,
} from 'node:fs';
import { type FileHandle, copyFile, mkdir, open } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import * as v from 'valibot';
import { fail } from '../common/problems.ts';
import { type OutputFile, outputChunks } from '../core/output/files/output-file.ts';
import { onDisk } from './files.ts';

/** A path with forward slashes that cannot lead out of its folder. */
export const InnerPath = v.pipe(
  v.string(),
  v.check((path) => path.split('/').every((part) => part !== '' && part !== '..' && !part.includes('\\'))),
);

const Journal = v.object({ added: v.array(InnerPath), removed: v.array(InnerPath) });
type Journal = v.InferOutput<typeof Journal>;

const JOURNAL_NAME = /^\.proteosign-(\d+)\.(writing|placing)$/;
const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** What a JSON file holds; `undefined` if it is absent or has another form. */
export function readJson<Value>(path: string, schema: v.GenericSchema<unknown, Value>): Value | undefined {
  try {
    return v.parse(schema, JSON.parse(readFileSync(path, 'utf8')));
  } catch {
    return undefined;
  }
}

/** One command's change to a folder. The process's number keeps its temporary files apart from another's. */
class Change {
  constructor(
    private readonly folder: string,
    private readonly pid: number,
    private readonly journal: Journal,
  ) {}

  readonly draftOf = (path: string): string => join(this.folder, `${path}.${this.pid}.part`);
  private readonly backupOf = (path: string): string => join(this.folder, `${path}.${this.pid}.earlier`);
  private readonly journalOf = (stage: 'writing' | 'placing'): string =>
    join(this.folder, `.proteosign-${this.pid}.${stage}`);

  begin(): void {
    mkdirSync(this.folder, { recursive: true });
    writeFileSync(this.journalOf('writing'), JSON.stringify(this.journal));
  }

  /** Synchronous, so that no signal is handled halfway. The last file's move completes the change. */
  place(): void {
    // This gives the journal a later time than any of the drafts.
    appendFileSync(this.journalOf('writing'), '\n');
    renameSync(this.journalOf('writing'), this.journalOf('placing'));
    for (const path of this.journal.removed) renameSync(join(this.folder, path), this.backupOf(path));
    for (const path of this.journal.added) renameSync(this.draftOf(path), join(this.folder, path));
  }

  /** Takes back an incomplete change, and removes the temporary files. Safe to repeat if it is cut short itself. */
  end(): void {
    const { added, removed } = this.journal;
    if (existsSync(this.journalOf('placing')) && existsSync(this.draftOf(added[added.length - 1]))) {
      this.moveBack();
      renameSync(this.journalOf('placing'), this.journalOf('writing'));
    }
    const temporary = [...added.map(this.draftOf), ...removed.map(this.backupOf)];
    for (const path of temporary.filter(existsSync)) rmSync(path);
    for (const path of [...added, ...removed]) this.removeEmptyFolders(dirname(path));
    for (const path of (['writing', 'placing'] as const).map(this.journalOf).filter(existsSync)) rmSync(path);
  }

  private moveBack(): void {
    const journalTime = lstatSync(this.journalOf('placing')).mtimeMs;
    for (const path of this.journal.added) {
      const placed = lstatSync(join(this.folder, path), { throwIfNoEntry: false });
      // A file that was saved after the moves began is the user's.
      if (placed && placed.mtimeMs <= journalTime && !existsSync(this.draftOf(path)))
        renameSync(join(this.folder, path), this.draftOf(path));
    }
    for (const path of this.journal.removed) {
      if (existsSync(this.backupOf(path)) && !existsSync(join(this.folder, path)))
        renameSync(this.backupOf(path), join(this.folder, path));
    }
  }

  private removeEmptyFolders(inner: string): void {
    try {
      for (let path = inner; path !== '.'; path = dirname(path)) rmdirSync(join(this.folder, path));
    } catch {
      // It holds other files, or is gone already.
    }
  }
}

function isRunning(pid: number): boolean {
  try {
    return pid !== process.pid && process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}

/** Ends the changes of commands that were killed while they wrote to this folder. */
export function recoverFolder(folder: string): Promise<void> {
  return onDisk(folder, () => {
    for (const name of existsSync(folder) ? readdirSync(folder) : []) {
      const pid = Number(JOURNAL_NAME.exec(name)?.[1]);
      if (!pid) continue;
      if (isRunning(pid))
        fail({
          file: folder,
          message: `Another command (process ${pid}) is writing to this folder.`,
          remedy: `Wait for it to end, or choose another folder. If none is running, delete ${name} there.`,
        });
      new Change(folder, pid, readJson(join(folder, name), Journal) ?? { added: [], removed: [] }).end();
    }
  });
}

/** Each chunk is written while the next is made. It is copied first, since its maker may reuse it. */
async function writeChunks(
  handle: FileHandle,
  chunks: AsyncIterable<Uint8Array>,
  onChunk: () => void,
): Promise<void> {
  let [copy, writing] = [new Uint8Array(0), Promise.resolve()];
  try {
    for await (const chunk of chunks) {
      onChunk();
      await writing;
      if (copy.length < chunk.length) copy = new Uint8Array(2 * chunk.length);
      copy.set(chunk);
      writing = handle.writeFile(copy.subarray(0, chunk.length));
      writing.catch(() => undefined);
    }
  } finally {
    await writing;
  }
}

export interface WriteOptions {
  /** The files to remove. Only the last of the new files may replace one that is not listed here. */
  readonly removed?: readonly string[];
  /** Called once everything is written and nothing is moved yet. It may throw, which leaves the folder as it was. */
  readonly confirm?: () => Promise<void>;
  readonly onProgress?: (share: number) => void;
}

export async function writeFiles(
  folder: string,
  files: readonly OutputFile[],
  { removed = [], confirm, onProgress }: WriteOptions = {},
): Promise<void> {
  const journal = { added: files.map(({ path }) => path), removed: [...removed] };
  const change = new Change(folder, process.pid, journal);
  const stop = (signal: NodeJS.Signals): void => {
    change.end();
    process.kill(process.pid, signal);
  };
  const draftsByContent = new Map<OutputFile['content'], string>();
  async function writeDraft(file: OutputFile, at: number): Promise<void> {
    const draft = change.draftOf(file.path);
    await mkdir(dirname(draft), { recursive: true });
    const twin = draftsByContent.get(file.content);
    if (twin) return copyFile(twin, draft, constants.COPYFILE_FICLONE);
    draftsByContent.set(file.content, draft);
    const handle = await open(draft, 'w');
    try {
      await writeChunks(handle, outputChunks(file), () => onProgress?.(at / files.length));
      // The last file replaces its predecessor with no backup, so it must be on the drive first.
      if (at === files.length - 1) await handle.sync();
    } finally {
      await handle.close();
    }
  }

  for (const signal of SIGNALS) process.once(signal, stop);
  try {
    await onDisk(folder, () => change.begin());
    for (const [at, file] of files.entries())
      await onDisk(join(folder, file.path), () => writeDraft(file, at));
    await confirm?.();
    await onDisk(folder, () => change.place());
  } finally {
    for (const signal of SIGNALS) process.off(signal, stop);
    await onDisk(folder, () => change.end());
  }
}
