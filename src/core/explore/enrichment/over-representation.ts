// Over-representation alone, with each set's hits by name.

import type { Thresholds } from '../../model/calls.ts';
import type { Comparison, Results } from '../../model/results.ts';
import { spreadsheetTsv } from '../../output/files/tsv.ts';
import { proteinLabel } from '../../output/wording.ts';
import type { GeneSetLibrary } from './library.ts';
import { type SetIndex, indexGeneSets } from './set-index.ts';
import { type SetTests, testSets } from './set-tests.ts';

export { SMALLEST_SET } from './set-index.ts';

export interface EnrichedSet {
  readonly name: string;
  /** The condition in which the hits are higher. */
  readonly higherIn: string;
  readonly hits: readonly string[];
  /** How many of the tested genes are in the set. */
  readonly size: number;
  readonly foldEnrichment: number;
  readonly p: number;
  readonly adjP: number;
}

export interface Enrichment {
  readonly library: string;
  readonly tested: number;
  /** Tested genes that occur in any set. */
  readonly matched: number;
  readonly setsTested: number;
  /** Those with at least one hit, by p-value. */
  readonly sets: readonly EnrichedSet[];
}

export function overRepresentation(
  results: Results,
  comparison: Comparison,
  thresholds: Thresholds,
  library: GeneSetLibrary | SetIndex,
): Enrichment {
  const index = 'library' in library ? library : indexGeneSets(results, library);
  return namedHits(results, comparison, index, testSets(results, comparison, thresholds, index));
}

export function namedHits(
  results: Results,
  comparison: Comparison,
  index: SetIndex,
  { byMethod, ...counts }: SetTests,
): Enrichment {
  const sets = byMethod['over-representation'].map(({ set, rows, sign, hits, foldEnrichment, p, adjP }) => {
    const { name, outcome } = comparison.sides[sign > 0 ? 0 : 1];
    return {
      name: index.sets[set].name,
      higherIn: name || outcome,
      hits: hits.map((row) => proteinLabel(results, row)),
      size: rows.length,
      foldEnrichment,
      p,
      adjP,
    };
  });
  return { library: index.library.title, ...counts, sets };
}

export function enrichmentTable({ sets, tested }: Enrichment): string {
  return spreadsheetTsv([
    ['gene_set', 'higher_in', 'hits', 'tested_in_set', 'tested', 'fold_enrichment', 'p', 'adj_p', 'proteins'],
    ...sets.map((set) => [
      set.name,
      set.higherIn,
      set.hits.length,
      set.size,
      tested,
      set.foldEnrichment,
      set.p,
      set.adjP,
      set.hits.join(';'),
    ]),
  ]);
}
