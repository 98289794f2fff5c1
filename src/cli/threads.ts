// The command's threads for the weighted fit. Each runs main.js, which outside the main thread calls `serveAsThread`.

import { availableParallelism } from 'node:os';
import { setImmediate } from 'node:timers/promises';
import { Worker, parentPort } from 'node:worker_threads';
import { answerInPlace } from '../core/pipeline/steps/summarise/fit-job.ts';
import { MOST_THREADS, type Threads } from '../core/pipeline/steps/summarise/fit-threads.ts';
import { usageError } from './arguments.ts';

const MAIN = 'main.js';

export function commandThreads(flag = String(availableParallelism())): Threads {
  if (!/^[1-9]\d*$/.test(flag)) usageError('--threads needs a whole number from 1.');
  return {
    count: Math.min(MOST_THREADS, Number(flag)) - 1,
    pause: () => setImmediate(),
    start(onMessage, onFailure) {
      const worker = new Worker(new URL(MAIN, import.meta.url))
        .on('message', onMessage)
        .on('error', onFailure);
      return { post: (job) => worker.postMessage(job, [job.buffer]), stop: () => void worker.terminate() };
    },
  };
}

export function serveAsThread(): void {
  parentPort?.on('message', (job: Uint8Array<ArrayBuffer>) => {
    const answer = answerInPlace(job);
    parentPort?.postMessage(answer, [answer.buffer]);
  });
  parentPort?.postMessage(null);
}
