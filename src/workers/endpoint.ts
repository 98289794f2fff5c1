// The worker's side of bridge.ts: exposing its calls, and reporting progress.

import { expose } from 'comlink';

export interface LockHolder {
  /** Takes a lock and never lets go, so that whoever waits for it learns when this worker is gone. */
  holdLock(name: string): Promise<void>;
}

export function exposeWorker<Api extends object>(api: Api): void {
  const lockHolder: LockHolder = {
    holdLock: (name) =>
      new Promise((held) => void navigator.locks.request(name, () => new Promise(() => held()))),
  };
  expose({ ...api, ...lockHolder });
}

const REPORT_INTERVAL_MS = 250;

/** Passes on at most four reports a second. */
export function throttled<Values extends unknown[]>(
  report: (...values: Values) => unknown,
): (...values: Values) => void {
  let last = -Infinity;
  return (...values) => {
    if (performance.now() - last < REPORT_INTERVAL_MS) return;
    last = performance.now();
    report(...values);
  };
}

/** Turns reports of further bytes into throttled reports of the total. */
export function byteCounter(report: (total: number) => unknown): (count: number) => void {
  const send = throttled(report);
  let total = 0;
  return (count) => send((total += count));
}
