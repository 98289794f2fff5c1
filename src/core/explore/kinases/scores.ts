// Kinase activity, as the shift of a kinase's known substrates against all sites (KSEA; Casado et al. 2013).

import { unique } from '../../../common/collections.ts';
import { codePointOrder } from '../../../common/text.ts';
import { correctedComparison } from '../../model/correction.ts';
import type { Comparison, Results } from '../../model/results.ts';
import { spreadsheetTsv } from '../../output/files/tsv.ts';
import { mean, standardDeviation } from '../../stats/descriptive.ts';
import { tTwoSided } from '../../stats/distributions.ts';
import { adjustBenjaminiHochberg } from '../../stats/fdr.ts';
import { bestFormOfSites } from '../site-observations.ts';

/** With fewer, the score is that of one or two sites, and far from normally distributed. */
export const LEAST_SUBSTRATES = 5;

export const NO_KINASE_REMEDY =
  'Check that the table is for your organism and your modification, and names proteins as your file does. Other mammals are matched by the residues around each site, which may need the FASTA file.';

export interface KinaseScore {
  readonly kinase: string;
  /** The independent observations behind the score. */
  readonly sites: number;
  /** All rows of its substrates. */
  readonly rows: readonly number[];
  /** A z-score, positive if the kinase is more active in the numerator. */
  readonly score: number;
  readonly p: number;
  readonly adjP: number;
}

/** A score averages many sites, so one with too few values for a test of its own still counts. */
function changeOf({ log2fc, untestedLog2fc, correction }: Comparison, row: number): number {
  if (!Number.isNaN(log2fc[row])) return log2fc[row];
  return (untestedLog2fc?.[row] ?? NaN) - ((correction?.isApplied && correction.proteinLog2fc[row]) || 0);
}

/** By p-value. A site counts once, and so do sites that share all their values. */
export function scoreKinases({ rows }: Pick<Results, 'rows'>, comparison: Comparison): KinaseScore[] {
  const { sites } = rows;
  if (!sites?.kinases) return [];
  const best = bestFormOfSites(rows, (row) => !Number.isNaN(changeOf(comparison, row)));
  const changesOf = (members: Iterable<number>): number[] => {
    const forms = unique([...members].map((row) => best[row])).filter((row) => row >= 0);
    return [...new Map(forms.map((row) => [sites.firstTwin[row], changeOf(comparison, row)])).values()];
  };
  const all = changesOf(best.keys());
  const [centre, spread] = [mean(all), standardDeviation(all)];
  const scored = sites.kinases.kinases.flatMap(({ kinase, rows: members }) => {
    const changes = changesOf(members);
    if (changes.length < LEAST_SUBSTRATES || !(spread > 0)) return [];
    const score = ((mean(changes) - centre) * Math.sqrt(changes.length)) / spread;
    return { kinase, sites: changes.length, rows: members, score, p: tTwoSided(score, Infinity) };
  });
  const adjP = adjustBenjaminiHochberg(scored.map(({ p }) => p));
  return scored
    .map((entry, at) => ({ ...entry, adjP: adjP[at] }))
    .sort((a, b) => Math.abs(b.score) - Math.abs(a.score) || codePointOrder(a.kinase, b.kinase));
}

/** With a total proteome, the scores rest on the corrected changes. */
export const kinaseRows = (results: Results): (readonly [string, string, number, number, number, number])[] =>
  results.comparisons.flatMap((comparison) =>
    scoreKinases(results, correctedComparison(comparison)).map(
      ({ kinase, sites, score, p, adjP }) => [comparison.name, kinase, sites, score, p, adjP] as const,
    ),
  );

export const kinasesTable = (results: Results): string =>
  spreadsheetTsv([['comparison', 'kinase', 'sites', 'score', 'p', 'adj_p'], ...kinaseRows(results)]);
