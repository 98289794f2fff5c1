// Prints the design that the files suggest, as a sheet to edit.

import { fitLayout } from '../core/design/layout.ts';
import { resolveDesign } from '../core/design/resolve.ts';
import { guessMixtures, openingLayout } from '../core/guess/opening-layout.ts';
import { proposalFor } from '../core/guess/proposal.ts';
import { type Dataset, warningsAndQuestions } from '../core/input/dataset.ts';
import { SHEET_COLUMNS } from '../core/input/sheets/design-sheet.ts';
import { writeSheet } from '../core/input/sheets/sheet.ts';
import { DEFAULT_SETTINGS } from '../core/model/settings.ts';
import { spreadsheetTsv } from '../core/output/files/tsv.ts';
import { TEXT, parseArguments, usageError, warn } from './arguments.ts';
import { openInputs, readInputs } from './inputs.ts';
import { Progress } from './progress.ts';
import { READING_OPTIONS, checkReadingFlags, describeAs, withReadingFlags } from './reading.ts';

/** A sheet with a row for each channel and only the mixtures filled in, since raw file names cannot say what a channel holds. */
function channelSheet(dataset: Dataset): string | undefined {
  const rows = guessMixtures(dataset)?.flatMap(({ name, mixture, techrep, fraction }) =>
    dataset.labels.map((label) => [name, label, '', '', techrep ?? '', fraction ?? '', mixture ?? '', '']),
  );
  return rows && spreadsheetTsv([[...SHEET_COLUMNS, 'mixture', 'role'], ...rows]);
}

export async function design(args: string[]): Promise<void> {
  const { values, positionals } = parseArguments(args, { ...READING_OPTIONS, type: TEXT });
  if (positionals.length === 0) usageError('design needs at least one data file.');
  const inputs = await openInputs(positionals);
  const settings = inputs.saved?.plan.settings ?? DEFAULT_SETTINGS;
  const { summaries } = await readInputs(
    inputs,
    { ...settings, reading: withReadingFlags(settings.reading, values) },
    new Progress(),
  );
  const dataset = describeAs(summaries, values.type ?? inputs.saved?.datasets[0].chosenType ?? undefined);
  checkReadingFlags(dataset, values);
  warn(warningsAndQuestions(dataset));
  const stored = inputs.saved?.plan.layout;
  const layout = stored?.rows.length ? fitLayout(stored, dataset) : openingLayout(dataset);
  const proposal = proposalFor(layout, dataset);
  const resolved = resolveDesign(proposal?.layout ?? layout, dataset);
  const isBlank = resolved.assignments.length === 0;
  const isIsobaric = dataset.experimentType === 'IL';
  for (const note of proposal?.notes ?? []) console.error(note);
  if (isBlank) {
    const message = isIsobaric
      ? 'The files do not say what each channel holds.'
      : 'The names show no clear pattern of conditions and replicates.';
    const remedy = `Fill in “condition” and “biorep”${isIsobaric ? ', and check the mixtures' : ''}. Rows left empty are unused.`;
    warn([{ message, remedy }]);
  }
  process.stdout.write((isBlank && isIsobaric && channelSheet(dataset)) || writeSheet(resolved, dataset));
}
