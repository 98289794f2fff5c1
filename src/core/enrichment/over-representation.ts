// Are a gene set's proteins commoner among the hits than among all tested proteins?

import {
  type Comparison,
  type Results,
  Status,
  type Thresholds,
  direction,
  proteinLabel,
} from '../analysis/results.ts';
import { groupBy, range, unique } from '../collections.ts';
import { adjustBenjaminiHochberg } from '../stats/fdr.ts';
import { hypergeometricUpperTail } from '../stats/hypergeometric.ts';
import { spreadsheetTsv } from '../table/write.ts';
import type { GeneSetLibrary } from './gmt.ts';

/** Smaller sets could hardly be significant, and would only add to the number of tests. */
export const SMALLEST_SET = 3;

export interface EnrichedSet {
  readonly name: string;
  /** The condition in which the hits are higher. */
  readonly higherIn: string;
  readonly hits: readonly string[];
  /** How many of the tested proteins are in the set. */
  readonly size: number;
  readonly foldEnrichment: number;
  readonly p: number;
  readonly adjP: number;
}

export interface Enrichment {
  readonly library: string;
  readonly tested: number;
  /** Tested proteins that occur in any set. */
  readonly matched: number;
  readonly setsTested: number;
  /** Those with at least one hit, by p-value. */
  readonly sets: readonly EnrichedSet[];
}

/** A protein's gene names and accessions, with and without isoform numbers, and its UniProt entry name's stem. */
function identifiers({ proteins }: Results, row: number): string[] {
  const accessions = proteins.id[row].split(/[;|]/).filter((part) => !/^(.*\/)?(sp|tr)$/.test(part));
  const stems = proteins.gene[row] ? [] : accessions.map((part) => part.replace(/_[A-Z\d]{3,5}$/, ''));
  const all = [
    ...proteins.gene[row].split(/;\s*/),
    ...accessions,
    ...accessions.map((part) => part.replace(/-\d+$/, '')),
    ...stems,
  ];
  return unique(all.filter(Boolean).map((name) => name.toUpperCase()));
}

/** Proteins that go up and proteins that go down are tested, and adjusted, apart. */
export function overRepresentation(
  results: Results,
  comparison: Comparison,
  thresholds: Thresholds,
  library: GeneSetLibrary,
): Enrichment {
  const tested = range(comparison.status.length).filter((row) => comparison.status[row] === Status.tested);
  const byName = groupBy(
    tested.flatMap((row) => identifiers(results, row).map((name) => ({ name, row }))),
    ({ name }) => name,
  );
  const all = library.sets.map(({ name, members }) => ({
    name,
    rows: unique(members.flatMap((member) => byName.get(member)?.map(({ row }) => row) ?? [])),
  }));
  const eligible = all.filter(({ rows }) => rows.length >= SMALLEST_SET);
  const sets = [1, -1].flatMap((sign) => {
    const isHit = (row: number): boolean => direction(comparison, row, thresholds) === sign;
    const drawn = tested.filter(isHit).length;
    const hits = eligible.map(({ rows }) => rows.filter(isHit));
    const p = eligible.map(({ rows }, at) =>
      hypergeometricUpperTail(hits[at].length, rows.length, tested.length, drawn),
    );
    const adjP = adjustBenjaminiHochberg(p);
    return eligible.map(({ name, rows }, at) => ({
      name,
      higherIn: comparison.sides[sign > 0 ? 0 : 1].name,
      hits: hits[at].map((row) => proteinLabel(results, row)),
      size: rows.length,
      foldEnrichment: hits[at].length / drawn / (rows.length / tested.length),
      p: p[at],
      adjP: adjP[at],
    }));
  });
  return {
    library: library.name,
    tested: tested.length,
    matched: new Set(all.flatMap(({ rows }) => rows)).size,
    setsTested: eligible.length,
    sets: sets.filter(({ hits }) => hits.length > 0).sort((a, b) => a.p - b.p),
  };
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
