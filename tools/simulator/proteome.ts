// A simulated proteome, with the truth about which proteins change.

import { range } from '../../src/common/collections.ts';
import { Random } from '../../src/core/stats/random.ts';

export interface SimulatedProtein {
  readonly id: string;
  readonly gene: string;
  readonly description: string;
  readonly kind: 'target' | 'decoy' | 'contaminant';
  /** All in log2 units. */
  readonly abundance: number;
  readonly biologicalSpread: number;
  /** The last condition over the first; those in between change in proportion. */
  readonly change: number;
}

export interface SimulatedPrecursor {
  readonly protein: number;
  /** A second protein that has the same peptide, or −1. */
  readonly sharedWith: number;
  readonly sequence: string;
  readonly isOxidised: boolean;
  readonly charge: number;
  /** How well it ionises, in log2 units. */
  readonly response: number;
  /** Where it elutes among the fractions, from 0 to 1. */
  readonly elution: number;
}

export interface Proteome {
  readonly proteins: readonly SimulatedProtein[];
  /** In order of sequence. */
  readonly precursors: readonly SimulatedPrecursor[];
}

export interface ProteomeOptions {
  readonly seed: number;
  readonly proteins: number;
  readonly meanPeptides: number;
  readonly changedShare: number;
  /** Of the changed proteins, the share that go up. */
  readonly upShare: number;
}

export const MEAN_ABUNDANCE = 24;
const ABUNDANCE_SPREAD = 1.8;
const RESIDUES = 'AAADDEEEFGGHIILLLMNPPQSSSTTVVWY';

function simulateProtein(
  random: Random,
  index: number,
  { changedShare, upShare }: ProteomeOptions,
): SimulatedProtein {
  const draw = random.uniform();
  const kind = draw < 0.01 ? 'decoy' : draw < 0.02 ? 'contaminant' : 'target';
  const number = String(index + 1).padStart(5, '0');
  const size = (0.5 + 1.5 * random.uniform()) * (random.uniform() < upShare ? 1 : -1);
  return {
    id: `${{ target: '', decoy: 'REV__', contaminant: 'CON__' }[kind]}SIM${number}`,
    gene: `SG${index + 1}`,
    description: `Simulated protein ${index + 1}`,
    kind,
    abundance: random.normal(MEAN_ABUNDANCE, ABUNDANCE_SPREAD),
    biologicalSpread: 0.16 * Math.exp(random.normal(0, 0.4)),
    change: random.uniform() < changedShare && kind === 'target' ? size : 0,
  };
}

export function simulateProteome(options: ProteomeOptions): Proteome {
  const random = new Random(options.seed);
  const proteins = range(options.proteins).map((index) => simulateProtein(random, index, options));
  const precursors = proteins.flatMap(({ abundance, kind }, protein) => {
    // Abundant proteins yield more peptides.
    const expected =
      options.meanPeptides * Math.exp(0.25 * (abundance - MEAN_ABUNDANCE) + random.normal(-0.22, 0.5));
    return range(kind === 'decoy' ? 1 : Math.max(1, Math.round(expected))).flatMap(() => {
      const sequence =
        range(7 + random.integer(14))
          .map(() => RESIDUES[random.integer(RESIDUES.length)])
          .join('') + 'KR'[random.integer(2)];
      const peptide = {
        protein,
        sequence,
        sharedWith: random.uniform() < 0.04 ? (protein + 1) % proteins.length : -1,
        elution: random.uniform(),
      };
      const isOxidised = sequence.includes('M') && random.uniform() < 0.3;
      return (random.uniform() < 0.25 ? [2, 3] : [2]).map((charge) => ({
        ...peptide,
        isOxidised,
        charge,
        response: random.normal(0, 1.4),
      }));
    });
  });
  return {
    proteins,
    precursors: precursors.sort((a, b) => (a.sequence < b.sequence ? -1 : a.sequence > b.sequence ? 1 : 0)),
  };
}
