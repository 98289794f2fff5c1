// The report, the workbook and the figures, drawn with no browser.

import { parseHTML } from 'linkedom';
import { enrichmentOverview } from '../core/explore/enrichment/overview.ts';
import type { SetIndex } from '../core/explore/enrichment/set-index.ts';
import { profileClusters } from '../core/explore/quality/profiles.ts';
import type { Quality } from '../core/explore/quality/quality.ts';
import type { Dataset } from '../core/input/dataset.ts';
import type { Thresholds } from '../core/model/calls.ts';
import { viewOf } from '../core/model/correction.ts';
import type { Results } from '../core/model/results.ts';
import { rowKeys } from '../core/model/rows.ts';
import type { Design } from '../core/model/samples.ts';
import { type OutputFile, textFile } from '../core/output/files/output-file.ts';
import { type Display, labelledRows } from '../core/output/project/display.ts';
import { workbookFile } from '../core/output/workbook.ts';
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
  const { design, quality, thresholds, display, geneSets } = request;
  const results = viewOf(request.results, 'corrected');
  globalThis.document = parseHTML('<!doctype html><html><body></body></html>').document;
  const enrichment = geneSets && enrichmentOverview(results, thresholds, geneSets);
  const drawn = await drawnFiles({
    ...request,
    scene: { results, colours: conditionColours(results.conditions, design.conditions, display.colours) },
    labelled: labelledRows(display, rowKeys(results.rows)),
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
