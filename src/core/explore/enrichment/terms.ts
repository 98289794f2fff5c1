// The tested sets as a reader needs them: redundant ones folded, across the comparisons, and of one protein.

import { range, unique } from '../../../common/collections.ts';
import type { Thresholds } from '../../model/calls.ts';
import type { Comparison, Results } from '../../model/results.ts';
import { spreadsheetTsv } from '../../output/files/tsv.ts';
import type { IndexedSet, LibraryInfo, SetIndex } from './set-index.ts';
import { METHODS, type Method, type SetResult, type SetTests, testSets } from './set-tests.ts';

/** Two sets are redundant if this share of the smaller one's genes is in the other. */
const REDUNDANT = 0.6;
/** If no set is significant, this many of the best are listed instead. */
const LEAST_LISTED = 30;
const MOST_FOLDED = 1500;
const MOST_ACROSS = 24;
const MOST_COMPARISONS = 24;

export type SetName = Omit<IndexedSet, 'rows'>;

export interface Term extends SetName, Pick<SetResult, 'set' | 'sign' | 'p' | 'adjP'> {
  readonly size: number;
  readonly hits: number;
}

export interface TermGroup extends Term {
  /** The less significant sets that say much the same. */
  readonly similar: readonly Term[];
}

export interface TermList extends Omit<SetTests, 'byMethod'> {
  readonly library: LibraryInfo;
  readonly method: Method;
  readonly significant: number;
  readonly groups: readonly TermGroup[];
}

/** A set may be listed once in each direction. */
export const termKey = ({ set, sign }: Term): number => sign * (set + 1);

function termOf({ sets }: SetIndex, { set, rows, hits, sign, p, adjP }: SetResult): Term {
  const { id, name, kind } = sets[set];
  return { set, id, name, kind, sign, p, adjP, size: rows.length, hits: hits.length };
}

/** From the smallest p-value on, a set goes under the first of the same direction that it is redundant with. */
function fold(index: SetIndex, results: readonly SetResult[]): TermGroup[] {
  const groups: (Term & { similar: Term[] })[] = [];
  const groupsOfRow = new Map<number, number[]>();
  for (const result of results) {
    const shared = new Int32Array(groups.length);
    for (const row of result.rows) for (const group of groupsOfRow.get(row) ?? []) shared[group]++;
    const term = termOf(index, result);
    const parent = groups.find(
      ({ sign, size }, at) => sign === term.sign && shared[at] >= REDUNDANT * Math.min(size, term.size),
    );
    if (parent) parent.similar.push(term);
    else {
      for (const row of result.rows) groupsOfRow.set(row, [...(groupsOfRow.get(row) ?? []), groups.length]);
      groups.push({ ...term, similar: [] });
    }
  }
  return groups;
}

export function termList(
  index: SetIndex,
  { byMethod, ...counts }: SetTests,
  method: Method,
  { p }: Thresholds,
): TermList {
  const significant = byMethod[method].filter(({ adjP }) => adjP < p);
  const listed =
    significant.length > 0 ? significant.slice(0, MOST_FOLDED) : byMethod[method].slice(0, LEAST_LISTED);
  return {
    ...counts,
    library: index.library,
    method,
    significant: significant.length,
    groups: fold(index, listed),
  };
}

export interface TermsAcross {
  /** Places among the results' comparisons. */
  readonly comparisons: readonly number[];
  /** For each set, its result in each of those where it has one. */
  readonly terms: readonly (SetName & {
    readonly cells: readonly (Pick<Term, 'sign' | 'adjP'> | undefined)[];
  })[];
}

/** Each comparison's best groups in turn, so that a strong one does not take all places. */
export function termsAcross(
  results: Results,
  thresholds: Thresholds,
  index: SetIndex,
  method: Method,
): TermsAcross {
  const comparisons = range(Math.min(MOST_COMPARISONS, results.comparisons.length));
  const tests = comparisons.map((at) => testSets(results, results.comparisons[at], thresholds, index));
  const best = tests.map((setTests) =>
    termList(index, setTests, method, thresholds).groups.filter(({ adjP }) => adjP < thresholds.p),
  );
  const sets = unique(
    range(MOST_ACROSS).flatMap((place) => best.flatMap((groups) => groups.at(place)?.set ?? [])),
  );
  const terms = sets.slice(0, MOST_ACROSS).map((set) => {
    const { id, name, kind } = index.sets[set];
    const found = tests.map(({ byMethod }) => byMethod[method].find((result) => result.set === set));
    const cells = found.map((result) => result && { sign: result.sign, adjP: result.adjP });
    return { id, name, kind, cells };
  });
  return { comparisons, terms };
}

/** The most specific first. */
export function termsOfProtein({ sets }: SetIndex, row: number): (SetName & { set: number; size: number })[] {
  return sets
    .flatMap(({ rows, ...name }, set) => (rows.includes(row) ? { ...name, set, size: rows.length } : []))
    .sort((a, b) => a.size - b.size);
}

export function* termsTable(results: Results, thresholds: Thresholds, index: SetIndex): Generator<string> {
  yield spreadsheetTsv([
    [
      'comparison',
      'set',
      'name',
      'method',
      'direction',
      'size',
      'p',
      'adj_p',
      'hits',
      'kind',
      'folded_under',
    ],
  ]);
  const linesOf = (comparison: Comparison, tests: SetTests, method: Method): string => {
    const { groups } = termList(index, tests, method, thresholds);
    const parents = new Map(groups.flatMap(({ id, similar }) => similar.map((term) => [termKey(term), id])));
    const lines = tests.byMethod[method].map((result) => {
      const term = termOf(index, result);
      const { id, name, kind, sign, size, hits, p, adjP } = term;
      const parent = adjP < thresholds.p ? parents.get(termKey(term)) : undefined;
      return [
        comparison.name,
        id,
        name,
        method,
        sign > 0 ? 'up' : 'down',
        size,
        p,
        adjP,
        hits,
        kind,
        parent ?? '',
      ];
    });
    return spreadsheetTsv(lines);
  };
  for (const comparison of results.comparisons) {
    const tests = testSets(results, comparison, thresholds, index);
    for (const method of METHODS) yield linesOf(comparison, tests, method);
  }
}
