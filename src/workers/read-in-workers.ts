// Reads a search result file. A large one is split into byte ranges, which several workers read at once.

import { proxy } from 'comlink';
import { range, sumOf } from '../common/collections.ts';
import { ProblemError } from '../common/problems.ts';
import { loadCollation } from '../common/text.ts';
import type { PassSetup } from '../core/input/collector.ts';
import type { PackedFile } from '../core/input/pack.ts';
import { needsOnePass, readInPasses } from '../core/input/passes.ts';
import type { ByteRange } from '../core/input/table/source.ts';
import type { ReadChoices } from '../core/model/reading.ts';
import { nextTask } from '../next-task.ts';
import { WorkerBridge } from './bridge.ts';
import type { ReadApi } from './read.worker.ts';

/** Below this, starting a worker and merging its protein and peptide names cost more than it saves. */
const LEAST_BYTES_PER_WORKER = 64 * 2 ** 20;
/** Each worker holds its own copy of the names, and four already outrun most disks. */
const MOST_WORKERS = 4;

export async function readInWorkers(
  file: File,
  signal: AbortSignal,
  onProgress: (bytes: number) => void,
  choices: ReadChoices,
): Promise<PackedFile> {
  const wanted = Math.floor(file.size / LEAST_BYTES_PER_WORKER) || 1;
  const count = Math.min(wanted, navigator.hardwareConcurrency || 1, MOST_WORKERS);
  const start = (): Worker => new Worker(new URL('./read.worker.ts', import.meta.url), { type: 'module' });
  const workers = range(count).map(() => new WorkerBridge<ReadApi>(start));
  const stopAll = (): void => workers.forEach((worker) => worker.stop());
  const read = async (ranges: readonly (ByteRange | undefined)[], guess?: PassSetup): Promise<PackedFile> => {
    const { summary, parts } = await readInPasses(
      choices,
      (setup) => {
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
      },
      guess,
    );
    // Lets the page respond between joining the summaries and rendering them.
    await nextTask();
    return { summary, parts: parts.map(({ part }) => part) };
  };
  try {
    for (const worker of workers) worker.warmUp();
    loadCollation();
    // Every worker has to open the file anyway, so all work out the ranges, and the first answer is used.
    const splits =
      count > 1 ? workers.map((worker) => worker.call((api) => api.split(file, count, choices), signal)) : [];
    const [ranges = []] = await Promise.all(splits);
    const guess = await workers[0].call((worker) => worker.guess(file, choices), signal);
    if (ranges.length < 2) return await read([undefined], guess);
    const joined = await read(ranges, guess).catch((error: unknown) => {
      // An error in a range has the wrong line number, or is false if the range began inside a quoted cell. So read again in one pass.
      if (!(error instanceof ProblemError) || error.problems.every(({ line }) => line === undefined))
        throw error;
    });
    if (joined && !needsOnePass(joined.summary)) return joined;
    stopAll();
    return await read([undefined], guess);
  } finally {
    stopAll();
  }
}
