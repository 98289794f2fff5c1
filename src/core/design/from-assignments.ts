// Builds the editable layout from a list of assignments, in the simplest mode that can express it. The reverse of
// resolve.ts.

import { compoundKey, groupBy, groupsOf, largest, unique } from '../../common/collections.ts';
import { naturalOrder } from '../../common/text.ts';
import {
  type Assignment,
  type SampleCell,
  allCells,
  cellKey,
  isBiological,
  isQualityRole,
  sameAssignments,
  sampleKey,
  subjectOf,
} from '../model/samples.ts';
import { recordSamples } from './identify.ts';
import {
  type Annotation,
  type Experiment,
  type Layout,
  MULTIPLEXED_FIELDS,
  type Merge,
  type Mixture,
  type MultiplexedField,
  type Multiplexing,
  type LayoutRow,
  type Swap,
  blankLayout,
  blankRow,
  withRole,
} from './layout.ts';
import { withMixtures } from './mixtures.ts';
import { conditionsOf, nest, resolveDesign } from './resolve.ts';
import { cellsBeyond, withUnused } from './unused-rows.ts';

type Cells = readonly Assignment[];
type ByRawFile = ReadonlyMap<string, Cells>;

/** Leaves out references, QC pools and blanks, whose replicate numbers mean nothing, unless there are no other cells. */
function samplesAmong(cells: Cells): Cells {
  const samples = cells.filter(isBiological);
  return samples.length > 0 ? samples : cells;
}

function rowsOf(
  names: readonly string[],
  describe: (name: string) => Partial<LayoutRow> | undefined,
): LayoutRow[] {
  return names.map((name) => ({ ...blankRow(name), ...(describe(name) ?? { used: false }) }));
}

function rawFileRows(
  experiment: Experiment,
  files: ByRawFile,
  describe: (cells: Cells) => Partial<LayoutRow>,
): LayoutRow[] {
  const names = experiment.rawFiles.map(({ name }) => name);
  return rowsOf(names, (name) => {
    const cells = files.get(name);
    return cells && { fraction: cells[0].fraction, ...describe(cells) };
  });
}

/** The merges that give each label its condition in `cells`. */
export function mergesOf(
  cells: readonly Pick<Assignment, 'label' | 'condition'>[],
  labels: readonly string[],
): Merge[] {
  return [...groupBy(cells, ({ condition }) => condition)]
    .map(([name, group]): Merge => ({
      name,
      members: labels.filter((label) => group.some((cell) => cell.label === label)),
      replicates: 'technical',
    }))
    .filter(({ name, members }) => members.length > 1 || members[0] !== name);
}

/** The exchanges that turn the usual order of conditions into this raw file's. */
function exchanges(
  usual: readonly string[],
  actual: readonly string[],
  labels: readonly string[],
): [string, string][] {
  const current = [...usual];
  return labels.flatMap((label, index) => {
    const other = current.findIndex((condition, at) => at > index && condition === actual[index]);
    if (current[index] === actual[index] || other < 0) return [];
    [current[index], current[other]] = [current[other], current[index]];
    return [[label, labels[other]] as [string, string]];
  });
}

function asTable(experiment: Experiment, files: ByRawFile): Partial<Layout> {
  const { labels } = experiment;
  if (labels.length === 0)
    return {
      rows: rawFileRows(experiment, files, ([{ condition, biorep, techrep, subject = '' }]) => ({
        condition,
        biorep,
        techrep,
        subject,
      })),
    };
  const [usual = []] = files.values();
  const conditionsIn = (cells: Cells): string[] =>
    labels.map((label) => cells.find((cell) => cell.label === label)?.condition ?? '');
  const rows = rawFileRows(experiment, files, (cells) => {
    const [{ condition, biorep, techrep, subject = '' }] = samplesAmong(cells);
    const members = cells.filter((cell) => cell.condition === condition).length;
    return { biorep, techrep: Math.ceil(techrep / members), subject };
  });
  const needed = rows.flatMap((row) => {
    const pairs = row.used
      ? exchanges(conditionsIn(usual), conditionsIn(files.get(row.name) ?? []), labels)
      : [];
    return pairs.map((pair, step) => ({ row, pair, step }));
  });
  const groups = groupsOf(needed, ({ row, pair, step }) =>
    compoundKey(row.biorep, row.techrep, step, ...pair),
  );
  const swaps = groups.map((group): Swap => ({
    first: [group[0].pair[0]],
    second: [group[0].pair[1]],
    rawFiles: group.map(({ row }) => row.name),
  }));
  return { rows, merges: mergesOf(usual, labels), swaps };
}

