// The figures with a dot for each tested protein: volcano, MA and ranked fold change.

import { type Markish, ruleX, ruleY } from '@observablehq/plot';
import { largest, once, range, thinned } from '../common/collections.ts';
import { formatCount, shorten } from '../common/text.ts';
import { samplesOf } from '../core/explore/quality/views.ts';
import { callOf, direction } from '../core/model/calls.ts';
import { conditionsIn, isDifference } from '../core/model/questions.ts';
import { Status } from '../core/model/results.ts';
import { effectName, proteinLabel } from '../core/output/wording.ts';
import { meanOver } from '../core/stats/matrix.ts';
import { GUIDE, chart, custom, dots, extent, node, notice, offScale, rings } from './canvas.ts';
import { MARGINAL, NEUTRAL } from './colours.ts';
import { dotLabels } from './dot-labels.ts';
import {
  type ComparisonScene,
  type Drawing,
  type Figure,
  type Frame,
  type Points,
  contains,
} from './figure.ts';
import { sideLegend } from './sample-colours.ts';

/** With no protein chosen, the most significant are labelled: one for each stretch of so many pixels of the plot's width. */
const PIXELS_PER_LABEL = 64;
const MOST_AVERAGED = 200;
export const NOTHING_TESTED = 'No protein was tested in this comparison.';

/** The rows that get a dot: the tested ones or, without replicates, those with a fold change. */
export function testedRows({ comparison: { status } }: ComparisonScene): number[] {
  return range(status.length).filter(
    (row) => status[row] === Status.tested || status[row] === Status.foldChangeOnly,
  );
}

export function foldChangeLabel({ comparison }: ComparisonScene): string {
  const sides = comparison.sides.map(({ name }) => shorten(name, 24));
  return `${effectName(comparison)}${isDifference(comparison) ? ` (${sides.join(' / ')})` : ''}`;
}

function pointLabels(scene: ComparisonScene, { rows, x, y }: Points, frame: Frame): Node[] {
  const { comparison, thresholds, labelled, results, highlight } = scene;
  const places = range(rows.length).filter((at) => contains(frame, x[at], y[at]));
  const significant = places.filter(
    (at) =>
      highlight?.rows.has(rows[at]) ??
      (results.isDescriptive || direction(comparison, rows[at], thresholds) !== 0),
  );
  const chosen =
    labelled.size > 0
      ? places.filter((at) => labelled.has(rows[at]))
      : significant
          .toSorted(
            (a, b) =>
              comparison.p[rows[a]] - comparison.p[rows[b]] ||
              Math.abs(comparison.log2fc[rows[b]]) - Math.abs(comparison.log2fc[rows[a]]),
          )
          .slice(0, (frame.right - frame.left) / PIXELS_PER_LABEL);
  const textOf = (at: number): string => shorten(proteinLabel(results, rows[at]), 20);
  return dotLabels({ x, y }, frame, {
    places,
    chosen,
    textOf,
    part: 'protein',
    areWanted: labelled.size > 0,
  });
}

interface Axis {
  readonly label: string;
  readonly of: (row: number) => number;
  readonly isSymmetric?: boolean;
  readonly startsAtZero?: boolean;
}

function proteinScatter(
  scene: ComparisonScene,
  width: number,
  axes: readonly [Axis, Axis],
  guides: Markish[],
): Drawing {
  const { comparison, thresholds, highlight } = scene;
  const rows = testedRows(scene);
  if (rows.length === 0) return notice(width, NOTHING_TESTED);
  const [x, y] = axes.map(({ label: text, of, isSymmetric, startsAtZero }) => {
    const values = rows.map(of);
    const [low, high] = extent(values, 0.06);
    const reach = Math.max(-low, high);
    return {
      values,
      scale: { label: text, domain: isSymmetric ? [-reach, reach] : [startsAtZero ? 0 : low, high] },
    };
  });
  const calls = rows.map((row) => callOf(comparison, row, thresholds));
  const [up, down] = sideLegend(scene);
  const series = [
    { call: '', sign: 0, text: 'Not significant', colour: NEUTRAL },
    { call: 'marginal', sign: 0, text: 'Marginal', colour: MARGINAL },
    { call: 'down', sign: -1, ...down },
    { call: 'up', sign: 1, ...up },
  ]
    .map((entry) => ({
      ...entry,
      isHollow: entry.call === 'marginal',
      places: range(rows.length).filter((at) => calls[at] === entry.call),
    }))
    .filter(({ isHollow, places }) => !isHollow || places.length > 0);
  let points: Points | undefined;
  const size = rows.length > 3000 ? 3.5 : rows.length > 300 ? 5 : 6.5;
  const drawDots = custom((scaleX, scaleY, frame) => {
    const drawn = (points = { rows, x: x.values.map(scaleX), y: y.values.map(scaleY) });
    const pointAt = (at: number): [number, number] => [drawn.x[at], drawn.y[at]];
    const paths = series.map(({ sign, colour, places, isHollow }) =>
      (isHollow ? rings : dots)(
        places.map(pointAt),
        colour,
        size,
        isHollow
          ? { 'data-call': 'marginal' }
          : { 'stroke-opacity': sign === 0 ? 0.55 : 0.85, 'data-direction': sign },
      ),
    );
    const outlined = (highlight ? series : []).flatMap(({ colour, places }) => {
      const highlighted = places.filter((at) => highlight?.rows.has(rows[at])).map(pointAt);
      return [
        dots(highlighted, 'currentColor', size + 3.5),
        dots(highlighted, colour, size + 2, { 'data-part': 'lit' }),
      ];
    });
    return [
      node('g', { opacity: highlight ? 0.22 : 1 }, ...paths),
      ...outlined,
      ...pointLabels(scene, drawn, frame),
    ];
  });
  const entries = [...series.slice(-2), ...series.slice(0, -2).reverse()].map(
    ({ text, colour, places, isHollow }) => ({
      isHollow,
      text: `${text} (${formatCount(places.length)})`,
      colour,
    }),
  );
  const svg = chart({ width, x: x.scale, y: y.scale, marks: [...guides, drawDots] }, [
    ...(scene.results.isDescriptive ? [] : entries),
    ...(highlight ? [{ text: `Outlined: ${highlight.name}`, colour: 'currentColor', isHollow: true }] : []),
    ...offScale(x.values, y.values),
  ]);
  return { svg, points };
}

