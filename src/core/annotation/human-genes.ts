import { type PackedTable, words } from './packed-table.ts';

export interface HumanGene {
  readonly entrez: string;
  readonly symbol: string;
  readonly name: string;
  /** UniProt's, and Ensembl's gene ids. */
  readonly accessions: readonly string[];
}

/** Every key is in capitals. Genes may share an accession: copies of one gene, or by a slip of the source. */
export class HumanGenes {
  readonly date: string;
  readonly byEntrez = new Map<string, HumanGene>();
  readonly bySymbol = new Map<string, HumanGene>();
  readonly byAccession = new Map<string, HumanGene[]>();
  readonly byFormerSymbol = new Map<string, HumanGene>();

  constructor({ date, rows }: PackedTable) {
    this.date = date;
    for (const [entrez, symbol, name, accessions, aliases] of rows.toReversed()) {
      const gene = { entrez, symbol, name, accessions: words(accessions) };
      this.byEntrez.set(entrez, gene);
      this.bySymbol.set(symbol.toUpperCase(), gene);
      for (const accession of gene.accessions)
        this.byAccession.set(accession, [gene, ...(this.byAccession.get(accession) ?? [])]);
      for (const alias of words(aliases.toUpperCase())) this.byFormerSymbol.set(alias, gene);
    }
  }
}
