// Restates a design so that ProteoSign's script analyses it correctly, and lists the label exchanges that the data copy
// needs.

import { compoundKey, duplicatesBy, groupBy, groupsOf, unique } from '../../../common/collections.ts';
import { naturalOrder } from '../../../common/text.ts';
import { multiplexingFromAssignments } from '../../design/from-assignments.ts';
import type { Multiplexing, Plan } from '../../design/layout.ts';
import { neededReferences } from '../../design/references.ts';
import { conditionsOf, resolveDesign } from '../../design/resolve.ts';
import type { Dataset } from '../../input/dataset.ts';
import { PROGRAM_NAMES } from '../../input/programs/index.ts';
import {
  type Assignment,
  type Design,
  assayKey,
  cellsBySample,
  replicatesOf,
  sampleKey,
  withoutConditions,
} from '../../model/samples.ts';
import { scriptNames } from './names.ts';

/** For one raw file: the label whose values each label's column gets. Labels that stay are not listed. */
type ColumnExchange = ReadonlyMap<string, string>;

export interface ScriptDesign {
  /** The selected conditions that the script can take, each with its name there. */
  readonly names: ReadonlyMap<string, string>;
  /** Selected conditions with one biological replicate, which the script cannot handle. */
  readonly unreplicated: readonly string[];
  /** Empty under Replication Multiplexing. */
  readonly runs: readonly Pick<Assignment, 'rawFile' | 'biorep' | 'techrep' | 'fraction' | 'condition'>[];
  readonly multiplexing?: Multiplexing;
  readonly renames: readonly (readonly [label: string, condition: string])[];
  readonly swaps: readonly (readonly [rawFile: string, first: string, second: string])[];
  readonly exchanges: ReadonlyMap<string, ColumnExchange>;
  /** What the script is told to compare: labels, or conditions where those are not labels. */
  readonly selected: readonly string[];
  /** Whether several labels are one condition, and whether those then are separate samples. */
  readonly merged?: 'technical' | 'biological';
}

export interface Refusal {
  readonly reason: string;
}

const refuse = (why: string): Refusal => ({
  reason: `ProteoSign's script ${why}. Only our analysis.R can take this experiment.`,
});

/**
 * Gives the cells the script's names, and numbers each condition's replicates from 1. Otherwise it fits a singular
 * model.
 */
function renamed(design: Design, names: ReadonlyMap<string, string>): Assignment[] {
  const replicates = replicatesOf(design);
  return design.assignments.map(({ rawFile, label, condition, biorep, techrep, fraction }) => ({
    rawFile,
    label,
    techrep,
    fraction,
    condition: names.get(condition) ?? condition,
    biorep: (replicates.get(condition)?.indexOf(biorep) ?? 0) + 1,
  }));
}

/** Numbers each sample's technical replicates from 1, because merging can leave it a second one and no first. */
function renumberTechreps(cells: readonly Assignment[]): Assignment[] {
  const samples = groupBy(cells, sampleKey);
  return cells.map((cell) => {
    const sample = samples.get(sampleKey(cell)) ?? [];
    const numbers = unique(sample.map(({ techrep }) => techrep)).sort((a, b) => a - b);
    return { ...cell, techrep: numbers.indexOf(cell.techrep) + 1 };
  });
}

/** A mixture is a biological replicate, and each of its injections a technical one. */
function labelledRuns(files: readonly (readonly Assignment[])[]): ScriptDesign['runs'] {
  const mixtureOf = ([cell]: readonly Assignment[]): string => cell.mixture ?? '';
  const mixtures = groupBy(files, mixtureOf);
  const names = [...mixtures.keys()].sort(naturalOrder);
  const injectionOf = (cells: readonly Assignment[]): string =>
    compoundKey(...cells.map(assayKey).sort(naturalOrder));
  const injections = new Map(
    [...mixtures].map(([name, runs]) => [name, unique(runs.map(injectionOf)).sort(naturalOrder)]),
  );
  return files.map((cells) => ({
    rawFile: cells[0].rawFile,
    biorep: names.indexOf(mixtureOf(cells)) + 1,
    techrep: (injections.get(mixtureOf(cells))?.indexOf(injectionOf(cells)) ?? 0) + 1,
    fraction: cells[0].fraction,
    condition: '',
  }));
}

type LabelsByCondition = ReadonlyMap<string, readonly string[]>;

function labelsByCondition(cells: readonly Assignment[]): LabelsByCondition {
  const groups = [...groupBy(cells, ({ condition }) => condition)];
  return new Map(groups.map(([name, group]) => [name, group.map(({ label }) => label)]));
}

/**
 * The exchange that moves a raw file's conditions to their usual labels; `undefined` if one has a different number of
 * labels.
 */
function exchangeOf(actual: LabelsByCondition, usual: LabelsByCondition): ColumnExchange | undefined {
  const exchange = new Map<string, string>();
  for (const [condition, targets] of usual) {
    const sources = actual.get(condition) ?? [];
    if (sources.length !== targets.length) return undefined;
    const moving = sources.filter((label) => !targets.includes(label));
    targets
      .filter((label) => !sources.includes(label))
      .forEach((target, at) => exchange.set(target, moving[at]));
  }
  // Displaced labels that are not compared move to the columns that have come free.
  const sources = [...exchange.values()];
  const displaced = [...exchange.keys()].filter((label) => !sources.includes(label));
  sources.filter((label) => !exchange.has(label)).forEach((label, at) => exchange.set(label, displaced[at]));
  return exchange;
}