function asMultiplexed(experiment: Experiment, files: ByRawFile): Partial<Layout> {
  const isInRawFiles = (field: MultiplexedField): boolean =>
    [...files.values()]
      .map((cells) => (field === 'condition' ? cells : samplesAmong(cells)))
      .every((cells) => cells.every((cell) => cell[field] === cells[0][field]));
  const inRawFiles = {
    condition: isInRawFiles('condition'),
    biorep: isInRawFiles('biorep'),
    techrep: isInRawFiles('techrep'),
  };
  if (MULTIPLEXED_FIELDS.every((field) => inRawFiles[field])) inRawFiles.techrep = false;
  const pick = (cell: Assignment, side: boolean): Partial<LayoutRow> => ({
    ...Object.fromEntries(
      MULTIPLEXED_FIELDS.filter((field) => inRawFiles[field] === side).map((field) => [field, cell[field]]),
    ),
    subject: (inRawFiles.biorep === side && cell.subject) || '',
  });
  const [first = []] = files.values();
  const tags = rowsOf(experiment.labels, (label) => {
    const cell = first.find((entry) => entry.label === label);
    return cell && pick(cell, false);
  });
  const rawFiles = rawFileRows(experiment, files, (cells) => pick(samplesAmong(cells)[0], true));
  return { mode: 'multiplexed', multiplexing: { inRawFiles, rawFiles, tags } };
}

/** Splits a raw file's technical replicate numbers into its injection's number and its tags', if they are nested so. */
function splitInjection(cells: Cells): { injection: number; ofTag: (cell: Assignment) => number } {
  const samples = samplesAmong(cells);
  const count = largest(groupsOf(samples, sampleKey).map((tags) => tags.length));
  const injection = Math.ceil(samples[0].techrep / count);
  const ofTag = ({ techrep }: Assignment): number => ((techrep - 1) % count) + 1;
  return samples.every((cell) => nest(injection, ofTag(cell), count) === cell.techrep)
    ? { injection, ofTag }
    : { injection: 1, ofTag: ({ techrep }) => techrep };
}

/** A table of tags for each mixture. This mode can express any design. */
function asMixtures(experiment: Experiment, files: ByRawFile): Partial<Layout> {
  const described = [...files].map(([rawFile, cells]) => {
    const { injection, ofTag } = splitInjection(cells);
    const tags = rowsOf(experiment.labels, (label) => {
      const cell = cells.find((entry) => entry.label === label);
      if (!cell || !isBiological(cell)) return cell && { condition: cell.condition };
      const { condition, biorep, subject = '' } = cell;
      return { condition, biorep, techrep: ofTag(cell), subject };
    });
    return { rawFile, injection, name: cells[0].mixture ?? '', tags };
  });
  const tables = groupsOf(described, ({ name, tags }) => JSON.stringify([name, tags])).sort(([a], [b]) =>
    naturalOrder(a.name, b.name),
  );
  const isNumbered = tables.every(([{ name }], at) => name === String(at + 1));
  const mixtures = tables.map(([{ name, tags }], at): Mixture => ({
    number: at + 1,
    name: isNumbered ? '' : name,
    tags,
  }));
  const places = new Map(
    tables.flatMap((files, at) =>
      files.map(({ rawFile, injection }) => [rawFile, { mixture: at + 1, techrep: injection }]),
    ),
  );
  const rows = rawFileRows(experiment, files, ([{ rawFile }]) => places.get(rawFile) ?? {});
  return { mode: 'mixtures', rows, mixtures };
}

