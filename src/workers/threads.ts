// The browser's threads for the weighted fit, which the analysis worker starts.

import { MOST_THREADS, type Threads } from '../core/pipeline/steps/summarise/fit-threads.ts';
import { nextTask } from '../next-task.ts';

export const WORKER_THREADS: Threads = {
  count: Math.min(MOST_THREADS, navigator.hardwareConcurrency || 1) - 1,
  pause: nextTask,
  start(onMessage, onFailure) {
    const worker = new Worker(new URL('./fit.worker.ts', import.meta.url), { type: 'module' });
    worker.addEventListener('message', ({ data }: MessageEvent<Float64Array<ArrayBuffer> | null>) =>
      onMessage(data),
    );
    worker.addEventListener('error', (event) => {
      // Or else it would count as an error of the worker that started this one.
      event.preventDefault();
      onFailure();
    });
    return { post: (job) => worker.postMessage(job, [job.buffer]), stop: () => worker.terminate() };
  },
};