/** The two conditions that have changed places, if nothing else has. */
function simpleSwap(actual: LabelsByCondition, usual: LabelsByCondition): [string, string] | undefined {
  const holds = (condition: string, labelsOf: string): boolean =>
    usual.get(labelsOf)?.every((label) => actual.get(condition)?.includes(label)) ?? false;
  const moved = [...usual.keys()].filter((condition) => !holds(condition, condition));
  return moved.length === 2 && holds(moved[0], moved[1]) && holds(moved[1], moved[0])
    ? [moved[0], moved[1]]
    : undefined;
}

/** Each label is a condition, or part of one, the same in every raw file. */
function byLabels(
  plan: Plan,
  dataset: Dataset,
  design: Design,
): Omit<ScriptDesign, 'unreplicated'> | Refusal {
  const files = groupsOf(design.assignments, ({ rawFile }) => rawFile);
  const stated = conditionsOf(plan.layout, dataset);
  const isStated = plan.layout.mode === 'table';
  const first = labelsByCondition(files[0]);
  const usual = new Map(
    design.conditions.map((name) => [
      name,
      (isStated ? stated.find((info) => info.name === name)?.members : first.get(name)) ?? [],
    ]),
  );
  const contents = files.map(labelsByCondition);
  const needed = contents.map((actual) => exchangeOf(actual, usual));
  if (needed.includes(undefined))
    return refuse('needs each condition in as many labels in one raw file as in another');
  const isMerged = [...usual.values()].some((labels) => labels.length > 1);
  const isMetabolic = dataset.experimentType === 'L';
  if (isMetabolic && isMerged) return refuse('cannot make one condition of several SILAC or dimethyl labels');

  // The script cannot rename a metabolic label.
  const numbered = scriptNames(design.conditions);
  const names = new Map([...usual].map(([name, [label]], at) => [name, isMetabolic ? label : numbered[at]]));
  const nameOfLabel = new Map(
    [...usual].flatMap(([name, labels]) => labels.map((label) => [label, names.get(name) ?? label])),
  );
  // The script ignores the swaps of Proteome Discoverer data.
  const swaps = contents.map((actual) => (dataset.program === 'MQ' ? simpleSwap(actual, usual) : undefined));
  const sharingMixture = duplicatesBy(cellsBySample(design.assignments), ([cell]) =>
    compoundKey(cell.mixture ?? null, cell.condition),
  );
  return {
    names,
    runs: labelledRuns(files),
    // The script analyses every isobaric label that is listed here, selected or not.
    renames: dataset.labels
      .filter((label) => isMetabolic || nameOfLabel.has(label))
      .map((label) => [label, nameOfLabel.get(label) ?? label]),
    swaps: swaps.flatMap((pair, at) =>
      pair ? [[files[at][0].rawFile, names.get(pair[0]) ?? '', names.get(pair[1]) ?? ''] as const] : [],
    ),
    exchanges: new Map(
      needed.flatMap((exchange, at) =>
        exchange?.size && !swaps[at] ? [[files[at][0].rawFile, exchange]] : [],
      ),
    ),
    selected: [...usual.values()].flat(),
    merged: isMerged ? (sharingMixture.length > 0 ? 'biological' : 'technical') : undefined,
  };
}

export function scriptDesign(plan: Plan, dataset: Dataset): ScriptDesign | Refusal {
  const { program, kind, scale } = dataset;
  const format = program === 'Table' ? 'plain tables' : `${PROGRAM_NAMES[program]} files`;
  if (dataset.sites) return refuse('tests proteins, and not modification sites');
  if (program !== 'MQ' && program !== 'PD') return refuse(`cannot read ${format}`);
  if (kind !== 'evidence' && kind !== 'psms')
    return refuse(`needs ${program === 'MQ' ? "MaxQuant's evidence file" : "Proteome Discoverer's PSMs"}`);
  if (scale !== 'linear')
    return refuse('needs intensities, and would take the logarithm of these values again');
  const whole = resolveDesign(plan.layout, dataset);
  const wanted = [...replicatesOf(whole)].filter(([name]) => !plan.settings.excluded.includes(name));
  const conditions = wanted.filter(([, bioreps]) => bioreps.length > 1).map(([name]) => name);
  const unreplicated = wanted.filter(([, bioreps]) => bioreps.length < 2).map(([name]) => name);
  if (conditions.length < 2) return refuse('needs two conditions with two biological replicates each');
  const design = {
    ...whole,
    conditions,
    assignments: whole.assignments.filter(({ condition }) => conditions.includes(condition)),
  };

  if (neededReferences(withoutConditions(whole, plan.settings.excluded)).length > 0)
    return refuse('cannot link mixtures through a reference channel');

  const selected = scriptNames(conditions);
  const names = new Map(conditions.map((name, at) => [name, selected[at]]));
  const cells = renamed(design, names);
  const byCondition = {
    runs: [],
    swaps: [],
    exchanges: new Map<string, ColumnExchange>(),
    names,
    unreplicated,
    selected,
    renames: selected.map((name) => [name, name] as const),
  };
  if (dataset.experimentType === 'LF') return { ...byCondition, runs: renumberTechreps(cells) };

  const labelled = byLabels(plan, dataset, design);
  const prefersMultiplexing =
    'reason' in labelled || labelled.merged === 'biological' || plan.layout.mode === 'multiplexed';
  const multiplexing =
    dataset.experimentType === 'IL' && prefersMultiplexing
      ? multiplexingFromAssignments(cells, dataset)
      : undefined;
  if (multiplexing) return { ...byCondition, multiplexing };
  return 'reason' in labelled ? labelled : { ...labelled, unreplicated };
}
