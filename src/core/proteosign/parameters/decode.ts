// Reads a plan from a parameters file's pairs. Names stay as the file has them; parameters.ts fits them to the data.

import { compoundKey, groupBy, unique } from '../../../common/collections.ts';
import { type Problem, ProblemError, fail, failIfAny } from '../../../common/problems.ts';
import { listed, quoted } from '../../../common/text.ts';
import { renumberFractions, requireOrdinal } from '../../design/edits/rows.ts';
import {
  type Field,
  type Layout,
  type Merge,
  type Multiplexing,
  type Plan,
  type LayoutRow,
  type Swap,
  blankRow,
  multiplexingFields,
} from '../../design/layout.ts';
import { parseFlag, parseSetting } from '../../design/setting-values.ts';
import type { ExperimentType } from '../../model/measurements.ts';
import { QUALITY_ROLES, type QualityRole } from '../../model/samples.ts';
import { DEFAULT_SETTINGS, type Settings, settingsFrom } from '../../model/settings.ts';
import { NO_DESCRIPTION, type PairName, type ParametersText, splitList, splitRows } from './pairs.ts';

export interface Decoded {
  readonly plan: Plan;
  readonly program: string;
  readonly experimentType: ExperimentType;
  readonly isTypeCorrected: boolean;
  /** The conditions before merging. */
  readonly originals: readonly string[];
  /** Entries of the file that the plan does not use. */
  readonly warnings: readonly Problem[];
}

/**
 * Parses a pair's value, or gives the fallback if it is absent, empty or invalid. Problems are collected, to be
 * reported together.
 */
type Read = <Value>(name: PairName, fallback: Value, parse: (text: string, name: string) => Value) => Value;

function checkWidth(rows: string[][], count: number, name: string): string[][] {
  const wrong = rows.find((cells) => cells.length !== count);
  if (wrong)
    fail({
      message: `In ${name}, the entry ${quoted(wrong.join(' '))} has ${wrong.length} parts instead of ${count}.`,
      remedy: 'Correct it, or save the parameters again.',
    });
  return rows;
}

const NUMBER_FIELDS = ['biorep', 'techrep', 'fraction'] as const;

/** The replicate and fraction numbers in a row's first three cells. ProteoSign writes a missing one in three ways. */
function numbersOf(cells: readonly string[]): Partial<LayoutRow> {
  const number = (text: string, field: Field): number | null =>
    /^(-|0|undefined)$/.test(text) ? null : requireOrdinal(text, field);
  return Object.fromEntries(NUMBER_FIELDS.map((field, at) => [field, number(cells[at], field)]));
}

const readRows = (read: Read, name: PairName, separator: string, width: number): string[][] =>
  read(name, [], (text) => checkWidth(splitRows(text, separator), width, name));

const conditionOf = (text: string | undefined): string => (text === undefined || text === '-' ? '' : text);

/** ProteoSign's files can lack fraction numbers or repeat them; it numbers them anew itself. */
function withValidFractions(rows: readonly LayoutRow[], fields: readonly Field[]): readonly LayoutRow[] {
  const used = rows.filter((row) => row.used);
  const places = new Set(used.map((row) => compoundKey(...fields.map((field) => row[field]))));
  return places.size < used.length || used.some(({ fraction }) => fraction === null)
    ? renumberFractions(rows, fields)
    : rows;
}

function decodeRows(read: Read, isLabelFree: boolean): readonly LayoutRow[] {
  const pairs = isLabelFree ? readRows(read, 'LFQconditions', '\t', 2) : [];
  const conditions = new Map(pairs.map(([name, condition]) => [name, condition]));
  const rows = read('rawfiles_structure', [], (text, pair) => {
    const body = splitRows(text, '\t').filter(([name, biorep]) => name !== 'rawfile' || biorep !== 'biorep');
    return checkWidth(body, 5, pair).map(([name, ...rest]): LayoutRow => ({
      ...blankRow(name),
      used: parseFlag(rest[3], `“Used” of ${name}`),
      condition: conditionOf(conditions.get(name)),
      ...numbersOf(rest),
    }));
  });
  return withValidFractions(rows, ['condition', 'biorep', 'techrep', 'fraction']);
}

