// What the report and the figure files need of the gene sets.

import type { Thresholds } from '../../model/calls.ts';
import type { Comparison, Results } from '../../model/results.ts';
import { spreadsheetTsv } from '../../output/files/tsv.ts';
import { proteinLabel } from '../../output/wording.ts';
import type { LibraryInfo, SetIndex } from './set-index.ts';
import { METHODS, type SetTests, testSets } from './set-tests.ts';
import { type TermList, type TermsAcross, termList, termsAcross } from './terms.ts';

const MOST_GROUPS = 30;

export interface EnrichmentOverview {
  readonly library: LibraryInfo;
  /** For each comparison: the leading sets by each test, and the table of over-represented sets with their hits. */
  readonly comparisons: readonly { readonly lists: readonly TermList[]; readonly hitsTable: string }[];
  readonly across?: TermsAcross;
}

/** The over-represented sets, each with its hits by name. */
function hitsTable(
  results: Results,
  { sides }: Comparison,
  { sets }: SetIndex,
  { byMethod, tested }: SetTests,
): string {
  const lines = byMethod['over-representation'].map(({ set, rows, sign, hits, foldEnrichment, p, adjP }) => {
    const { name, outcome } = sides[sign > 0 ? 0 : 1];
    const proteins = hits.map((row) => proteinLabel(results, row)).join(';');
    return [
      sets[set].name,
      name || outcome,
      hits.length,
      rows.length,
      tested,
      foldEnrichment,
      p,
      adjP,
      proteins,
    ];
  });
  return spreadsheetTsv([
    ['gene_set', 'higher_in', 'hits', 'tested_in_set', 'tested', 'fold_enrichment', 'p', 'adj_p', 'proteins'],
    ...lines,
  ]);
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
      hitsTable: hitsTable(results, comparison, index, tests),
    };
  });
  const across = comparisons.length > 1 ? termsAcross(results, thresholds, index, METHODS[0]) : undefined;
  return { library: index.library, comparisons, across };
}
