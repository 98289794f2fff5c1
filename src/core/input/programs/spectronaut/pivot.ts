// The pivot report: for each run, columns such as `[1] <file>.raw.PG.Quantity`.

import { unique } from '../../../../common/collections.ts';
import { listed, quoted } from '../../../../common/text.ts';
import { peptideOf, strippedSequence, textOf, wholeNumber } from '../../cells.ts';
import { type Format, qValuesOf } from '../../format.ts';
import { ABSENT, type Header } from '../../table/header.ts';
import { type SampleSet, sampleColumns, wideRecipe, withShortNames } from '../../wide-table.ts';
import { COLUMNS, FLOOR, checkLabelFree, nameColumns } from './columns.ts';

const OF_PRECURSORS = ['EG.TotalQuantity (Settings)', 'FG.Quantity', 'FG.MS2Quantity', 'FG.MS2RawQuantity'];
const OF_PEPTIDES = ['PEP.Quantity', 'PEP.MS2Quantity', 'PEP.MS1Quantity'];
const OF_PROTEINS = ['PG.Quantity', 'PG.MS2Quantity', 'PG.Log2Quantity', 'PG.MS1Quantity'];
/** `[1] `, or what R makes of it. */
const RUN_NUMBER = /^(\[\d+\] ?|X\.\d+\.\.|x\d+_)/;

function sampleSets(header: Header, quantities: readonly string[]): SampleSet[] {
  return quantities
    .map((name): SampleSet => {
      const pattern = name.replace(/\W+/g, '[\\W_]+').replace(/\+$/, '*');
      const numbered = sampleColumns(header, `(?<name>.+) ${pattern}`);
      const bare = numbered.map((column) => ({ ...column, name: column.name.replace(RUN_NUMBER, '') }));
      const areDistinct = unique(bare.map((column) => column.name)).length === bare.length;
      return {
        name,
        normalised: name.includes('Raw') ? 'no' : 'byDefault',
        columns: withShortNames(areDistinct ? bare : numbered),
      };
    })
    .filter(({ columns }) => columns.length > 0);
}

export const pivot: Format = {
  name: 'pivot report',
  kind: 'table',
  level: 'protein',
  files: [/(report|pivot).*\.(tsv|csv|xls)/i],
  recognises: (header) =>
    header.has(COLUMNS.protein) &&
    header.matching(/.(?:pg|pep|eg|fg)(?:total|ms[12]|log2|ms2raw|(?:ms[12])?channel\d)?quantity/).length > 0,
  recipe(context) {
    const { header } = context;
    checkLabelFree(header);
    const precursor = header.find(COLUMNS.precursor);
    const sequence = header.find([...COLUMNS.sequence, 'PEP.GroupingKey']);
    const ofPrecursors = precursor === ABSENT ? [] : sampleSets(header, OF_PRECURSORS);
    const peptideColumn = sequence === ABSENT ? precursor : sequence;
    const ofPeptides =
      ofPrecursors.length > 0 || peptideColumn === ABSENT ? [] : sampleSets(header, OF_PEPTIDES);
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
      samples: level === 'protein' ? sampleSets(header, OF_PROTEINS) : [...ofPrecursors, ...ofPeptides],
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
