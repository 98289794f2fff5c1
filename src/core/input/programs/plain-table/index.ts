import type { Format, SearchProgram } from '../../format.ts';
import { plainRecipe, plainSurvey } from './recipe.ts';

/** The fallback when no program's layout fits, and the format of any file whose columns the user names. */
export const anyTable: Format = {
  name: 'of samples',
  kind: 'table',
  level: 'protein',
  files: [],
  hidesLabelling: true,
  recognises: () => false,
  survey: plainSurvey,
  recipe: (context) => plainRecipe(context),
};

const remedy = 'Add the search results here, then load it in the Design step.';

export const plainTable: SearchProgram = {
  name: 'Table',
  help: 'Any table with a row for each protein or peptide and a column for each sample, as text or `.xlsx`. You can check and correct which column is which.',
  formats: [anyTable],
  wrongTables: [
    { columns: ['Raw file', 'Condition'], what: 'a design sheet', remedy },
    { columns: ['label', 'condition', 'replicate'], what: 'a design sheet', remedy },
    { columns: ['source name', 'assay name'], what: 'an SDRF sample table', remedy },
  ],
};
