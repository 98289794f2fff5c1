// Figures of several comparisons together.

import { ruleX, ruleY } from '@observablehq/plot';
import { largest, range, thinned } from '../common/collections.ts';
import { formatCount, plural } from '../common/text.ts';
import { overlapOfSets } from '../core/explore/quality/overlap.ts';
import type { ProfileCluster } from '../core/explore/quality/profiles.ts';
import { type Thresholds, direction, tally } from '../core/model/calls.ts';
import { type Comparison, Status } from '../core/model/results.ts';
import { type Rows, rowsHeading } from '../core/model/rows.ts';
import { comparisonName, effectName } from '../core/output/wording.ts';
import { correlation } from '../core/stats/descriptive.ts';
import {
  DIRECTION_LEGEND,
  GUIDE,
  blankSvg,
  chart,
  chartHeight,
  custom,
  dots,
  extent,
  fitText,
  label,
  legend,
  line,
  node,
  notice,
  offScale,
  rect,
  uprightLabel,
  widest,
  withMinus,
} from './canvas.ts';
import { DOWN, NEUTRAL, PLAIN, UP, conditionColour } from './colours.ts';
import type { Figure, Points, Scene } from './figure.ts';
import { overlapFigures } from './overlap-figures.ts';

const ROW_HEIGHT = 24;
const MOST_COUNTED = 40;
const MOST_OVERLAPPED = 12;
const MOST_PROFILES = 150;

/** The comparisons with the most calls, in the order in which they were asked. */
function busiest(comparisons: readonly Comparison[], thresholds: Thresholds, most: number) {
  const all = comparisons.map((comparison) => ({ comparison, ...tally(comparison, thresholds) }));
  const kept = all.toSorted((a, b) => b.up + b.down - a.up - a.down).slice(0, most);
  const note =
    all.length > most ? ` The ${most} of ${all.length} comparisons with the most calls are shown.` : '';
  return { shown: all.filter((counts) => kept.includes(counts)), note };
}

export function callCounts({ results }: Scene, thresholds: Thresholds): Figure {
  const { shown, note } = busiest(results.comparisons, thresholds, MOST_COUNTED);
  return {
    id: 'calls',
    title: 'Calls in each comparison',
    caption: `Up means higher in what is named first, or rising along a trend.${note}`,
    draw(width) {
      const names = shown.map(({ comparison }) => comparisonName(comparison));
      const left = Math.min(widest(names), width * 0.45) + 8;
      const [mostDown, mostUp] = (['down', 'up'] as const).map((side) =>
        largest(
          shown.map((counts) => counts[side]),
          1,
        ),
      );
      const unit = (width - left - 88) / (mostDown + mostUp);
      const zero = left + 44 + mostDown * unit;
      const key = legend(DIRECTION_LEGEND, left + 44, width);
      const parts = shown.flatMap(({ up, down }, at) => {
        const y = key.height + (at + 0.5) * ROW_HEIGHT;
        return [
          label(fitText(names[at], left - 6), left - 6, y, 'end'),
          rect(zero - down * unit, y - 8, down * unit, 16, { fill: DOWN }),
          rect(zero, y - 8, up * unit, 16, { fill: UP }),
          label(formatCount(down), zero - down * unit - 5, y, 'end', { 'data-part': 'down' }),
          label(formatCount(up), zero + up * unit + 5, y, 'start', { 'data-part': 'up' }),
        ];
      });
      const height = key.height + shown.length * ROW_HEIGHT + 4;
      const axis = line(zero, key.height, zero, height);
      return { svg: blankSvg(width, height, key.group, ...parts, axis) };
    },
  };
}

export function callOverlap({ results }: Scene, thresholds: Thresholds): Figure {
  const { shown, note } = busiest(results.comparisons, thresholds, MOST_OVERLAPPED);
  const overlap = overlapOfSets(
    shown.map(({ comparison }) => comparisonName(comparison)),
    results.rows.id.length,
    (set, row) => direction(shown[set].comparison, row, thresholds) !== 0,
  );
  const [figure] = overlapFigures(
    results.rows,
    'overlap-calls',
    'the calls',
    overlap,
    shown.map((_, at) => (shown.length > 3 ? PLAIN : conditionColour(at))),
    `${rowsHeading(results.rows)} called in either direction. To be called in one comparison and not in another does not show that the two differ.${note}`,
  );
  return overlap.combinations.length > 0
    ? figure
    : { ...figure, draw: (width) => notice(width, `No ${results.rows.kind} is called at these thresholds.`) };
}

