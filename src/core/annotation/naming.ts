// Fills in the genes and descriptions that the search results lack.

import type { Organism, Results } from '../analysis/results.ts';
import { type Names, accessionsOf, namesInTitle } from '../formats/identifiers.ts';
import { humanGenes } from './built-in.ts';
import type { HumanGene, HumanGenes } from './human-genes.ts';
import { HUMAN, organismOfProtein, tellOrganism } from './organism.ts';

/** What a FASTA or annotation file says of one protein, under each of its ids. */
export type NameEntry = readonly [
  ids: readonly string[],
  gene: string,
  description: string,
  organism: string,
];

/** Such a file as a project keeps it. */
export interface NameFile {
  readonly name: string;
  readonly proteins: number;
  /** As JSON, which only the workers read. */
  readonly entries: Blob;
}

export const packNames = (name: string, entries: readonly NameEntry[]): NameFile => ({
  name,
  proteins: entries.length,
  entries: new Blob([JSON.stringify(entries)]),
});

export async function unpackNames(files: readonly NameFile[]): Promise<NameEntry[]> {
  return (
    await Promise.all(files.map(async ({ entries }) => JSON.parse(await entries.text()) as NameEntry[]))
  ).flat();
}

export interface NamedResults extends Results {
  readonly organism: Organism;
  /** By protein; empty where nothing says. */
  readonly organisms: readonly string[];
}

function firstFound<Value>(keys: readonly string[], known: ReadonlyMap<string, Value>): Value | undefined {
  return known.get(keys.find((key) => known.has(key)) ?? '');
}

/** The gene's symbol decides where it is a present one. An id may be a symbol too. */
export function humanGeneOf(id: string, gene: string, human: HumanGenes): HumanGene | undefined {
  const accessions = accessionsOf(id);
  const symbols = gene ? gene.toUpperCase().split(/;\s*/) : accessions;
  return (
    human.bySymbol.get(symbols[0]) ??
    firstFound(accessions, human.byAccession) ??
    firstFound(symbols, human.bySymbol) ??
    firstFound(symbols, human.byFormerSymbol)
  );
}

/** Whether a protein is human. Where nothing says, it is if the data is. */
export const isHuman = (own: string, { kind, isMixed }: Organism): boolean =>
  own === HUMAN || (own === '' && kind === 'human' && !isMixed);

/** What the search results say stands. Then come `entries`, and then the built-in human genes. */
export async function withNames(results: Results, entries: readonly NameEntry[] = []): Promise<NamedResults> {
  const human = await humanGenes();
  const byId = new Map<string, NameEntry>();
  for (const entry of entries) for (const id of entry[0]) if (!byId.has(id)) byId.set(id, entry);
  const { id: ids, gene: genes, description: descriptions } = results.proteins;
  const given = ids.map((id, row) => {
    const own = namesInTitle(descriptions[row]);
    const [, gene = '', description = '', organism = ''] =
      (byId.size > 0 && firstFound(accessionsOf(id), byId)) || [];
    return {
      id,
      gene: genes[row] || own.gene || gene,
      description: own.description || description,
      organism: organismOfProtein(id, own.organism || organism, human),
    };
  });
  const organism = tellOrganism(given, human);
  const named = given.map((protein): Names => {
    const isLacking = protein.gene === '' || protein.description === '';
    const known =
      isLacking && isHuman(protein.organism, organism) && humanGeneOf(protein.id, protein.gene, human);
    return known
      ? { ...protein, gene: protein.gene || known.symbol, description: protein.description || known.name }
      : protein;
  });
  return {
    ...results,
    proteins: {
      ...results.proteins,
      gene: named.map(({ gene }) => gene),
      description: named.map(({ description }) => description),
    },
    organism,
    organisms: named.map((protein) => protein.organism),
  };
}
