// The folder of a run. It keeps a record of the files that the run wrote, and the next run touches no others.

import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { lstat, realpath } from 'node:fs/promises';
import { basename, dirname, join, relative, resolve } from 'node:path';
import * as v from 'valibot';
import { unique } from '../common/collections.ts';
import { type Problem, fail, failIfAny } from '../common/problems.ts';
import { listed } from '../common/text.ts';
import { type OutputFile, blobFile, outputChunks } from '../core/output/files/output-file.ts';
import { PROJECT_EXTENSION } from '../core/output/project/names.ts';
import { usageError } from './arguments.ts';
import { checksum, fileChecksum, onDisk } from './files.ts';
import { unrecordedRunFiles } from './unrecorded-run.ts';
import { InnerPath, readJson, recoverFolder, writeFiles } from './write-files.ts';

const RECORD_FILE = '.proteosign-run.json';
/** Each file's SHA-256. */
const RunRecord = v.object({ files: v.record(InnerPath, v.string()), project: v.optional(v.string()) });
type Checksums = Map<string, string>;

/** If these are left over, whoever wrote them, the run warns: they could be mistaken for its output. */
const REPORTS = ['report.html', 'results.xlsx'];
/** What analysis.R writes. */
const MADE_BY_R = ['r/results-limma.tsv', 'r/plots.pdf'];

/** A project file may lie anywhere, so it is on record apart from the folder's files, and never removed. */
export interface ProjectOutput {
  readonly path: string;
  readonly content: Blob;
}

export class OutputFolder {
  private constructor(
    private readonly folder: string,
    /** The inputs' real paths. */
    private readonly inputs: ReadonlySet<string>,
    /** What the earlier run wrote, even if it was changed or deleted since. */
    private readonly recorded: Checksums,
    private readonly recordedProject?: string,
  ) {}

  static async open(folder: string, inputs: readonly string[]): Promise<OutputFolder> {
    await recoverFolder(folder);
    const record = readJson(join(folder, RECORD_FILE), RunRecord);
    return new OutputFolder(
      folder,
      new Set(await Promise.all(inputs.map((path) => realpath(path)))),
      record ? new Map(Object.entries(record.files)) : await unrecordedRunFiles(folder),
      record?.project,
    );
  }

  get holdsResults(): boolean {
    return this.recorded.has('results.tsv') && existsSync(join(this.folder, 'results.tsv'));
  }

  /** Fails unless the path is free, or holds the project that the earlier run saved. */
  async checkProject(path: string): Promise<void> {
    if (!path.toLowerCase().endsWith(PROJECT_EXTENSION))
      usageError(`--save-project needs a name that ends in ${PROJECT_EXTENSION}.`);
    const found = await this.find(resolve(path));
    const entry = found?.isFile && !found.isInput && this.projectEntry(path, await fileChecksum(path));
    if (!found || (entry && entry === this.recordedProject)) return;
    fail({
      file: path,
      message: `The run would overwrite this file, which ${found.isInput ? 'is one of its inputs' : 'no earlier run into this folder wrote'}. Nothing was changed.`,
      remedy: 'Give --save-project another name, or move or rename the file.',
    });
  }

  /** Replaces the earlier run by this one, or refuses before anything is written. Returns warnings. */
  async write(
    outputs: readonly OutputFile[],
    project?: ProjectOutput,
    onProgress?: (share: number) => void,
  ): Promise<Problem[]> {
    const { removed, kept, clashes } = await this.classify(outputs);
    failIfAny(clashes);
    const written = outputs.filter(({ path }) => !kept.includes(path));
    // What stays of the earlier run stays on record.
    const staying = [...this.recorded].filter(
      ([path]) => !removed.includes(path) && existsSync(join(this.folder, path)),
    );
    const checksums: Checksums = new Map(staying);
    const projectFile = project && blobFile(basename(project.path), project.content);
    const entry = projectFile && this.projectEntry(project.path, await checksum(outputChunks(projectFile)));
    await writeFiles(this.folder, withRecord(written, checksums, entry ?? this.recordedProject), {
      removed,
      onProgress,
      // Writing can take minutes, in which the user may have saved a file here.
      confirm: async () => {
        const now = await this.classify(outputs);
        failIfAny(now.clashes);
        const touched = removed.find((path) => !now.removed.includes(path));
        if (touched)
          fail({
            file: join(this.folder, touched),
            message:
              'This file was changed or moved while the run was writing, so the earlier results were kept.',
            remedy: 'Run again.',
          });
      },
    });
    if (project && projectFile)
      await writeFiles(dirname(project.path), [projectFile], {
        confirm: () => this.checkProject(project.path),
      });
    const isSameRun = [...checksums].every(
      ([path, sum]) => !path.startsWith('r/') || this.recorded.get(path) === sum,
    );
    const outdated = unique([...this.recorded.keys(), ...REPORTS, ...(isSameRun ? [] : MADE_BY_R)]).filter(
      (path) => !outputs.some((output) => output.path === path) && existsSync(join(this.folder, path)),
    );
    if (outdated.length === 0) return [];
    const message = `These are not from this run, and were kept: ${listed(outdated)}.`;
    return [{ file: this.folder, message, remedy: 'Delete them once you no longer need them.' }];
  }

