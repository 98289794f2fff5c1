// A dataset's files → its measurements, read as the settings say.

import { fail, failIfAny } from '../../../../common/problems.ts';
import { checkAddition, joinFiles, outdatedReading } from '../../../input/dataset.ts';
import { type PackedFile, unpackMeasurements } from '../../../input/pack.ts';
import { readFile } from '../../../input/read.ts';
import type { ByteSource } from '../../../input/table/source.ts';
import type { ScanOptions } from '../../../input/table/table.ts';
import type { ExperimentType, FileSummary, Measurements, Protein } from '../../../model/measurements.ts';
import { DEFAULT_CHOICES } from '../../../model/reading.ts';
import { READ_SETTINGS, readChoices } from '../../../model/settings.ts';
import type { Site, SiteCounts } from '../../../model/sites.ts';
import type { Step } from '../../cache.ts';
import { type ChannelTotals, channelTotals } from './channel-totals.ts';
import { type RowIndex, indexRows } from './row-index.ts';

/** A file on disk, or one that a project holds as it was read. */
export type DataFile = ByteSource | PackedFile;

export interface Data {
  readonly summaries: readonly FileSummary[];
  readonly measurements: Measurements;
  readonly index: RowIndex;
  /** The protein of each row of the results. */
  readonly proteins: readonly Protein[];
  readonly totals: ReadonlyMap<ExperimentType, ChannelTotals>;
  /** Set once the rows have been made sites. `proteins` then has each site's protein. */
  readonly sites?: { readonly byRow: readonly Site[]; readonly counts: SiteCounts };
}

/** Fails at the first file that does not belong with the others. */
export async function readFiles(
  files: readonly DataFile[],
  choices = DEFAULT_CHOICES,
  options?: ScanOptions,
): Promise<{ summary: FileSummary; parts: Measurements[] }[]> {
  const read: Awaited<ReturnType<typeof readFiles>> = [];
  for (const file of files) {
    if ('parts' in file) {
      failIfAny([outdatedReading(file.summary, choices) ?? []].flat());
      read.push({ summary: file.summary, parts: await Promise.all(file.parts.map(unpackMeasurements)) });
      continue;
    }
    const { summary, measurements } = await readFile(file, options, choices);
    const problem = checkAddition(
      summary,
      read.map((other) => other.summary),
    );
    if (problem) fail(problem);
    read.push({ summary, parts: [measurements] });
  }
  return read;
}

export const readStep = (
  files: readonly DataFile[],
): Step<ScanOptions, (typeof READ_SETTINGS)[number], Data> => ({
  settings: READ_SETTINGS,
  usesOutdated: true,
  async run(options, settings, outdated) {
    const choices = readChoices(settings);
    // Most files have one intensity column, and so read the same under any normalisation.
    if (outdated?.summaries.every((summary) => !outdatedReading(summary, choices))) return outdated;
    const read = await readFiles(files, choices, options);
    const measurements = joinFiles(read);
    const index = indexRows(measurements);
    return {
      summaries: read.map(({ summary }) => summary),
      measurements,
      index,
      proteins: index.proteins.map((protein) => measurements.proteins[protein]),
      totals: new Map(measurements.channels.map(({ type }) => [type, channelTotals(measurements, type)])),
    };
  },
});
