// Finds each site's protein in the total proteome. Two searches group proteins differently, so any member of a group counts.

import { UNIPROT_ACCESSION, accessionOf } from '../../../input/identifiers.ts';
import type { Protein } from '../../../model/measurements.ts';

const withoutIsoform = (accession: string): string => accession.replace(/-\d+$/, '');

/** The group's accessions in capitals, its leader first. */
const membersOf = ({ id, members = '' }: Protein): string[] =>
  `${id};${members}`
    .split(/\s*;\s*/)
    .filter(Boolean)
    .map((member) => accessionOf(member).toUpperCase());

const isByAccession = (protein: Protein): boolean =>
  UNIPROT_ACCESSION.test(withoutIsoform(membersOf(protein).at(0) ?? ''));
const geneOf = (protein: Protein): string =>
  protein.gene.split(';', 1)[0].toUpperCase() || (membersOf(protein).at(0) ?? '');

/**
 * For each site, the row of its protein in `proteome`, or −1. In order: the group that its accession leads, a group that
 * holds it, and a group that holds another isoform of it. Where either table has no accessions, a gene that only one
 * group has decides.
 */
export function matchProteins(
  parents: readonly Protein[],
  proteome: readonly Protein[],
  isModelled: (row: number) => boolean,
): Int32Array {
  const [leaders, members, isoforms, genes] = [0, 1, 2, 3].map(() => new Map<string, number>());
  // Of several groups with one accession, one that has passed the filters is taken.
  const rows = [...proteome.keys()].sort((a, b) => Number(isModelled(b)) - Number(isModelled(a)));
  const enter = (known: Map<string, number>, key: string, row: number): unknown =>
    known.has(key) || known.set(key, row);
  for (const row of rows) {
    membersOf(proteome[row]).forEach((accession, at) => {
      enter(at === 0 ? leaders : members, accession, row);
      enter(isoforms, withoutIsoform(accession), row);
    });
    const gene = geneOf(proteome[row]);
    if (isModelled(row)) genes.set(gene, genes.has(gene) ? -1 : row);
  }
  const rowOf = (parent: Protein): number => {
    const [accession = ''] = membersOf(parent);
    const byGene = genes.get(geneOf(parent)) ?? -1;
    const found = [
      leaders.get(accession),
      members.get(accession),
      isByAccession(parent) ? isoforms.get(withoutIsoform(accession)) : undefined,
      byGene >= 0 && !(isByAccession(parent) && isByAccession(proteome[byGene])) ? byGene : undefined,
    ].filter((row) => row !== undefined);
    return found.find(isModelled) ?? found.at(0) ?? -1;
  };
  const known = new Map([...new Set(parents)].map((parent) => [parent, rowOf(parent)]));
  return Int32Array.from(parents, (parent) => known.get(parent) ?? -1);
}
