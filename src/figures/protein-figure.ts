// One protein's value in each sample: by condition, or along a trend.

import { duplicatesBy, groupsOf, largest, range, unique } from '../common/collections.ts';
import { safeFileName } from '../common/text.ts';
import { effectRemover, samplesOf } from '../core/explore/quality/views.ts';
import { CONDITION, type Trend } from '../core/model/questions.ts';
import { effectName, proteinLabel } from '../core/output/wording.ts';
import { mean, withoutMissing } from '../core/stats/descriptive.ts';
import { rowOf } from '../core/stats/matrix.ts';
import {
  type Scale,
  chart,
  conditionLegend,
  custom,
  dots,
  extent,
  line,
  node,
  notice,
  rings,
} from './canvas.ts';
import { type ValueAxis, byCondition, categoryChart } from './category-chart.ts';
import type { ComparisonScene, Drawing, Figure, Scene } from './figure.ts';
import { removalNote, removalOf } from './sample-colours.ts';

/** So that noise on an unchanged protein is not blown up into a difference. */
const LEAST_SPAN = 1;
const HEIGHT = 190;
const MOST_IN_LEGEND = 6;
/** With more samples, the dots of a condition are one path and have no names. */
const MOST_NAMED_DOTS = 500;

interface Protein {
  readonly scene: Scene;
  readonly row: number;
  readonly values: Float64Array;
  readonly axis: ValueAxis;
}

/** The samples of each subject that has several. */
function subjectsOf({ results: { samples, paired } }: Scene): number[][] {
  return paired ? duplicatesBy(samples.keys(), (sample) => samples[sample].subject) : [];
}

/** A dot for each sample at its place across, and a line through those of each subject. */
function sampleMarks({ scene, row, values }: Protein, across: readonly number[], y: Scale): Node[] {
  const { results, colours } = scene;
  const isShown = (sample: number): boolean => !Number.isNaN(values[sample] + across[sample]);
  const joins = subjectsOf(scene)
    .map((samples) => samples.filter(isShown).sort((a, b) => across[a] - across[b]))
    .filter(({ length }) => length > 1)
    .map((samples) =>
      node('path', {
        d: `M${samples.map((sample) => `${across[sample].toFixed(1)} ${y(values[sample]).toFixed(1)}`).join('L')}`,
        fill: 'none',
        stroke: 'currentColor',
        'stroke-opacity': 0.3,
        'data-part': 'subject',
      }),
    );
  const shown = range(values.length).filter(isShown);
  const isImputed = (sample: number): boolean => results.imputed[row * values.length + sample] === 1;
  if (values.length > MOST_NAMED_DOTS) {
    const groups = groupsOf(shown, (sample) => `${results.samples[sample].condition} ${isImputed(sample)}`);
    const paths = groups.map((samples) =>
      (isImputed(samples[0]) ? rings : dots)(
        samples.map((sample) => [across[sample], y(values[sample])]),
        colours[results.samples[samples[0]].condition],
        3,
        { 'stroke-opacity': 0.6 },
      ),
    );
    return [...joins, ...paths];
  }
  const circles = shown.map((sample) => {
    const { name, condition, subject } = results.samples[sample];
    return node(
      'circle',
      {
        cx: across[sample],
        cy: y(values[sample]),
        r: values.length > 20 * results.conditions.length ? 2.5 : 4.5,
        fill: isImputed(sample) ? 'none' : colours[condition],
        stroke: colours[condition],
        'data-part': 'sample',
      },
      node('title', {}, `${name}${results.paired ? ` (${subject})` : ''}: ${values[sample].toFixed(2)}`),
    );
  });
  return [...joins, ...circles];
}

function byConditions(protein: Protein, width: number): Drawing {
  const { scene, values, axis } = protein;
  const drawSamples = custom((x, y) => {
    const reach = Math.min(36, (x(1) - x(0)) * 0.3);
    const across = range(values.length);
    const means = scene.results.conditions.flatMap((_, condition) => {
      const samples = samplesOf(scene.results, condition);
      samples.forEach(
        (sample, at) => (across[sample] = x(condition) + reach * 1.5 * ((at + 0.5) / samples.length - 0.5)),
      );
      const centre = mean(withoutMissing(samples.map((sample) => values[sample])));
      return Number.isNaN(centre)
        ? []
        : line(x(condition) - reach, y(centre), x(condition) + reach, y(centre), {
            'stroke-width': 1.5,
            'data-part': 'mean',
          });
    });
    return [...sampleMarks(protein, across, y), ...means];
  });
  return categoryChart(byCondition(scene), axis, [drawSamples], width, HEIGHT);
}

