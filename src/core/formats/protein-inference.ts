// For tables that list every protein that holds a peptide: the fewest proteins that explain all peptides.

import { codePointOrder } from '../text.ts';

export interface Claim {
  /** Of the needed proteins that hold the peptide, the one with most peptides. */
  readonly protein: string;
  readonly isShared: boolean;
}

/** Each peptide comes as the list of its proteins. */
export function inferProteins(
  peptides: readonly (readonly string[])[],
): (proteins: readonly string[]) => Claim {
  const peptidesOf = new Map<string, number[]>();
  peptides.forEach((proteins, peptide) => {
    for (const protein of new Set(proteins)) {
      const own = peptidesOf.get(protein);
      if (own) own.push(peptide);
      else peptidesOf.set(protein, [peptide]);
    }
  });
  const ranked = [...peptidesOf].sort(
    ([a, own], [b, other]) => other.length - own.length || codePointOrder(a, b),
  );
  // From the weakest up, a protein goes if others that are still there explain all its peptides.
  const holders = peptides.map((proteins) => new Set(proteins).size);
  const ranks = new Map<string, number>();
  for (const [rank, [protein, own]] of [...ranked.entries()].reverse()) {
    if (own.some((peptide) => holders[peptide] === 1)) ranks.set(protein, rank);
    else for (const peptide of own) holders[peptide]--;
  }
  return (proteins) => {
    const needed = [...new Set(proteins)].filter((protein) => ranks.has(protein));
    needed.sort((a, b) => (ranks.get(a) ?? 0) - (ranks.get(b) ?? 0));
    return { protein: needed[0] ?? proteins[0] ?? '', isShared: needed.length > 1 };
  };
}
