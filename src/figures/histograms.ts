import { type Markish, rectY, ruleX, ruleY } from '@observablehq/plot';
import { range } from '../common/collections.ts';
import { formatCount } from '../common/text.ts';
import { rowsHeading } from '../core/model/rows.ts';
import { GUIDE, chart, extent, notice } from './canvas.ts';
import { PLAIN } from './colours.ts';
import type { ComparisonScene, Drawing, Figure } from './figure.ts';
import { foldChangeLabel, nothingTested, testedRows } from './protein-scatters.ts';

const P_BINS = 20;

/** Ticks of a count: none at fractions. */
export const wholeTicks = (value: number): string => (Number.isInteger(value) ? formatCount(value) : '');

function histogram(
  scene: ComparisonScene,
  values: readonly number[],
  [low, high]: readonly number[],
  bins: number,
  text: string,
  guide: Markish,
  width: number,
): Drawing {
  if (values.length === 0) return notice(width, nothingTested(scene));
  const step = (high - low) / bins;
  const counts = range(bins).fill(0);
  for (const value of values) counts[Math.min(bins - 1, Math.floor((value - low) / step))]++;
  const bars = rectY(counts, {
    x1: (_, bin) => low + bin * step,
    x2: (_, bin) => low + (bin + 1) * step,
    y: counts,
    fill: PLAIN,
    insetLeft: 0.5,
    insetRight: 0.5,
  });
  const y = { label: rowsHeading(scene.results.rows), nice: true, tickFormat: wholeTicks };
  return { svg: chart({ width, x: { label: text, domain: [low, high] }, y, marks: [bars, guide] }) };
}

export function foldChangeHistogram(scene: ComparisonScene): Figure {
  return {
    id: 'fold-change-histogram',
    title: 'Fold-change histogram',
    caption: `After normalisation the peak, which is the unchanged ${scene.results.rows.kind}s, should be at zero.`,
    draw(width) {
      const values = testedRows(scene).map((row) => scene.comparison.log2fc[row]);
      const reach = Math.max(...extent(values).map(Math.abs));
      // An odd number of bins puts one on zero.
      const bins = 2 * Math.min(35, Math.ceil(Math.sqrt(values.length) + 3)) + 1;
      return histogram(
        scene,
        values,
        [-reach, reach],
        bins,
        foldChangeLabel(scene),
        ruleX([0], GUIDE),
        width,
      );
    },
  };
}

export function pValueHistogram(scene: ComparisonScene): Figure {
  return {
    id: 'p-value-histogram',
    title: 'P-value histogram',
    caption:
      'With no real change the bars would be level with the dashed line. Real changes make a peak at the left; a peak elsewhere points to a problem in the design.',
    draw(width) {
      const values = testedRows(scene).map((row) => scene.comparison.p[row]);
      return histogram(
        scene,
        values,
        [0, 1],
        P_BINS,
        'p-value, before adjustment',
        ruleY([values.length / P_BINS], GUIDE),
        width,
      );
    },
  };
}
