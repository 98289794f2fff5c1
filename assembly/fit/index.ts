// Fits each table of a job, whose layout src/core/pipeline/steps/summarise/fit-job.ts describes.

import { fit, layOut, roomFor, writeResiduals, writeSummary } from './weighted';

const HEAD: usize = 32;
const CURVE: usize = 8 * 259;

/** Where the caller puts the job. The answer follows it, at the next multiple of 16. */
export const job: usize = (__heap_base + 15) & ~15;

export function reserve(end: usize): void {
  const pages = <i32>((end + 0xffff) >>> 16) - memory.size();
  if (pages > 0 && memory.grow(pages) < 0) unreachable();
}

function runWith<Lanes>(length: usize, mostAnswerBytes: usize): usize {
  let out = (job + length + 15) & ~15;
  const room = out + mostAnswerBytes;
  for (let at = job + HEAD; at < job + length;) {
    const width = load<usize>(at);
    if (width === 0) {
      at += 8 + CURVE;
      continue;
    }
    const features = load<usize>(at, 4);
    const cells = load<usize>(at, 8);
    const values = at + HEAD;
    const columns = values + 8 * cells;
    const starts = columns + 4 * cells;
    reserve(room + roomFor(width, features, cells));
    layOut<Lanes>(room, width, features, starts, columns, values);
    fit<Lanes>(job + load<usize>(at, 12), load<i32>(at, 16));
    out = load<i32>(at, 20) ? writeResiduals<Lanes>(out) : writeSummary<Lanes>(out, width);
    at = (starts + 4 * (features + 1) + 7) & ~7;
  }
  return out;
}

/** Returns the end of the answer. */
export function run(length: usize, mostAnswerBytes: usize): usize {
  return ASC_FEATURE_SIMD ? runWith<v128>(length, mostAnswerBytes) : runWith<f64>(length, mostAnswerBytes);
}
