// Search results name proteins by accession and gene symbol, but some gene sets list Entrez ids.

import { unique } from '../../../common/collections.ts';
import type { Problem } from '../../../common/problems.ts';
import { humanGenes } from '../annotation/built-in.ts';
import type { GeneSet } from './library.ts';

const isEntrezId = (member: string): boolean => /^\d+$/.test(member);

/** Gives each human Entrez id its symbol and accessions as further members. */
export async function withEntrezNames(
  sets: readonly GeneSet[],
): Promise<{ sets: readonly GeneSet[]; warnings: Problem[] }> {
  const members = unique(sets.flatMap((set) => set.members));
  const ids = members.filter(isEntrezId);
  if (ids.length <= members.length / 2) return { sets, warnings: [] };
  const { byEntrez } = await humanGenes();
  const namesOf = (id: string): string[] => {
    const gene = byEntrez.get(id);
    return gene ? [gene.symbol.toUpperCase(), ...gene.accessions] : [];
  };
  const foreign = {
    message:
      'The sets list Entrez ids, but most are not those of human proteins, which are all that can be looked up here.',
    remedy: 'Use a GMT file with gene symbols.',
  };
  return {
    sets: sets.map((set) => ({
      ...set,
      members: set.members.flatMap((member) => [member, ...namesOf(member)]),
    })),
    warnings: ids.filter((id) => byEntrez.has(id)).length < ids.length / 2 ? [foreign] : [],
  };
}
