// Each replicate against each other one, with Pearson's r.

import { once, range, thinned } from '../common/collections.ts';
import { formatCount, plural } from '../common/text.ts';
import { hasMixtures, samplesOf } from '../core/explore/quality/views.ts';
import { conditionsIn } from '../core/model/questions.ts';
import { samplesByMixture } from '../core/pipeline/steps/collapse/technical-replicates.ts';
import { centredColumn, correlationTable } from '../core/stats/correlation-table.ts';
import { correlation } from '../core/stats/descriptive.ts';
import { columnOf, meanOver } from '../core/stats/matrix.ts';
import {
  blankSvg,
  conditionLegend,
  dots,
  extent,
  fitText,
  label,
  line,
  node,
  notice,
  rect,
  uprightLabel,
  withMinus,
} from './canvas.ts';
import { PLAIN } from './colours.ts';
import type { ComparisonScene, Drawing, Figure } from './figure.ts';
import { drawCorrelations } from './heat-maps.ts';
import { foldChangeLabel } from './protein-scatters.ts';
import { axisNames } from './sample-names.ts';

/** Beyond this the panels are too small, and the figure becomes a heat map of r. */
const MOST_PANELS = 8;
const MOST_CORRELATED = 40;
const MARGIN = { left: 46, bottom: 42, gap: 4 };

interface Replicate {
  readonly name: string;
  readonly colour: string;
  readonly values: () => Float64Array;
}

/** Within mixtures only ratios mean anything, so those are what is compared, if at least two mixtures have them. */
function ratioReplicates({ results, comparison }: ComparisonScene): Replicate[] {
  const { samples, matrix } = results;
  return (hasMixtures(results) && comparison.kind === 'pair' ? samplesByMixture(samples) : []).flatMap(
    (members) => {
      const [top, bottom] = [comparison.numerator, comparison.denominator].map((condition) =>
        members.filter((sample) => samples[sample].condition === condition),
      );
      if (top.length === 0 || bottom.length === 0) return [];
      const name =
        top.length === 1 ? `Replicate ${samples[top[0]].biorep}` : `Mixture ${samples[top[0]].mixture}`;
      return [
        {
          name,
          colour: PLAIN,
          values: () =>
            Float64Array.from(
              { length: matrix.rows },
              (_, row) => meanOver(matrix, row, top) - meanOver(matrix, row, bottom),
            ),
        },
      ];
    },
  );
}

function ticksWithin([low, high]: readonly number[], most: number): number[] {
  const step = [0.2, 0.5, 1, 2, 5, 10].find((size) => (high - low) / size <= most) ?? 20;
  const first = Math.ceil((low + 0.06 * (high - low)) / step);
  return range(Math.max(0, Math.floor((high - 0.06 * (high - low)) / step) - first + 1)).map((at) =>
    Number(((first + at) * step).toFixed(1)),
  );
}

