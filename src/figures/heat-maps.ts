import { direction, proteinLabel } from '../core/analysis/results.ts';
import { unique, thinned } from '../core/collections.ts';
import { cluster } from '../core/quality/clustering.ts';
import type { Quality } from '../core/quality/quality.ts';
import { hasMixtures, mixtureRemover, samplesOf } from '../core/quality/views.ts';
import { mean, standardDeviation, withoutMissing } from '../core/stats/descriptive.ts';
import { rowOf } from '../core/stats/matrix.ts';
import { plural } from '../core/text.ts';
import { conditionLegend, extent, notice } from './canvas.ts';
import { DIVERGING, SEQUENTIAL } from './colours.ts';
import type { ComparisonScene, Drawing, Figure, Scene } from './figure.ts';
import { type HeatGrid, drawHeatGrid } from './heat-grid.ts';
import { testedRows } from './protein-scatters.ts';

/** Clustering takes the cube of these, and more rows could not be told apart. */
const MOST_PROTEINS = 150;
const MOST_SAMPLES = 200;
const MOST_CLUSTERED_SAMPLES = 100;
const Z_REACH = 2;

export const mixtureNote = (scene: Scene): string =>
  hasMixtures(scene.results)
    ? ' Offsets between mixtures are removed, and values alone in their mixture are left out.'
    : '';

function sampleSide({ results, colours }: Scene, samples: readonly number[]): HeatGrid['columns'] {
  return {
    names: samples.map((sample) => results.samples[sample].name),
    summary: plural(samples.length, 'sample'),
    colours: samples.map((sample) => colours[results.samples[sample].condition]),
  };
}

export function drawCorrelations(
  rows: HeatGrid['rows'],
  r: readonly (readonly number[])[],
  entries: HeatGrid['legend'],
  width: number,
): Drawing {
  const [lowest] = extent(r.flat(), 0);
  const low = Math.min(0.99, Math.floor(lowest * 100) / 100);
  const key = { label: "Pearson's r", low, high: 1, stops: SEQUENTIAL };
  return drawHeatGrid(
    { rows, columns: rows, valueAt: (row, column) => r[row][column], key, legend: entries, isSquare: true },
    width,
  );
}

export function correlationMap(scene: Scene, { correlations: { samples, r } }: Quality): Figure {
  const all = scene.results.samples.length;
  const subset =
    samples.length < all ? ` ${samples.length} of the ${all} samples are shown, evenly spread.` : '';
  const shown = unique(samples.map((sample) => scene.results.samples[sample].condition));
  return {
    id: 'sample-correlation',
    title: 'Correlation between samples',
    caption: `Pearson's r of log2 intensities, over the proteins that both samples have.${mixtureNote(scene)}${subset}`,
    draw: (width) => drawCorrelations(sampleSide(scene, samples), r, conditionLegend(scene, shown), width),
  };
}

export function clusteredMap(scene: ComparisonScene): Figure {
  const { results, comparison, thresholds } = scene;
  const significant = testedRows(scene).filter((row) => direction(comparison, row, thresholds) !== 0);
  const which =
    significant.length > MOST_PROTEINS
      ? `The ${MOST_PROTEINS} most significant of ${plural(significant.length, 'protein')}`
      : 'The significant proteins';
  return {
    id: 'heat-map',
    title: 'Heat map of significant proteins',
    caption: `${which}, clustered by average linkage on the Euclidean distance of their z-scores.${mixtureNote(scene)}`,
    draw(width) {
      if (significant.length === 0) return notice(width, 'No protein is significant at these thresholds.');
      const rows = significant.toSorted((a, b) => comparison.p[a] - comparison.p[b]).slice(0, MOST_PROTEINS);
      const samples = thinned(samplesOf(results, comparison.numerator, comparison.denominator), MOST_SAMPLES);
      const removeMixtures = mixtureRemover(results);
      const scores = rows.map((row) => {
        const all = rowOf(results.matrix, row).slice();
        removeMixtures(all, row);
        const values = samples.map((sample) => all[sample]);
        const present = withoutMissing(values);
        const [centre, spread] = [mean(present), standardDeviation(present) || 1];
        return values.map((value) => (value - centre) / spread);
      });
      const rowTree = cluster(scores);
      const columnTree =
        samples.length > MOST_CLUSTERED_SAMPLES
          ? undefined
          : cluster(samples.map((_, at) => scores.map((row) => row[at])));
      const order = columnTree?.order ?? [...samples.keys()];
      return drawHeatGrid(
        {
          rows: {
            names: rowTree.order.map((at) => proteinLabel(results, rows[at])),
            summary: plural(rows.length, 'protein'),
            tree: rowTree,
          },
          columns: {
            ...sampleSide(
              scene,
              order.map((at) => samples[at]),
            ),
            tree: columnTree,
          },
          valueAt: (row, column) => scores[rowTree.order[row]][order[column]],
          key: { label: 'z-score of log2 intensity', low: -Z_REACH, high: Z_REACH, stops: DIVERGING },
          legend: conditionLegend(scene, [comparison.denominator, comparison.numerator]),
        },
        width,
      );
    },
  };
}
