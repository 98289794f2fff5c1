// A simulated proteome under real human identifiers, in which some real GO terms change.

import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { thinned } from '../../src/common/collections.ts';
import { HumanGenes } from '../../src/core/explore/annotation/human-genes.ts';
import { Ontology } from '../../src/core/explore/annotation/ontology.ts';
import { type PackedTable, parseTable, words } from '../../src/core/explore/annotation/packed-table.ts';
import { Random } from '../../src/core/stats/random.ts';
import { type Proteome, type ProteomeOptions, simulateProteome } from './proteome.ts';

/** As in cells short of oxygen, under interferon: by term, the direction of its proteins. */
export const PLANTED_TERMS: ReadonlyMap<number, number> = new Map([
  [6119, -1], // oxidative phosphorylation
  [5761, -1], // mitochondrial ribosome
  [6096, 1], // glycolytic process
  [140374, 1], // antiviral innate immune response
  [45071, 1], // negative regulation of viral genome replication
]);
const PER_TERM = 24;
const RESPONDING_SHARE = 0.75;
/** Well-studied genes stand in for those that an experiment would see. */
const LEAST_TERMS = 12;

const table = (name: string): PackedTable =>
  parseTable(gunzipSync(readFileSync(`src/core/explore/annotation/data/${name}.tsv.gz`)).toString());

export function simulateHumanProteome(options: ProteomeOptions): Proteome {
  const [{ byEntrez }, ontology] = [new HumanGenes(table('human-genes')), new Ontology(table('ontology'))];
  const genes = table('human-terms').rows.flatMap(([entrez, cell]) => {
    const gene = byEntrez.get(entrez);
    const accession = gene?.accessions.find((own) => /^[OPQ]\d/.test(own));
    const terms = words(cell).map(Number);
    if (!gene || !accession) return [];
    const planted = terms.flatMap((term) => ontology.lineage(term)).find((term) => PLANTED_TERMS.has(term));
    return { gene, accession, planted, isStudied: terms.length >= LEAST_TERMS };
  });
  const members = [...PLANTED_TERMS.keys()].flatMap((term) =>
    thinned(
      genes.filter(({ planted }) => planted === term),
      PER_TERM,
    ),
  );
  const others = thinned(
    genes.filter(({ planted, isStudied }) => !planted && isStudied),
    options.proteins,
  );
  const chosen = [...new Map([...members, ...others].map((own) => [own.accession, own])).values()];
  const random = new Random(options.seed + 1);
  const proteome = simulateProteome(options);
  const proteins = proteome.proteins.map((protein, at) => {
    if (protein.kind !== 'target') return protein;
    const { gene, accession, planted = 0 } = chosen[at];
    const sign = random.uniform() < RESPONDING_SHARE ? PLANTED_TERMS.get(planted) : undefined;
    const change = sign ? sign * (0.5 + 1.5 * random.uniform()) : protein.change;
    return { ...protein, id: accession, gene: gene.symbol, description: gene.name, change };
  });
  return { ...proteome, proteins };
}
