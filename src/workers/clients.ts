// Starts the workers.

import type { AnalyseApi } from './analyse.worker.ts';
import { WorkerBridge, workerPerCall } from './bridge.ts';
import type { LoadApi } from './load.worker.ts';
import type { PackApi } from './pack.worker.ts';

/** This one stays, and keeps the measurements. The others do one job and end. */
export function analysisWorker(): WorkerBridge<AnalyseApi> {
  return new WorkerBridge(
    () => new Worker(new URL('./analyse.worker.ts', import.meta.url), { type: 'module' }),
  );
}

export const withLoader = workerPerCall<LoadApi>(
  () => new Worker(new URL('./load.worker.ts', import.meta.url), { type: 'module' }),
);

export const withPacker = workerPerCall<PackApi>(
  () => new Worker(new URL('./pack.worker.ts', import.meta.url), { type: 'module' }),
);
