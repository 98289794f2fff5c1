// Prints the design that the files suggest, as a sheet to edit.

import { fitLayout } from '../core/design/layout.ts';
import { resolveDesign } from '../core/design/resolve.ts';
import { guessMixtures, openingLayout } from '../core/guess/opening-layout.ts';
import { wantsProposal } from '../core/guess/proposal.ts';
import { sketchOf } from '../core/guess/sketch.ts';
import { type Dataset, warningsAndQuestions } from '../core/input/dataset.ts';
import { SHEET_COLUMNS } from '../core/input/sheets/design-sheet.ts';
import { writeSheet } from '../core/input/sheets/sheet.ts';
import { DEFAULT_SETTINGS } from '../core/model/settings.ts';
import { spreadsheetTsv } from '../core/output/files/tsv.ts';
import { TEXT, parseArguments, usageError, warn } from './arguments.ts';
import { openInputs, readInputs } from './inputs.ts';
import { Progress } from './progress.ts';
import { openSheet, proposedLayout } from './proposal.ts';
import { READING_OPTIONS, checkReadingFlags, describeAs, withReadingFlags } from './reading.ts';

/** A sheet with a row for each channel and only the mixtures filled in, since raw file names cannot say what a channel holds. */
function channelSheet(dataset: Dataset): string | undefined {
  const rows = guessMixtures(dataset)?.flatMap(({ name, mixture, techrep, fraction }) =>
    dataset.labels.map((label) => [name, label, '', '', techrep ?? '', fraction ?? '', mixture ?? '', '']),
  );
  return rows && spreadsheetTsv([[...SHEET_COLUMNS, 'mixture', 'role'], ...rows]);
}

export async function design(args: string[]): Promise<void> {
  const { values, positionals } = parseArguments(args, {
    ...READING_OPTIONS,
    type: TEXT,
    'name-parts': TEXT,
  });
  if (positionals.length === 0) usageError('design needs at least one data file.');
  const inputs = await openInputs(positionals);
  const start = inputs.saved?.plan.settings ?? DEFAULT_SETTINGS;
  const settings = { ...start, reading: withReadingFlags(start.reading, values) };
  const { summaries, pipeline } = await readInputs(inputs, settings, new Progress());
  const dataset = describeAs(summaries, values.type ?? inputs.saved?.datasets[0].chosenType ?? undefined);
  checkReadingFlags(dataset, values);
  warn(warningsAndQuestions(dataset));
  const stored = inputs.saved?.plan.layout;
  const layout = stored?.rows.length ? fitLayout(stored, dataset) : openingLayout(dataset);
  const parts = values['name-parts'];
  if (parts !== undefined && dataset.experimentType === 'IL')
    usageError('--name-parts does not apply: names cannot say what an isobaric tag holds.');
  const isOpen = parts !== undefined || wantsProposal(layout, dataset);
  const proposed = isOpen
    ? proposedLayout(dataset, sketchOf((await pipeline.read(settings)).measurements), parts)
    : undefined;
  const resolved = resolveDesign(proposed ?? layout, dataset);
  if (resolved.assignments.length > 0) return void process.stdout.write(writeSheet(resolved, dataset));
  const isIsobaric = dataset.experimentType === 'IL';
  if (isIsobaric) {
    const remedy = 'Fill in “condition” and “biorep”, and check the mixtures. Rows left empty are unused.';
    warn([{ message: 'The files do not say what each channel holds.', remedy }]);
  }
  process.stdout.write(
    (isIsobaric ? channelSheet(dataset) : openSheet(dataset)) ?? writeSheet(resolved, dataset),
  );
}
