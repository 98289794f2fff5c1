// Groups the called proteins by the shape of their course across the conditions.

import { kmeans } from 'ml-kmeans';
import { groupBy, range, sumOf, thinned } from '../../../common/collections.ts';
import { type Thresholds, direction } from '../../model/calls.ts';
import type { Results } from '../../model/results.ts';
import { rowKey } from '../../model/rows.ts';
import { type Cell, spreadsheetTsv } from '../../output/files/tsv.ts';
import { mean, standardDeviation } from '../../stats/descriptive.ts';
import { meanOver, rowOf } from '../../stats/matrix.ts';
import { effectRemover, samplesOf } from './views.ts';

const MOST_CLUSTERS = 6;
const PROTEINS_PER_CLUSTER = 10;
/** k-means runs on a sample of at most this many values, and the best of `STARTS` runs is kept. */
const MOST_VALUES = 4000;
const STARTS = 3;

export interface ProfileCluster {
  readonly rows: readonly number[];
  /** For each of them, the z-scores of its conditions' means. */
  readonly profiles: readonly (readonly number[])[];
  readonly centre: readonly number[];
}

function calledRows({ comparisons, rows }: Results, thresholds: Thresholds): number[] {
  return range(rows.id.length).filter((row) =>
    comparisons.some((comparison) => direction(comparison, row, thresholds) !== 0),
  );
}

const squaredDistance = (a: readonly number[], b: readonly number[]): number =>
  a.reduce((sum, value, at) => sum + (value - b[at]) ** 2, 0);

function nearest(profile: readonly number[], centres: readonly number[][]): { at: number; distance: number } {
  const distances = centres.map((centre) => squaredDistance(profile, centre));
  const distance = Math.min(...distances);
  return { at: distances.indexOf(distance), distance };
}

/** By k-means, the largest first; none with fewer than three conditions. It takes the proteins that are called anywhere and have a value in every condition. */
export function profileClusters(results: Results, thresholds: Thresholds): ProfileCluster[] | undefined {
  if (results.conditions.length < 3) return undefined;
  const members = results.conditions.map((_, condition) => samplesOf(results, condition));
  const removeEffects = effectRemover(results, 'all');
  const proteins = calledRows(results, thresholds).flatMap((row) => {
    const values = rowOf(results.matrix, row).slice();
    removeEffects(values, row);
    const means = members.map((samples) => meanOver({ rows: 1, columns: values.length, values }, 0, samples));
    const [centre, spread] = [mean(means), standardDeviation(means)];
    return spread > 0 ? { row, profile: means.map((value) => (value - centre) / spread) } : [];
  });
  if (proteins.length === 0) return [];
  const some = thinned(proteins, Math.ceil(MOST_VALUES / members.length)).map(({ profile }) => profile);
  const distinct = new Set(some.map((profile) => profile.map((value) => value.toFixed(6)).join())).size;
  const count = Math.min(MOST_CLUSTERS, distinct, Math.ceil(proteins.length / PROTEINS_PER_CLUSTER));
  const [{ centroids }] = range(STARTS)
    .map((start) => kmeans(some, count, { seed: start + 1, maxIterations: 25 }))
    .map((run) => ({
      ...run,
      spread: sumOf(some.map((profile) => nearest(profile, run.centroids).distance)),
    }))
    .sort((a, b) => a.spread - b.spread);
  return [...groupBy(proteins, ({ profile }) => nearest(profile, centroids).at).values()]
    .sort((a, b) => b.length - a.length)
    .map((cluster) => ({
      rows: cluster.map(({ row }) => row),
      profiles: cluster.map(({ profile }) => profile),
      centre: members.map((_, at) => mean(cluster.map(({ profile }) => profile[at]))),
    }));
}

export function clustersTable({ rows, conditions }: Results, clusters: readonly ProfileCluster[]): string {
  return spreadsheetTsv([
    ['protein', 'gene', 'cluster', ...conditions],
    ...clusters.flatMap(({ rows: members, profiles }, at) =>
      members.map((row, member): Cell[] => [rowKey(rows, row), rows.gene[row], at + 1, ...profiles[member]]),
    ),
  ]);
}
