// The example datasets: one of each kind of experiment.

import type { Settings } from '../src/core/model/settings.ts';
import { TMT_PRO_TAGS, isobaricDesign, labelFreeDesign, metabolicDesign } from './simulator/designs.ts';
import type { DiscovererOptions } from './simulator/discoverer-writer.ts';
import type { Study } from './simulator/measure.ts';
import { BAIT_GENE } from './simulator/pull-down-proteome.ts';

export interface ExampleRecipe {
  /** For the file names. */
  readonly name: string;
  readonly description: string;
  readonly about: string;
  readonly study: Pick<Study, 'type' | 'labels' | 'assignments' | 'backgroundCondition'> &
    Partial<Pick<Study, 'identifiedShare'>>;
  /** Left out for MaxQuant. */
  readonly discoverer?: Omit<DiscovererOptions, 'variety'>;
  /** Under real human identifiers, with a proteome of its own. */
  readonly isHuman?: boolean;
  /** A plain table, with a proteome of its own in which many proteins are enriched and none depleted. */
  readonly isPullDown?: boolean;
  /** A site table with its total proteome. */
  readonly isOfSites?: boolean;
  readonly settings?: Partial<Settings>;
}

const TWO = ['Control', 'Treated'];
const RAW = { extension: '.raw' };
const TMT_6 = ['1', '2', '3', '4', '5', '6'];
const TMT_10 = [...TMT_PRO_TAGS.slice(0, 9), '131'];
const ITRAQ = ['114', '115', '116', '117'];

export const EXAMPLES: readonly ExampleRecipe[] = [
  {
    name: 'label_free',
    description: 'MaxQuant label-free with fractions (simulated)',
    about: 'Simulated: two conditions, four replicates each, in three fractions.',
    study: { type: 'LF', labels: [], assignments: labelFreeDesign(TWO, 4, { fractions: 3 }) },
  },
  {
    name: 'silac',
    description: 'MaxQuant SILAC with a label swap (simulated)',
    about: 'Simulated: four replicates, with the labels swapped in the third and fourth.',
    study: { type: 'L', labels: ['L', 'H'], assignments: metabolicDesign(['L', 'H'], TWO, 4, [3, 4]) },
  },
  {
    name: 'silac_3plex',
    description: 'MaxQuant SILAC 3-plex with quantitation filtering (simulated)',
    about:
      'Simulated: three time points in four replicates. Proteins from the medium, which are only ever light, are filtered out.',
    study: {
      type: 'L',
      labels: ['L', 'M', 'H'],
      assignments: metabolicDesign(['L', 'M', 'H'], ['Start', 'Early', 'Late'], 4, []),
      backgroundCondition: 'Start',
    },
    settings: { filterOn: true, filterLabel: 'Start', filterLevel: 'peptide' },
  },
  {
    name: 'tmt_merged',
    description: 'MaxQuant TMT with merged labels (simulated)',
    about:
      'Simulated: three mixtures, in each of which three tags hold the control and three the treated sample.',
    study: {
      type: 'IL',
      labels: TMT_6,
      assignments: metabolicDesign(
        TMT_6,
        TWO.flatMap((name) => [name, name, name]),
        3,
        [],
      ).map((cell) => ({ ...cell, techrep: ((Number(cell.label) - 1) % 3) + 1 })),
    },
  },
  {
    name: 'pd_label_free',
    description: 'Proteome Discoverer label-free (simulated)',
    about: 'Simulated: two conditions, four replicates each. Summarised by MaxLFQ.',
    study: { type: 'LF', labels: [], assignments: labelFreeDesign(TWO, 4, RAW) },
    discoverer: { version: 2 },
    settings: { summarisation: 'maxlfq' },
  },
  {
    name: 'pd1_dimethyl',
    description: 'Proteome Discoverer 1.x dimethyl (simulated)',
    about: 'Simulated: three replicates, each injected twice.',
    study: {
      type: 'L',
      labels: ['Light', 'Heavy'],
      assignments: metabolicDesign(['Light', 'Heavy'], TWO, 3, [], { ...RAW, techreps: 2 }),
      identifiedShare: 0.58,
    },
    discoverer: { version: 1, tag: 'Dimethyl' },
  },
  {
    name: 'pd_tmt',
    description: 'Proteome Discoverer TMT with Replication Multiplexing (simulated)',
    about:
      'Simulated: three doses with three replicates each in one 10-plex, in four fractions injected twice. One channel is empty.',
    study: {
      type: 'IL',
      labels: TMT_10,
      assignments: isobaricDesign(
        TMT_10,
        ['Vehicle', 'Low', 'High'].flatMap((name) => [name, name, name]),
        1,
        { ...RAW, fractions: 4, techreps: 2 },
      ),
    },
    discoverer: { version: 2, tag: 'TMT6plex' },
  },
  {
    name: 'pd1_itraq',
    description: 'Proteome Discoverer 1.x iTRAQ (simulated)',
    about: 'Simulated: four time points in a 4-plex, in three replicates.',
    study: {
      type: 'IL',
      labels: ITRAQ,
      assignments: metabolicDesign(ITRAQ, ['Day0', 'Day1', 'Day2', 'Day3'], 3, [], RAW),
    },
    discoverer: { version: 1, tag: 'iTRAQ4plex' },
  },
  {
    name: 'human',
    description: 'Human cells, with GO enrichment (simulated)',
    about:
      'Simulated: MaxQuant label-free, two conditions, three replicates each. The identifiers are real human ones; the peptides and all values are made up.',
    study: { type: 'LF', labels: [], assignments: labelFreeDesign(TWO, 3) },
    isHuman: true,
  },
  {
    name: 'pull_down',
    description: 'Pull-down against IgG (simulated)',
    about:
      'Simulated: a table of proteins, with a bait and an IgG control with four replicates each. The control lacks many of the preys.',
    study: { type: 'LF', labels: [], assignments: labelFreeDesign(['IgG', 'Bait'], 4) },
    isPullDown: true,
    settings: {
      pullDownControl: 'IgG',
      asks: [{ kind: 'control', control: 'IgG' }],
      baits: [['Bait', BAIT_GENE]],
    },
  },
  {
    name: 'phospho',
    description: 'Phosphosites with their total proteome (simulated)',
    about:
      'Simulated: two conditions, four replicates each. Some sites change by themselves, and others only follow their protein.',
    study: { type: 'LF', labels: [], assignments: labelFreeDesign(TWO, 4) },
    isOfSites: true,
  },
];
