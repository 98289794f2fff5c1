// A proteinGroups table made from MaxQuant's evidence, with the four columns that ProteoSign's script needs of it.

import { Numbering } from '../collections.ts';
import { openSearchText } from '../formats/recognise.ts';
import { ABSENT, type Header } from '../table/header.ts';
import type { ByteSource } from '../table/source.ts';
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

type Groups = Map<string, { names: string; rows: number[]; peptides: Set<number> }>;

const columnsOf = (header: Header): number[] => [
  header.find(['Leading razor protein', 'Leading proteins']),
  ...['Protein names', 'id', 'Peptide ID', 'Sequence'].map((name) => header.find([name])),
];

async function groupsOfRows({ header, batches }: RowStream): Promise<Groups> {
  const [protein, description, id, peptide, sequence] = columnsOf(header);
  const groups: Groups = new Map();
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
  return groups;
}

/** The same by the scanner, which is twenty times as fast but reads only files. */
async function groupsOfFile(source: ByteSource): Promise<Groups> {
  const table = await openSearchText(source);
  const [protein, description, id, peptide, sequence] = columnsOf(table.header);
  const groups: Groups = new Map();
  const byEntry: NonNullable<ReturnType<Groups['get']>>[] = [];
  const plan = {
    groups: [
      { key: [protein], extra: [description] },
      { key: peptide === ABSENT ? [sequence] : [], extra: [] },
    ],
    numbers: [id, peptide === ABSENT ? id : peptide],
  };
  await table.scan(plan, ({ rows, ids, numbers, newEntries: [added] }) => {
    for (const [name, names] of added) {
      const group = groups.get(name) ?? { names, rows: [], peptides: new Set<number>() };
      groups.set(name, group);
      byEntry.push(group);
    }
    for (let at = 0; at < 2 * rows; at += 2) {
      byEntry[ids[at]].rows.push(numbers[at]);
      byEntry[ids[at]].peptides.add(peptide === ABSENT ? ids[at + 1] : numbers[at + 1]);
    }
  });
  return groups;
}

/** A group for each leading razor protein. `file` has the stream's rows, if any file has. */
export async function* proteinGroupsFrom(stream: RowStream, file?: ByteSource): AsyncGenerator<string> {
  const groups = (file && (await groupsOfFile(file).catch(() => undefined))) ?? (await groupsOfRows(stream));
  groups.delete('');
  yield tabSeparated([['Protein IDs', 'Protein names', 'Evidence IDs', 'Peptide IDs']]);
  for (const [ids, { names, rows, peptides }] of groups)
    yield tabSeparated([[ids, names || ids, rows.join(';'), [...peptides].join(';')]]);
}
