// Which peptides are shared, in tables that do not say.

import { codePointOrder } from '../../common/text.ts';
import { strippedSequence } from './cells.ts';

export interface Claim {
  /** Of the needed proteins that hold the peptide, the one with most peptides. */
  readonly protein: string;
  readonly isShared: boolean;
}

/** Keeps the fewest proteins that explain all peptides. Each peptide comes as the list of all that hold it. */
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

/** For tables that repeat a peptide under each of its proteins: the sequences that are under more than one. */
export function sharedSequences(rows: readonly (readonly string[])[]): Set<string> {
  const first = new Map<string, string>();
  const shared = new Set<string>();
  for (const [protein, peptide] of rows) {
    const sequence = strippedSequence(peptide);
    if ((first.get(sequence) ?? protein) !== protein) shared.add(sequence);
    first.set(sequence, protein);
  }
  return shared;
}
