// What the readers left out, and whether that is more than usual.

import { sumOf } from '../../common/collections.ts';
import type { Problem } from '../../common/problems.ts';
import { formatCount, listed } from '../../common/text.ts';
import { DROP_REASONS, type DropReason, type FileSummary } from '../model/measurements.ts';

export interface Losses extends Pick<FileSummary, 'rows' | 'dropped' | 'offers' | 'requantifiedRows'> {
  /** A protein is left out if all its rows are, for the reason of the row that passed most filters. */
  readonly proteins: { readonly total: number; readonly dropped: FileSummary['dropped'] };
}

interface Loss {
  readonly reason: DropReason;
  readonly name: string;
  readonly rows: number;
  readonly proteins: number;
}

export function lossesByReason({ dropped, proteins }: Losses): Loss[] {
  return (Object.keys(DROP_REASONS) as DropReason[])
    .map((reason) => ({
      reason,
      name: DROP_REASONS[reason],
      rows: dropped[reason] ?? 0,
      proteins: proteins.dropped[reason] ?? 0,
    }))
    .filter((loss) => loss.rows + loss.proteins > 0);
}

/** For each reason: the share of rows or proteins above which the loss is unusual, and what to check then. */
const UNUSUAL: Partial<Record<DropReason, readonly [share: number, remedy: string]>> = {
  decoy: [0.1, 'Check that the search was filtered at 1% FDR.'],
  contaminant: [0.25, 'Check the samples, and that no contaminant prefix marks proteins of interest.'],
  noProtein: [
    0.25,
    'Check that the search assigned proteins, and that the identifiers are in the right column.',
  ],
  unmodified: [0.9, 'Check that this is the modification that the samples were enriched for.'],
  noLabel: [0.25, 'Check the channels of the search.'],
  shared: [0.3, 'A database with many isoforms does this.'],
  rejected: [0.4, "Check the search program's quantification settings."],
  qValue: [0.3, "Check the search's FDR settings, and that its database or library fits the samples."],
  noValue: [0.5, 'Check that quantification worked in the search.'],
};
/** No warning is given for fewer rows or proteins than this, whatever their share. */
const LEAST_LOST = 20;

const percent = (part: number, whole: number): string => `${Math.round((100 * part) / whole)}%`;

export function lossWarnings(losses: Losses): Problem[] {
  const { rows, proteins, offers } = losses;
  return lossesByReason(losses).flatMap((loss) => {
    const [share, remedy] = UNUSUAL[loss.reason] ?? [1, ''];
    const isUnusual = (lost: number, all: number): boolean => lost >= LEAST_LOST && lost > share * all;
    if (!isUnusual(loss.rows, rows) && !isUnusual(loss.proteins, proteins.total)) return [];
    const ofProteins =
      loss.proteins > 0
        ? `, and with them ${formatCount(loss.proteins)} of ${formatCount(proteins.total)} proteins`
        : '';
    const razor =
      loss.reason === 'shared' && offers.includes('razor') ? ' Using razor peptides would keep them.' : '';
    return {
      message: `${loss.name}: ${percent(loss.rows, rows)} of the rows are left out for this${ofProteins}, which is unusually many.`,
      remedy: remedy + razor,
    };
  });
}

export function requantifiedNote({ rows, dropped, requantifiedRows }: Losses): string | undefined {
  if (requantifiedRows === 0) return undefined;
  const share = percent(requantifiedRows, rows - sumOf(Object.values(dropped)));
  return `Re-quantified values, in ${share} of the rows that were kept.`;
}

export function nothingLeft(losses: Losses): Problem {
  const all = lossesByReason(losses)
    .filter(({ rows }) => rows > 0)
    .sort((a, b) => b.rows - a.rows);
  const reasons = all.map(
    ({ name, rows }) => `${name[0].toLowerCase()}${name.slice(1)} (${formatCount(rows)})`,
  );
  return {
    message: `No row has a usable intensity. All are left out: ${listed(reasons, all.length)}.`,
    remedy:
      UNUSUAL[all[0].reason]?.[1] ??
      'Check that quantification was switched on in the search, and export the file again.',
  };
}
