import { Numbering } from '../../common/collections.ts';
import { LIMITS, checkLimit } from '../../common/limits.ts';
import type { Measurements, Protein } from '../model/measurements.ts';

const SPLIT_EXPERIMENT = 'Export a part of the experiment, or check that the columns are not shifted.';

/** Numbers raw files, proteins and precursors in order of first appearance. */
export class Catalogue {
  private readonly rawFiles = new Numbering<string>();
  private readonly proteinNumbers = new Numbering<string>();
  private readonly proteins: Protein[] = [];
  /** For each protein, the numbers of its precursors by name. */
  private readonly precursorNumbers: Map<string, number>[] = [];
  private readonly precursors = { name: [] as string[], peptide: [] as string[], protein: [] as number[] };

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

  precursor(protein: number, name: string, peptide: string): number {
    let number = this.precursorNumbers[protein].get(name);
    if (number === undefined) {
      number = this.precursors.name.push(name) - 1;
      checkLimit(number + 1, LIMITS.precursors, 'distinct precursors', SPLIT_EXPERIMENT);
      this.precursors.peptide.push(peptide);
      this.precursors.protein.push(protein);
      this.precursorNumbers[protein].set(name, number);
    }
    return number;
  }

  names(): Pick<Measurements, 'rawFiles' | 'proteins' | 'precursors'> {
    return { rawFiles: this.rawFiles.keys, proteins: this.proteins, precursors: this.precursors };
  }
}
