import { once } from '../../../common/collections.ts';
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
  /** In reverse order, so that where genes share a key, the first in the table overwrites the others. */
  private readonly genes: readonly (HumanGene & { readonly aliases: string })[];
  // Each map is built on first use, because most data needs only one or two.
  private readonly entrezIds = once(() => this.keyedBy(({ entrez }) => [entrez]));
  private readonly symbols = once(() => this.keyedBy(({ symbol }) => [symbol.toUpperCase()]));
  private readonly formerSymbols = once(() => this.keyedBy(({ aliases }) => words(aliases.toUpperCase())));
  private readonly accessions = once(() => {
    const genes = new Map<string, HumanGene[]>();
    for (const gene of this.genes)
      for (const accession of gene.accessions)
        if (!genes.get(accession)?.unshift(gene)) genes.set(accession, [gene]);
    return genes;
  });

  constructor({ date, rows }: PackedTable) {
    this.date = date;
    this.genes = rows
      .map(([entrez, symbol, name, accessions, aliases]) => ({
        entrez,
        symbol,
        name,
        accessions: words(accessions),
        aliases,
      }))
      .reverse();
  }

  get byEntrez(): ReadonlyMap<string, HumanGene> {
    return this.entrezIds();
  }

  get bySymbol(): ReadonlyMap<string, HumanGene> {
    return this.symbols();
  }

  get byAccession(): ReadonlyMap<string, readonly HumanGene[]> {
    return this.accessions();
  }

  get byFormerSymbol(): ReadonlyMap<string, HumanGene> {
    return this.formerSymbols();
  }

  private keyedBy(keysOf: (gene: HumanGenes['genes'][number]) => readonly string[]): Map<string, HumanGene> {
    const genes = new Map<string, HumanGene>();
    for (const gene of this.genes) for (const key of keysOf(gene)) genes.set(key, gene);
    return genes;
  }
}
