// Reads a large file as byte ranges, side by side. The page gives each range to a worker, and the command to a thread.

import { ProblemError } from '../../common/problems.ts';
import type { FileSummary } from '../model/measurements.ts';
import type { ReadChoices } from '../model/reading.ts';
import type { PassSetup } from './collector.ts';
import { type Pass, needsOnePass, readInPasses } from './passes.ts';
import type { ByteRange } from './table/source.ts';

/** Below this, starting a reader and merging its protein and peptide names cost more than it saves. */
const LEAST_BYTES_PER_READER = 64 * 2 ** 20;
/** Each reader holds its own copy of the names, and four already outrun most disks. */
const MOST_READERS = 4;

export const readerCount = (bytes: number, cores: number): number =>
  Math.min(Math.floor(bytes / LEAST_BYTES_PER_READER) || 1, cores, MOST_READERS);

/** Makes one pass over all the ranges at once. `undefined` stands for the whole file. */
export type ReadRanges<Part> = (
  ranges: readonly (ByteRange | undefined)[],
  setup: PassSetup,
) => Promise<Part[]>;

/** `beforeWhole` is called if the ranges have failed, and the file is about to be read whole. */
export async function readInRanges<Part extends Pass>(
  { choices, ranges, guess }: { choices: ReadChoices; ranges: readonly ByteRange[]; guess?: PassSetup },
  read: ReadRanges<Part>,
  beforeWhole?: () => void,
): Promise<{ summary: FileSummary; parts: Part[] }> {
  if (ranges.length > 1) {
    const joined = await readInPasses(choices, (setup) => read(ranges, setup), guess).catch(
      (error: unknown) => {
        // An error in a range has the wrong line number, or is false if the range began inside a quoted cell.
        if (!(error instanceof ProblemError) || error.problems.every(({ line }) => line === undefined))
          throw error;
      },
    );
    if (joined && !needsOnePass(joined.summary)) return joined;
    beforeWhole?.();
  }
  return readInPasses(choices, (setup) => read([undefined], setup), guess);
}
