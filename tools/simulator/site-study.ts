// A simulated phosphoproteome with its total proteome, as MaxQuant's site table and proteinGroups.txt.

import { range } from '../../src/common/collections.ts';
import { plainTsv } from '../../src/core/output/files/tsv.ts';
import { Random } from '../../src/core/stats/random.ts';

export interface SiteStudyOptions {
  readonly seed: number;
  readonly proteins: number;
  readonly sitesPerProtein: number;
  /** The first half are controls, and the second half treated. */
  readonly samples: readonly string[];
}

export interface SimulatedSite {
  readonly protein: string;
  readonly gene: string;
  readonly residue: string;
  readonly position: number;
  readonly window: string;
  readonly localisation: number;
  /** In log2 units. The site's measured change is the sum of the two. */
  readonly ownChange: number;
  readonly proteinChange: number;
}

export interface SiteStudy {
  readonly sites: readonly SimulatedSite[];
  readonly siteTable: () => Iterable<string>;
  readonly proteinGroups: () => Iterable<string>;
}

/** Roughly as frequent as they are around phosphosites. */
const RESIDUES = 'AAAACDDDEEEEFGGGGHIIKKKLLLLLMNNPPPPQQRRRSSSSSSTTTVVVWY';
const FLANK = 7;
const SHARES = { changedProteins: 0.15, changedSites: 0.12, notInProteome: 0.08, doubtful: 0.12 };

/** Sites that rise get the motif of a basophilic kinase, and those that fall that of a proline-directed one. */
function windowOf(random: Random, residue: string, change: number): string {
  const letters = range(2 * FLANK + 1).map(() => RESIDUES[random.integer(RESIDUES.length)]);
  letters[FLANK] = residue;
  if (change > 0 && random.uniform() < 0.7) letters[FLANK - 3] = letters[FLANK - 5] = 'R';
  if (change < 0 && random.uniform() < 0.7) letters[FLANK + 1] = 'P';
  return letters.join('');
}

/** Weak signals go missing, which MaxQuant writes as 0. */
function intensities(
  random: Random,
  samples: number,
  level: number,
  change: number,
  spread: number,
): number[] {
  return range(samples).map((sample) => {
    const value = level + (sample < samples / 2 ? 0 : change) + random.normal(0, spread);
    return value < random.normal(19, 1) ? 0 : Number((2 ** value).toPrecision(3));
  });
}

export function simulateSites({
  seed,
  proteins: count,
  sitesPerProtein,
  samples,
}: SiteStudyOptions): SiteStudy {
  const random = new Random(seed);
  const changeIn = (share: number): number =>
    random.uniform() < share ? (random.uniform() < 0.5 ? -1 : 1) * (1 + 1.5 * random.uniform()) : 0;
  const proteins = range(count).map((at) => ({
    protein: `SIM${String(at + 1).padStart(5, '0')}`,
    gene: `SIMP${at + 1}`,
    proteinChange: changeIn(SHARES.changedProteins),
    isInProteome: random.uniform() > SHARES.notInProteome,
  }));
  const sites = proteins.flatMap(({ protein, gene, proteinChange }) => {
    let position = FLANK;
    return range(1 + random.integer(2 * sitesPerProtein - 1)).map((): SimulatedSite => {
      const [residue, ownChange] = ['SSSSSSSSTTY'[random.integer(11)], changeIn(SHARES.changedSites)];
      position += 2 * FLANK + 1 + random.integer(120);
      const localisation =
        random.uniform() < SHARES.doubtful ? Number((0.3 + 0.4 * random.uniform()).toFixed(2)) : 1;
      return {
        protein,
        gene,
        residue,
        position,
        window: windowOf(random, residue, ownChange),
        localisation,
        ownChange,
        proteinChange,
      };
    });
  });
  const flags = ['Reverse', 'Potential contaminant'];
  return {
    sites,
    *siteTable() {
      const noise = new Random(seed + 1);
      yield plainTsv([
        [
          'Protein',
          'Position',
          'Gene names',
          'Amino acid',
          'Localization prob',
          'Sequence window',
          ...samples.map((name) => `Intensity ${name}`),
          ...flags,
        ],
      ]);
      for (const {
        protein,
        position,
        gene,
        residue,
        localisation,
        window,
        ownChange,
        proteinChange,
      } of sites) {
        const values = intensities(
          noise,
          samples.length,
          noise.normal(23, 2),
          ownChange + proteinChange,
          0.2 + 0.25 * noise.uniform(),
        );
        yield plainTsv([[protein, position, gene, residue, localisation, window, ...values, '', '']]);
      }
    },
    *proteinGroups() {
      const noise = new Random(seed + 2);
      yield plainTsv([
        [
          'Protein IDs',
          'Majority protein IDs',
          'Gene names',
          'Razor + unique peptides',
          ...samples.map((name) => `LFQ intensity ${name}`),
          ...flags,
          'Only identified by site',
        ],
      ]);
      for (const { protein, gene, proteinChange } of proteins.filter(({ isInProteome }) => isInProteome)) {
        const values = intensities(
          noise,
          samples.length,
          noise.normal(27, 2),
          proteinChange,
          0.1 + 0.15 * noise.uniform(),
        );
        yield plainTsv([[protein, protein, gene, 2 + noise.integer(20), ...values, '', '', '']]);
      }
    },
  };
}
