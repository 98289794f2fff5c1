// Replicates whose ratios run against the others: the sign of a label swap that the design does not have.

import type { Advice, Results } from '../analysis/results.ts';
import { groupBy, range, unique, thinned } from '../collections.ts';
import { correlation } from '../stats/descriptive.ts';
import { allPairs } from '../stats/design-matrix.ts';
import { type Matrix, meanOver } from '../stats/matrix.ts';
import { listed, naturalOrder, quoted } from '../text.ts';

const CANDIDATE_REFERENCES = 8;
/** Replicates of an experiment in which nothing changes correlate near zero; a swap must be clearly below, and no accident. */
const OPPOSED = -0.25;
const LEAST_Z = 3.5;

interface Injection {
  readonly name: string;
  readonly ratios: Float64Array;
}

function opposedGroups(
  injections: readonly Injection[],
): { minority: string[]; majority: string[]; r: number } | undefined {
  const strength = (reference: Injection): number =>
    thinned(injections, CANDIDATE_REFERENCES).reduce(
      (sum, other) =>
        sum + (other === reference ? 0 : Math.abs(correlation(reference.ratios, other.ratios).r) || 0),
      0,
    );
  const [{ reference }] = thinned(injections, CANDIDATE_REFERENCES)
    .map((candidate) => ({ reference: candidate, score: strength(candidate) }))
    .sort((a, b) => b.score - a.score);
  const fits = injections.map((injection) => ({
    ...injection,
    ...correlation(reference.ratios, injection.ratios),
  }));
  const against = fits.filter(
    ({ r, pairs }) => r < OPPOSED && Math.atanh(r) * Math.sqrt(pairs - 3) < -LEAST_Z,
  );
  if (against.length === 0) return undefined;
  const [minority, majority] = [against, fits.filter(({ r }) => r > 0)]
    .sort((a, b) => a.length - b.length)
    .map((group) => unique(group.map(({ name }) => name)).sort(naturalOrder));
  return { minority, majority, r: Math.min(...against.map(({ r }) => r)) };
}

/** `byAssay` has each injection apart, so that a swap in one technical replicate shows too. */
export function checkSwaps({ assays, samples, conditions }: Results, byAssay: Matrix): Advice[] {
  const plexes = [
    ...groupBy(
      range(assays.length).filter((assay) => assays[assay].sample >= 0),
      (assay) => assays[assay].plex,
    ).values(),
  ];
  const mixtureOf = (own: readonly number[]): number => samples[assays[own[0]].sample].mixture;
  const hasInjections = unique(plexes.map(mixtureOf)).length < plexes.length;
  const found = allPairs(conditions.length).flatMap(({ numerator, denominator }) => {
    const injections = plexes.flatMap((own) => {
      const [top, bottom] = [numerator, denominator].map((condition) =>
        own.filter((assay) => samples[assays[assay].sample].condition === condition),
      );
      return top.length > 0 && bottom.length > 0 ? [{ own, top, bottom }] : [];
    });
    if (injections.length < 2) return [];
    const groups = opposedGroups(
      injections.map(({ top, bottom }) => ({
        name:
          unique(top.map((assay) => samples[assays[assay].sample].biorep)).join('+') +
          (hasInjections ? ` (technical replicate ${assays[top[0]].techrep})` : ''),
        ratios: Float64Array.from(
          { length: byAssay.rows },
          (_, row) => meanOver(byAssay, row, top) - meanOver(byAssay, row, bottom),
        ),
      })),
    );
    return groups ? [{ ...groups, numerator, denominator }] : [];
  });
  const [worst] = found.sort((a, b) => a.r - b.r);
  if (!worst) return [];
  const replicates = (names: readonly string[]): string =>
    `biological replicate${names.length > 1 ? 's' : ''} ${listed(names)}`;
  return [
    {
      message: `The ratios of ${quoted(conditions[worst.numerator])} to ${quoted(conditions[worst.denominator])} in ${replicates(worst.minority)} run against those in ${replicates(worst.majority)} (r = ${worst.r.toFixed(2)}).`,
      remedy:
        'That is what a label swap looks like when it is missing from the design, or entered where there was none.',
      action: 'design',
    },
  ];
}
