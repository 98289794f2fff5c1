// The quality figures that have a mark for each sample or condition.

import { type Markish, ruleY } from '@observablehq/plot';
import { range } from '../common/collections.ts';
import { plural } from '../common/text.ts';
import type { Quality } from '../core/explore/quality/quality.ts';
import { removesMixtures } from '../core/explore/quality/views.ts';
import { rowsHeading } from '../core/model/rows.ts';
import { GUIDE, chart, custom, extent, fitText, node, notice, offScale } from './canvas.ts';
import { type ValueAxis, bars, boxes, byCondition, bySample, categoryChart } from './category-chart.ts';
import { dotLabels } from './dot-labels.ts';
import type { Drawing, Figure, SampleRegion, Scene } from './figure.ts';
import { wholeTicks } from './histograms.ts';
import { removalNote, sampleColours, similarityIn } from './sample-colours.ts';
import { axisNames } from './sample-names.ts';

const BOX_KEY = 'Boxes span the middle half, whiskers the 5th to the 95th percentile.';
const MOST_NAMED = 60;
/** In pixels. */
const LONGEST_NAME = 90;

export function intensityBoxes(scene: Scene, quality: Quality, when: 'before' | 'after'): Figure {
  const categories = bySample(scene);
  const { kind } = scene.results.rows;
  // One scale for both, so that they can be compared by eye.
  const domain = extent([...quality.before.flat(), ...quality.after.flat()]);
  const subset =
    quality.boxed < scene.results.matrix.rows
      ? ` With so many samples, the boxes are of ${plural(quality.boxed, kind)} from all over the list.`
      : '';
  return {
    id: `intensities-${when}-normalisation`,
    title: `Intensities ${when} normalisation`,
    caption:
      (when === 'before'
        ? `Each sample's ${kind} intensities. ${BOX_KEY}`
        : `Normalisation centres the unchanged ${kind}s, so the medians need not be equal.`) + subset,
    draw: (width) =>
      categoryChart(
        categories,
        { label: `log2 ${kind} intensity`, domain },
        [boxes(quality[when], categories.colours)],
        width,
      ),
  };
}

function sampleBars(
  scene: Scene,
  values: readonly number[],
  y: ValueAxis,
  width: number,
  guide?: Markish,
): Drawing {
  const categories = bySample(scene);
  return categoryChart(categories, y, [bars(values, categories.colours), guide], width);
}

export function normalisationShifts(scene: Scene): Figure {
  const { shifts } = scene.results;
  const reach = Math.max(0.5, ...extent(shifts).map(Math.abs));
  return {
    id: 'normalisation-shifts',
    title: 'Shifts removed by normalisation',
    caption:
      'How far each sample lay above or below the others. Shifts that follow the conditions may be biology, not loading.',
    draw: (width) =>
      sampleBars(scene, shifts, { label: 'Shift (log2)', domain: [-reach, reach] }, width, ruleY([0], GUIDE)),
  };
}

export function identifications(scene: Scene, { identified }: Quality): Figure {
  const { rows } = scene.results;
  return {
    id: 'identifications',
    title: `${rowsHeading(rows)} identified in each sample`,
    caption: rows.sites
      ? 'Sites with an intensity, however well they are localised.'
      : 'Proteins with an intensity from at least one peptide, whatever the minimum number of peptides.',
    draw: (width) =>
      sampleBars(scene, identified, { label: rowsHeading(rows), tickFormat: wholeTicks }, width),
  };
}

export function missingValues(scene: Scene, { quantified, modelled }: Quality): Figure {
  const shares = quantified.map((count) => 100 * (1 - count / modelled));
  return {
    id: 'missing-values',
    title: 'Missing values in each sample',
    caption: `Of the ${plural(modelled, scene.results.rows.kind)} that entered the model, the share that the sample has no measured value for.`,
    draw: (width) =>
      sampleBars(
        scene,
        shares,
        { label: 'Missing (%)', domain: [0, Math.max(10, extent(shares, 0)[1])] },
        width,
      ),
  };
}

export function variation(scene: Scene, quality: Quality): Figure {
  const categories = byCondition(scene);
  const domain = [0, extent(quality.variation.flat())[1]];
  return {
    id: 'variation',
    title: 'Variation between biological replicates',
    caption: `Each ${scene.results.rows.kind}'s coefficient of variation after normalisation. ${BOX_KEY}${removalNote(scene, 'none')}${removesMixtures(scene.results) ? ' With few labels, removing the offsets also removes some of the variation.' : ''}`,
    draw: (width) =>
      categoryChart(
        categories,
        { label: 'Coefficient of variation (%)', domain },
        [boxes(quality.variation, categories.colours)],
        width,
      ),
  };
}

export function principalComponentPlot(scene: Scene, quality: Quality): Figure {
  const { components } = similarityIn(scene, quality);
  const { samples } = scene.results;
  const isNamed = samples.length <= MOST_NAMED;
  const basis = components
    ? ` From the ${plural(components.proteins, scene.results.rows.kind)} that vary most among those in at least three quarters of the samples.`
    : '';
  return {
    id: 'pca',
    title: 'Principal components',
    caption: `Each dot is a sample${isNamed ? ', named where there is room' : ''}; replicates should lie together.${basis}${removalNote(scene)}`,
    draw(width) {
      if (!components)
        return notice(
          width,
          samples.length < 3
            ? 'This takes at least three samples.'
            : `Too few ${scene.results.rows.kind}s were measured in most samples.`,
        );
      const { scores, explained } = components;
      const [xs, ys] = [0, 1].map((component) => scores.map((score) => score[component]));
      const [x, y] = [xs, ys].map((values, component) => ({
        label: `Component ${component + 1} (${(100 * explained[component]).toFixed(1)}% of the variance)`,
        domain: extent(values, 0.1),
      }));
      const { colours, legend } = sampleColours(scene, range(samples.length));
      const regions: SampleRegion[] = [];
      const names = axisNames(scene.results);
      const drawSamples = custom((scaleX, scaleY, frame) => {
        const points = { x: xs.map(scaleX), y: ys.map(scaleY) };
        const circles = samples.map(({ name }, sample) => {
          const [cx, cy] = [points.x[sample], points.y[sample]];
          regions.push({ sample, name, left: cx - 9, right: cx + 9, top: cy - 9, bottom: cy + 9 });
          const look = { r: isNamed ? 5 : 3.5, fill: colours[sample], 'fill-opacity': 0.85 };
          return node('circle', { cx, cy, ...look, 'data-part': 'sample' }, node('title', {}, name));
        });
        const places = isNamed ? range(samples.length) : [];
        const textOf = (sample: number): string => fitText(names[sample], LONGEST_NAME, 11);
        return [...dotLabels(points, frame, { places, chosen: places, textOf, part: 'name' }), ...circles];
      });
      return {
        samples: regions,
        svg: chart({ width, x, y, marks: [drawSamples] }, [...legend, ...offScale(xs, ys)]),
      };
    },
  };
}
