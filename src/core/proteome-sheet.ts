// Loads the design of a total proteome: a design sheet, or the parameters file of its own analysis.

import { type Problem, failIfAny } from '../common/problems.ts';
import { checkLayout } from './design/checks.ts';
import { proteomeSheetOf } from './design/proteome.ts';
import { resolveDesign } from './design/resolve.ts';
import { useOf } from './file-uses.ts';
import { describeDataset } from './input/dataset.ts';
import { readSheet } from './input/sheets/sheet.ts';
import type { ByteSource } from './input/table/source.ts';
import type { FileSummary } from './model/measurements.ts';
import type { ProteomeSheet } from './model/proteome-design.ts';
import type { ReadingSettings } from './model/reading.ts';
import { readParameters, readSettings } from './proteosign/parameters/parameters.ts';

/** A parameters file also says how the proteome is read, which must be known first. */
export async function proteomeReadingIn(source: ByteSource): Promise<ReadingSettings | undefined> {
  return (await useOf(source)) === 'parameters' ? (await readSettings(source)).reading : undefined;
}

export async function readProteomeSheet(
  source: ByteSource,
  summaries: readonly FileSummary[],
): Promise<{ sheet: ProteomeSheet; warnings: readonly Problem[] }> {
  let dataset = describeDataset(summaries);
  const { layout, warnings } =
    (await useOf(source)) === 'parameters'
      ? await readParameters(source, (type) => (dataset = describeDataset(summaries, type))).then(
          (loaded) => ({ ...loaded, ...loaded.plan }),
        )
      : await readSheet(source, dataset);
  const { blockers } = checkLayout(layout, dataset, resolveDesign(layout, dataset));
  failIfAny(blockers.map((blocker) => ({ file: source.name, ...blocker })));
  return { sheet: proteomeSheetOf(source.name, layout, dataset), warnings };
}
