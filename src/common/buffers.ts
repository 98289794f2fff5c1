/**
 * Frees the memory of these arrays now, where the engine can, which leaves them and all views of it empty. Left to the
 * garbage collector, large arrays pile up, and each new one has to be faulted in afresh.
 */
export function discard(...arrays: readonly (ArrayBufferView | undefined)[]): void {
  for (const array of arrays) {
    const buffer = array?.buffer as (ArrayBuffer & { transfer?(length: number): ArrayBuffer }) | undefined;
    if (buffer?.byteLength) buffer.transfer?.(0);
  }
}
