// A proteinGroups table made from MaxQuant's evidence, because ProteoSign's script does not start without one.

import type { Protein } from '../../model/measurements.ts';
import { peptideId, plainCell } from './columns.ts';
import type { Precursor } from './rows.ts';

/** A group for each leading razor protein. */
export class ProteinGroups {
  private readonly groups = new Map<Protein, { rows: number[]; peptides: Set<string | number> }>();

  /** Enters the precursor in its group. Returns the list of that group's rows, to which the precursor's are to be added. */
  rowsOf(precursor: Precursor): number[] {
    const { protein } = precursor.identity;
    let group = this.groups.get(protein);
    if (!group) this.groups.set(protein, (group = { rows: [], peptides: new Set() }));
    group.peptides.add(peptideId(precursor));
    return group.rows;
  }

  *table(): Generator<string> {
    yield 'Protein IDs\tProtein names\tEvidence IDs\tPeptide IDs\n';
    for (const [{ id, description }, { rows, peptides }] of this.groups) {
      const cells = [id, description || id, rows.join(';'), [...peptides].join(';')];
      if (id !== '') yield `${cells.map(plainCell).join('\t')}\n`;
    }
  }
}
