// Charts with a column for each sample or condition.

import { type Markish, rectY, ruleY } from '@observablehq/plot';
import { groupBy, range } from '../common/collections.ts';
import type { Box } from '../core/explore/quality/boxes.ts';
import {
  type LegendEntry,
  chart,
  chartHeight,
  conditionLegend,
  custom,
  dots,
  extent,
  fitText,
  label,
  line,
  node,
  rect,
  uprightLabel,
  widest,
} from './canvas.ts';
import type { Drawing, SampleRegion, Scene } from './figure.ts';
import { axisNames } from './sample-names.ts';

export interface Categories {
  readonly names: readonly string[];
  readonly colours: readonly string[];
  /** The axis' label when there is no room for the names. */
  readonly summary: string;
  readonly legend: readonly LegendEntry[];
  /** In full. Set if category i is sample i. */
  readonly sampleNames?: readonly string[];
}

export function bySample(scene: Scene): Categories {
  const { samples } = scene.results;
  return {
    names: axisNames(scene.results),
    colours: samples.map(({ condition }) => scene.colours[condition]),
    summary: `${samples.length} samples, in order of condition`,
    legend: conditionLegend(scene),
    sampleNames: samples.map(({ name }) => name),
  };
}

export function byCondition({ results, colours }: Scene): Categories {
  return { names: results.conditions, colours, summary: 'Conditions', legend: [] };
}

const NAME_SIZE = 11;
const LONGEST_NAME = 130;
/** With more categories, the marks of one colour are one path. They are too narrow to need more. */
const MOST_ELEMENTS = 300;

export interface ValueAxis {
  readonly label: string;
  readonly domain?: readonly number[];
  readonly tickFormat?: (value: number) => string;
}

/** Category i is centred on x = i. Names lie flat, stand upright or give way to a summary, as the room allows. */
export function categoryChart(
  { names, summary, legend, sampleNames = [] }: Categories,
  y: ValueAxis,
  marks: Markish[],
  width: number,
  plotHeight = chartHeight(width) - 60,
): Drawing {
  const room = (width - 72) / names.length;
  const nameWidth = widest(names, NAME_SIZE);
  const form = nameWidth < room - 6 ? 'flat' : room >= NAME_SIZE ? 'upright' : 'summary';
  const marginBottom = form === 'upright' ? Math.min(nameWidth, LONGEST_NAME) + 12 : 28;
  const samples: SampleRegion[] = [];
  const drawNames = custom((x, _y, { left, right, top, bottom }) => {
    for (const [sample, name] of sampleNames.entries())
      samples.push({
        sample,
        name,
        left: x(sample - 0.5),
        right: x(sample + 0.5),
        top,
        bottom: bottom + marginBottom,
      });
    const texts =
      form === 'summary'
        ? [label(summary, (left + right) / 2, bottom + 14, 'middle')]
        : names.map((name, at) =>
            form === 'flat'
              ? label(name, x(at), bottom + 14, 'middle')
              : uprightLabel(fitText(name, LONGEST_NAME, NAME_SIZE), x(at), bottom + 6, 'end'),
          );
    return [
      line(left, bottom, right, bottom),
      node('g', { 'font-size': NAME_SIZE, 'data-part': 'categories' }, ...texts),
    ];
  });
  const x = { domain: [-0.6, names.length - 0.4], axis: null };
  return {
    samples,
    svg: chart(
      {
        width,
        height: Math.round(plotHeight + marginBottom),
        marginBottom,
        x,
        y: { ...y, grid: true, nice: true },
        marks: [...marks, drawNames],
      },
      legend,
    ),
  };
}

/** A vertical stroke for each category, between two values. */
function strokes(spans: readonly (readonly number[])[], colours: readonly string[], opacity = 1): Markish {
  return custom((x, y) => {
    const present = range(spans.length).filter((at) => !Number.isNaN(spans[at][0] + spans[at][1]));
    return [...groupBy(present, (at) => colours[at])].map(([stroke, categories]) =>
      node('path', {
        d: categories
          .map((at) => `M${x(at).toFixed(2)} ${y(spans[at][0]).toFixed(1)}V${y(spans[at][1]).toFixed(1)}`)
          .join(''),
        stroke,
        'stroke-opacity': opacity,
        'stroke-width': x(1) - x(0),
      }),
    );
  });
}

export function bars(values: readonly number[], colours: readonly string[]): Markish {
  if (values.length > MOST_ELEMENTS)
    // The invisible rules give the axis its range.
    return [
      strokes(
        values.map((value) => [0, value]),
        colours,
      ),
      ruleY([0, ...extent(values, 0)], { stroke: 'none' }),
    ];
  const half = values.length > 80 ? 0.5 : 0.36;
  return rectY(range(values.length), {
    x1: (at: number) => at - half,
    x2: (at: number) => at + half,
    y1: 0,
    y2: [...values],
    fill: [...colours],
  });
}

export function boxes(all: readonly Box[], colours: readonly string[]): Markish {
  if (all.length > MOST_ELEMENTS) {
    const present = range(all.length).filter((at) => !Number.isNaN(all[at][2]));
    return [
      strokes(
        all.map((box) => [box[0], box[4]]),
        colours,
        0.35,
      ),
      strokes(
        all.map((box) => [box[1], box[3]]),
        colours,
      ),
      custom((x, y) => [
        dots(
          present.map((at) => [x(at), y(all[at][2])]),
          'currentColor',
          1.5,
        ),
      ]),
    ];
  }
  return custom((x, y) => {
    const half = Math.min(26, (x(1) - x(0)) * 0.36);
    const weight = Math.min(1.2, half);
    return all.flatMap((box, at) => {
      if (Number.isNaN(box[0])) return [];
      const [low, lower, middle, upper, high] = box.map(y);
      return node(
        'g',
        { stroke: colours[at], 'stroke-width': weight, 'data-part': 'box' },
        node('path', {
          d: `M${x(at).toFixed(1)} ${low.toFixed(1)}V${lower.toFixed(1)}M${x(at).toFixed(1)} ${upper.toFixed(1)}V${high.toFixed(1)}`,
        }),
        rect(x(at) - half, upper, 2 * half, lower - upper, { fill: colours[at], 'fill-opacity': 0.35 }),
        line(x(at) - half, middle, x(at) + half, middle, { 'stroke-width': 1.8 }),
      );
    });
  });
}