function decodeMultiplexing(read: Read): Multiplexing {
  // These two lists have their separators the other way round.
  const table = (text: string, pair: string): LayoutRow[] => {
    const entries = text.split(/(?<!\|)\|(?!\|)/).filter(Boolean);
    const rows = entries.map((entry) => entry.split('||'));
    return checkWidth(rows, 8, pair).map(([, name, ...rest]) => ({
      ...blankRow(name),
      ...numbersOf(rest),
      condition: conditionOf(rest[3]),
      used: parseFlag(rest[4], `“Used” of ${name}`),
    }));
  };
  const multiplexing = {
    inRawFiles: {
      condition: read('!RMconditionsRepInRawFiles', true, parseFlag),
      biorep: read('!RMbrepsRepInRawFiles', true, parseFlag),
      techrep: read('!RMtrepsRepInRawFiles', true, parseFlag),
    },
    rawFiles: read('!RMrawfilesdata', [], table),
    tags: read('!RMtagsdata', [], table),
  };
  return {
    ...multiplexing,
    rawFiles: withValidFractions(multiplexing.rawFiles, multiplexingFields(multiplexing).rawFiles),
  };
}

/** Successive entries for the same labels in the same replicate are one swap; `!LS_c_p_Add` says no more than that. */
function decodeSwaps(read: Read, rows: readonly LayoutRow[], merges: readonly Merge[]): Swap[] {
  const positions = new Map(rows.map(({ name, biorep, techrep }) => [name, compoundKey(biorep, techrep)]));
  const side = (name: string): readonly string[] =>
    merges.find((merge) => merge.name === name)?.members ?? [name];
  const swaps: (Swap & { rawFiles: string[] })[] = [];
  let previous = '';
  for (const [rawFile, first, second] of readRows(read, '!LS_Array', '|', 4)) {
    const key = compoundKey(first, second, positions.get(rawFile) ?? null);
    if (key !== previous) swaps.push({ first: side(first), second: side(second), rawFiles: [] });
    swaps[swaps.length - 1].rawFiles.push(rawFile);
    previous = key;
  }
  return swaps;
}

function decodeSettings(read: Read, session: number, excluded: readonly string[]): Settings {
  const absent: Settings = {
    ...DEFAULT_SETTINGS,
    session,
    excluded,
    id: '',
    filterLevel: read('peptide_level_filtering', false, parseFlag) ? 'peptide' : 'protein',
    // A file that ProteoSign saved means its minima as ProteoSign counts them.
    counting: read('!LocalFormat', '', String) ? DEFAULT_SETTINGS.counting : 'proteosign',
  };
  const stated = settingsFrom(
    ({ pair }, key) => pair && read(pair as PairName, undefined, (text) => parseSetting(key, text, pair)),
  );
  return { ...absent, ...stated, ...(stated.description === NO_DESCRIPTION && { description: '' }) };
}

/** Under Replication Multiplexing the conditions are in its tables, and ProteoSign leaves the tags in `!Rename`. */
function decodeConditions(
  read: Read,
  multiplexing: Multiplexing | null,
): { merges: Merge[]; originals: string[]; conditions: string[]; unknownRenames: string[] } {
  const given = readRows(read, '!Rename', '|', 2);
  const listedNames = read('conditions_to_compare', [], (text) => splitList(text, '\t'));
  const table = multiplexing?.[multiplexing.inRawFiles.condition ? 'rawFiles' : 'tags'];
  const inTables = table?.flatMap(({ used, condition }) => (used && condition ? condition : []));
  const renames = given.filter(([label]) => inTables?.includes(label) ?? true);
  const originals = unique([...renames.map(([label]) => label), ...(inTables ?? listedNames)]);
  const nameOf = new Map(renames.map(([label, condition]) => [label, condition]));
  const groups = [...groupBy(originals, (label) => nameOf.get(label) ?? label)];
  return {
    originals,
    conditions: groups.map(([name]) => name),
    merges: groups
      .map(([name, members]): Merge => ({ name, members, replicates: 'technical' }))
      .filter(({ name, members }) => members.length > 1 || members[0] !== name),
    unknownRenames: given
      .filter((pair) => !renames.includes(pair) && pair[0] !== pair[1])
      .map(([label]) => label),
  };
}

