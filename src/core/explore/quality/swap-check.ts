// Replicates whose ratios run against the others: the sign of a label swap that the design does not have.

import { groupBy, range, thinned, unique } from '../../../common/collections.ts';
import { listed, naturalOrder, quoted } from '../../../common/text.ts';
import type { Matrix } from '../../model/columns.ts';
import type { Advice, Results } from '../../model/results.ts';
import { correlation, median, withoutMissing } from '../../stats/descriptive.ts';
import { allPairs } from '../../stats/design-matrix.ts';
import { meanOver } from '../../stats/matrix.ts';

const CANDIDATE_REFERENCES = 8;
/**
 * If nothing changes, replicates' ratios correlate near zero. A swap needs r below `OPPOSED`, and Fisher's z beyond
 * `LEAST_Z`.
 */
const OPPOSED = -0.25;
const LEAST_Z = 3.5;
/** A handful of proteins can run against each other for biological reasons. */
const LEAST_PROTEINS = 30;
/** In log2 units: further from 1:1 than careful mixing leaves two labels. */
const LOPSIDED = 0.5;

interface Injection {
  /** The name of its biological replicate or mixture. */
  readonly name: string;
  readonly techrep: number;
  readonly ratios: Float64Array;
}

interface SwapEvidence {
  readonly groups: readonly (readonly Injection[])[];
  readonly evidence: string;
  /** The lowest is the clearest evidence, and is the one reported. */
  readonly rank: number;
  /** What else could cause it. */
  readonly caveat?: string;
}

function byCorrelation(injections: readonly Injection[]): SwapEvidence | undefined {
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
    ({ r, pairs }) =>
      pairs >= LEAST_PROTEINS && r < OPPOSED && Math.atanh(r) * Math.sqrt(pairs - 3) < -LEAST_Z,
  );
  if (against.length === 0) return undefined;
  const rank = Math.min(...against.map(({ r }) => r));
  return { groups: [against, fits.filter(({ r }) => r > 0)], evidence: `r = ${rank.toFixed(2)}`, rank };
}

/** In a pull-down all proteins move together. A correlation cannot see that, but the signs of the median ratios can. */
function byMedian(injections: readonly Injection[]): SwapEvidence | undefined {
  const medians = injections.map(({ ratios }) => median(withoutMissing(ratios)));
  const sides = [1, -1].map((sign) => range(medians.length).filter((at) => sign * medians[at] >= LOPSIDED));
  if (sides.some(({ length }) => length === 0) || sides.flat().length < medians.length) return undefined;
  const [up, down] = sides.map((side) => (2 ** Math.abs(median(side.map((at) => medians[at])))).toFixed(1));
  return {
    groups: sides.map((side) => side.map((at) => injections[at])),
    evidence: `the typical protein is ${up} times higher on one side, and ${down} times lower on the other`,
    rank: 0,
    caveat: 'Unequal mixing can look the same.',
  };
}

/** `byAssay` has each injection apart, so that a swap in one technical replicate shows too. */
export function checkSwaps(
  { assays, samples, conditions, experimentType }: Results,
  byAssay: Matrix,
): Advice[] {
  const used = range(assays.length).filter((assay) => assays[assay].sample >= 0);
  const plexes = [...groupBy(used, (assay) => assays[assay].plex).values()];
  const sampleOf = (assay: number): Results['samples'][number] => samples[assays[assay].sample];
  const found = allPairs(conditions.length).flatMap(({ numerator, denominator }) => {
    const injections = plexes.flatMap((plex) => {
      const [top, bottom] = [numerator, denominator].map((condition) =>
        plex.filter((assay) => sampleOf(assay).condition === condition),
      );
      return top.length > 0 && bottom.length > 0 ? [{ plex, top, bottom }] : [];
    });
    if (injections.length < 2) return [];
    const ratios = injections.map(({ plex, top, bottom }) => ({
      name:
        experimentType === 'L'
          ? unique(top.map((assay) => sampleOf(assay).biorep)).join('+')
          : String(sampleOf(plex[0]).mixture),
      techrep: assays[top[0]].techrep,
      ratios: Float64Array.from(
        { length: byAssay.rows },
        (_, row) => meanOver(byAssay, row, top) - meanOver(byAssay, row, bottom),
      ),
    }));
    // Among many isobaric channels, some are loaded unequally by chance.
    const swap = byCorrelation(ratios) ?? (experimentType === 'L' ? byMedian(ratios) : undefined);
    return swap ? [{ ...swap, numerator, denominator }] : [];
  });
  const [worst] = found.sort((a, b) => a.rank - b.rank);
  if (!worst) return [];
  const isDivided = (replicate: string): boolean =>
    worst.groups.every((group) => group.some(({ name }) => name === replicate));
  const [minority, majority] = worst.groups
    .toSorted((a, b) => a.length - b.length)
    .map((group) =>
      unique(
        group.map(({ name, techrep }) =>
          isDivided(name) ? `${name} (technical replicate ${techrep})` : name,
        ),
      ).sort(naturalOrder),
    )
    .map(
      (names) =>
        `${experimentType === 'L' ? 'biological replicate' : 'mixture'}${names.length > 1 ? 's' : ''} ${listed(names)}`,
    );
  return [
    {
      message: `The ratios of ${quoted(conditions[worst.numerator])} to ${quoted(conditions[worst.denominator])} in ${minority} run against those in ${majority} (${worst.evidence}).`,
      remedy: `That is what a label swap looks like when it is missing from the design, or entered where there was none.${worst.caveat ? ` ${worst.caveat}` : ''}`,
      action: 'design',
    },
  ];
}
