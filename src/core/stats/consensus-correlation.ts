// One correlation between the samples of a block, for all proteins (Smyth, Michaud and Scott 2005).
// The bounds and the trimming are those under which it equals limma 3.54's duplicateCorrelation.

import { groupsOf, largest, range, sumOf } from '../../common/collections.ts';
import type { Matrix } from '../model/columns.ts';
import { mean } from './descriptive.ts';
import type { DesignMatrix } from './design-matrix.ts';
import { atanh, tanh } from './elementary.ts';
import { LinearModel } from './linear-model.ts';
import { rowOf } from './matrix.ts';

const HIGHEST = 0.99;
const TRIMMED_SHARE = 0.15;
/** Golden-section steps. They leave an interval in which a parabola places the peak to about 1e-5. */
const STEPS = 12;
const GOLDEN = (3 - Math.sqrt(5)) / 2;

interface Point {
  readonly x: number;
  readonly y: number;
}

/** The position of the maximum between `low` and `high`; NaN if the function is flat. */
function argMax(valueAt: (x: number) => number, low: number, high: number): number {
  const point = (x: number): Point => ({ x, y: valueAt(x) });
  let [left, best, right] = [low, low + GOLDEN * (high - low), high].map(point);
  if (!(Math.abs(left.y - best.y) + Math.abs(right.y - best.y) > 1e-7)) return NaN;
  for (let step = 0; step < STEPS; step++) {
    const isRight = right.x - best.x > best.x - left.x;
    const next = point(best.x + GOLDEN * ((isRight ? right : left).x - best.x));
    if (next.y > best.y) [left, best, right] = isRight ? [best, next, right] : [left, next, best];
    else if (isRight) right = next;
    else left = next;
  }
  const [before, after] = [left, right].map(({ x, y }) => (y - best.y) / (x - best.x));
  if (!(before > after)) return left.y > right.y ? left.x : right.x;
  const peak = (left.x + best.x) / 2 + ((right.x - left.x) / 2) * (before / (before - after));
  return Math.max(left.x, Math.min(right.x, peak));
}

/** The trimmed mean, on Fisher's z scale, of each protein's REML estimate. NaN if no protein gives one. */
export function consensusCorrelation(matrix: Matrix, design: DesignMatrix, weights?: Matrix): number {
  const blocks = groupsOf(range(matrix.columns), (sample) => design.correlated?.levels[sample]);
  const size = largest(blocks.map(({ length }) => length));
  if (size < 2) return 0;
  // Below 1 / (1 − size), the samples of the largest block could have no covariance matrix.
  const lowest = 1 / (1 - size) + Math.min(0.01, 0.5 / size);
  const model = new LinearModel(design);
  const { rank } = model.fit(new Float64Array(matrix.columns));
  const estimates = range(matrix.rows).flatMap((row) => {
    const [values, rowWeights] = [rowOf(matrix, row), weights && rowOf(weights, row)];
    const counts = blocks.map((block) => block.filter((sample) => !Number.isNaN(values[sample])).length);
    const [present, levels] = [sumOf(counts), counts.filter(Boolean).length];
    if (present <= rank + 2 || levels < 2 || levels >= present - 1) return [];
    const z = argMax(
      (x) => {
        model.correlation = tanh(x);
        return model.fit(values, rowWeights).restrictedLogLikelihood();
      },
      atanh(lowest),
      atanh(HIGHEST),
    );
    return Number.isNaN(z) ? [] : z;
  });
  const cut = Math.floor(estimates.length * TRIMMED_SHARE);
  const middle = estimates.sort((a, b) => a - b).slice(cut, estimates.length - cut);
  return tanh(mean(middle));
}
