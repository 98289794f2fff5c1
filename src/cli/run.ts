import { rm } from 'node:fs/promises';
import { resolve } from 'node:path';
import { Analyser } from '../core/analysis/analyser.ts';
import {
  type Advice,
  type Results,
  comparisonName,
  depthNotes,
  modelNotes,
  tally,
} from '../core/analysis/results.ts';
import { withNames } from '../core/annotation/naming.ts';
import { largest } from '../core/collections.ts';
import { carriedLayout } from '../core/design/carried.ts';
import { checkLayout, checkSettings } from '../core/design/checks.ts';
import { referencesOf, withoutConditions } from '../core/design/design.ts';
import type { Layout } from '../core/design/layout.ts';
import { PRESETS, PRESET_NAMES } from '../core/design/presets.ts';
import { areAllApart } from '../core/design/references.ts';
import { resolveDesign } from '../core/design/resolve.ts';
import {
  COUNTINGS,
  DEFAULT_SETTINGS,
  FILTER_LEVELS,
  IMPUTATIONS,
  NORMALISATIONS,
  type Plan,
  SUMMARISATIONS,
  type Settings,
  readChoices,
} from '../core/design/settings.ts';
import { readSheet } from '../core/design/sheet.ts';
import { type Dataset, describeDataset } from '../core/formats/dataset.ts';
import { type FileSummary, TYPE_NAMES } from '../core/formats/measurements.ts';
import { readAll } from '../core/formats/read-all.ts';
import { type Handover, OPTIONAL_RUN_FILES, runFiles } from '../core/handover/handover.ts';
import { scriptRefusal } from '../core/handover/script-limits.ts';
import { readParameters, readSettings } from '../core/params/parameters.ts';
import { parseChoice, parseThreshold, parseWhole } from '../core/params/values.ts';
import { ProblemError, attempt, fail, failIfAny } from '../core/problems.ts';
import { checkAttributes } from '../core/quality/attribute-checks.ts';
import { formatCount, listed, quoted, tidy } from '../core/text.ts';
import { ANNOTATION_OPTIONS, indexLibrary, readAnnotationFlags } from './annotation.ts';
import { parseArguments, usageError, warn } from './arguments.ts';
import { type DiskFile, openDataFiles, openFile } from './files.ts';
import { QUESTION_OPTIONS, withConditionFlags, withQuestionFlags } from './questions.ts';
import { READING_OPTIONS, checkReadingFlags, describeLosses, withReadingFlags } from './reading.ts';
import { writeFiles } from './write-files.ts';

/** Each flag that changes a setting, and how. */
const SETTING_FLAGS = {
  id: (id) => ({ id }),
  description: (description) => ({ description }),
  'min-peptides': (text, flag) => ({ minPeptides: parseWhole(text, flag) }),
  'min-bioreps': (text, flag) => ({ minBioreps: parseWhole(text, flag) }),
  counting: (text, flag) => ({ counting: parseChoice(text, flag, COUNTINGS) }),
  'p-threshold': (text, flag) => ({ pThreshold: parseThreshold(text, flag) }),
  'filter-label': (text) => ({ filterOn: true, filterLabel: tidy(text) }),
  'filter-level': (text, flag) => ({ filterLevel: parseChoice(text, flag, FILTER_LEVELS) }),
  summarisation: (text, flag) => ({ summarisation: parseChoice(text, flag, SUMMARISATIONS) }),
  normalisation: (text, flag) => ({ normalisation: parseChoice(text, flag, NORMALISATIONS) }),
  imputation: (text, flag) => ({ imputation: parseChoice(text, flag, IMPUTATIONS) }),
  seed: (text, flag) => ({ seed: parseWhole(text, flag, 0) }),
} satisfies Record<string, (text: string, flag: string) => Partial<Settings>>;
type SettingFlag = keyof typeof SETTING_FLAGS;

