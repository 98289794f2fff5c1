// Shares the weighted fit's tasks among threads. A task's answer depends on nothing but its bytes, so the results do
// not depend on who took it.

import { jobToSend, runJob } from './fit-job.ts';
import type { FitTask } from './weighted-fit.ts';

/** One thread collects the tables, and can keep about three others busy. */
export const MOST_THREADS = 4;
/** With fewer intensities, a thread takes longer to start than it saves. */
export const LEAST_VALUES_FOR_THREADS = 1_000_000;
/** Tasks queued for each thread, so that it never waits for its next one. */
const TASKS_AHEAD = 3;

/** A thread that posts `null` when it is ready, and then the answer to each job in turn. */
export interface FitThread {
  post(job: Uint8Array<ArrayBuffer>): void;
  stop(): void;
}

export interface Threads {
  /** How many to start, besides the calling thread. */
  readonly count: number;
  start(onMessage: (answer: Float64Array<ArrayBuffer> | null) => void, onFailure: () => void): FitThread;
  /** Yields to the event loop, so that answers from the threads are delivered. */
  pause(): Promise<unknown>;
}

const runHere = ({ job, finish }: FitTask): void => finish(runJob(job));

/** A task that no thread is free for, or whose thread fails, is done here. */
export async function runTasks<Result>(
  tasks: Generator<FitTask, Result>,
  threads?: Threads,
): Promise<Result> {
  if (!threads?.count) {
    for (let next = tasks.next(); ; next = tasks.next()) {
      if (next.done) return next.value;
      runHere(next.value);
    }
  }
  const helpers: { thread: FitThread; isReady: boolean; queue: FitTask[] }[] = [];
  const spares: ArrayBuffer[] = [];
  const start = (): void => {
    const state = { isReady: false, queue: [] as FitTask[] };
    const onMessage = (answer: Float64Array<ArrayBuffer> | null): void => {
      if (!answer) return void (state.isReady = true);
      state.queue.shift()?.finish(answer);
      spares.push(answer.buffer);
    };
    const onFailure = (): void => {
      state.isReady = false;
      state.queue.splice(0).forEach(runHere);
    };
    try {
      helpers.push(Object.assign(state, { thread: threads.start(onMessage, onFailure) }));
    } catch {
      // Not every browser lets a worker start workers.
    }
  };
  try {
    let next = tasks.next();
    if (!next.done) for (let left = threads.count; left > 0; left--) start();
    for (; !next.done; next = tasks.next()) {
      await threads.pause();
      const free = helpers
        .filter(({ isReady, queue }) => isReady && queue.length < TASKS_AHEAD)
        .sort((a, b) => a.queue.length - b.queue.length)
        .at(0);
      free?.queue.push(next.value);
      if (free) free.thread.post(jobToSend(next.value.job, spares.pop()));
      else runHere(next.value);
    }
    // Doing the last few tasks here is quicker than waiting for them, and a thread that died silently cannot block the
    // result.
    await threads.pause();
    for (const { queue } of helpers) queue.splice(0).forEach(runHere);
    return next.value;
  } finally {
    for (const { thread } of helpers) thread.stop();
  }
}
