// What Proteome Discoverer's tables have in common.

import { unique } from '../../../../common/collections.ts';
import type { Problem } from '../../../../common/problems.ts';
import type { DropReason } from '../../../model/measurements.ts';
import { dropByAccession, isFlagged, textOf } from '../../cells.ts';
import type { Header } from '../../table/header.ts';

const GROUP_ACCESSIONS = ['Master Protein Accessions', 'Protein Group Accessions'];

export const COLUMNS = {
  rawFile: ['Spectrum File', 'File ID'],
  protein: [...GROUP_ACCESSIONS, 'Protein Accessions'],
  description: ['Master Protein Descriptions', 'Protein Descriptions'],
  sequence: ['Annotated Sequence', 'Sequence'],
  modifications: ['Modifications'],
  charge: ['Charge'],
  contaminant: ['Contaminant'],
  ambiguity: ['PSM Ambiguity'],
  confidence: ['Confidence', 'Confidence Level'],
  quanInfo: ['Quan Info', 'Peptide Quan Info'],
  quanUsage: ['Quan Usage', 'Peptide Quan Usage'],
  quanChannel: ['Quan Channel'],
  abundance: ['Precursor Abundance', 'Precursor Area'],
  intensity: ['Intensity'],
};

export const showColumn = (table: string): string =>
  `In Proteome Discoverer, tick it in the Field Chooser of the ${table} table, then export the ${table} again.`;

const NO_GROUPS =
  'There is no “Master Protein Accessions” column, so isoforms count as one protein, and a peptide of any two other accessions as shared.';

/** Reads a peptide's accessions. Without master proteins, the isoforms of one entry are one protein. */
export function accessionReader(
  header: Header,
  table: string,
): {
  read(accessions: string, contaminant: string): { id: string; dropped?: DropReason };
  warnings: Problem[];
} {
  const hasGroups = header.has(GROUP_ACCESSIONS);
  return {
    read(cell, contaminant) {
      const all = textOf(cell).split(/;\s*/);
      const accessions = hasGroups
        ? all
        : unique(all.map((id) => id.replace(/^([A-Z][A-Z\d]{5,9})-\d+$/, '$1')));
      const [id] = accessions;
      if (isFlagged(contaminant)) return { id, dropped: 'contaminant' };
      return { id, dropped: dropByAccession(id) ?? (accessions.length > 1 ? 'shared' : undefined) };
    },
    warnings: hasGroups ? [] : [{ message: NO_GROUPS, remedy: showColumn(table) }],
  };
}

type QualityColumn = 'ambiguity' | 'confidence' | 'info' | 'usage';

/** Why Proteome Discoverer itself does not quantify with a row, if it does not. */
export function dropByQuality(cells: Record<QualityColumn, string>): DropReason | undefined {
  if (/^(rejected|unconsidered)$/i.test(cells.ambiguity) || /^(low|medium)$/i.test(cells.confidence))
    return 'rejected';
  const info = textOf(cells.info);
  if (textOf(cells.usage) ? /^used?$/i.test(cells.usage) : /^(unique)?$/i.test(info)) return undefined;
  if (/^no ?quan ?values$/i.test(info)) return 'noValue';
  return /^(not ?unique|shared)$/i.test(info) ? 'shared' : 'rejected';
}

export function qualityColumns(header: Header): Record<QualityColumn, number> {
  return {
    ambiguity: header.find(COLUMNS.ambiguity),
    confidence: header.find(COLUMNS.confidence),
    info: header.find(COLUMNS.quanInfo),
    usage: header.find(COLUMNS.quanUsage),
  };
}