const text = { type: 'string' } as const;
const OPTIONS = {
  ...(Object.fromEntries(Object.keys(SETTING_FLAGS).map((flag) => [flag, text])) as Record<
    SettingFlag,
    typeof text
  >),
  ...READING_OPTIONS,
  ...QUESTION_OPTIONS,
  ...ANNOTATION_OPTIONS,
  preset: text,
  'no-guard': { type: 'boolean' },
  'no-detection-test': { type: 'boolean' },
  design: text,
  params: text,
  out: text,
  type: text,
  paired: { type: 'boolean' },
  exclude: { type: 'string', multiple: true },
} as const;

function changedSettings(values: Partial<Record<SettingFlag, string>>): Partial<Settings> {
  return (Object.keys(SETTING_FLAGS) as SettingFlag[]).reduce((changes, flag) => {
    const value = values[flag];
    return value === undefined ? changes : { ...changes, ...SETTING_FLAGS[flag](value, `--${flag}`) };
  }, {});
}

const NEEDS_DESIGN = 'run needs either --design SHEET or --params FILE.';

async function givenLayout(sheet: DiskFile | undefined, dataset: Dataset): Promise<Layout> {
  if (sheet) {
    const { layout, warnings } = await readSheet(sheet, dataset);
    warn(warnings);
    return layout;
  }
  const { layout, notes } = carriedLayout(dataset.design ?? usageError(NEEDS_DESIGN), dataset);
  if (!layout) throw new ProblemError(notes);
  warn(notes);
  return layout;
}

function newPlan(layout: Layout, files: readonly DiskFile[]): Plan {
  // The data's own time, not the clock's, so that the same input gives the same bytes.
  return {
    layout,
    settings: {
      ...DEFAULT_SETTINGS,
      session: largest(
        files.map(({ modified }) => modified),
        0,
      ),
    },
  };
}

function describeAs(summaries: readonly FileSummary[], typeFlag: string | undefined): Dataset {
  const type = typeFlag === undefined ? null : parseChoice(typeFlag, '--type', ['LF', 'L', 'IL'] as const);
  const dataset = describeDataset(summaries, type);
  if (type && dataset.experimentType !== type) {
    fail({
      message: `The files have no ${TYPE_NAMES[type]} intensity columns.`,
      remedy: `Use --type ${dataset.possibleTypes.join(' or ')}, or leave it out.`,
    });
  }
  return dataset;
}

/** Also removes what an earlier run left and this one does not write, unless it is an input. */
async function writeRun(folder: string, handover: Handover, inputs: readonly DiskFile[]): Promise<void> {
  const outputs = runFiles(handover);
  await writeFiles(folder, outputs);
  const current = [
    ...outputs.map(({ path }) => resolve(folder, path)),
    ...inputs.map(({ path }) => resolve(path)),
  ];
  const stale = OPTIONAL_RUN_FILES.map((path) => resolve(folder, path)).filter(
    (path) => !current.includes(path),
  );
  await Promise.all(stale.map((path) => rm(path, { force: true })));
}

function withFlag(advice: Advice): Advice {
  const flag = advice.adjustFor
    ? `--covariate ${advice.adjustFor.attribute}`
    : advice.action === 'noNormalisation' && '--normalisation none';
  return flag ? { ...advice, remedy: `${advice.remedy} (${flag})` } : advice;
}

function printCounts(results: Results): void {
  for (const comparison of results.comparisons) {
    const counts = tally(comparison, { p: results.settings.pThreshold, log2fc: 0 });
    const onlyInOne = counts.onlyInNumerator + counts.onlyInDenominator;
    for (const note of [...modelNotes(results, comparison), ...depthNotes(results, comparison)])
      console.error(`${comparisonName(results, comparison)}: ${note}`);
    const notes = [
      counts.marginal > 0 ? `; ${counts.marginal} marginal` : '',
      counts.byDetection > 0 ? `; ${counts.byDetection} of the calls by the detection test` : '',
    ];
    console.log(
      `${comparisonName(results, comparison)}: ${formatCount(counts.tested)} tested, ${counts.up} up, ${counts.down} down, ${onlyInOne} in one condition only${notes.join('')}`,
    );
  }
}

