// The files that are being read, one after another. A file is read again when the choices for reading it change.

import { sameValue } from '../common/collections.ts';
import { type Problem, problemsOf } from '../common/problems.ts';
import type { FileSummary } from '../core/model/measurements.ts';
import { type ReadChoices, unmetChoices } from '../core/model/reading.ts';
import { readChoices } from '../core/model/settings.ts';
import { nextTask } from '../next-task.ts';
import { isAbort } from '../workers/bridge.ts';
import type { readInWorkers } from '../workers/read-in-workers.ts';
import { Observable } from './observable.ts';
import type { Workspace } from './workspace.ts';

export interface ReadJob {
  readonly file: File;
  readonly cancel: AbortController;
  /** Set if a file of the project is read again. */
  readonly again?: { readonly id: string; readonly choices: ReadChoices };
  bytesRead: number;
  /** `undefined` until there is enough to go on. */
  secondsLeft?: number;
  isStarted: boolean;
}

const SETTLING_MS = 300;

export class ReadQueue extends Observable {
  jobs: readonly ReadJob[] = [];
  /** Why the latest files were turned away. */
  problems: readonly Problem[] = [];
  private queue = Promise.resolve();
  /** What a file could not be read again with, so that it is not tried without end. */
  private givenUp?: ReadJob['again'];

  constructor(
    private readonly workspace: Workspace,
    private readonly readFile: typeof readInWorkers,
  ) {
    super();
    let projectId = workspace.project.id;
    workspace.subscribe(() => {
      if (workspace.project.id !== projectId) {
        projectId = workspace.project.id;
        for (const job of this.jobs) this.drop(job);
        this.report([]);
      }
      this.followChoices();
    });
  }

  /** Resolves when all are read, turned away or cancelled. */
  add(files: readonly File[]): Promise<void> {
    this.report(this.jobs.length > 0 ? this.problems : []);
    for (const file of files) this.enqueue(file);
    return this.whenIdle();
  }

  async whenIdle(): Promise<void> {
    while (this.jobs.length > 0) await this.queue;
  }

  cancel(job: ReadJob): void {
    this.drop(job);
    this.giveUp(job);
  }

  report(problems: readonly Problem[]): void {
    this.problems = problems;
    this.notify();
  }

  /** The project's files as they would be under other columns, which name the samples. Changes nothing. */
  summariesUnder(choices: ReadChoices): Promise<FileSummary[]> {
    const { files, sources } = this.workspace;
    return Promise.all(
      files.map(async ({ id, summary }) => {
        const source = sources.get(id);
        if (!source || !unmetChoices(summary, choices).includes('columns')) return summary;
        return (await this.readFile(source, new AbortController().signal, () => undefined, choices)).summary;
      }),
    );
  }

  private enqueue(file: File, again?: ReadJob['again']): void {
    const job: ReadJob = { file, again, cancel: new AbortController(), bytesRead: 0, isStarted: false };
    this.jobs = [...this.jobs, job];
    this.queue = this.queue.then(() => this.read(job));
    this.notify();
  }

  private followChoices(): void {
    const { project, files, sources } = this.workspace;
    const choices = readChoices(project.plan.settings);
    const due = files
      .filter(({ id, summary }) => sources.has(id) && unmetChoices(summary, choices).length > 0)
      .map(({ id }) => ({ id, choices }));
    const isDue = (again: ReadJob['again']): boolean => due.some((own) => sameValue(own, again));
    if (!isDue(this.givenUp)) this.givenUp = undefined;
    for (const job of this.jobs) if (job.again && !isDue(job.again)) this.drop(job);
    for (const again of due) {
      const source = sources.get(again.id);
      if (
        !source ||
        [this.givenUp, ...this.jobs.map((job) => job.again)].some((other) => sameValue(other, again))
      )
        continue;
      this.problems = [];
      this.enqueue(source, again);
    }
  }

  /** Takes back the choices that a file could not be read with. */
  private giveUp({ again }: ReadJob): void {
    if (!again) return;
    this.givenUp = again;
    this.workspace.restoreReading(again.id);
  }

  private async read(job: ReadJob): Promise<void> {
    const { workspace } = this;
    const started = performance.now();
    const onProgress = (bytes: number): void => {
      const elapsed = performance.now() - started;
      job.bytesRead = bytes;
      if (elapsed > SETTLING_MS && bytes > 0)
        job.secondsLeft = ((job.file.size - bytes) / bytes) * (elapsed / 1000);
      this.notify();
    };
    job.isStarted = true;
    try {
      job.cancel.signal.throwIfAborted();
      const choices = job.again?.choices ?? readChoices(workspace.project.plan.settings);
      const packed = await this.readFile(job.file, job.cancel.signal, onProgress, choices);
      job.cancel.signal.throwIfAborted();
      if (job.again) workspace.replaceFile(job.again.id, packed, job.file);
      else workspace.addFile(packed, job.file);
      // The page shows what was found, and only then works out a design to propose.
      await nextTask();
    } catch (error) {
      if (!isAbort(error)) {
        this.giveUp(job);
        this.problems = [...this.problems, ...problemsOf(error, 'Reading', job.file.name)];
      }
    }
    this.drop(job);
  }

  private drop(job: ReadJob): void {
    job.cancel.abort();
    this.jobs = this.jobs.filter((other) => other !== job);
    this.notify();
  }
}