function drawPanels(replicates: readonly Replicate[], axisLabel: string, width: number): Drawing {
  const columns = replicates.map(({ values }) => values());
  const count = columns.length;
  const step = Math.min((width - MARGIN.left) / count, 200);
  const size = step - MARGIN.gap;
  const [low, high] = extent(columns.flatMap((values) => extent(values, 0)));
  const offset = (value: number): number => ((value - low) / (high - low)) * size;
  const parts = range(count).flatMap((row) =>
    range(count).flatMap((column): Node[] => {
      const [left, top] = [MARGIN.left + column * step, 2 + row * step];
      const [middleX, middleY] = [left + size / 2, top + size / 2];
      const frame = rect(left, top, size, size, {
        fill: 'none',
        stroke: 'currentColor',
        'stroke-opacity': 0.3,
      });
      if (row === column) {
        const tint = rect(left, top, size, size, { fill: replicates[row].colour, 'fill-opacity': 0.22 });
        return [
          tint,
          frame,
          label(fitText(replicates[row].name, size - 4, 11), middleX, middleY, 'middle', { 'font-size': 11 }),
        ];
      }
      const [x, y] = [columns[column], columns[row]];
      if (column > row) {
        const { r, pairs } = correlation(x, y);
        const text = Number.isNaN(r) ? '–' : `${size > 55 ? 'r = ' : ''}${withMinus(r.toFixed(3))}`;
        const n =
          size > 55
            ? [
                label(`n = ${formatCount(pairs)}`, middleX, middleY + 9, 'middle', {
                  'font-size': 10,
                  opacity: 0.75,
                }),
              ]
            : [];
        return [
          frame,
          label(text, middleX, middleY - 6 * n.length, 'middle', {
            'data-part': 'r',
            'font-size': size > 55 ? 12 : 10,
          }),
          ...n,
        ];
      }
      // Dots that fall on the same pixel are drawn once.
      const pixels = new Map<number, number>();
      for (let at = 0; at < x.length; at++)
        if (!Number.isNaN(x[at] + y[at]))
          pixels.set(Math.round(offset(x[at])) * 1024 + Math.round(offset(y[at])), at);
      const diagonal = line(left, top + size, left + size, top, { 'stroke-opacity': 0.35 });
      return [
        frame,
        diagonal,
        dots(
          [...pixels.values()].map((at) => [left + offset(x[at]), top + size - offset(y[at])]),
          PLAIN,
          size > 100 ? 3 : 2,
          { 'stroke-opacity': 0.7 },
        ),
      ];
    }),
  );
  const bottom = count * step;
  const ticks = ticksWithin([low, high], size / 24).flatMap((tick) =>
    range(count - 1).flatMap((at) => [
      label(withMinus(tick), MARGIN.left + at * step + offset(tick), bottom + 8, 'middle'),
      label(withMinus(tick), MARGIN.left - 4, 2 + (at + 1) * step + size - offset(tick), 'end'),
    ]),
  );
  const text = fitText(axisLabel, bottom);
  const titles = [
    label(text, MARGIN.left + bottom / 2, bottom + 30, 'middle'),
    uprightLabel(text, 9, bottom / 2, 'middle'),
  ];
  return {
    svg: blankSvg(
      width,
      Math.ceil(bottom + MARGIN.bottom),
      ...parts,
      node('g', { 'font-size': 10 }, ...ticks),
      ...titles,
    ),
  };
}

export function replicateScatter(scene: ComparisonScene): Figure {
  const { results, comparison, colours } = scene;
  const ratios = ratioReplicates(scene);
  const isRatios = ratios.length > 1;
  const names = axisNames(results);
  const all = isRatios
    ? ratios
    : samplesOf(results, ...conditionsIn(comparison)).map((sample) => ({
        name: names[sample],
        colour: colours[results.samples[sample].condition],
        values: () => columnOf(results.matrix, sample),
      }));
  const what = isRatios ? "each mixture's log2 ratios" : 'the log2 intensities of the samples';
  const subset =
    all.length > MOST_CORRELATED ? ` ${MOST_CORRELATED} of the ${all.length} are shown, evenly spread.` : '';
  const shown = all.length > MOST_PANELS ? thinned(all, MOST_CORRELATED) : [];
  const columns = shown.map(({ values }) => once(() => centredColumn(values())));
  const correlations = once(() => correlationTable(columns.map((values) => values())));
  return {
    steps: [...columns, correlations],
    id: 'replicate-scatter',
    title: 'Agreement of replicates',
    caption:
      all.length > MOST_PANELS
        ? `Pearson's r between ${what}; there are too many for a scatter plot each.${subset}`
        : `Scatter plots of ${what}, with Pearson's r.`,
    draw(width) {
      if (all.length < 2) return notice(width, 'There are no replicates to compare.');
      if (all.length <= MOST_PANELS)
        return drawPanels(all, isRatios ? foldChangeLabel(scene) : 'log2 intensity', width);
      const side = {
        names: shown.map(({ name }) => name),
        summary: plural(shown.length, 'replicate'),
        colours: shown.map(({ colour }) => colour),
      };
      const entries = isRatios ? [] : conditionLegend(scene, conditionsIn(comparison));
      return drawCorrelations(side, correlations(), entries, width);
    },
  };
}
