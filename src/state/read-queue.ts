// The files that are being read, one after another.

import { type Problem, problemsOf } from '../core/problems.ts';
import { isAbort } from '../workers/bridge.ts';
import type { readInWorkers } from '../workers/read-in-workers.ts';
import { Observable } from './observable.ts';
import type { Workspace } from './workspace.ts';

export interface ReadJob {
  readonly file: File;
  readonly cancel: AbortController;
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

  constructor(
    private readonly workspace: Workspace,
    private readonly readFile: typeof readInWorkers,
  ) {
    super();
    let projectId = workspace.project.id;
    workspace.subscribe(() => {
      if (workspace.project.id === projectId) return;
      projectId = workspace.project.id;
      for (const job of this.jobs) this.cancel(job);
      this.report([]);
    });
  }

  /** Resolves when all are read, turned away or cancelled. */
  add(files: readonly File[]): Promise<void> {
    const added = files.map((file): ReadJob => ({
      file,
      cancel: new AbortController(),
      bytesRead: 0,
      isStarted: false,
    }));
    const kept = this.jobs.length > 0 ? this.problems : [];
    this.jobs = [...this.jobs, ...added];
    this.report(kept);
    for (const job of added) this.queue = this.queue.then(() => this.read(job));
    return this.queue;
  }

  cancel(job: ReadJob): void {
    job.cancel.abort();
    this.finish(job);
  }

  report(problems: readonly Problem[]): void {
    this.problems = problems;
    this.notify();
  }

  private async read(job: ReadJob): Promise<void> {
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
      this.workspace.addFile(await this.readFile(job.file, job.cancel.signal, onProgress), job.file);
    } catch (error) {
      if (!isAbort(error)) this.problems = [...this.problems, ...problemsOf(error, 'Reading', job.file.name)];
    }
    this.finish(job);
  }

  private finish(job: ReadJob): void {
    this.jobs = this.jobs.filter((other) => other !== job);
    this.notify();
  }
}
