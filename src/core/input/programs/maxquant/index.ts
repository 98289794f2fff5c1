import type { SearchProgram } from '../../format.ts';
import { evidence } from './evidence.ts';
import { siteTable } from './sites.ts';
import { peptides, proteinGroups } from './tables.ts';

const remedy = 'Add evidence.txt (and proteinGroups.txt) from the same combined/txt folder instead.';

export const maxQuant: SearchProgram = {
  name: 'MaxQuant',
  help: "In the search's `combined/txt` folder: `evidence.txt`, best together with `proteinGroups.txt`. You can drop the whole folder. `peptides.txt` or `proteinGroups.txt` also works alone. For modification sites, add a table such as `Phospho (STY)Sites.txt`.",
  formats: [siteTable, evidence, peptides, proteinGroups],
  wrongTables: [
    {
      columns: ['Raw file', 'Scan number', 'Sequence'],
      what: "MaxQuant's msms.txt or msmsScans.txt, which has spectra but no quantities",
      remedy,
    },
    {
      columns: ['Sequence', 'Unique (Groups)', 'Modifications'],
      what: "MaxQuant's modificationSpecificPeptides.txt",
      remedy,
    },
    {
      columns: ['Sequence', 'Leading razor protein'],
      what: "MaxQuant's peptides.txt without an intensity for each experiment",
      remedy,
      unlessSamples: true,
    },
    {
      columns: ['Localization prob', 'Leading proteins'],
      what: "one of MaxQuant's site tables, without an intensity for each experiment",
      remedy: 'Name the experiments in MaxQuant and search again, or add evidence.txt instead.',
      unlessSamples: true,
    },
    { columns: ['Raw file', 'MS/MS Submitted'], what: "MaxQuant's summary.txt", remedy },
    { columns: ['Raw file', 'Number of isotopic peaks'], what: "MaxQuant's allPeptides.txt", remedy },
  ],
};
