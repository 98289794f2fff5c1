// A design in the terms in which ProteoSign's script gets it right, and the changes to the data that this takes.

import { compoundKey, groupBy, unique } from '../../../common/collections.ts';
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
  withoutConditions,
} from '../../model/samples.ts';
import { scriptNames } from './names.ts';

/** For one raw file: the label whose values each label's column gets. Labels that stay are not listed. */
export type ColumnExchange = ReadonlyMap<string, string>;

export interface ScriptDesign {
  /** The selected conditions that it can take, each with its name there. */
  readonly names: ReadonlyMap<string, string>;
  /** Selected conditions with one biological replicate, for which it is not made. */
  readonly unreplicated: readonly string[];
  /** Empty under Replication Multiplexing. */
  readonly runs: readonly Pick<Assignment, 'rawFile' | 'biorep' | 'techrep' | 'fraction' | 'condition'>[];
  readonly multiplexing?: Multiplexing;
  readonly renames: readonly (readonly [label: string, condition: string])[];
  readonly swaps: readonly (readonly [rawFile: string, first: string, second: string])[];
  readonly exchanges: ReadonlyMap<string, ColumnExchange>;
  /** What it is told to compare: labels, or conditions where those are not labels. */
  readonly selected: readonly string[];
  /** Whether several labels are one condition, and whether those then are separate samples. */
  readonly merged?: 'technical' | 'biological';
}

export interface Refusal {
  readonly reason: string;
}

const refuse = (why: string): Refusal => ({ reason: `${why} Only our analysis.R can take this experiment.` });

const NOTHING = { runs: [], swaps: [], exchanges: new Map<string, ColumnExchange>() };

/** Under the script's names, with each condition's replicates numbered from 1: it fits a singular model otherwise. */
function renamed(design: Design, names: ReadonlyMap<string, string>): Assignment[] {
  const replicates = replicatesOf(design);
  return design.assignments.map(({ rawFile, label, condition, biorep, techrep, fraction }) => ({
    ...{ rawFile, label, techrep, fraction },
    condition: names.get(condition) ?? condition,
    biorep: (replicates.get(condition)?.indexOf(biorep) ?? 0) + 1,
  }));
}

