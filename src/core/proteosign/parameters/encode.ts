// Writes a plan as the name–value pairs of a parameters file: ProteoSign's, and ours except `!LocalExact`.

import { describeSwap, sideName } from '../../design/edits/conditions.ts';
import {
  type Experiment,
  type Layout,
  type Multiplexing,
  type Plan,
  type LayoutRow,
  blankRow,
  multiplexingFields,
} from '../../design/layout.ts';
import { type ConditionInfo, conditionsOf, originalConditions } from '../../design/resolve.ts';
import { isQualityRole } from '../../model/samples.ts';
import { ALL_SETTINGS, type Settings } from '../../model/settings.ts';
import { NO_DESCRIPTION, type Pairs, cellValue, joinRows, lineValue } from './pairs.ts';
import { proteoSignView } from './proteosign-view.ts';

const orDash = (value: string | number | null): string =>
  value === null || value === '' ? '-' : String(value);
const letter = (flag: boolean): string => (flag ? 'T' : 'F');

function list(rows: readonly (readonly string[])[], separator: string): string {
  const safe = rows.map((cells) => cells.map(cellValue));
  return joinRows(safe, separator);
}

const conditionList = (conditions: readonly ConditionInfo[]): string =>
  conditions.map(({ name }) => `${cellValue(name)}|`).join('');

/** The eight cells of each row of a Replication Multiplexing table. */
export function multiplexingCells(
  multiplexing: Multiplexing | null | undefined,
  table: 'rawFiles' | 'tags',
): string[][] {
  if (!multiplexing) return [];
  const fields = multiplexingFields(multiplexing)[table];
  return multiplexing[table].map((row, index) => [
    String(index + 1),
    row.name,
    ...(['biorep', 'techrep', 'fraction', 'condition'] as const).map((field) =>
      orDash(fields.includes(field) ? row[field] : null),
    ),
    String(row.used),
    'false',
  ]);
}

/** Each original condition with the condition that it belongs to. */
function renameCells(layout: Layout, experiment: Experiment): string[][] {
  const conditions = conditionsOf(layout, experiment);
  return originalConditions(layout, experiment).map((label) => [
    label,
    conditions.find(({ members }) => members.includes(label))?.name ?? label,
  ]);
}

function swapCells({ swaps }: Layout, conditions: readonly ConditionInfo[]): string[][] {
  let key = 0;
  return swaps.flatMap(({ first, second, rawFiles }) =>
    rawFiles.map((name) => [name, sideName(first, conditions), sideName(second, conditions), String(key++)]),
  );
}

function swapList(layout: Layout, conditions: readonly ConditionInfo[]): string {
  let key = 0;
  const entries = layout.swaps.map((swap) => [
    cellValue(describeSwap(swap, layout.rows, conditions)),
    swap.rawFiles.map(() => key++).join('|'),
    ...[swap.first, swap.second].map((side) => cellValue(sideName(side, conditions))),
  ]);
  return entries.map((parts) => `${parts.join('||')}|||`).join('');
}

/** ProteoSign writes yes and no as letters. */
function settingPairs(settings: Settings): Pairs {
  return Object.fromEntries(
    ALL_SETTINGS.flatMap(([key, { pair }]) => {
      const value = settings[key] as string | number | boolean;
      if (!pair) return [];
      const isLetter = typeof value === 'boolean' && !pair.startsWith('!');
      return [[pair, isLetter ? letter(value) : lineValue(String(value))]];
    }),
  );
}

export function encodePlan({ layout: given, settings }: Plan, experiment: Experiment): Pairs {
  const { layout } = proteoSignView(given, experiment);
  const conditions = conditionsOf(layout, experiment);
  const multiplexing = layout.mode === 'multiplexed' ? layout.multiplexing : null;
  const multiplexingList = (table: 'rawFiles' | 'tags'): string =>
    multiplexingCells(multiplexing, table)
      .map((cells) => cells.map(cellValue).join('||'))
      .join('|');
  const rows = multiplexing ? layout.rows.map(({ name }) => blankRow(name)) : layout.rows;
  const position = (row: LayoutRow): string[] =>
    [row.biorep, row.techrep, row.fraction].map((value) => orDash(row.used ? value : null));
  const withCondition = experiment.experimentType === 'LF' ? rows.filter(({ condition }) => condition) : [];
  const runConditions = withCondition.map(({ name, condition }) => [name, condition]);
  const structure = rows.map((row) => [row.name, ...position(row), row.used ? '1' : '0']);
  const compared = conditions.filter(({ name, role }) => !role && !settings.excluded.includes(name));
  const qualityRoles = conditions.flatMap(({ name, role }) => (isQualityRole(role) ? [[name, role]] : []));
  return {
    ...settingPairs(settings),
    isLabelFree: String(experiment.experimentType === 'LF'),
    isIsobaricLabel: String(experiment.experimentType === 'IL'),
    procprogram: experiment.program,
    rawfiles_structure: list(structure, '\t'),
    '!Rename': list(renameCells(layout, experiment), '|'),
    exptpoint: lineValue(settings.description) || NO_DESCRIPTION,
    conditions_to_compare: originalConditions(layout, experiment)
      .map((name) => `${lineValue(cellValue(name))}\t`)
      .join(''),
    filtering_label: lineValue(cellValue(settings.filterLabel)),
    peptide_level_filtering: letter(settings.filterLevel === 'peptide'),
    LFQconditions: list(runConditions, '\t'),
    '!LS_Array': list(swapCells(layout, conditions), '|'),
    '!LS_c_p_Add': swapList(layout, conditions),
    '!Select_Labels': conditionList(compared),
    '!RMrawfilesdata': multiplexingList('rawFiles'),
    '!RMtagsdata': multiplexingList('tags'),
    '!RMbrepsRepInRawFiles': String(multiplexing?.inRawFiles.biorep ?? true),
    '!RMtrepsRepInRawFiles': String(multiplexing?.inRawFiles.techrep ?? true),
    '!RMconditionsRepInRawFiles': String(multiplexing?.inRawFiles.condition ?? true),
    '!RMisused': String(multiplexing !== null),
    '!LocalPaired': String(layout.paired),
    '!LocalReferences': conditionList(conditions.filter(({ isReference }) => isReference)),
    ...(qualityRoles.length > 0 && { '!LocalQualityRoles': list(qualityRoles, '|') }),
  };
}
