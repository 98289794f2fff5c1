// What is tested. Every matrix and every test has one row for each, in the same order.

export const TERM_KINDS = [
  'GO',
  'process',
  'component',
  'function',
  'Reactome',
  'KEGG',
  'WikiPathways',
  'Pfam',
] as const;
export type TermKind = (typeof TERM_KINDS)[number];

/** A protein's cells in a table's annotation columns: names or GO ids, with semicolons between them. */
export type TermCells = Readonly<Partial<Record<TermKind, string>>>;

/** All but decoys and contaminants, ordered by id. */
export interface Rows {
  /** A site is a modified residue of a protein. No reader gives sites yet. */
  readonly kind: 'protein' | 'site';
  readonly id: readonly string[];
  readonly gene: readonly string[];
  readonly description: readonly string[];
  /** Set when proteins are named: the file's full description if `description` was shortened, and otherwise empty. */
  readonly title?: readonly string[];
  /** If the file has annotation columns. */
  readonly terms?: readonly (TermCells | undefined)[];
  readonly peptides: Int32Array<ArrayBuffer>;
  /** `Status.tested` if the row entered the model, or else why it did not. */
  readonly status: Uint8Array<ArrayBuffer>;
}
