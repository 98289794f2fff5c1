// TMT-Integrator's tables: a column for each sample, already scaled to its mixture's reference.

import { fail } from '../../../../common/problems.ts';
import { listed, quoted } from '../../../../common/text.ts';
import { describesRows, guessColumns } from '../../../guess/columns.ts';
import { peptideOf, textOf } from '../../cells.ts';
import type { Format } from '../../format.ts';
import { ABSENT } from '../../table/header.ts';
import { wideRecipe } from '../../wide-table.ts';

/** `P04637_S15` for one site, `P04637_10_24_1_1_S15` for a peptide's. */
const SITE = /_[A-Z]\d+$|(_\d+){4}(_|$)/;

const OWN_COLUMN = /^(RefD?Int_|(Reference ?Intensity|Max ?Pep ?Prob|Number ?PSM|Index|Gene|Protein ?ID|)$)/i;

export const tmtIntegrator: Format = {
  name: 'TMT-Integrator table',
  kind: 'table',
  level: 'protein',
  // It writes a table for each normalisation that was asked for, of which median centring is the usual one.
  files: ['abundance', 'ratio'].flatMap((kind) =>
    ['protein', 'gene', 'peptide'].flatMap((rows) =>
      ['MD', 'GN', 'None'].map((how) => new RegExp(`^${kind}_${rows}_${how}`, 'i')),
    ),
  ),
  hidesLabelling: true,
  recognises: (header) => header.has(['Index']) && header.has(['ReferenceIntensity']),
  recipe(context) {
    const { header, firstRows } = context;
    const [index, reference, peptide] = ['Index', 'ReferenceIntensity', 'Peptide'].map((name) =>
      header.find([name]),
    );
    if (peptide !== ABSENT && firstRows.some((row) => SITE.test(row[index] ?? ''))) {
      fail({
        message: "This looks like one of TMT-Integrator's modification site tables.",
        remedy: 'Add abundance_protein_MD.tsv or abundance_gene_MD.tsv instead.',
      });
    }
    // The samples follow the reference, unless someone has moved the columns.
    const { numeric, samples } = guessColumns(context);
    const after = header.names.flatMap((name, column) =>
      (column > reference || samples.includes(column)) && !OWN_COLUMN.test(name) ? [{ name, column }] : [],
    );
    const columns = after.filter(({ name, column }) => numeric.includes(column) && !describesRows(name));
    const added = after.filter((column) => !columns.includes(column)).map(({ name }) => quoted(name));
    const notRead = {
      message: `Not read, because they hold text or are named like statistics: ${listed(added)}.`,
      remedy: 'If one is a sample, rename it.',
    };
    return wideRecipe(context, {
      samples: [
        { name: 'abundances', normalised: /_None\b/i.test(context.fileName) ? 'no' : 'yes', columns },
      ],
      warnings: added.length > 0 ? [notRead] : [],
      withoutSamples: {
        message: 'No sample columns follow “ReferenceIntensity”.',
        remedy: 'Use the table as TMT-Integrator wrote it.',
      },
      level: peptide === ABSENT ? 'protein' : 'peptide',
      // In the table of genes, the index is the gene.
      names: { gene: header.find(['Gene', 'Index']), description: header.find(['Protein Description']) },
      peptideCount: peptide === ABSENT ? ABSENT : undefined,
      cells: {
        index,
        peptide,
        protein:
          peptide === ABSENT
            ? index
            : header.need(['ProteinID'], 'Use the table as TMT-Integrator wrote it.'),
      },
      row: (cells) =>
        peptide === ABSENT
          ? { id: textOf(cells.protein) }
          : {
              id: textOf(cells.protein),
              peptide: peptideOf(cells.peptide.split(';', 1)[0], 'Peptide'),
              form: cells.index,
            },
    });
  },
};
