import { compoundKey } from '../../../common/collections.ts';
import { dropByAccession, peptideOf, strippedSequence, textOf, wholeNumber } from '../cells.ts';
import { type Format, type SearchProgram, qValuesOf } from '../format.ts';
import { inferProteins } from '../protein-inference.ts';
import { rawFileColumns, strayColumns, wideRecipe } from '../wide-table.ts';

const ANNOTATIONS = ['peptide', 'charge', 'proteins', 'q_value', 'score', 'spectral_angle'];

const proteinsOf = (cell: string): string[] => textOf(cell).split(';');

/** Sage lists every protein that holds a peptide, and does not group them. */
const lfq: Format = {
  name: 'label-free table',
  kind: 'table',
  level: 'precursor',
  files: [/^lfq\./i],
  recognises: (header) =>
    ['peptide', 'proteins', 'q_value'].every((name) => header.has([name])) &&
    rawFileColumns(header).length > 0,
  survey: ({ header }) => [[header.find(['peptide']), header.find(['proteins'])]],
  recipe(context) {
    const { header } = context;
    const [surveyed = []] = context.surveyed;
    const columns = rawFileColumns(header);
    const bySequence = new Map(
      surveyed.map(([peptide, cell]) => [compoundKey(strippedSequence(peptide), cell), proteinsOf(cell)]),
    );
    const razorOf = inferProteins([...bySequence.values()]);
    return wideRecipe(context, {
      samples: [{ name: 'peak areas', normalised: 'no', columns }],
      names: {},
      cells: {
        peptide: header.find(['peptide']),
        charge: header.find(['charge']),
        proteins: header.find(['proteins']),
      },
      row(cells) {
        const all = proteinsOf(cells.proteins);
        const contaminant = all.find((id) => dropByAccession(id) === 'contaminant');
        const { protein, isShared } = razorOf(all);
        return {
          id: contaminant ?? protein,
          peptide: peptideOf(strippedSequence(cells.peptide), 'peptide'),
          form: `${cells.peptide}/${wholeNumber(cells.charge)}`,
          dropped: isShared ? 'shared' : undefined,
        };
      },
      qValues: qValuesOf(header, ['q_value']),
      offers: ['razor'],
      warnings: strayColumns(header, columns, ANNOTATIONS),
    });
  },
};

export const sage: SearchProgram = {
  name: 'Sage',
  help: '`lfq.tsv`, from a search with label-free quantification.',
  formats: [lfq],
  wrongTables: [
    {
      columns: ['sage_discriminant_score'],
      what: "Sage's table of spectrum matches, which has no quantities",
      remedy: 'Add lfq.tsv from the same folder instead.',
    },
  ],
};