/** Merging can leave a sample a second technical replicate and no first. */
function withOwnInjections(cells: readonly Assignment[]): Assignment[] {
  const samples = groupBy(cells, ({ condition, biorep }) => compoundKey(condition, biorep));
  return cells.map((cell) => {
    const own = samples.get(compoundKey(cell.condition, cell.biorep)) ?? [];
    const numbers = unique(own.map(({ techrep }) => techrep)).sort((a, b) => a - b);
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
    [...mixtures].map(([name, own]) => [name, unique(own.map(injectionOf)).sort(naturalOrder)]),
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

const labelsByCondition = (cells: readonly Assignment[]): LabelsByCondition =>
  new Map(
    [...groupBy(cells, ({ condition }) => condition)].map(([name, own]) => [
      name,
      own.map(({ label }) => label),
    ]),
  );

/** What brings a raw file's conditions into their usual labels; `undefined` if it has other numbers of them. */
function exchangeOf(own: LabelsByCondition, usual: LabelsByCondition): ColumnExchange | undefined {
  const exchange = new Map<string, string>();
  for (const [condition, targets] of usual) {
    const sources = own.get(condition) ?? [];
    if (sources.length !== targets.length) return undefined;
    const moving = sources.filter((label) => !targets.includes(label));
    targets
      .filter((label) => !sources.includes(label))
      .forEach((target, at) => exchange.set(target, moving[at]));
  }
  // What is displaced and not compared takes the places that come free.
  const sources = [...exchange.values()];
  const displaced = [...exchange.keys()].filter((label) => !sources.includes(label));
  sources.filter((label) => !exchange.has(label)).forEach((label, at) => exchange.set(label, displaced[at]));
  return exchange;
}

/** The two conditions that have changed places, if nothing else has. */
function simpleSwap(own: LabelsByCondition, usual: LabelsByCondition): [string, string] | undefined {
  const holds = (condition: string, labelsOf: string): boolean =>
    usual.get(labelsOf)?.every((label) => own.get(condition)?.includes(label)) ?? false;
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
  const files = [...groupBy(design.assignments, ({ rawFile }) => rawFile).values()];
  const stated = conditionsOf(plan.layout, dataset);
  const isStated = plan.layout.mode === 'table';
  const first = labelsByCondition(files[0]);
  const usual = new Map(
    design.conditions.map((name) => [
      name,
      (isStated ? stated.find((own) => own.name === name)?.members : first.get(name)) ?? [],
    ]),
  );
  const contents = files.map(labelsByCondition);
  const needed = contents.map((own) => exchangeOf(own, usual));
  if (needed.includes(undefined))
    return refuse(
      "ProteoSign's script needs each condition in as many labels in one raw file as in another.",
    );
  const isMerged = [...usual.values()].some((labels) => labels.length > 1);
  const isMetabolic = dataset.experimentType === 'L';
  if (isMetabolic && isMerged)
    return refuse("ProteoSign's script cannot make one condition of several SILAC or dimethyl labels.");

  // It cannot rename a metabolic label.
  const numbered = scriptNames(design.conditions);
  const names = new Map([...usual].map(([name, [label]], at) => [name, isMetabolic ? label : numbered[at]]));
  const nameOfLabel = new Map(
    [...usual].flatMap(([name, labels]) => labels.map((label) => [label, names.get(name) ?? label])),
  );
  // It ignores the swaps of Proteome Discoverer data.
  const swaps = contents.map((own) => (dataset.program === 'MQ' ? simpleSwap(own, usual) : undefined));
  const hasSeveralSamples = [
    ...groupBy(cellsBySample(design.assignments), ([cell]) =>
      compoundKey(cell.mixture ?? null, cell.condition),
    ).values(),
  ].some((own) => own.length > 1);
  return {
    names,
    runs: labelledRuns(files),
    // It analyses an isobaric label that is listed here, selected or not.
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
    merged: isMerged ? (hasSeveralSamples ? 'biological' : 'technical') : undefined,
  };
}

export function scriptDesign(plan: Plan, dataset: Dataset): ScriptDesign | Refusal {
  const { program, kind, scale } = dataset;
  if (program !== 'MQ' && program !== 'PD')
    return refuse(
      `ProteoSign's script cannot read ${program === 'Table' ? 'plain tables' : `${PROGRAM_NAMES[program]} files`}.`,
    );
  if (kind !== 'evidence' && kind !== 'psms')
    return refuse(
      `ProteoSign's script needs ${program === 'MQ' ? "MaxQuant's evidence file" : "Proteome Discoverer's PSMs"}.`,
    );
  if (scale !== 'linear')
    return refuse(
      "ProteoSign's script needs intensities, and would take the logarithm of these values again.",
    );
  const whole = resolveDesign(plan.layout, dataset);
  const wanted = [...replicatesOf(whole)].filter(([name]) => !plan.settings.excluded.includes(name));
  const conditions = wanted.filter(([, bioreps]) => bioreps.length > 1).map(([name]) => name);
  const unreplicated = wanted.filter(([, bioreps]) => bioreps.length < 2).map(([name]) => name);
  if (conditions.length < 2)
    return refuse("ProteoSign's script needs two conditions with two biological replicates each.");
  const design = {
    ...whole,
    conditions,
    assignments: whole.assignments.filter(({ condition }) => conditions.includes(condition)),
  };

  if (neededReferences(withoutConditions(whole, plan.settings.excluded)).length > 0)
    return refuse("ProteoSign's script cannot link mixtures through a reference channel.");

  const selected = scriptNames(conditions);
  const names = new Map(conditions.map((name, at) => [name, selected[at]]));
  const cells = renamed(design, names);
  const byCondition = {
    ...NOTHING,
    names,
    unreplicated,
    selected,
    renames: selected.map((name) => [name, name] as const),
  };
  if (dataset.experimentType === 'LF') return { ...byCondition, runs: withOwnInjections(cells) };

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
