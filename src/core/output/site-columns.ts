// The columns that the tables have for sites, after those that they have for proteins too.

import type { Thresholds } from '../model/calls.ts';
import { correctedCall } from '../model/correction.ts';
import { type Comparison, type Results, Status } from '../model/results.ts';
import type { Cell } from './files/tsv.ts';
import { correctionText } from './wording.ts';

const SITE_COLUMNS = ['site', 'multiplicity', 'localisation', 'window'];
const CORRECTED_COLUMNS = [
  'protein_log2fc',
  'corrected_log2fc',
  'corrected_p',
  'corrected_adj_p',
  'corrected_call',
  'correction',
];

/** `forR` adds what analysis.R needs: the row of its matrix that stands for the site, and the site's protein in the proteome. */
export function siteHeadings({ rows, proteome }: Results, forR: boolean): string[] {
  if (!rows.sites) return [];
  return [
    ...SITE_COLUMNS,
    ...(proteome ? CORRECTED_COLUMNS : []),
    ...['peptide_form', 'site_id'],
    ...(forR ? ['fitted_as', 'protein_in_proteome'] : []),
  ];
}

/** With `forR`, the corrected tests are left for analysis.R to fill in. */
export function siteCells(
  results: Results,
  comparison: Comparison,
  row: number,
  thresholds: Thresholds,
  forR: boolean,
): Cell[] {
  const { rows, prior, proteome } = results;
  if (!rows.sites) return [];
  const { byRow, firstTwin, proteinRows } = rows.sites;
  const { name, multiplicity, localisation, window, form, key } = byRow[row];
  const { correction } = comparison;
  const isLeftForR = forR && comparison.status[row] === Status.tested;
  const cells: Cell[] = [name, multiplicity || '', localisation, window];
  if (correction) {
    const { log2fc, p, adjP } = correction.tests;
    if (isLeftForR) cells.push('', '', '', '', '');
    else
      cells.push(
        correction.proteinLog2fc[row],
        log2fc[row],
        p[row],
        adjP[row],
        correctedCall(comparison, row, thresholds),
      );
    cells.push(correctionText(results, comparison, row));
  }
  cells.push(form, key);
  if (forR)
    cells.push(
      byRow[prior?.rows[row] ? row : firstTwin[row]].key,
      proteome?.rows.id[proteinRows?.[row] ?? -1] ?? '',
    );
  return cells;
}
