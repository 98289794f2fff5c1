import type { SearchProgram } from '../../format.ts';
import { precursorMatrix, proteinMatrix } from './matrices.ts';
import { report } from './report.ts';

const remedy = 'Add the main report, report.parquet or report.tsv, instead.';

export const diann: SearchProgram = {
  name: 'DIA-NN',
  help: 'The main report, `report.parquet` or `report.tsv`; failing that, `report.pr_matrix.tsv` or `report.pg_matrix.tsv`.',
  formats: [report, precursorMatrix, proteinMatrix],
  wrongTables: [
    { columns: ['File.Name', 'Precursors.Identified'], what: "DIA-NN's statistics of the runs", remedy },
    { columns: ['Product.Mz', 'Relative.Intensity'], what: 'a spectral library', remedy },
    { columns: ['ProductMz', 'LibraryIntensity'], what: 'a spectral library', remedy },
    { columns: ['Protein', 'Residue', 'Site'], what: "one of DIA-NN's modification site tables", remedy },
  ],
};
