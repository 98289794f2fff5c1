import type { SearchProgram } from '../../format.ts';
import { ions, peptides, proteins } from './ionquant.ts';
import { siteTable } from './sites.ts';
import { tmtIntegrator } from './tmt-integrator.ts';

const remedy =
  'Add combined_ion.tsv from the results folder instead or, for TMT, an abundance table from its tmt-report folder.';

export const fragPipe: SearchProgram = {
  name: 'FragPipe',
  help: '`combined_ion.tsv` from the results folder; failing that, `combined_peptide.tsv` or `combined_protein.tsv`. For TMT, `abundance_protein_MD.tsv` or another abundance table from `tmt-report`. For modification sites, `combined_site_STY_79.9663.tsv` or `abundance_single-site_MD.tsv`.',
  formats: [siteTable, ions, peptides, proteins, tmtIntegrator],
  wrongTables: [
    { columns: ['Spectrum', 'Is Unique'], what: "FragPipe's psm.tsv", remedy },
    {
      columns: ['Spectrum Name', 'Is Unique'],
      what: "FragPipe's table of TMT spectra, which has no design",
      remedy,
    },
    ...['Razor Intensity', 'Intensity'].map((intensity) => ({
      columns: ['Protein', 'Protein ID', 'Entry Name', intensity],
      what: "FragPipe's table of one experiment",
      remedy,
    })),
  ],
};
