// A simulated pull-down: a background that all samples share, and preys that are faint or absent without the bait.

import { Random } from '../../src/core/stats/random.ts';
import { MEAN_ABUNDANCE, type Proteome, type ProteomeOptions, simulateProteome } from './proteome.ts';

export const BAIT_GENE = 'BAIT1';
/** In log2 units. */
const ENRICHMENT = { least: 1.5, most: 9, ofBait: 10 };

export function simulatePullDownProteome(options: Omit<ProteomeOptions, 'upShare'>): Proteome {
  const { proteins, precursors } = simulateProteome({ ...options, upShare: 1 });
  const random = new Random(options.seed + 1);
  const [bait] = proteins.filter(({ change }) => change > 0).sort((a, b) => b.abundance - a.abundance);
  return {
    precursors,
    proteins: proteins.map((protein) => {
      if (protein.change === 0) return protein;
      if (protein === bait)
        return {
          ...protein,
          gene: BAIT_GENE,
          description: 'Simulated bait',
          abundance: MEAN_ABUNDANCE - 2,
          change: ENRICHMENT.ofBait,
        };
      const change = ENRICHMENT.least + (ENRICHMENT.most - ENRICHMENT.least) * random.uniform();
      return { ...protein, abundance: protein.abundance + 1 - change, change };
    }),
  };
}
