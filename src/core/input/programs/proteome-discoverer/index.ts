import type { SearchProgram } from '../../format.ts';
import { showColumn } from './columns.ts';
import { psms } from './psms.ts';
import { peptideGroups, proteins } from './tables.ts';

export const proteomeDiscoverer: SearchProgram = {
  name: 'Proteome Discoverer',
  help: 'Open the result, choose File → Export → To Text, and tick PSMs. Add the file that ends in `PSMs.txt`; several files of one experiment are joined. Peptide Groups or Proteins work too, with their `Abundance` columns.',
  formats: [peptideGroups, psms, proteins],
  wrongTables: [
    {
      columns: ['Accession', 'Master'],
      what: "Proteome Discoverer's Proteins table without its “Abundance” columns",
      remedy: `${showColumn('Proteins')} The PSMs table works too.`,
      unlessSamples: true,
    },
  ],
  wrongFiles: [
    {
      name: /\.(msf|pdResult|pdResultView|pdStudy)$/i,
      message: "This is Proteome Discoverer's own result database.",
      remedy:
        'Open the result in Proteome Discoverer, choose File → Export → To Text, tick PSMs, and add that file instead.',
    },
  ],
};