export function annotationsOf(
  assignments: readonly Pick<Assignment, 'rawFile' | 'label' | 'attributes'>[],
): Annotation[] {
  const annotated = assignments.filter(({ attributes }) => Object.keys(attributes ?? {}).length > 0);
  return groupsOf(annotated, ({ attributes }) => JSON.stringify(attributes)).map((cells) => ({
    cells: cells.map(({ rawFile, label }) => [rawFile, label]),
    attributes: cells[0].attributes ?? {},
  }));
}

function layoutInMode(experiment: Experiment, assignments: Cells, mode: typeof asTable): Layout {
  const files = groupBy(assignments, ({ rawFile }) => rawFile);
  const layout = {
    ...blankLayout(experiment),
    ...mode(experiment, files),
    order: unique(assignments.map(({ condition }) => condition)),
    annotations: annotationsOf(assignments),
    samples: recordSamples(assignments, []),
  };
  const roles = new Map(assignments.flatMap(({ condition, role }) => (role ? [[condition, role]] : [])));
  return conditionsOf(layout, experiment)
    .filter(({ name }) => roles.has(name))
    .reduce<Layout>((marked, { name, members }) => withRole(marked, members, roles.get(name)), layout);
}

/** The layout in this mode, if it resolves to the same assignments again. */
function exactLayout(experiment: Experiment, assignments: Cells, mode: typeof asTable): Layout | undefined {
  const layout = layoutInMode(experiment, assignments, mode);
  return sameAssignments(allCells(resolveDesign(layout, experiment)), assignments) ? layout : undefined;
}

export function layoutFromAssignments(given: Cells, experiment: Experiment): Layout {
  if (experiment.experimentType === 'LF') return layoutInMode(experiment, given, asTable);
  const assignments = withMixtures(given);
  return (
    exactLayout(experiment, assignments, asTable) ??
    (experiment.experimentType === 'IL' ? exactLayout(experiment, assignments, asMultiplexed) : undefined) ??
    layoutInMode(experiment, assignments, asMixtures)
  );
}

/**
 * Fills the layout's tables anew from its edited cells. Every sample keeps its id, name, subject and attributes, and
 * the QC pools and blanks stay as they are.
 */
export function refillLayout(
  layout: Layout,
  edited: readonly SampleCell[],
  experiment: Experiment,
  perMixture = false,
): Layout {
  const { samples, conditions, qualityCells = [] } = resolveDesign(layout, experiment);
  const places = new Set(edited.map(cellKey));
  const cells = [...edited, ...qualityCells.filter((cell) => !places.has(cellKey(cell)))];
  // Paired samples get their subjects written out, so that the tables show who is paired with whom.
  const isRenumbered = cells.some(({ givenNumber, biorep }) => (givenNumber ?? biorep) !== biorep);
  const [stated, unused] = [cells, cellsBeyond(layout, cells, experiment)].map((group) =>
    layout.paired && isRenumbered
      ? group.map((cell) => (isQualityRole(cell.role) ? cell : { ...cell, subject: subjectOf(cell) }))
      : group,
  );
  const filled = perMixture
    ? layoutInMode(experiment, withMixtures(stated), asMixtures)
    : layoutFromAssignments(stated, experiment);
  const { paired, annotations } = layout;
  return {
    ...withUnused(filled, stated, unused),
    paired,
    annotations,
    order: conditions,
    samples: recordSamples(cells, samples),
  };
}

/** The design as Replication Multiplexing, if that mode can express it. */
export function multiplexingFromAssignments(given: Cells, experiment: Experiment): Multiplexing | undefined {
  return exactLayout(experiment, withMixtures(given), asMultiplexed)?.multiplexing ?? undefined;
}
