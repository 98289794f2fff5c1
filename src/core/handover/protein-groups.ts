// A proteinGroups table made from MaxQuant's evidence, with the four columns that ProteoSign's script needs of it.

import { Numbering } from '../collections.ts';
import { ABSENT } from '../table/header.ts';
import { type Mend, type RowStream, tabSeparated, withColumns } from './rows.ts';

/** The script joins its two files by these numbers, which a trimmed evidence file may lack. */
export function addEvidenceIds(stream: RowStream): Mend | undefined {
  const lacking = ['id', 'Peptide ID'].filter((name) => !stream.header.has([name]));
  if (!lacking.includes('id')) return undefined;
  const sequence = stream.header.find(['Sequence']);
  return {
    note: `Rows and peptides were numbered in the ${lacking.length > 1 ? 'columns' : 'column'} “${lacking.join('” and “')}”.`,
    stream: withColumns(stream, lacking, () => {
      const peptides = new Numbering<string>();
      let rows = 0;
      return (row) => lacking.map((name) => String(name === 'id' ? rows++ : peptides.of(row[sequence])));
    }),
  };
}

/** A group for each leading razor protein. */
export async function* proteinGroupsFrom({ header, batches }: RowStream): AsyncGenerator<string> {
  const protein = header.find(['Leading razor protein', 'Leading proteins']);
  const [description, id, peptide, sequence] = ['Protein names', 'id', 'Peptide ID', 'Sequence'].map((name) =>
    header.find([name]),
  );
  const groups = new Map<string, { names: string; rows: number[]; peptides: Set<number> }>();
  const sequences = new Numbering<string>();
  // A cell is a slice of its whole batch's text, and would keep all of that in memory.
  const detached = (text: string): string => [...text].join('');
  for await (const rows of batches()) {
    for (const row of rows) {
      let group = groups.get(row[protein]);
      if (!group) {
        group = { names: detached(row[description] ?? ''), rows: [], peptides: new Set() };
        groups.set(detached(row[protein]), group);
      }
      group.rows.push(Number(row[id]));
      group.peptides.add(peptide === ABSENT ? sequences.of(detached(row[sequence])) : Number(row[peptide]));
    }
  }
  groups.delete('');
  yield tabSeparated([['Protein IDs', 'Protein names', 'Evidence IDs', 'Peptide IDs']]);
  for (const [ids, { names, rows, peptides }] of groups)
    yield tabSeparated([[ids, names || ids, rows.join(';'), [...peptides].join(';')]]);
}
