// DIA-NN's matrices, which it has filtered at 1% and normalised.

import { fail } from '../../../../common/problems.ts';
import { peptideOf, textOf } from '../../cells.ts';
import type { Format } from '../../format.ts';
import type { Header } from '../../table/header.ts';
import { type WideTable, rawFileColumns, strayColumns, wideRecipe } from '../../wide-table.ts';
import { channelOf } from './channels.ts';
import { COLUMNS } from './report.ts';

const PEPTIDE_COUNTS = ['N.Sequences', 'N.Proteotypic.Sequences'];
const ANNOTATIONS = [
  ...Object.values(COLUMNS).flat(),
  ...PEPTIDE_COUNTS,
  ...['Protein.Ids', 'Proteotypic', 'Modified.Sequence', 'Precursor.Charge'],
];

const isMatrix = (header: Header): boolean =>
  header.has(COLUMNS.protein) &&
  2 * rawFileColumns(header).length >
    header.names.length - ANNOTATIONS.filter((name) => header.has([name])).length;

function sharedParts(header: Header, name: string): Pick<WideTable<never>, 'samples' | 'names' | 'warnings'> {
  const columns = rawFileColumns(header);
  return {
    samples: [{ name, normalised: 'yes', columns }],
    names: { gene: header.find(COLUMNS.gene), description: header.find(COLUMNS.description) },
    warnings: strayColumns(header, columns, ANNOTATIONS),
  };
}

export const precursorMatrix: Format = {
  name: 'precursor matrix',
  kind: 'table',
  level: 'precursor',
  files: [/(?<!first-pass)\.pr_matrix\./i],
  recognises: (header) => isMatrix(header) && header.has(COLUMNS.precursor),
  recipe(context) {
    const { header } = context;
    const sequence = header.need(COLUMNS.sequence, 'Use the matrix as DIA-NN wrote it.');
    return wideRecipe(context, {
      ...sharedParts(header, 'Precursor.Normalised'),
      cells: {
        id: header.find(COLUMNS.protein),
        precursor: header.find(COLUMNS.precursor),
        channel: header.find(COLUMNS.channel),
        sequence,
      },
      row(cells) {
        if (channelOf(cells.precursor, cells.channel) !== '') {
          fail({
            message:
              'This is the matrix of a multiplexed (plexDIA) search, which lacks the q-value of each channel.',
            remedy: 'Add the main report, report.parquet or report.tsv, instead.',
          });
        }
        return {
          id: textOf(cells.id),
          peptide: peptideOf(cells.sequence, header.names[sequence]),
          form: cells.precursor,
        };
      },
    });
  },
};

export const proteinMatrix: Format = {
  name: 'protein matrix',
  kind: 'table',
  level: 'protein',
  files: [/(?<!first-pass)\.pg_matrix\./i],
  recognises: (header) => isMatrix(header) && !header.has(COLUMNS.sequence),
  recipe(context) {
    const { header } = context;
    return wideRecipe(context, {
      ...sharedParts(header, 'MaxLFQ'),
      peptideCount: header.find(PEPTIDE_COUNTS),
      cells: { id: header.find(COLUMNS.protein) },
      row: ({ id }) => ({ id: textOf(id) }),
    });
  },
};
