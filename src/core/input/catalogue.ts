import { Numbering } from '../../common/collections.ts';
import { LIMITS, checkLimit } from '../../common/limits.ts';
import type { Measurements, Protein } from '../model/measurements.ts';
import type { Placement } from '../model/sites.ts';

const SPLIT_EXPERIMENT = 'Export a part of the experiment, or check that the columns are not shifted.';

/** One precursor's placement in two rows, with each residue's better probability. */
function withBestProbabilities(known: Placement, other: Placement): Placement {
  const residues = known.residues.map((residue, at) => {
    const probability = other.residues.at(at)?.probability ?? -1;
    return probability > (residue.probability ?? -1) ? { ...residue, probability } : residue;
  });
  return { ...known, residues };
}

/** Numbers raw files, proteins and precursors in order of first appearance. */
export class Catalogue {
  private readonly rawFiles = new Numbering<string>();
  private readonly proteinNumbers = new Numbering<string>();
  private readonly proteins: Protein[] = [];
  /** For each protein, the numbers of its precursors by name. */
  private readonly precursorNumbers: Map<string, number>[] = [];
  private readonly precursors = { name: [] as string[], peptide: [] as string[], protein: [] as number[] };
  private readonly placements: (Placement | null)[] = [];

  rawFile(name: string): number {
    const number = this.rawFiles.of(name);
    checkLimit(number + 1, LIMITS.rawFiles, 'raw files', SPLIT_EXPERIMENT);
    return number;
  }

  protein(protein: Protein): number {
    const number = this.proteinNumbers.of(protein.id);
    if (number === this.proteins.length) {
      this.proteins.push(protein);
      this.precursorNumbers.push(new Map());
    }
    return number;
  }

  precursor(protein: number, name: string, peptide: string, placement?: Placement | null): number {
    let number = this.precursorNumbers[protein].get(name);
    if (number === undefined) {
      number = this.precursors.name.push(name) - 1;
      checkLimit(number + 1, LIMITS.precursors, 'distinct precursors', SPLIT_EXPERIMENT);
      this.precursors.peptide.push(peptide);
      this.precursors.protein.push(protein);
      this.precursorNumbers[protein].set(name, number);
    }
    if (placement) {
      while (this.placements.length <= number) this.placements.push(null);
      const known = this.placements[number];
      this.placements[number] = known ? withBestProbabilities(known, placement) : placement;
    }
    return number;
  }

  names(): Pick<Measurements, 'rawFiles' | 'proteins' | 'precursors'> {
    const precursors = {
      ...this.precursors,
      ...(this.placements.length > 0 && { placement: this.placements }),
    };
    return { rawFiles: this.rawFiles.keys, proteins: this.proteins, precursors };
  }
}
