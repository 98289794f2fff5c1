// Saving and loading a plan. Whatever ProteoSign's pairs would not give back unchanged goes into `!LocalExact`.

import { sameValue, unique } from '../../../common/collections.ts';
import { type Problem, fail, failIfAny, inFile } from '../../../common/problems.ts';
import { codePointOrder, listed, quoted } from '../../../common/text.ts';
import {
  type Annotation,
  type Experiment,
  type Layout,
  type Plan,
  fitLayout,
  namesWithRoles,
  withRole,
} from '../../design/layout.ts';
import { rawFileMatcher } from '../../design/matching.ts';
import { parsePlan } from '../../design/plan-schema.ts';
import { conditionsOf } from '../../design/resolve.ts';
import type { Dataset } from '../../input/dataset.ts';
import { PROGRAM_NAMES } from '../../input/programs/index.ts';
import { containerOf, readText } from '../../input/table/encoding.ts';
import { type ByteSource, blobSource } from '../../input/table/source.ts';
import { correctFormat1, readingCorrections, reshapeFormat1 } from '../../migrations/format-1.ts';
import { type ExperimentType, TYPE_NAMES } from '../../model/measurements.ts';
import { isQualityRole } from '../../model/samples.ts';
import type { Settings } from '../../model/settings.ts';
import { contradictions } from './contradictions.ts';
import { type Decoded, decodePlan } from './decode.ts';
import { encodePlan } from './encode.ts';
import { allOf, omissions } from './omissions.ts';
import { type PairName, type ParametersText, TITLE, formatPairs, parsePairs } from './pairs.ts';

const FORMAT_VERSION = 3;
/** A plan for proteins keeps the format that earlier releases read. They would take one for sites to be for proteins. */
const FORMAT_FOR_PROTEINS = 2;
const REQUIRED: readonly PairName[] = [
  'isLabelFree',
  'isIsobaricLabel',
  'procprogram',
  'rawfiles_structure',
  'expid',
  'Pthreshold',
  '!Select_Labels',
];

type Overrides = Record<keyof Plan, Record<string, unknown>>;
type TypedExperiment = Experiment & Pick<Dataset, 'possibleTypes' | 'sites'>;

export interface LoadedParameters {
  readonly plan: Plan;
  /** Set if the plan was made for another type than the one detected. */
  readonly correctedType: ExperimentType | null;
  readonly warnings: readonly Problem[];
}

/** The plan as ProteoSign's pairs alone give it back. */
function plainRoundTrip(plan: Plan, experiment: Experiment): Plan {
  return decodePlan(parsePairs(formatPairs(encodePlan(plan, experiment), plan.settings.session))).plan;
}

function differing(wanted: object, got: object): Record<string, unknown> {
  return Object.fromEntries(
    Object.entries(wanted)
      .filter(([key, value]) => !sameValue(value, (got as Record<string, unknown>)[key]))
      .sort(([a], [b]) => codePointOrder(a, b)),
  );
}

