// What MaxQuant's tables have in common.

import type { Problem } from '../../../../common/problems.ts';
import { quoted } from '../../../../common/text.ts';
import type { DropReason } from '../../../model/measurements.ts';
import { dropByAccession, isFlagged } from '../../cells.ts';
import type { Header } from '../../table/header.ts';

export const COLUMNS = {
  rawFile: ['Raw file'],
  experiment: ['Experiment'],
  fraction: ['Fraction'],
  sequence: ['Sequence'],
  modifiedSequence: ['Modified sequence'],
  charge: ['Charge'],
  razorProtein: ['Leading razor protein'],
  leadingProteins: ['Leading proteins'],
  groupIds: ['Protein group IDs'],
  proteinIds: ['Protein IDs', 'Majority protein IDs'],
  id: ['id'],
  peptideCount: ['Razor + unique peptides', 'Unique peptides', 'Peptides'],
  gene: ['Gene names'],
  description: ['Protein names'],
  fasta: ['Fasta headers'],
  decoy: ['Reverse', 'Decoy'],
  contaminant: ['Potential contaminant', 'Contaminant'],
  siteOnly: ['Only identified by site'],
  type: ['Type'],
  labelingState: ['Labeling State'],
  intensity: ['Intensity'],
};

export const METABOLIC_LABELS = ['L', 'M', 'H'];
export const USE_ORIGINAL = "Use the file as MaxQuant wrote it, from the search's combined/txt folder.";

export function flagColumns(header: Header): Record<'decoy' | 'contaminant', number> {
  return { decoy: header.find(COLUMNS.decoy), contaminant: header.find(COLUMNS.contaminant) };
}

export function nameColumns(header: Header): Record<'gene' | 'description' | 'fasta', number> {
  return {
    gene: header.find(COLUMNS.gene),
    description: header.find(COLUMNS.description),
    fasta: header.find(COLUMNS.fasta),
  };
}

export function flagWarnings(header: Header): Problem[] {
  return (['decoy', 'contaminant'] as const)
    .filter((flag) => !header.has(COLUMNS[flag]))
    .map((flag) => ({
      message: `There is no ${quoted(COLUMNS[flag][0])} column, so ${flag}s were recognised by their accessions alone.`,
      remedy: USE_ORIGINAL,
    }));
}

export function dropByFlags(
  id: string,
  flags: { decoy: string; contaminant: string },
): DropReason | undefined {
  const byAccession = dropByAccession(id);
  if (isFlagged(flags.decoy) || byAccession === 'decoy') return 'decoy';
  return isFlagged(flags.contaminant) ? 'contaminant' : byAccession;
}
