// The command's threads. Each runs main.js, which outside the main thread does the job that it is given.

import { availableParallelism } from 'node:os';
import { setImmediate } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import { MOST_THREADS, type Threads } from '../core/pipeline/steps/summarise/fit-threads.ts';
import { usageError } from './arguments.ts';
import type { ThreadJob } from './thread-jobs.ts';

const MAIN = 'main.js';

export const startThread = (job: ThreadJob): Worker =>
  new Worker(new URL(MAIN, import.meta.url), { workerData: job });

export function commandThreads(flag = String(availableParallelism())): Threads {
  if (!/^[1-9]\d*$/.test(flag)) usageError('--threads needs a whole number from 1.');
  const count = Math.min(MOST_THREADS, Number(flag)) - 1;
  return {
    count,
    pause: () => setImmediate(),
    start(onMessage, onFailure) {
      const thread = startThread({ kind: 'fit' }).on('message', onMessage).on('error', onFailure);
      return { post: (job) => thread.postMessage(job, [job.buffer]), stop: () => void thread.terminate() };
    },
  };
}
