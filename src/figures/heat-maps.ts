import { once, thinned } from '../common/collections.ts';
import { plural } from '../common/text.ts';
import { cluster } from '../core/explore/quality/clustering.ts';
import type { Quality } from '../core/explore/quality/quality.ts';
import { effectRemover, samplesOf } from '../core/explore/quality/views.ts';
import { direction, evidenceOfAbsence } from '../core/model/calls.ts';
import { conditionsIn } from '../core/model/questions.ts';
import { proteinLabel } from '../core/output/wording.ts';
import { mean, standardDeviation, withoutMissing } from '../core/stats/descriptive.ts';
import { rowOf } from '../core/stats/matrix.ts';
import { extent, notice } from './canvas.ts';
import { DIVERGING, SEQUENTIAL } from './colours.ts';
import type { ComparisonScene, Drawing, Figure, Scene } from './figure.ts';
import { type HeatGrid, drawHeatGrid } from './heat-grid.ts';
import { removalNote, removalOf, sampleColours, similarityIn } from './sample-colours.ts';
import { axisNames } from './sample-names.ts';

/** Clustering time grows with the cube of these limits, and more rows would be too thin to tell apart. */
const MOST_PROTEINS = 150;
const MOST_SAMPLES = 200;
const MOST_CLUSTERED_SAMPLES = 100;
const Z_REACH = 2;

function sampleSide(scene: Scene, samples: readonly number[]): HeatGrid['columns'] {
  const names = axisNames(scene.results);
  return {
    names: samples.map((sample) => names[sample]),
    samples,
    summary: plural(samples.length, 'sample'),
    colours: sampleColours(scene, samples).colours,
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

export function correlationMap(scene: Scene, quality: Quality): Figure {
  const { samples, r } = similarityIn(scene, quality).correlations;
  const all = scene.results.samples.length;
  const subset =
    samples.length < all ? ` ${samples.length} of the ${all} samples are shown, evenly spread.` : '';
  return {
    id: 'sample-correlation',
    title: 'Correlation between samples',
    caption: `Pearson's r of log2 intensities, over the ${scene.results.rows.kind}s that both samples have.${removalNote(scene)}${subset}`,
    draw: (width) =>
      drawCorrelations(sampleSide(scene, samples), r, sampleColours(scene, samples).legend, width),
  };
}

interface Scored {
  readonly rows: readonly number[];
  readonly samples: readonly number[];
  readonly scores: readonly (readonly number[])[];
}

/** Where there are too many, limma's calls and the detection test's share the rows in proportion. */
function strongest({ comparison }: ComparisonScene, significant: readonly number[]): number[] {
  const tested = significant
    .filter((row) => !comparison.detections.has(row))
    .sort((a, b) => comparison.p[a] - comparison.p[b]);
  const absent = significant
    .filter((row) => comparison.detections.has(row))
    .sort((a, b) => evidenceOfAbsence(comparison, b) - evidenceOfAbsence(comparison, a));
  const room = Math.ceil((MOST_PROTEINS * absent.length) / significant.length);
  return [...tested.slice(0, MOST_PROTEINS - Math.min(room, absent.length)), ...absent.slice(0, room)];
}

function scored(scene: ComparisonScene, significant: readonly number[]): Scored {
  const { results, comparison } = scene;
  const rows = strongest(scene, significant);
  const compared = samplesOf(results, ...conditionsIn(comparison));
  const along = comparison.trend?.values;
  const samples = thinned(
    along ? compared.filter((at) => !Number.isNaN(along[at])).sort((a, b) => along[a] - along[b]) : compared,
    MOST_SAMPLES,
  );
  const removeEffects = effectRemover(results, removalOf(scene));
  const scores = rows.map((row) => {
    const all = rowOf(results.matrix, row).slice();
    removeEffects(all, row);
    const values = samples.map((sample) => all[sample]);
    // Among themselves, the values of a protein that one side lacks would say nothing of that.
    if (comparison.detections.has(row)) return values.map((value) => (Number.isNaN(value) ? NaN : 1));
    const present = withoutMissing(values);
    const [centre, spread] = [mean(present), standardDeviation(present) || 1];
    return values.map((value) => (value - centre) / spread);
  });
  return { rows, samples, scores };
}

export function clusteredMap(scene: ComparisonScene): Figure {
  const { results, comparison, thresholds } = scene;
  const { kind } = results.rows;
  const significant = [...comparison.status.keys()].filter(
    (row) => direction(comparison, row, thresholds) !== 0,
  );
  const which =
    significant.length > MOST_PROTEINS
      ? `The ${MOST_PROTEINS} most significant of ${plural(significant.length, kind)}`
      : `The significant ${kind}s`;
  const values = once(() => scored(scene, significant));
  // For the clustering, an absence is as low as a presence is high.
  const filled = once(() => {
    const { rows, scores } = values();
    return scores.map((row, at) =>
      comparison.detections.has(rows[at]) ? row.map((value) => value || -1) : row,
    );
  });
  const hasAbsent = significant.some((row) => comparison.detections.has(row));
  const clusterRows = once(() => cluster(filled()));
  const clusterColumns = once(() => {
    const [{ samples }, scores] = [values(), filled()];
    return comparison.trend || samples.length > MOST_CLUSTERED_SAMPLES
      ? undefined
      : cluster(samples.map((_, at) => scores.map((row) => row[at])));
  });
  return {
    steps: [values, clusterRows, clusterColumns],
    id: 'heat-map',
    title: `Heat map of significant ${kind}s`,
    caption: `${which}, clustered by average linkage on the Euclidean distance of their z-scores.${hasAbsent ? ` A ${kind} that one side lacks is drawn at 1 wherever it was measured.` : ''}${removalNote(scene)}`,
    draw(width) {
      if (significant.length === 0) return notice(width, `No ${kind} is significant at these thresholds.`);
      const { rows, samples, scores } = values();
      const [rowTree, columnTree] = [clusterRows(), clusterColumns()];
      const order = columnTree?.order ?? [...samples.keys()];
      return drawHeatGrid(
        {
          rows: {
            names: rowTree.order.map((at) => proteinLabel(results, rows[at])),
            summary: plural(rows.length, kind),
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
          legend: sampleColours(scene, samples).legend,
        },
        width,
      );
    },
  };
}
