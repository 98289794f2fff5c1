// A library of gene sets, as it is read and stored.

import type { Results } from '../../model/results.ts';
import type { TermCells } from '../../model/rows.ts';

export interface GeneSet {
  /** As the file has it, if that was kept. */
  readonly id?: string;
  readonly name: string;
  /** Upper case. */
  readonly members: readonly string[];
}

/** A gene with its own terms. Their ancestors are added when the library is used. */
export interface AnnotatedGene {
  /** Both in upper case. */
  readonly ids: readonly string[];
  readonly symbols: readonly string[];
  readonly terms: TermCells;
}

/** A GMT file gives `sets`, and an annotation file `genes`. */
export interface GeneSetLibrary {
  readonly name: string;
  readonly sets: readonly GeneSet[];
  readonly genes?: readonly AnnotatedGene[];
  readonly date?: string;
}

/** The names of the libraries that need no file. They start with a slash, which no file's name can. */
export const HUMAN_GO = '/human';
export const OWN_COLUMNS = '/columns';

export const LIBRARY_TITLES: ReadonlyMap<string, string> = new Map([
  [HUMAN_GO, 'Gene Ontology, human'],
  [OWN_COLUMNS, "The search results' own annotation"],
]);

/** Below this share of matched proteins, a library is probably for other identifiers or another organism. */
export const FEW_MATCHED = 0.2;

/** The built-in libraries that this data can use. For other mammals, the human one is matched by gene symbol. */
export function builtInLibraries({ organism, rows }: Results): string[] {
  const isMammal = organism?.kind === 'human' || organism?.kind === 'mammal';
  return [...(isMammal ? [HUMAN_GO] : []), ...(rows.terms ? [OWN_COLUMNS] : [])];
}
