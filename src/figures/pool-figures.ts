// The figures of the QC pools and blanks.

import { ruleY } from '@observablehq/plot';
import { listed, plural } from '../common/text.ts';
import {
  type Blanks,
  DRIFT_P,
  type Drift,
  NOTABLE_IN_BLANK,
  type PoolQuality,
} from '../core/explore/quality/pools.ts';
import type { Quality } from '../core/explore/quality/quality.ts';
import { rowsHeading } from '../core/model/rows.ts';
import { proteinLabel } from '../core/output/wording.ts';
import { GUIDE, chart, custom, dots, extent } from './canvas.ts';
import { bars, boxes, categoryChart } from './category-chart.ts';
import { REFERENCE_COLOUR } from './colours.ts';
import type { Figure, Scene } from './figure.ts';
import { wholeTicks } from './histograms.ts';
import { shortNames } from './sample-names.ts';

const POOL_COLOUR = '#7b4fb5';
const percent = (share: number): string => `${Number((100 * share).toPrecision(2))}%`;

function poolVariation({ results, colours }: Scene, quality: Quality, pools: PoolQuality['pools']): Figure {
  const all = [...pools.map(({ variation }) => variation), ...quality.variation];
  const categories = {
    names: [...pools.map(({ name }) => name), ...results.conditions],
    colours: [...pools.map(() => POOL_COLOUR), ...colours],
    summary: 'Pools, then conditions',
    legend: [],
  };
  const medians = pools.map(
    ({ name, runs, variation }) => `${percent(variation[2] / 100)} in the ${runs} measurements of ${name}`,
  );
  const axis = { label: 'Coefficient of variation (%)', domain: [0, extent(all.flat())[1]] };
  return {
    id: 'pool-variation',
    title: 'Variation of the QC pools',
    caption: `The median ${results.rows.kind} varies by ${listed(medians)}. That is the measurement's own variation, and should lie well below that of the conditions.`,
    draw: (width) => categoryChart(categories, axis, [boxes(all, categories.colours)], width),
  };
}

function poolDrift({ results }: Scene, { runs, share }: Drift): Figure {
  const { kind } = results.rows;
  const kinds = [
    { isPool: false, text: 'Samples', colour: REFERENCE_COLOUR, size: 5 },
    { isPool: true, text: 'QC pools', colour: POOL_COLOUR, size: 8 },
  ];
  const reach = Math.max(
    0.5,
    ...extent(
      runs.map(({ level }) => level),
      0.1,
    ).map(Math.abs),
  );
  const drawRuns = custom((x, y) =>
    kinds.map(({ isPool, colour, size }) =>
      dots(
        runs.filter((run) => run.isPool === isPool).map(({ order, level }) => [x(order), y(level)]),
        colour,
        size,
      ),
    ),
  );
  const left = Number.isNaN(share)
    ? ''
    : ` After that, ${percent(share)} of the ${kind}s still rise or fall along the pools, where chance alone gives ${percent(DRIFT_P)}.`;
  return {
    id: 'pool-drift',
    title: 'Drift over the order of the runs',
    caption: `How far each run's typical ${kind} lay above or below the others, which normalisation removes.${left}`,
    draw: (width) => ({
      svg: chart(
        {
          width,
          x: {
            label: 'Order of the runs',
            domain: extent(
              runs.map(({ order }) => order),
              0.03,
            ),
            tickFormat: wholeTicks,
          },
          y: { label: 'Level (log2)', domain: [-reach, reach], grid: true },
          marks: [ruleY([0], GUIDE), drawRuns],
        },
        kinds,
      ),
    }),
  };
}

function blankContents({ results }: Scene, { runs, rows }: Blanks): Figure {
  const categories = {
    names: shortNames(runs.map(({ name }) => name)),
    colours: runs.map(() => REFERENCE_COLOUR),
    summary: plural(runs.length, 'blank'),
    legend: [],
  };
  const notable = `more than ${percent(NOTABLE_IN_BLANK)} of the samples' intensity in the typical blank`;
  const names = listed(
    rows.map((row) => proteinLabel(results, row)),
    12,
  );
  const { kind } = results.rows;
  const strongest = Math.max(...runs.map(({ signal }) => signal));
  return {
    id: 'blanks',
    title: 'What the blanks hold',
    caption: `The fullest blank has ${percent(strongest)} of a sample's signal. ${rows.length > 0 ? `${plural(rows.length, `${kind} has`, `${kind}s have`)} ${notable}: ${names}.` : `No ${kind} has ${notable}.`}`,
    draw: (width) =>
      categoryChart(
        categories,
        { label: rowsHeading(results.rows), tickFormat: wholeTicks },
        [
          bars(
            runs.map(({ proteins }) => proteins),
            categories.colours,
          ),
        ],
        width,
      ),
  };
}

export function poolFigures(scene: Scene, quality: Quality): Figure[] {
  const { pools = [], drift, blanks } = quality.ofPools ?? {};
  return [
    ...(pools.length > 0 ? [poolVariation(scene, quality, pools)] : []),
    ...(drift ? [poolDrift(scene, drift)] : []),
    ...(blanks ? [blankContents(scene, blanks)] : []),
  ];
}
