import { proxy } from 'comlink';
import { range, sumOf } from '../common/collections.ts';
import { ProblemError } from '../common/problems.ts';
import { loadCollation } from '../common/text.ts';
import type { Setup } from '../core/input/collector.ts';
import type { PackedFile } from '../core/input/pack.ts';
import { needsOnePass, readSettled } from '../core/input/passes.ts';
import type { ByteRange } from '../core/input/table/source.ts';
import type { ReadChoices } from '../core/model/reading.ts';
import { nextTask } from '../next-task.ts';
import { WorkerBridge } from './bridge.ts';
import type { ReadApi } from './read.worker.ts';

/** Below this, starting a worker and joining its names cost more than it saves. */
const LEAST_BYTES_PER_WORKER = 64 * 2 ** 20;
/** Each worker holds its own copy of the names, and four already outrun most disks. */
const MOST_WORKERS = 4;

export async function readInWorkers(
  file: File,
  signal: AbortSignal,
  onProgress: (bytes: number) => void,
  choices: ReadChoices,
): Promise<PackedFile> {
  const count = Math.max(
    1,
    Math.min(
      navigator.hardwareConcurrency || 1,
      MOST_WORKERS,
      Math.floor(file.size / LEAST_BYTES_PER_WORKER),
    ),
  );
  const workers = range(count).map(
    () =>
      new WorkerBridge<ReadApi>(
        () => new Worker(new URL('./read.worker.ts', import.meta.url), { type: 'module' }),
      ),
  );
  const stopAll = (): void => workers.forEach((worker) => worker.stop());
  const read = async (ranges: readonly (ByteRange | undefined)[], guess?: Setup): Promise<PackedFile> => {
    const { summary, parts } = await readSettled(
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
    // Joining the summaries and showing them would make one long task.
    await nextTask();
    return { summary, parts: parts.map(({ part }) => part) };
  };
  try {
    for (const worker of workers) worker.warmUp();
    loadCollation();
    // Each has to open the file anyway, so all are asked.
    const splits =
      count > 1 ? workers.map((own) => own.call((worker) => worker.split(file, count, choices), signal)) : [];
    const [ranges = []] = await Promise.all(splits);
    const guess = await workers[0].call((worker) => worker.guess(file, choices), signal);
    if (ranges.length < 2) return await read([undefined], guess);
    const joined = await read(ranges, guess).catch((error: unknown) => {
      // A range does not know its line numbers, and may have begun inside a quoted cell. One whole pass settles both.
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