/** In ASCII, so that no change of encoding can alter it. */
function asciiJson(value: unknown): string {
  return JSON.stringify(value).replace(
    /[^ -~]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/** Puts a plan into one standard form, so that equivalent plans give the same file. */
function canonical({ layout, settings }: Plan, experiment: Experiment): Plan {
  const conditions = conditionsOf(layout, experiment);
  const order = conditions.map(({ name }) => name);
  const originals = conditions.flatMap(({ members }) => members);
  const merges = conditions
    .filter(({ isMerged }) => isMerged)
    .map(({ name, members, replicates }) => ({ name, members, replicates }));
  const references = conditions.filter(({ isReference }) => isReference).flatMap(({ members }) => members);
  const position = experiment.labels.length > 0 && layout.mode === 'table' ? experiment.labels : originals;
  merges.sort((a, b) => position.indexOf(a.members[0]) - position.indexOf(b.members[0]));
  // Ids are made anew on loading, so only the samples that have more than an id are written.
  const samples = layout.samples
    .filter(({ name, renumbered }) => name || renumbered)
    .map((sample, at) => ({ ...sample, id: at + 1 }));
  const qualityRoles = conditions.flatMap(({ members, role }) =>
    isQualityRole(role) ? members.map((member) => [member, role] as const) : [],
  );
  const plain = withRole(layout, namesWithRoles(layout), undefined);
  return {
    layout: {
      ...plain,
      merges,
      order,
      references,
      samples,
      ...(qualityRoles.length > 0 && { qualityRoles }),
    },
    settings: { ...settings, excluded: order.filter((name) => settings.excluded.includes(name)) },
  };
}

export function writeParameters(given: Plan, experiment: TypedExperiment): string {
  const plan = canonical(given, experiment);
  const plain = plainRoundTrip(plan, experiment);
  const overrides: Overrides = {
    layout: differing(plan.layout, plain.layout),
    settings: differing(plan.settings, plain.settings),
  };
  const isExact = sameValue(overrides, { layout: {}, settings: {} });
  return formatPairs(
    {
      ...encodePlan(plan, experiment),
      '!LocalFormat': String(experiment.sites ? FORMAT_VERSION : FORMAT_FOR_PROTEINS),
      '!LocalTypeCorrected': String(experiment.experimentType !== experiment.possibleTypes[0]),
      '!LocalExact': isExact ? '' : asciiJson(overrides),
    },
    plan.settings.session,
  );
}

function applyOverrides(
  decoded: Plan,
  { pairs, lines }: ParametersText,
): { plan: Plan; overrides?: Overrides } {
  const json = pairs['!LocalExact'];
  if (!json) return { plan: decoded };
  try {
    const overrides = JSON.parse(json) as Overrides;
    const plan = parsePlan({
      layout: { ...decoded.layout, ...overrides.layout },
      settings: { ...decoded.settings, ...overrides.settings },
    });
    if (plan && overrides.layout && overrides.settings) return { plan, overrides };
  } catch {
    // Reported below, like JSON of the wrong shape.
  }
  fail({
    line: lines['!LocalExact'],
    message: 'The value of !LocalExact is damaged.',
    remedy: 'Use an undamaged copy, or enter the design again and save it.',
  });
}

function renameRawFiles(layout: Layout, rename: (name: string) => string): Layout {
  const rows = (list: Layout['rows']): Layout['rows'] =>
    list.map((row) => ({ ...row, name: rename(row.name) }));
  const withRenamedCells = <Holder extends Pick<Annotation, 'cells'>>(holder: Holder): Holder => ({
    ...holder,
    cells: holder.cells.map(([rawFile, label]) => [rename(rawFile), label]),
  });
  return {
    ...layout,
    rows: rows(layout.rows),
    multiplexing: layout.multiplexing && {
      ...layout.multiplexing,
      rawFiles: rows(layout.multiplexing.rawFiles),
    },
    swaps: layout.swaps.map((swap) => ({ ...swap, rawFiles: swap.rawFiles.map(rename) })),
    annotations: layout.annotations.map(withRenamedCells),
    samples: layout.samples.map(withRenamedCells),
  };
}

function mismatches(decoded: Decoded, layout: Layout, experiment: Experiment): Problem[] {
  const remedy =
    'Load the parameters that were saved for these files, or add the files that they were saved for.';
  const problems: string[] = [];
  if (decoded.program !== experiment.program) {
    const program =
      Object.entries(PROGRAM_NAMES).find(([code]) => code === decoded.program)?.[1] ??
      quoted(decoded.program);
    problems.push(
      `The parameters are for ${program}, but the files are from ${PROGRAM_NAMES[experiment.program]}.`,
    );
  }
  if (decoded.experimentType !== experiment.experimentType) {
    problems.push(
      `The parameters' experiment type is ${TYPE_NAMES[decoded.experimentType]}, but the files' is ${TYPE_NAMES[experiment.experimentType]}.`,
    );
  } else if (experiment.experimentType !== 'LF') {
    const tags =
      layout.mode === 'multiplexed'
        ? layout.multiplexing?.tags
        : layout.mode === 'mixtures'
          ? layout.mixtures.flatMap((mixture) => mixture.tags)
          : undefined;
    const unknown = unique(tags?.map(({ name }) => name) ?? decoded.originals).filter(
      (label) => !experiment.labels.includes(label),
    );
    if (unknown.length > 0) problems.push(`The files lack these labels: ${allOf(unknown)}.`);
  }
  const known = new Set(experiment.rawFiles.map(({ name }) => name));
  const named = [...layout.rows, ...(layout.multiplexing?.rawFiles ?? [])]
    .map(({ name }) => name)
    .concat(layout.swaps.flatMap((swap) => swap.rawFiles));
  const missing = unique(named).filter((name) => !known.has(name));
  if (missing.length > 0) problems.push(`The files lack these raw files: ${allOf(missing)}.`);
  return problems.map((message) => ({ message, remedy }));
}

/** Reports hand edits of ProteoSign's pairs that `!LocalExact` would otherwise silently overrule. */
function handEdits(
  decoded: Plan,
  plan: Plan,
  overrides: Overrides,
  experiment: Experiment,
  line?: number,
): Problem[] {
  const expected = plainRoundTrip(plan, experiment);
  const edited = (['layout', 'settings'] as const).flatMap((part) =>
    Object.keys(differing(decoded[part], expected[part])).filter((key) => key in overrides[part]),
  );
  if (edited.length === 0) return [];
  return [
    {
      line,
      message: `The file was edited by hand, and now disagrees with !LocalExact about: ${edited.join(', ')}.`,
      remedy:
        "Undo the edit and make it in the app, or empty the value of !LocalExact to use ProteoSign's pairs alone.",
    },
  ];
}

function decodeExactly(text: ParametersText): {
  decoded: Decoded;
  plan: Plan;
  overrides?: Overrides;
  isFormat1: boolean;
} {
  const { pairs, lines } = text;
  if (Number(pairs['!LocalFormat'] ?? 0) > FORMAT_VERSION) {
    fail({
      line: lines['!LocalFormat'],
      message: 'These parameters were saved by a newer version of ProteoSign Local.',
      remedy: 'Update the app.',
    });
  }
  const lacking = [
    ...REQUIRED,
    ...(pairs['!LocalFormat'] === undefined ? [] : ['!LocalExact' as const]),
  ].filter((name) => !(name in pairs));
  if (lacking.length > 0)
    fail({
      message: `The file lacks ${listed(lacking, 10)}; it may be cut off.`,
      remedy: 'Copy or save it again.',
    });

  const decoded = decodePlan(text);
  const { plan, overrides } = applyOverrides(decoded.plan, text);
  const isFormat1 = pairs['!LocalFormat'] === '1';
  return { decoded, plan: isFormat1 ? reshapeFormat1(plan) : plan, overrides, isFormat1 };
}

/** `describe` returns the experiment as the given type, or for null as the detected type. */
export function fitParameters(
  text: ParametersText,
  describe: (type: ExperimentType | null) => Experiment,
): LoadedParameters {
  const { decoded, plan, overrides, isFormat1 } = decodeExactly(text);
  const correctedType = decoded.isTypeCorrected ? decoded.experimentType : null;
  const experiment = describe(correctedType);
  const match = rawFileMatcher(experiment.rawFiles.map(({ name }) => name));
  const layout = renameRawFiles(plan.layout, (name) => match(name) ?? name);
  failIfAny(mismatches(decoded, layout, experiment));
  if (overrides) failIfAny(handEdits(decoded.plan, plan, overrides, experiment, text.lines['!LocalExact']));

  const fitted = { ...plan, layout: fitLayout(layout, experiment) };
  const current = isFormat1 ? correctFormat1(fitted, experiment) : { plan: fitted, corrections: [] };
  return {
    plan: current.plan,
    correctedType,
    warnings: [
      ...decoded.warnings,
      ...omissions(text, layout, experiment),
      ...(overrides ? [] : contradictions(text, decoded.plan.layout)),
      ...current.corrections,
      ...(isFormat1 ? readingCorrections(experiment) : []),
    ],
  };
}

/** The text of a parameters file, which may lie inside a results zip. */
async function readParametersText(source: ByteSource): Promise<{ text: string; warnings: Problem[] }> {
  if ((await containerOf(source)) !== 'zip') return readText(source);
  const { unzip } = await import('../../input/table/archive.ts');
  for await (const member of unzip(
    source,
    (path) => /(^|\/)[^/.][^/]*$/.test(path) && /param[^/]*\.txt$/i.test(path),
  )) {
    const read = await readText(blobSource(member, source.name));
    if (read.text.startsWith(TITLE)) return read;
  }
  fail({
    message: 'The archive holds no parameters file.',
    remedy: 'Choose the zip of a ProteoSign run, or the parameters file itself.',
  });
}

/** The settings alone, which say how the data must be read before the rest can be fitted to it. */
export function readSettings(source: ByteSource): Promise<Settings> {
  return inFile(
    source.name,
    async () => decodeExactly(parsePairs((await readParametersText(source)).text)).plan.settings,
  );
}

export function readParameters(
  source: ByteSource,
  describe: (type: ExperimentType | null) => Experiment,
): Promise<LoadedParameters> {
  return inFile(source.name, async () => {
    const { text, warnings } = await readParametersText(source);
    const loaded = fitParameters(parsePairs(text), describe);
    return { ...loaded, warnings: [...warnings, ...loaded.warnings] };
  });
}
