// Finds the shared peptides in tables that do not mark them.

import { unique } from '../../common/collections.ts';
import { codePointOrder } from '../../common/text.ts';
import { strippedSequence } from './cells.ts';

interface RazorProtein {
  /** Of the retained proteins that contain the peptide, the one with most peptides. */
  readonly protein: string;
  readonly isShared: boolean;
}

/**
 * Parsimony: retains the fewest proteins that explain all peptides. Each peptide is given as the list of the proteins
 * that contain it, and so is the argument of the result.
 */
export function inferProteins(
  peptides: readonly (readonly string[])[],
): (proteins: readonly string[]) => RazorProtein {
  const peptidesOf = new Map<string, number[]>();
  peptides.forEach((proteins, peptide) => {
    for (const protein of new Set(proteins)) {
      const known = peptidesOf.get(protein);
      if (known) known.push(peptide);
      else peptidesOf.set(protein, [peptide]);
    }
  });
  const ranked = [...peptidesOf].sort(
    ([a, ofA], [b, ofB]) => ofB.length - ofA.length || codePointOrder(a, b),
  );
  // Starting with the fewest peptides, a protein is dropped if the remaining ones explain all its peptides.
  const proteinCounts = peptides.map((proteins) => new Set(proteins).size);
  const ranks = new Map<string, number>();
  for (const [rank, [protein, itsPeptides]] of [...ranked.entries()].reverse()) {
    if (itsPeptides.some((peptide) => proteinCounts[peptide] === 1)) ranks.set(protein, rank);
    else for (const peptide of itsPeptides) proteinCounts[peptide]--;
  }
  return (proteins) => {
    const needed = unique(proteins).filter((protein) => ranks.has(protein));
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
