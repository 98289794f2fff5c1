import type { Format, SearchProgram } from '../../format.ts';
import type { Header } from '../../table/header.ts';
import { plainFormat } from './recipe.ts';

const anyTable = plainFormat('of samples');

/** The fallback when no program's layout fits, and the format of any file whose columns the user names. */
export function plainTableFormat(header: Header): Format {
  if (header.has(['Max fold change']) && header.has(['Anova (p)', 'Anova']))
    return plainFormat('from Progenesis');
  return header.has(['-10lgP']) ? plainFormat('from PEAKS') : anyTable;
}

const remedy = 'Add the search results here, then load it in the Design step.';

export const plainTable: SearchProgram = {
  name: 'Table',
  help: "Any table of proteins or peptides and samples, either way round or with a row for each value, as text or `.xlsx`. That includes Progenesis, PEAKS, `.mzTab`, Olink's NPX and SomaScan's `.adat`. You can check and correct which column is which.",
  formats: [anyTable],
  wrongTables: [
    ...[
      ['Raw file', 'Condition'],
      ['sample', 'condition'],
      ['sample', 'group'],
    ].map((columns) => ({ columns, what: 'a design sheet', remedy, unlessReshaped: true })),
    { columns: ['label', 'condition', 'replicate'], what: 'a design sheet', remedy },
    { columns: ['source name', 'assay name'], what: 'an SDRF sample table', remedy },
  ],
};
