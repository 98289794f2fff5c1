// Starts the workers.

import type { Remote } from 'comlink';
import type { Outcome } from '../common/problems.ts';
import type { AnalyseApi } from './analyse.worker.ts';
import { WorkerBridge, callOnce } from './bridge.ts';
import type { LoadApi } from './load.worker.ts';
import type { PackApi } from './pack.worker.ts';

/** This one stays, and keeps the measurements. The others do one job and end. */
export function analysisWorker(): WorkerBridge<AnalyseApi> {
  return new WorkerBridge(
    () => new Worker(new URL('./analyse.worker.ts', import.meta.url), { type: 'module' }),
  );
}

export function withLoader<Value>(
  work: (loader: Remote<LoadApi>) => Promise<Outcome<Value>>,
  signal?: AbortSignal,
): Promise<Value> {
  return callOnce(
    () => new Worker(new URL('./load.worker.ts', import.meta.url), { type: 'module' }),
    work,
    signal,
  );
}

export function withPacker<Value>(
  work: (packer: Remote<PackApi>) => Promise<Outcome<Value>>,
  signal?: AbortSignal,
): Promise<Value> {
  return callOnce(
    () => new Worker(new URL('./pack.worker.ts', import.meta.url), { type: 'module' }),
    work,
    signal,
  );
}