  /** With the place, because a copy that the user made has the same checksum. */
  private readonly projectEntry = (path: string, sum: string): string =>
    `${sum} ${relative(this.folder, path)}`;

  /** `removed` is what the earlier run wrote and nobody changed; `kept` already holds what this run would write. */
  private async classify(
    outputs: readonly OutputFile[],
  ): Promise<{ removed: string[]; kept: string[]; clashes: Problem[] }> {
    // By real path, so that neither a link nor a drive that ignores case hides which file is meant.
    const replaceable = new Map<string, string>();
    for (const [path, sum] of this.recorded) {
      const found = await this.find(path);
      if (found?.isFile && !found.isInput && sum === (await fileChecksum(found.real)))
        replaceable.set(found.real, path);
    }
    const [kept, clashes]: [string[], Problem[]] = [[], []];
    for (const output of outputs) {
      const found = await this.find(output.path);
      if (!found || (found.isFile && replaceable.has(found.real))) continue;
      const mayBeEqual = found.isFile && (found.isInput || !output.isLarge);
      if (mayBeEqual && (await fileChecksum(found.real)) === (await checksum(outputChunks(output)))) {
        kept.push(output.path);
        continue;
      }
      const what = found.isInput
        ? 'is one of its inputs'
        : this.recorded.has(output.path)
          ? 'was changed after an earlier run wrote it'
          : 'no earlier run wrote';
      clashes.push({
        file: join(this.folder, output.path),
        message: `The run would overwrite this file, which ${what}. Nothing was changed.`,
        remedy: 'Give --out another folder, or move or rename the file.',
      });
    }
    return { removed: [...replaceable.values()], kept, clashes };
  }

  private find(path: string): Promise<{ real: string; isFile: boolean; isInput: boolean } | undefined> {
    const full = resolve(this.folder, path);
    return onDisk(full, async () => {
      const info = await lstat(full).catch((error: NodeJS.ErrnoException) => {
        if (error.code !== 'ENOENT') throw error;
      });
      if (!info) return undefined;
      const real = await realpath(full).catch(() => full);
      return { real, isFile: info.isFile(), isInput: this.inputs.has(real) };
    });
  }
}

/** The outputs, which add themselves to `checksums` as they are written, and then the record. */
function withRecord(outputs: readonly OutputFile[], checksums: Checksums, project?: string): OutputFile[] {
  // Outputs that share a `content` function must share its wrapper too: `writeFiles` then writes one and copies it.
  const summing = new Map<OutputFile['content'], OutputFile['content']>();
  const files = outputs.map((output) => {
    async function* summed(): AsyncGenerator<Uint8Array> {
      const hash = createHash('sha256');
      for await (const chunk of outputChunks(output)) {
        hash.update(chunk);
        yield chunk;
      }
      const sum = hash.digest('hex');
      for (const { path, content } of outputs) if (content === output.content) checksums.set(path, sum);
    }
    const content = summing.get(output.content) ?? summed;
    summing.set(output.content, content);
    return { ...output, content };
  });
  const record = (): string[] => [
    `${JSON.stringify({ files: Object.fromEntries([...checksums].sort()), project }, null, 1)}\n`,
  ];
  return [...files, { path: RECORD_FILE, content: record }];
}
