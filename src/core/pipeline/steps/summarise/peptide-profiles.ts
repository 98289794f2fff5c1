import type { Measurements } from '../../../model/measurements.ts';
import { mean, withoutMissing } from '../../../stats/descriptive.ts';
import { log2 } from '../../../stats/elementary.ts';
import { assaysBySample } from '../collapse/technical-replicates.ts';
import type { Sampling } from '../group/sampling.ts';
import type { RowIndex } from '../read/row-index.ts';
import { Gatherer } from './gather.ts';
import { peptideSums } from './sums.ts';

export interface PeptideProfile {
  readonly sequence: string;
  /** For each sample: log2 of the peptide's summed intensity before normalisation, averaged over technical replicates. */
  readonly values: readonly number[];
}

/** One protein's peptides, the most intense first. There are none if the file gives only proteins. */
export function peptideProfiles(
  measurements: Measurements,
  index: RowIndex,
  sampling: Sampling,
  row: number,
): PeptideProfile[] {
  const peptides = index.peptides[row];
  if (peptides.every(([precursor]) => measurements.precursors.peptide[precursor] === '')) return [];
  const gatherer = new Gatherer(measurements, index, sampling.plexMap);
  gatherer.gather(peptides);
  const byAssay = peptides.map(() => sampling.assays.map(() => NaN));
  for (const plex of gatherer.filled) {
    for (const [peptide, sums] of peptideSums(gatherer.tables[plex])) {
      sampling.plexMap.plexes[plex].forEach(
        (assay, column) => (byAssay[peptide][assay] = log2(sums[column] || NaN)),
      );
    }
  }
  const sampleAssays = assaysBySample(sampling);
  const level = (values: readonly number[]): number => mean(withoutMissing(values));
  return peptides
    .map(([precursor], peptide) => ({
      sequence: measurements.precursors.peptide[precursor],
      values: sampleAssays.map((assays) => level(assays.map((assay) => byAssay[peptide][assay]))),
    }))
    .filter(({ sequence, values }) => sequence !== '' && !Number.isNaN(level(values)))
    .sort((a, b) => level(b.values) - level(a.values));
}