export function effectScatter(
  kind: Rows['kind'],
  thresholds: Thresholds,
  first: Comparison,
  second: Comparison,
): Figure {
  const rows = range(first.status.length).filter(
    (row) => first.status[row] === Status.tested && second.status[row] === Status.tested,
  );
  const [xs, ys] = [first, second].map(({ log2fc }) => rows.map((row) => log2fc[row]));
  const { r } = correlation(xs, ys);
  const sharesSamples = first.weights.some((weight, at) => weight !== 0 && second.weights[at] !== 0);
  return {
    id: 'comparison-scatter',
    title: 'One comparison against another',
    caption: `Each dot is a ${kind} tested in both.${Number.isNaN(r) ? '' : ` Pearson's r is ${withMinus(r.toFixed(2))}.`}${sharesSamples ? ' The two share samples, so noise alone can correlate them.' : ''}`,
    draw(width) {
      if (rows.length === 0) return notice(width, `No ${kind} was tested in both.`);
      const kinds = rows.map(
        (row) =>
          Math.abs(direction(first, row, thresholds)) + 2 * Math.abs(direction(second, row, thresholds)),
      );
      const series = ['Neither', 'Called on x only', 'Called on y only', 'Called in both'].map(
        (text, kind) => {
          const places = range(rows.length).filter((at) => kinds[at] === kind);
          return {
            text: `${text} (${formatCount(places.length)})`,
            colour: kind === 0 ? NEUTRAL : conditionColour(kind - 1),
            places,
          };
        },
      );
      let points: Points | undefined;
      const drawDots = custom((scaleX, scaleY) => {
        const { x, y } = (points = { rows, x: xs.map(scaleX), y: ys.map(scaleY) });
        return series.map(({ colour, places }) =>
          dots(
            places.map((at) => [x[at], y[at]]),
            colour,
            rows.length > 3000 ? 3.5 : 5,
            { 'stroke-opacity': 0.7 },
          ),
        );
      });
      const axis = (comparison: Comparison, values: readonly number[], room: number) => ({
        label: `${fitText(comparisonName(comparison), room - (comparison.trend ? 190 : 100))}, ${comparison.trend ? effectName(comparison) : 'log2'}`,
        domain: extent([0, ...values], 0.06),
      });
      const marks = [ruleX([0], GUIDE), ruleY([0], GUIDE), drawDots];
      const svg = chart(
        { width, x: axis(first, xs, width), y: axis(second, ys, chartHeight(width) + 40), marks },
        [...series.toReversed(), ...offScale(xs, ys)],
      );
      return { svg, points };
    },
  };
}

export function profileFigure(
  {
    results: {
      conditions,
      rows: { kind },
    },
  }: Scene,
  clusters: readonly ProfileCluster[],
): Figure {
  return {
    id: 'profiles',
    title: 'Profiles across the conditions',
    caption: `The called ${kind}s with a value in every condition, grouped by k-means on the z-scores of their conditions' means. The thick line is a cluster's mean. Clusters describe the data, and are no test.`,
    draw(width) {
      if (clusters.length === 0) return notice(width, `No called ${kind} has a value in every condition.`);
      const columns = Math.min(clusters.length, width > 560 ? 3 : 2);
      const step = (width - 44) / columns;
      const gap = (step - 28) / (conditions.length - 1);
      const nameWidth = widest(conditions, 10);
      const isFlat = nameWidth < gap - 4 && nameWidth < 40;
      const nameHeight = isFlat ? 16 : gap < 9 ? 4 : Math.min(70, nameWidth) + 8;
      const plotHeight = 110;
      const reach = largest(clusters.flatMap(({ profiles }) => profiles.flat().map(Math.abs)));
      const panelHeight = 30 + plotHeight + nameHeight;
      const parts = clusters.flatMap(({ profiles, centre }, at) => {
        const [left, top] = [52 + (at % columns) * step, 22 + Math.floor(at / columns) * panelHeight];
        const y = (z: number): number => top + (plotHeight * (1 - z / reach)) / 2;
        const path = (profile: readonly number[]): string =>
          `M${profile.map((z, place) => `${(left + place * gap).toFixed(1)} ${y(z).toFixed(1)}`).join('L')}`;
        const names = (gap < 9 ? [] : conditions).map((name, place) =>
          isFlat
            ? label(name, left + place * gap, top + plotHeight + 10, 'middle', { 'font-size': 10 })
            : uprightLabel(fitText(name, 70, 10), left + place * gap, top + plotHeight + 4, 'end', {
                'font-size': 10,
              }),
        );
        const ticks = at % columns === 0 ? [-1, 0, 1].filter((z) => Math.abs(z) <= reach) : [];
        return [
          label(`${at + 1}: ${plural(profiles.length, kind)}`, left, top - 12, 'start', {
            'data-part': 'cluster',
          }),
          node('path', { d: path(centre.map(() => 0)), stroke: 'currentColor', 'stroke-opacity': 0.3 }),
          ...thinned(profiles, MOST_PROFILES).map((profile) =>
            node('path', { d: path(profile), fill: 'none', stroke: PLAIN, 'stroke-opacity': 0.18 }),
          ),
          node('path', { d: path(centre), fill: 'none', stroke: 'currentColor', 'stroke-width': 2.2 }),
          ...ticks.map((z) => label(withMinus(z), left - 10, y(z), 'end', { 'font-size': 10 })),
          ...(ticks.length > 0 ? [uprightLabel('z-score', 12, y(0), 'middle')] : []),
          ...names,
        ];
      });
      return {
        svg: blankSvg(width, Math.ceil(Math.ceil(clusters.length / columns) * panelHeight), ...parts),
      };
    },
  };
}
