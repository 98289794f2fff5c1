// From the command's files and flags to the measurements and a checked plan.

import { largest } from '../common/collections.ts';
import { ProblemError, fail, failIfAny } from '../common/problems.ts';
import { listed, quoted, tidy } from '../common/text.ts';
import { ONLY_AGAINST_ZERO, checkLayout } from '../core/design/checks.ts';
import { replaceDesign, setPaired } from '../core/design/edits/samples.ts';
import { type Layout, type Plan, fitLayout } from '../core/design/layout.ts';
import { resolveDesign } from '../core/design/resolve.ts';
import type { Finding } from '../core/design/subject-checks.ts';
import { partsMeaning } from '../core/guess/names/samples.ts';
import { guessScheme } from '../core/guess/scheme.ts';
import { type Sketch, sketchOf } from '../core/guess/sketch.ts';
import { type Dataset, warningsAndQuestions } from '../core/input/dataset.ts';
import { readSheet } from '../core/input/sheets/sheet.ts';
import { statedLayout } from '../core/input/sheets/stated-design.ts';
import { type Design, allCells } from '../core/model/samples.ts';
import { DEFAULT_SETTINGS, type Settings } from '../core/model/settings.ts';
import { readParameters, readSettings } from '../core/proteosign/parameters/parameters.ts';
import { type FlagValues, SWITCH, TEXT, TEXTS, usageError, warn } from './arguments.ts';
import type { DiskFile } from './files.ts';
import type { Inputs, ReadInputs } from './inputs.ts';
import { proposedLayout } from './proposal.ts';
import { QUESTION_OPTIONS, pullDownSettings, withConditionFlags, withQuestionFlags } from './questions.ts';
import {
  READING_OPTIONS,
  checkReadingFlags,
  describeAs,
  describeLosses,
  withReadingFlags,
} from './reading.ts';
import { SETTING_OPTIONS, flaggedSettings } from './setting-flags.ts';
import { PROTEOME_OPTIONS, checkSiteFlags, proteomeReading, proteomeSettings } from './sites.ts';

export const PLAN_OPTIONS = {
  ...SETTING_OPTIONS,
  preset: TEXT,
  ...READING_OPTIONS,
  ...QUESTION_OPTIONS,
  ...PROTEOME_OPTIONS,
  type: TEXT,
  paired: SWITCH,
  exclude: TEXTS,
} as const;
type Flags = FlagValues<typeof PLAN_OPTIONS>;

export const NEEDS_DESIGN =
  'run needs either --design SHEET or --params FILE. “proteosign design FILE...” prints a sheet to start from.';

async function givenLayout(
  sheet: DiskFile | undefined,
  stored: Plan | undefined,
  dataset: Dataset,
  sketch: () => Promise<Sketch>,
): Promise<Layout> {
  if (sheet) {
    const { layout, warnings } = replaceDesign(stored, await readSheet(sheet, dataset), dataset);
    warn(warnings);
    return layout;
  }
  if (stored?.layout.rows.length) return fitLayout(stored.layout, dataset);
  // Names alone are a guess, which the user must see in a sheet first. Groups that the file states need no sheet.
  if (!dataset.design && partsMeaning(guessScheme(dataset), 'condition').some(({ heading }) => heading))
    return proposedLayout(dataset, await sketch()) ?? usageError(NEEDS_DESIGN);
  const { layout, notes } = statedLayout(dataset.design ?? usageError(NEEDS_DESIGN), dataset);
  if (!layout) throw new ProblemError(notes);
  warn(notes);
  return layout;
}

function checkedDesign(layout: Layout, dataset: Dataset, flags: Flags, file: string): Design {
  const exclude = (flags.exclude ?? []).map(tidy);
  const design = resolveDesign(layout, dataset);
  const { warnings, blockers } = checkLayout(
    layout,
    { ...dataset, mayBeRatios: dataset.mayBeRatios || flags['against-zero'] },
    design,
  );
  const isMoot = ({ fix, message }: Finding): boolean =>
    ((fix?.kind === 'qc' || fix?.kind === 'blank') && exclude.includes(fix.name)) ||
    (flags['against-zero'] === true && message.endsWith(ONLY_AGAINST_ZERO));
  warn(
    warnings
      .filter((finding) => !isMoot(finding))
      .map((finding) =>
        finding.fix?.kind === 'pair' ? { ...finding, remedy: `${finding.remedy} (--paired)` } : finding,
      ),
  );
  failIfAny(blockers.map((blocker) => ({ file, ...blocker })));
  const unknown = exclude.find((name) => !allCells(design).some(({ condition }) => condition === name));
  if (unknown === undefined) return design;
  fail({
    message: `There is no condition ${quoted(unknown)} to exclude.`,
    remedy: `The conditions are ${listed(design.conditions.map(quoted), 20)}.`,
  });
}

/** Flags take precedence over a sheet or parameters file, and those over the plan in a project file. */
export async function readAndPlan(
  inputs: Inputs,
  flags: Flags,
  read: (settings: Settings) => Promise<ReadInputs>,
): Promise<{ plan: Plan; design: Design; dataset: Dataset } & ReadInputs> {
  const { saved, data } = inputs;
  const [sheet, parameters] = [inputs.sheet.at(0), inputs.parameters.at(0)];
  const flagged = flaggedSettings(flags);
  // The files' modification time, not the clock's, so that the same input gives the same bytes.
  const session = largest(
    data.map(({ modified }) => modified),
    0,
  );
  const start = parameters
    ? await readSettings(parameters)
    : (saved?.plan.settings ?? { ...DEFAULT_SETTINGS, session });
  const changes = {
    ...flagged,
    ...pullDownSettings(flags),
    ...(await proteomeReading(flags)),
    reading: withReadingFlags(start.reading, flags),
  };

  const reading = await read({ ...start, ...changes });
  const { summaries } = reading;
  const chosenType = flags.type ?? saved?.datasets[0].chosenType ?? undefined;
  let dataset = describeAs(summaries, chosenType);
  checkReadingFlags(dataset, flags);
  checkSiteFlags(dataset, flags);
  warn(warningsAndQuestions(dataset));
  for (const loss of describeLosses(dataset)) console.error(`Left out. ${loss}`);
  if (!dataset.countsPeptides && !dataset.sites)
    console.error('The file has no peptide counts, so the minimum number of peptides does not apply.');

  const loaded =
    parameters &&
    (await readParameters(
      parameters,
      (type) => (dataset = describeAs(summaries, chosenType ?? type ?? undefined)),
    ));
  warn(loaded?.warnings ?? saved?.corrections ?? []);
  const given = loaded?.plan ?? {
    layout: await givenLayout(sheet, saved?.plan, dataset, async () =>
      sketchOf((await reading.pipeline.read({ ...start, ...changes })).measurements),
    ),
    settings: start,
  };
  const paired = flags.paired ? setPaired(given.layout, dataset, true) : given.layout;
  const { layout, settings: base } = withConditionFlags({ ...given, layout: paired }, dataset, flags);
  const settings = {
    ...base,
    ...changes,
    ...(await proteomeSettings(reading.proteomeSummaries, flags)),
    excluded: [...base.excluded, ...(flags.exclude ?? []).map(tidy)],
  };
  if (flagged.filterLevel && !settings.filterOn) usageError('--filter-level needs --filter-label.');
  const designFile = sheet ?? parameters ?? data.at(0) ?? inputs.project[0];
  const design = checkedDesign(layout, dataset, flags, designFile.name);
  const plan = { layout, settings: withQuestionFlags(settings, design, flags) };
  return { plan, design, dataset, ...reading };
}
