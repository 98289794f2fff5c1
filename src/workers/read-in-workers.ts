// Reads a search result file. A large one is split into byte ranges, which several workers read at once.

import { proxy } from 'comlink';
import { range, sumOf } from '../common/collections.ts';
import { loadCollation } from '../common/text.ts';
import type { PackedFile } from '../core/input/pack.ts';
import type { Pass } from '../core/input/passes.ts';
import { type ReadRanges, readInRanges, readerCount } from '../core/input/ranges.ts';
import type { ReadChoices } from '../core/model/reading.ts';
import { nextTask } from '../next-task.ts';
import { WorkerBridge } from './bridge.ts';
import type { ReadApi } from './read.worker.ts';

export async function readInWorkers(
  file: File,
  signal: AbortSignal,
  onProgress: (bytes: number) => void,
  choices: ReadChoices,
): Promise<PackedFile> {
  const count = readerCount(file.size, navigator.hardwareConcurrency || 1);
  const start = (): Worker => new Worker(new URL('./read.worker.ts', import.meta.url), { type: 'module' });
  const workers = range(count).map(() => new WorkerBridge<ReadApi>(start));
  const stopAll = (): void => workers.forEach((worker) => worker.stop());
  const read: ReadRanges<Pass & { part: Blob }> = (ranges, setup) => {
    const done = ranges.map(() => 0);
    return Promise.all(
      ranges.map((part, at) => {
        const report = (bytes: number): void => {
          done[at] = bytes;
          onProgress(sumOf(done));
        };
        return workers[at].call((worker) => worker.read(file, part, setup, proxy(report)), signal);
      }),
    );
  };
  try {
    for (const worker of workers) worker.warmUp();
    loadCollation();
    // Every worker has to open the file anyway, so all work out the ranges, and the first answer is used.
    const splits =
      count > 1 ? workers.map((worker) => worker.call((api) => api.split(file, count, choices), signal)) : [];
    const [ranges = []] = await Promise.all(splits);
    const guess = await workers[0].call((worker) => worker.guess(file, choices), signal);
    const { summary, parts } = await readInRanges({ choices, ranges, guess }, read, stopAll);
    // Lets the page respond between joining the summaries and rendering them.
    await nextTask();
    return { summary, parts: parts.map(({ part }) => part) };
  } finally {
    stopAll();
  }
}
