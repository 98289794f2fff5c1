// What the report and the figure files need of the gene sets.

import type { Thresholds } from '../../model/calls.ts';
import type { Results } from '../../model/results.ts';
import { enrichmentTable, namedHits } from './over-representation.ts';
import type { LibraryInfo, SetIndex } from './set-index.ts';
import { METHODS, testSets } from './set-tests.ts';
import { type TermList, type TermsAcross, termList, termsAcross } from './terms.ts';

const MOST_GROUPS = 30;

export interface EnrichmentOverview {
  readonly library: LibraryInfo;
  /** For each comparison: the leading sets by each test, and the table of over-represented sets with their hits. */
  readonly comparisons: readonly { readonly lists: readonly TermList[]; readonly hitsTable: string }[];
  readonly across?: TermsAcross;
}

export function enrichmentOverview(
  results: Results,
  thresholds: Thresholds,
  index: SetIndex,
): EnrichmentOverview {
  const comparisons = results.comparisons.map((comparison) => {
    const tests = testSets(results, comparison, thresholds, index);
    const lists = METHODS.map((method) => termList(index, tests, method, thresholds));
    return {
      lists: lists.map((list) => ({ ...list, groups: list.groups.slice(0, MOST_GROUPS) })),
      hitsTable: enrichmentTable(namedHits(results, comparison, index, tests)),
    };
  });
  const across = comparisons.length > 1 ? termsAcross(results, thresholds, index, METHODS[0]) : undefined;
  return { library: index.library, comparisons, across };
}
