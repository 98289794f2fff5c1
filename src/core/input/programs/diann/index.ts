import type { SearchProgram } from '../../format.ts';
import { precursorMatrix, proteinMatrix } from './matrices.ts';
import { report } from './report.ts';
import { siteMatrix, siteReport } from './sites.ts';

const remedy = 'Add the main report, report.parquet or report.tsv, instead.';

export const diann: SearchProgram = {
  name: 'DIA-NN',
  help: 'The main report, `report.parquet` or `report.tsv`; failing that, `report.pr_matrix.tsv` or `report.pg_matrix.tsv`. For modification sites, the main report or `report.phosphosites_90.tsv`.',
  formats: [siteReport, siteMatrix, report, precursorMatrix, proteinMatrix],
  wrongTables: [
    { columns: ['File.Name', 'Precursors.Identified'], what: "DIA-NN's statistics of the runs", remedy },
    { columns: ['Product.Mz', 'Relative.Intensity'], what: 'a spectral library', remedy },
    { columns: ['ProductMz', 'LibraryIntensity'], what: 'a spectral library', remedy },
  ],
};