/** A file that ProteoSign has saved a second time selects a merged condition by its members. */
function decodeSelection(
  read: Read,
  conditions: readonly string[],
  merges: readonly Merge[],
): { selected: string[]; unknown: string[] } {
  const names = read('!Select_Labels', conditions, (text) => splitList(text, '|')).map((name) =>
    conditions.includes(name) ? name : (merges.find(({ members }) => members.includes(name))?.name ?? name),
  );
  // An example's preset may list no conditions, which then come from the data.
  const isKnown = (name: string): boolean => conditions.length === 0 || conditions.includes(name);
  return { selected: unique(names.filter(isKnown)), unknown: names.filter((name) => !isKnown(name)) };
}

const decodeQualityRoles = (read: Read): [name: string, role: QualityRole][] =>
  read('!LocalQualityRoles', [], (text, pair) =>
    checkWidth(splitRows(text, '|'), 2, pair).map(([name, role]) => [
      name,
      QUALITY_ROLES.find((known) => known === role) ??
        fail({ message: `In ${pair}, ${quoted(role)} is not a role.`, remedy: 'Write “qc” or “blank”.' }),
    ]),
  );

export function decodePlan({ pairs, lines, session }: ParametersText): Decoded {
  const problems: Problem[] = [];
  const read: Read = (name, fallback, parse) => {
    const text = pairs[name];
    try {
      return text ? parse(text, name) : fallback;
    } catch (error) {
      if (!(error instanceof ProblemError)) throw error;
      problems.push(...error.problems.map((problem) => ({ line: lines[name], ...problem })));
      return fallback;
    }
  };
  const isLabelFree = read('isLabelFree', false, parseFlag);
  const rows = decodeRows(read, isLabelFree);
  const multiplexing = read('!RMisused', false, parseFlag) ? decodeMultiplexing(read) : null;
  const { merges, originals, conditions, unknownRenames } = decodeConditions(read, multiplexing);
  const { selected, unknown } = decodeSelection(read, conditions, merges);
  const references = read('!LocalReferences', [], (text) => text.split('|').filter(Boolean));
  const unselected = conditions.filter((name) => !selected.includes(name));
  const qualityRoles = decodeQualityRoles(read);
  const withRoles = [...references, ...qualityRoles.map(([name]) => name)];
  const excluded = unselected.filter((name) => !withRoles.includes(name));
  const membersOf = (name: string): readonly string[] =>
    merges.find((merge) => merge.name === name)?.members ?? [name];
  const unused = (name: PairName, names: readonly string[], why: string): Problem[] => {
    const message = `${name} is not used for ${listed(names.map(quoted))}: ${why}.`;
    return names.length > 0 ? [{ line: lines[name], message, remedy: 'Check the design.' }] : [];
  };
  const layout: Layout = {
    mode: multiplexing ? 'multiplexed' : 'table',
    rows,
    multiplexing,
    mixtures: [],
    merges,
    swaps: decodeSwaps(read, rows, merges),
    order: [...selected, ...unselected],
    paired: read('!LocalPaired', false, parseFlag),
    references: references.flatMap(membersOf),
    ...(qualityRoles.length > 0 && {
      qualityRoles: qualityRoles.flatMap(([name, role]) =>
        membersOf(name).map((member) => [member, role] as const),
      ),
    }),
    annotations: [],
    samples: [],
  };
  const decoded: Decoded = {
    plan: { layout, settings: decodeSettings(read, session, excluded) },
    program: pairs.procprogram ?? '',
    experimentType: isLabelFree ? 'LF' : read('isIsobaricLabel', false, parseFlag) ? 'IL' : 'L',
    isTypeCorrected: read('!LocalTypeCorrected', false, parseFlag),
    originals,
    warnings: [
      ...unused('!Rename', unknownRenames, 'under Replication Multiplexing the tables name the conditions'),
      ...unused('!Select_Labels', unknown, 'there is no such condition'),
    ],
  };
  failIfAny(problems);
  return decoded;
}
