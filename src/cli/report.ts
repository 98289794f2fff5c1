// The report, the workbook and the figures, drawn with no browser.

import { parseHTML } from 'linkedom';
import type { Results, Thresholds } from '../core/analysis/results.ts';
import type { Design } from '../core/design/design.ts';
import { enrichmentOverview } from '../core/enrichment/overview.ts';
import type { SetIndex } from '../core/enrichment/set-index.ts';
import type { Dataset } from '../core/formats/dataset.ts';
import { workbookFile } from '../core/handover/results-workbook.ts';
import { type Display, labelledRows } from '../core/project/display.ts';
import { profileClusters } from '../core/quality/profiles.ts';
import type { Quality } from '../core/quality/quality.ts';
import { type OutputFile, textFile } from '../core/table/output.ts';
import { drawnFiles } from '../exports/bundle.ts';
import { conditionColours } from '../figures/colours.ts';

export interface ReportRequest {
  readonly results: Results;
  readonly design: Design;
  readonly dataset: Dataset;
  readonly quality: Quality;
  readonly thresholds: Thresholds;
  readonly display: Display;
  readonly geneSets?: SetIndex;
}

export async function reportFiles(
  request: ReportRequest,
  onProgress: (share: number) => void,
): Promise<OutputFile[]> {
  const { results, design, quality, thresholds, display, geneSets } = request;
  globalThis.document = parseHTML('<!doctype html><html><body></body></html>').document;
  const enrichment = geneSets && enrichmentOverview(results, thresholds, geneSets);
  const drawn = await drawnFiles({
    ...request,
    scene: { results, colours: conditionColours(results.conditions, design.conditions, display.colours) },
    labelled: labelledRows(display, results.proteins.id),
    clusters: profileClusters(results, thresholds),
    enrichment,
    onProgress,
  });
  const advice = [...results.warnings, ...quality.advice];
  return [
    ...drawn.map(([path, text]) => textFile(path, text)),
    workbookFile({ ...request, advice, enrichment }),
  ];
}