function alongTrend(protein: Protein, trend: Trend, slope: number, width: number): Drawing {
  const { scene, values, axis } = protein;
  const { samples, conditions } = scene.results;
  const present = range(values.length).filter(
    (sample) => !Number.isNaN(values[sample] + trend.values[sample]),
  );
  const series = Number.isNaN(slope)
    ? []
    : groupsOf(present, (sample) => trend.series[samples[sample].condition]);
  const lines = series.map((members) => {
    const places = members.map((sample) => trend.values[sample]);
    const intercept = mean(members.map((sample, at) => values[sample] - slope * places[at]));
    const ends = [-largest(places.map((place) => -place)), largest(places)];
    const within = unique(members.map((sample) => samples[sample].condition));
    return {
      ends,
      heights: ends.map((end) => intercept + slope * end),
      stroke: within.length > 1 ? 'currentColor' : scene.colours[within[0]],
    };
  });
  const drawSamples = custom((x, y) => [
    ...lines.map(({ ends, heights, stroke }) =>
      line(x(ends[0]), y(heights[0]), x(ends[1]), y(heights[1]), {
        stroke,
        'stroke-width': 1.5,
        'data-part': 'trend',
      }),
    ),
    ...sampleMarks(
      protein,
      trend.values.map((value) => (Number.isNaN(value) ? NaN : x(value))),
      y,
    ),
  ]);
  const name = trend.attribute === CONDITION ? 'Condition' : trend.attribute;
  return {
    svg: chart(
      {
        width,
        height: HEIGHT + 44,
        x: { label: trend.unit ? `${name} (${trend.unit})` : name, domain: extent(trend.values, 0.06) },
        y: {
          ...axis,
          domain: extent([...(axis.domain ?? []), ...lines.flatMap(({ heights }) => heights)], 0),
          grid: true,
          nice: true,
        },
        marks: [drawSamples],
      },
      conditions.length > 1 && conditions.length <= MOST_IN_LEGEND ? conditionLegend(scene) : [],
    ),
  };
}

export function proteinValues(
  scene: Scene & Partial<Pick<ComparisonScene, 'comparison'>>,
  row: number,
): Figure {
  const { results, comparison } = scene;
  const name = proteinLabel(results, row);
  const adjusted = rowOf(results.matrix, row).slice();
  effectRemover(results, removalOf(scene))(adjusted, row);
  // A protein seen with one label only has nothing to adjust by, and is shown as measured.
  const isAdjusted = !adjusted.every(Number.isNaN);
  const values = isAdjusted ? adjusted : rowOf(results.matrix, row);
  const caption = [
    comparison?.trend
      ? `Dots are biological replicates. The line has the fitted ${effectName(comparison)}.`
      : 'Dots are biological replicates, bars their means.',
    subjectsOf(scene).length > 0 ? " Thin lines join a subject's samples." : '',
    results.settings.imputation === 'none' ? '' : ' Open dots are imputed.',
    isAdjusted ? removalNote(scene) : '',
    comparison?.correction?.isApplied ? ' These values are as measured, without the correction.' : '',
  ];
  return {
    id: safeFileName(name, 'protein'),
    title: `${name} in each sample`,
    caption: caption.join(''),
    draw(width) {
      if (values.every(Number.isNaN))
        return notice(width, `This ${results.rows.kind} did not enter the model.`);
      const [low, high] = extent(values, 0.1);
      const room = Math.max(0, LEAST_SPAN - (high - low)) / 2;
      const protein = {
        scene,
        row,
        values,
        axis: { label: 'log2 intensity', domain: [low - room, high + room] },
      };
      return comparison?.trend
        ? alongTrend(
            protein,
            comparison.trend,
            (comparison.correction?.siteLog2fc ?? comparison.log2fc)[row],
            width,
          )
        : byConditions(protein, width);
    },
  };
}
