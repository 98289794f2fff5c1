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

/** The array is never written to, so it takes no memory. */
function askFor(bytes: number): void {
  try {
    discard(new Uint8Array(bytes));
  } catch {
    // A refusal is what `collectGarbage` is after.
  }
}

/**
 * V8 starts a collection, in the background, once arrays have grown by 64 MB. It does not count what dead elements and
 * messages hold outside its heap, which is some 30 MB for each step of a large study.
 */
export const promptCollection = (): void => askFor(128 * 2 ** 20);

/**
 * For workers, as it takes about a tenth of a second. Before V8 refuses an array it collects all that it can and shrinks
 * its heap, by some 60 MB after a large analysis. Chromium refuses this size; other engines do so without a collection.
 */
export const collectGarbage = (): void => askFor(24 * 2 ** 30);