function foldChangeAxis(scene: ComparisonScene): Axis {
  return { label: foldChangeLabel(scene), of: (row) => scene.comparison.log2fc[row], isSymmetric: true };
}

/** The fold-change thresholds, if any protein reaches them; a line beyond all dots would lie outside the axes. */
function foldLines({ comparison, thresholds }: ComparisonScene): number[] {
  const log2fc = thresholds.log2fc / (comparison.trend?.span ?? 1);
  return log2fc > 0 && comparison.log2fc.some((value) => Math.abs(value) >= log2fc) ? [-log2fc, log2fc] : [];
}

/** Fold changes on the y axis, against anything else. */
function foldChangeScatter(scene: ComparisonScene, width: number, x: Axis): Drawing {
  return proteinScatter(scene, width, [x, foldChangeAxis(scene)], [ruleY([0, ...foldLines(scene)], GUIDE)]);
}

export function volcano(scene: ComparisonScene): Figure {
  const { p, adjP } = scene.comparison;
  const height = (row: number): number => -Math.log10(Math.max(p[row], 1e-300));
  const passing = testedRows(scene).filter((row) => adjP[row] < scene.thresholds.p);
  const which = passing.length > 0 ? 'Dots on or above the horizontal line have' : 'None has';
  return {
    id: 'volcano',
    title: 'Volcano plot',
    caption: `Each dot is a tested protein. ${which} an adjusted p-value below ${scene.thresholds.p}.${scene.comparison.guard?.shift ? ' Hollow ones are marginal: cross-talk could explain them.' : ''}${scene.highlight ? ` Outlined: ${scene.highlight.name}.` : ''}`,
    draw(width) {
      const cutOff = passing.length > 0 ? [-largest(passing.map((row) => -height(row)))] : [];
      const axes = [
        foldChangeAxis(scene),
        { label: '−log10 p-value', of: height, startsAtZero: true },
      ] as const;
      return proteinScatter(scene, width, axes, [ruleY(cutOff, GUIDE), ruleX(foldLines(scene), GUIDE)]);
    },
  };
}

export function maPlot(scene: ComparisonScene): Figure {
  const { results, comparison } = scene;
  const samples = samplesOf(results, ...conditionsIn(comparison));
  const some = thinned(samples, MOST_AVERAGED);
  const means = once(() =>
    range(results.matrix.rows).map(
      (row) => meanOver(results.matrix, row, some) || meanOver(results.matrix, row, samples),
    ),
  );
  const intensity = {
    label: 'Mean log2 intensity in the compared conditions',
    of: (row: number) => means()[row],
  };
  return {
    steps: [means],
    id: 'ma',
    title: 'MA plot',
    caption: `Fold change against intensity${some.length < samples.length ? `, which is the mean of ${some.length} samples, evenly spread` : ''}. The unchanged proteins should lie along zero at all intensities.`,
    draw: (width) => foldChangeScatter(scene, width, intensity),
  };
}

export function rankedFoldChange(scene: ComparisonScene): Figure {
  const { log2fc } = scene.comparison;
  return {
    id: 'ranked-fold-change',
    title: 'Ranked fold changes',
    caption: 'The proteins, from the strongest decrease to the strongest increase.',
    draw(width) {
      const ranks = new Map(
        testedRows(scene)
          .sort((a, b) => log2fc[a] - log2fc[b])
          .map((row, rank) => [row, rank + 1]),
      );
      const rank = { label: 'Protein, in order of fold change', of: (row: number) => ranks.get(row) ?? NaN };
      return foldChangeScatter(scene, width, rank);
    },
  };
}
