// The two tests of each gene set in one comparison.

import { Numbering, groupsOf, range } from '../../../common/collections.ts';
import { accessionsOf } from '../../input/identifiers.ts';
import { type Thresholds, direction } from '../../model/calls.ts';
import { type Comparison, type Results, Status } from '../../model/results.ts';
import { countAtLeast } from '../../stats/descriptive.ts';
import { adjustBenjaminiHochberg } from '../../stats/fdr.ts';
import { hypergeometricUpperTail } from '../../stats/hypergeometric.ts';
import { rank, rankSumTest } from '../../stats/rank-sum.ts';
import type { IndexedSet, SetIndex } from './set-index.ts';

export const METHODS = ['camera-ranks', 'over-representation'] as const;
export type Method = (typeof METHODS)[number];

export interface SetResult {
  /** Its place in the index. */
  readonly set: number;
  /** A row for each of its tested genes. */
  readonly rows: readonly number[];
  /** 1 if it goes with the comparison's first side, or else −1. */
  readonly sign: number;
  /** Those of the rows that are called in that direction. */
  readonly hits: readonly number[];
  /** The share of hits in the set, over their share among all tested genes. */
  readonly foldEnrichment: number;
  readonly p: number;
  readonly adjP: number;
}

export interface SetTests {
  readonly tested: number;
  /** Tested genes that are in any set. */
  readonly matched: number;
  readonly setsTested: number;
  /** Each by p-value. Over-representation lists only sets with a hit. */
  readonly byMethod: Readonly<Record<Method, readonly SetResult[]>>;
}

type Proteins = Pick<Results, 'rows' | 'organism'> & { readonly organisms?: readonly string[] };

/**
 * A gene counts once, by its tested protein with the most peptides or its site with the most values: a choice that does
 * not look at the result. Genes whose site is one shared peptide count as one. Gives that row for each gene, and for
 * each row its gene or −1.
 */
function genesOf(
  { rows: proteins, organism, organisms }: Proteins,
  { status, detections }: Comparison,
  { foreign }: SetIndex,
): { rows: number[]; geneOf: Int32Array } {
  const tested = range(status.length).filter(
    (row) => (status[row] === Status.tested || detections.has(row)) && !foreign?.has(row),
  );
  const genes = new Map<string, number>();
  const rows: number[] = [];
  const geneOf = new Int32Array(status.length).fill(-1);
  const evidence = proteins.sites?.measuredIn ?? proteins.peptides;
  for (const row of tested) {
    const name =
      proteins.gene[row].split(';', 1)[0].toUpperCase() ||
      accessionsOf(proteins.id[row].split(';', 1)[0]).at(-1);
    const key = `${organism?.isMixed ? organisms?.[row] : ''} ${name}`;
    const gene = genes.get(key) ?? rows.push(row) - 1;
    genes.set(key, gene);
    geneOf[row] = gene;
    if (evidence[row] > evidence[rows[gene]]) rows[gene] = row;
  }
  const { sites } = proteins;
  if (!sites) return { rows, geneOf };
  const observations = new Numbering<number>();
  const observationOf = rows.map((row) => observations.of(sites.firstTwin[row]));
  return {
    rows: groupsOf(rows, (row) => sites.firstTwin[row]).map(([first]) => first),
    geneOf: geneOf.map((gene) => observationOf[gene] ?? -1),
  };
}

/** limma's t. A protein that only the detection test took gets the t of the tested proteins with as small a p-value. */
function statisticsOf({ t, p, detections }: Comparison, rows: readonly number[]): number[] {
  const tested = rows.filter((row) => !detections.has(row));
  const pValues = Float64Array.from(tested, (row) => p[row]).sort();
  const sizes = Float64Array.from(tested, (row) => Math.abs(t[row])).sort();
  return rows.map((row) => {
    const detection = detections.get(row);
    if (!detection) return t[row];
    const weaker = countAtLeast(pValues, detection.p);
    // Without tested proteins, any rising function of the evidence ranks alike.
    return detection.sign * (sizes.length > 0 ? sizes[Math.max(0, weaker - 1)] : 1 - detection.p);
  });
}

function adjusted<Result extends { p: number }>(results: readonly Result[]): (Result & { adjP: number })[] {
  const adjP = adjustBenjaminiHochberg(results.map(({ p }) => p));
  return results.map((result, at) => ({ ...result, adjP: adjP[at] }));
}

export function testSets(
  results: Proteins,
  comparison: Comparison,
  thresholds: Thresholds,
  index: SetIndex,
): SetTests {
  const { rows, geneOf } = genesOf(results, comparison, index);
  const latestSet = new Int32Array(rows.length).fill(-1);
  const genesIn = (set: IndexedSet, at: number): number[] => {
    const genes: number[] = [];
    for (const row of set.rows) {
      const gene = geneOf[row];
      if (gene < 0 || latestSet[gene] === at) continue;
      latestSet[gene] = at;
      genes.push(gene);
    }
    return genes;
  };
  const [fewest, most] = index.library.sizes;
  const sets = index.sets
    .map((set, at) => ({ set: at, genes: genesIn(set, at) }))
    .filter(({ genes: { length } }) => length >= fewest && length <= most)
    .map((set) => ({ ...set, rows: set.genes.map((gene) => rows[gene]) }));
  const calls = new Int8Array(geneOf.length);
  for (const row of rows) calls[row] = direction(comparison, row, thresholds);
  const [ups, downs] = [1, -1].map((sign) => rows.filter((row) => calls[row] === sign).length);
  const withHits = (tested: (typeof sets)[number], sign: number): Omit<SetResult, 'p' | 'adjP'> => {
    const hits = tested.rows.filter((row) => calls[row] === sign);
    const foldEnrichment = hits.length / (sign > 0 ? ups : downs) / (tested.rows.length / rows.length);
    return { set: tested.set, rows: tested.rows, sign, hits, foldEnrichment };
  };

  const ranking = rank(statisticsOf(comparison, rows));
  const byRanks = sets.map((set) => {
    const { shift, p } = rankSumTest(ranking, set.genes);
    return { ...withHits(set, shift < 0 ? -1 : 1), p };
  });
  // Increases and decreases are tested and adjusted separately.
  const byCounts = [1, -1].flatMap((sign) =>
    adjusted(
      sets.map((set) => {
        const result = withHits(set, sign);
        const called = sign > 0 ? ups : downs;
        const p = hypergeometricUpperTail(result.hits.length, set.rows.length, rows.length, called);
        return { ...result, p };
      }),
    ).filter(({ hits }) => hits.length > 0),
  );
  const byP = (a: SetResult, b: SetResult): number => a.p - b.p;
  return {
    tested: rows.length,
    matched: latestSet.filter((set) => set >= 0).length,
    setsTested: sets.length,
    byMethod: { 'camera-ranks': adjusted(byRanks).sort(byP), 'over-representation': byCounts.sort(byP) },
  };
}
