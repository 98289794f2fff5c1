// The pivot report: for each run, columns such as `[1] <file>.raw.PG.Quantity`.

import { listed, quoted } from '../../../../common/text.ts';
import { peptideOf, strippedSequence, textOf, wholeNumber } from '../../cells.ts';
import { type Format, qValuesOf } from '../../format.ts';
import { ABSENT } from '../../table/header.ts';
import { wideRecipe } from '../../wide-table.ts';
import { COLUMNS, FLOOR, checkLabelFree, nameColumns, pivotSamples } from './columns.ts';
import { precursorSites } from './sites.ts';

const OF_PRECURSORS = ['EG.TotalQuantity (Settings)', 'FG.Quantity', 'FG.MS2Quantity', 'FG.MS2RawQuantity'];
const OF_PEPTIDES = ['PEP.Quantity', 'PEP.MS2Quantity', 'PEP.MS1Quantity'];
const OF_PROTEINS = ['PG.Quantity', 'PG.MS2Quantity', 'PG.Log2Quantity', 'PG.MS1Quantity'];

export const pivot: Format = {
  name: 'pivot report',
  kind: 'table',
  level: 'protein',
  files: [/(report|pivot).*\.(tsv|csv|xls)/i],
  recognises: (header) =>
    header.has(COLUMNS.protein) &&
    header.matching(/.(?:pg|pep|eg|fg)(?:total|ms[12]|log2|ms2raw|(?:ms[12])?channel\d)?quantity/).length > 0,
  siteColumns: precursorSites,
  recipe(context) {
    const { header } = context;
    checkLabelFree(header);
    const precursor = header.find(COLUMNS.precursor);
    const sequence = header.find([...COLUMNS.sequence, 'PEP.GroupingKey']);
    const ofPrecursors = precursor === ABSENT ? [] : pivotSamples(header, OF_PRECURSORS);
    const peptideColumn = sequence === ABSENT ? precursor : sequence;
    const ofPeptides =
      ofPrecursors.length > 0 || peptideColumn === ABSENT ? [] : pivotSamples(header, OF_PEPTIDES);
    const level = ofPrecursors.length > 0 ? 'precursor' : ofPeptides.length > 0 ? 'peptide' : 'protein';
    const renamed = header.names.filter(
      (name) => name !== '' && !/(^|[\W_])(PG|PEP|EG|FG|F|R|E)[._]/i.test(name),
    );
    const notRead = {
      message: `Not read, because Spectronaut does not name a column so: ${listed(renamed.map(quoted))}.`,
      remedy: 'If one is a sample, end its name like the others.',
    };
    const onlyIf = (isWanted: boolean, column: number): number => (isWanted ? column : ABSENT);
    return wideRecipe(context, {
      samples: level === 'protein' ? pivotSamples(header, OF_PROTEINS) : [...ofPrecursors, ...ofPeptides],
      withoutSamples: {
        message: 'The report has no quantity that fits its rows.',
        remedy:
          "In Spectronaut's Report perspective, add PG.Quantity to the pivot report's cell values and export again.",
      },
      level,
      names: nameColumns(header),
      peptideCount: level === 'protein' ? header.find(COLUMNS.peptideCount) : undefined,
      cells: {
        id: header.find(COLUMNS.protein),
        sequence: onlyIf(level !== 'protein', peptideColumn),
        precursor: onlyIf(level === 'precursor', precursor),
        charge: onlyIf(level === 'precursor', header.find(COLUMNS.charge)),
      },
      row(cells) {
        const id = textOf(cells.id);
        if (level === 'protein') return { id };
        const form = `${cells.precursor || cells.sequence} ${wholeNumber(cells.charge)}`.trim();
        return {
          id,
          peptide: peptideOf(strippedSequence(cells.sequence), header.names[peptideColumn]),
          form,
        };
      },
      floor: FLOOR,
      qValues: qValuesOf(header, COLUMNS.proteinQValue),
      warnings: renamed.length > 0 ? [notRead] : [],
    });
  },
};
