// The figures and the report, as files. Drawing needs a DOM, which the command supplies with linkedom.

import { safeFileName } from '../common/text.ts';
import type { EnrichmentOverview } from '../core/explore/enrichment/overview.ts';
import { type ProfileCluster, clustersTable } from '../core/explore/quality/profiles.ts';
import type { Quality } from '../core/explore/quality/quality.ts';
import type { Dataset } from '../core/input/dataset.ts';
import type { Thresholds } from '../core/model/calls.ts';
import type { NamedText } from '../core/output/files/output-file.ts';
import { type Display, figureKey, styleOf } from '../core/output/project/display.ts';
import { comparisonName } from '../core/output/wording.ts';
import { comparisonFigures, overviewFigures, qualityFigures, siteFigures } from '../figures/catalogue.ts';
import { enrichmentDots, termsAcrossFigure } from '../figures/enrichment-figure.ts';
import type { Figure, Scene } from '../figures/figure.ts';
import { nextTask } from '../next-task.ts';
import { type DrawnFigure, reportHtml } from './report.ts';
import { drawStandalone, svgText } from './standalone.ts';

export interface BundleRequest {
  readonly scene: Scene;
  readonly dataset: Dataset;
  readonly quality: Quality;
  readonly clusters?: readonly ProfileCluster[];
  readonly thresholds: Thresholds;
  readonly labelled: ReadonlySet<number>;
  readonly enrichment?: EnrichmentOverview;
  readonly display: Display;
  readonly signal?: AbortSignal;
  readonly onProgress: (share: number) => void;
}

export async function drawnFiles(request: BundleRequest): Promise<NamedText[]> {
  const { scene, dataset, quality, clusters, thresholds, labelled, enrichment, display } = request;
  const { results } = scene;
  const files: NamedText[] = [];
  const drawAll = async (
    folder: string,
    figures: readonly Figure[],
    subject?: string,
  ): Promise<DrawnFigure[]> => {
    const drawn: DrawnFigure[] = [];
    for (const figure of figures) {
      await nextTask();
      request.signal?.throwIfAborted();
      const drawing = drawStandalone(figure, subject, styleOf(display, figureKey(figure.id, subject)));
      const svg = svgText(drawing.svg);
      files.push([`figures/${folder}/${figure.id}.svg`, svg]);
      drawn.push({ figure, svg, points: drawing.points });
    }
    return drawn;
  };
  const ofQuality = await drawAll(
    'quality',
    qualityFigures(scene, quality, dataset, [...results.conditions.keys()]),
  );
  const overview = await drawAll('all-comparisons', [
    ...overviewFigures(scene, thresholds, clusters),
    ...(enrichment?.across ? [termsAcrossFigure(scene, thresholds, enrichment.across)] : []),
  ]);
  if (clusters?.length) files.push(['clusters.tsv', clustersTable(results, clusters)]);
  const comparisons = [];
  for (const [at, comparison] of results.comparisons.entries()) {
    request.onProgress(at / results.comparisons.length);
    const name = comparisonName(comparison);
    // The number keeps apart names that differ only in characters that a file name cannot have.
    const folder = `${at + 1}-${safeFileName(name)}`;
    const comparisonScene = { ...scene, comparison, thresholds, labelled };
    const sets = enrichment?.comparisons[at];
    if (sets) files.push([`enrichment/${folder}.tsv`, sets.hitsTable]);
    const ofSets = sets?.lists.map((list) => enrichmentDots(comparisonScene, list)) ?? [];
    comparisons.push({
      figures: await drawAll(folder, comparisonFigures(comparisonScene), name),
      geneSets: await drawAll(folder, [...siteFigures(comparisonScene), ...ofSets], name),
    });
  }
  const advice = [...results.warnings, ...quality.advice];
  const library = enrichment?.library;
  const content = { results, dataset, thresholds, advice, ofQuality, overview, comparisons, library };
  return [['report.html', reportHtml(content)], ...files];
}
