// Which rows the protein table shows, and in what order.

import { naturalOrder } from '../../common/text.ts';
import { adjustedP, callOf } from '../../core/model/calls.ts';
import { type NamedChanges, changesBeside } from '../../core/model/correction.ts';
import { Status } from '../../core/model/results.ts';
import { rankedRows } from '../../core/output/tables.ts';
import { proteinLabel } from '../../core/output/wording.ts';
import type { ComparisonScene } from '../../figures/figure.ts';

export type Subset =
  | 'all'
  | 'significant'
  | 'up'
  | 'down'
  | 'marginal'
  | 'onlyInNumerator'
  | 'onlyInDenominator'
  | 'tested'
  | 'untested';
export type SortColumn =
  'name' | 'description' | 'log2fc' | 'adjP' | 'peptides' | 'status' | NamedChanges['key'];

export interface Sorting {
  readonly column: SortColumn;
  readonly order: 1 | -1;
}

function isIn(subset: Subset, { comparison, thresholds }: ComparisonScene, row: number): boolean {
  const call = callOf(comparison, row, thresholds);
  switch (subset) {
    case 'all':
      return true;
    case 'significant':
      return call === 'up' || call === 'down';
    case 'up':
    case 'down':
    case 'marginal':
      return call === subset;
    case 'untested':
      return comparison.status[row] !== Status.tested;
    default:
      return comparison.status[row] === Status[subset];
  }
}

/** The adjusted p-value to list: limma's, except where the detection test makes the call. */
export function shownP({ comparison, thresholds }: ComparisonScene, row: number): number {
  return callOf(comparison, row, thresholds) ? adjustedP(comparison, row) : comparison.adjP[row];
}

/** Several search terms, set apart by commas, find the proteins that match any. Missing numbers always sort last. */
export function proteinRows(
  scene: ComparisonScene,
  subset: Subset,
  search: string,
  { column, order }: Sorting,
): number[] {
  const { results, comparison } = scene;
  const { id, gene, description, peptides, sites } = results.rows;
  const terms = search
    .toLowerCase()
    .split(',')
    .map((term) => term.trim())
    .filter(Boolean);
  const matches = (row: number): boolean => {
    const text =
      `${id[row]}\n${gene[row]}\n${description[row]}${sites ? `\n${proteinLabel(results, row)}\n${sites.byRow[row].key}` : ''}`.toLowerCase();
    return terms.some((term) => text.includes(term));
  };
  const rows = rankedRows(comparison, scene.thresholds).filter(
    (row) =>
      (scene.highlight?.rows.has(row) ?? true) &&
      isIn(subset, scene, row) &&
      (terms.length === 0 || matches(row)),
  );
  // The proteins that one side lacks follow the calls, although most have no p-value to sort by.
  if (column === 'adjP' && order === 1) return rows;
  if (column === 'name' || column === 'description') {
    const texts = column === 'name' ? id.map((_, row) => proteinLabel(results, row)) : description;
    return rows.sort((a, b) => order * naturalOrder(texts[a], texts[b]));
  }
  const values =
    column === 'peptides'
      ? peptides
      : column === 'adjP'
        ? comparison.adjP.map((_, row) => shownP(scene, row))
        : column === 'status'
          ? comparison.status
          : (changesBeside(comparison).find(({ key }) => key === column)?.values ?? comparison.log2fc);
  return rows.sort(
    (a, b) =>
      Number(Number.isNaN(values[a])) - Number(Number.isNaN(values[b])) ||
      order * (values[a] - values[b]) ||
      0,
  );
}