export async function run(args: string[]): Promise<void> {
  const { values, positionals } = parseArguments(args, OPTIONS);
  const planPath = values.design ?? values.params;
  if (positionals.length === 0) usageError('run needs at least one data file.');
  if (values.design && values.params) usageError(NEEDS_DESIGN);
  if (!values.out) usageError('run needs --out DIR.');
  const flagged = {
    ...(values.preset !== undefined && PRESETS[parseChoice(values.preset, '--preset', PRESET_NAMES)]),
    ...changedSettings(values),
    ...(values['no-guard'] && { guardsCrossTalk: false }),
    ...(values['no-detection-test'] && { testsDetection: false }),
  };
  const planFile = planPath === undefined ? undefined : await openFile(planPath);
  const files = await openDataFiles(positionals);
  const inputs = planFile ? [planFile, ...files] : files;
  const saved = planFile && values.params ? await readSettings(planFile) : DEFAULT_SETTINGS;
  const changes = { ...flagged, reading: withReadingFlags(saved.reading, values) };

  const annotation = await readAnnotationFlags(values);
  const { summaries, measurements } = await readAll(files, readChoices({ ...saved, ...changes }));
  let dataset = describeAs(summaries, values.type);
  checkReadingFlags(dataset, values);
  warn(dataset.warnings);
  for (const loss of describeLosses(dataset)) console.error(`Left out. ${loss}`);
  if (!dataset.countsPeptides)
    console.error('The file has no peptide counts, so the minimum number of peptides does not apply.');
  let given: Plan;
  if (!planFile || !values.params) given = newPlan(await givenLayout(planFile, dataset), files);
  else {
    const loaded = await readParameters(
      planFile,
      (type) => (dataset = describeAs(summaries, values.type ?? type ?? undefined)),
    );
    warn(loaded.warnings);
    given = loaded.plan;
  }
  given = withConditionFlags(
    { ...given, layout: { ...given.layout, paired: values.paired ?? given.layout.paired } },
    dataset,
    values,
  );
  const { layout } = given;
  let settings: Settings = {
    ...given.settings,
    ...changes,
    excluded: [...given.settings.excluded, ...(values.exclude ?? []).map(tidy)],
  };
  if (values['filter-level'] && !settings.filterOn) usageError('--filter-level needs --filter-label.');
  const design = resolveDesign(layout, dataset);
  const findings = checkLayout(layout, dataset, design);
  warn(
    findings.warnings.map((finding) =>
      finding.fix?.kind === 'pair' ? { ...finding, remedy: `${finding.remedy} (--paired)` } : finding,
    ),
  );
  failIfAny(findings.blockers.map((blocker) => ({ file: inputs[0].name, ...blocker })));
  const unknown = values.exclude?.find(
    (name) => ![...design.conditions, ...referencesOf(design)].includes(tidy(name)),
  );
  if (unknown !== undefined)
    fail({
      message: `There is no condition ${quoted(unknown)} to exclude.`,
      remedy: `The conditions are ${listed(design.conditions.map(quoted), 20)}.`,
    });

  settings = withQuestionFlags(settings, design, values);
  const plan = { layout, settings };
  const request = { experimentType: dataset.experimentType, design, settings };
  const outcome = await attempt('The analysis', () => new Analyser(measurements).analyse(request));
  const handover = { plan, dataset, sources: files };
  if (!outcome.ok) {
    if (
      !areAllApart(withoutConditions(design, settings.excluded)) ||
      checkSettings(settings, design).length > 0
    )
      throw new ProblemError(outcome.problems);
    const refusal = scriptRefusal(plan, dataset);
    if (refusal)
      throw new ProblemError([
        ...outcome.problems,
        { message: 'There is no hand-over either.', remedy: refusal.replace(/ Only our.*/, '') },
      ]);
    await writeRun(values.out, handover, inputs);
    const written = {
      message: 'There are no results.',
      remedy: "The hand-over for ProteoSign's script was written to r/.",
    };
    throw new ProblemError([...outcome.problems, written]);
  }
  const results = await withNames(outcome.value, annotation.names);
  warn([...results.warnings, ...checkAttributes(results)].map(withFlag));
  await writeRun(
    values.out,
    { ...handover, results, geneSets: await indexLibrary(results, annotation) },
    inputs,
  );
  printCounts(results);
}
