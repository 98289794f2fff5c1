// A label-free study as a plain table of proteins by samples.

import { plainTsv } from '../../src/core/output/files/tsv.ts';
import { type Study, measure, rawFilesOf } from './measure.ts';

/** A protein's intensity is the sum of its precursors'. */
export function proteinTableText(study: Study): string {
  const { proteins, precursors } = study.proteome;
  const rawFiles = rawFilesOf(study).map(({ rawFile }) => rawFile);
  const sums = proteins.map(() => rawFiles.map(() => 0));
  for (const { precursor, rawFile, values } of measure(study, 'byPeptide'))
    sums[precursors[precursor].protein][rawFile] += values[0];
  const rows = proteins.flatMap(({ id, gene, kind }, protein) =>
    kind === 'target' && sums[protein].some(Boolean)
      ? [[id, gene, ...sums[protein].map((sum) => (sum > 0 ? Number(sum.toPrecision(4)) : ''))]]
      : [],
  );
  return plainTsv([['Protein', 'Gene', ...rawFiles.map((name) => `Intensity ${name}`)], ...rows]);
}
