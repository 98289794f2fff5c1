// Which figures there are, for the page, the report and the download alike.

import { safeFileName } from '../common/text.ts';
import { scoreKinases } from '../core/explore/kinases/scores.ts';
import { proteinSteps, rowSteps } from '../core/explore/quality/filter-steps.ts';
import type { ProfileCluster } from '../core/explore/quality/profiles.ts';
import type { Quality } from '../core/explore/quality/quality.ts';
import type { Dataset } from '../core/input/dataset.ts';
import type { Thresholds } from '../core/model/calls.ts';
import { rowsHeading } from '../core/model/rows.ts';
import { callCounts, callOverlap, effectScatter, profileFigure } from './across-comparisons.ts';
import type { ComparisonScene, Figure, Scene } from './figure.ts';
import { filterFigure } from './filter-figure.ts';
import { clusteredMap, correlationMap } from './heat-maps.ts';
import { foldChangeHistogram, pValueHistogram } from './histograms.ts';
import { kinaseBars } from './kinase-figure.ts';
import { motifFigures } from './motif-figure.ts';
import { overlapFigures } from './overlap-figures.ts';
import { poolFigures } from './pool-figures.ts';
import { preyDots } from './prey-dots.ts';
import { maPlot, rankedFoldChange, volcano } from './protein-scatters.ts';
import { replicateScatter } from './replicate-scatter.ts';
import {
  identifications,
  intensityBoxes,
  missingValues,
  normalisationShifts,
  principalComponentPlot,
  variation,
} from './sample-figures.ts';
import { shortNames } from './sample-names.ts';
import { siteAgainstProtein } from './site-figures.ts';

export function comparisonFigures(scene: ComparisonScene): Figure[] {
  const [first, ...others] = scene.results.isDescriptive
    ? [maPlot, rankedFoldChange, foldChangeHistogram, replicateScatter]
    : [
        volcano,
        maPlot,
        rankedFoldChange,
        foldChangeHistogram,
        pValueHistogram,
        replicateScatter,
        clusteredMap,
      ];
  return [first, ...(scene.comparison.correction ? [siteAgainstProtein] : []), ...others].map((figure) =>
    figure(scene),
  );
}

/** The motifs and kinases of a comparison of sites. */
export function siteFigures(scene: ComparisonScene): Figure[] {
  const { results, comparison } = scene;
  return [
    ...(results.rows.sites?.kinases ? [kinaseBars(scene, scoreKinases(results, comparison))] : []),
    ...motifFigures(scene),
  ];
}

/** None for a single comparison. The scatter has the first two. */
export function overviewFigures(
  scene: Scene,
  thresholds: Thresholds,
  clusters?: readonly ProfileCluster[],
): Figure[] {
  const [first, second] = scene.results.comparisons;
  if (!second || scene.results.isDescriptive) return [];
  return [
    ...preyDots(scene, thresholds),
    callCounts(scene, thresholds),
    callOverlap(scene, thresholds),
    effectScatter(scene.results.rows.kind, thresholds, first, second),
    ...(clusters ? [profileFigure(scene, clusters)] : []),
  ];
}

/** `conditions` are those whose replicates get overlap figures. */
export function qualityFigures(
  scene: Scene,
  quality: Quality,
  dataset: Dataset,
  conditions: readonly number[],
): Figure[] {
  const { results, colours } = scene;
  const replicateOverlaps = (kind: 'bioreps' | 'techreps', what: string): Figure[] =>
    conditions.flatMap((condition) => {
      const [overlap, name] = [quality.overlaps[kind][condition], results.conditions[condition]];
      return overlapFigures(
        results.rows,
        `overlap-${kind}-${condition + 1}-${safeFileName(name, 'condition')}`,
        `${what} replicates of ${name}`,
        { ...overlap, sets: shortNames(overlap.sets) },
        overlap.sets.map(() => colours[condition]),
      );
    });
  return [
    principalComponentPlot(scene, quality),
    correlationMap(scene, quality),
    intensityBoxes(scene, quality, 'before'),
    ...(results.normalisation === 'none'
      ? []
      : [intensityBoxes(scene, quality, 'after'), normalisationShifts(scene)]),
    ...(results.samples.length > results.conditions.length ? [variation(scene, quality)] : []),
    ...poolFigures(scene, quality),
    identifications(scene, quality),
    missingValues(scene, quality),
    filterFigure('Rows', rowSteps(dataset)),
    filterFigure(rowsHeading(results.rows), proteinSteps(results)),
    ...overlapFigures(results.rows, 'overlap-conditions', 'conditions', quality.overlaps.conditions, colours),
    ...replicateOverlaps('bioreps', 'biological'),
    ...replicateOverlaps('techreps', 'technical'),
  ];
}
