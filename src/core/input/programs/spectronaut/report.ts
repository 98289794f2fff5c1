// The Normal report: a row for each run and precursor, fragment or protein.

import type { Problem } from '../../../../common/problems.ts';
import {
  dropByAccession,
  isFlagged,
  peptideOf,
  proteinReader,
  rawFileColumn,
  strippedSequence,
  textOf,
  wholeNumber,
} from '../../cells.ts';
import { type Format, type Recipe, type RowState, interpreted, labelFree, qValuesOf } from '../../format.ts';
import { ABSENT, type Header } from '../../table/header.ts';
import { parseTypedNumber } from '../../table/numbers.ts';
import { chooseQuantity } from '../../wide-table.ts';
import {
  COLUMNS,
  FLOOR,
  SPECTROMINE_COLUMNS,
  checkLabelFree,
  nameColumns,
  refuseLabelled,
} from './columns.ts';
import { precursorSites } from './sites.ts';

/** A report with a row per fragment repeats a precursor's quantity on each of them. */
const OF_PRECURSORS = [
  { name: 'FG.Quantity', normalised: 'byDefault' },
  { name: 'FG.MS2Quantity', normalised: 'byDefault' },
  { name: 'EG.TotalQuantity (Settings)', normalised: 'byDefault' },
  { name: 'FG.MS2RawQuantity', normalised: 'no' },
] as const;
const OF_FRAGMENTS = [
  { name: 'F.NormalizedPeakArea', normalised: 'byDefault' },
  { name: 'F.PeakArea', normalised: 'no' },
] as const;
const OF_PROTEINS = [{ name: 'PG.Quantity', normalised: 'byDefault' }] as const;
const ADD_TO_SCHEMA =
  "In Spectronaut's Report perspective, add it to a Normal (long) report and export again.";

const NO_Q_VALUE: Problem = {
  message:
    "There is no “EG.Qvalue” column, so every row counts as identified. That is right only if Spectronaut's own filter was on.",
  remedy: ADD_TO_SCHEMA,
};

function precursorIdentity(header: Header, isByFragment: boolean, warnings: Problem[]): Recipe['identity'] {
  const proteinOf = proteinReader(warnings);
  const fragment = (name: string): number => (isByFragment ? header.find([name]) : ABSENT);
  const key = {
    precursor: header.need(COLUMNS.precursor, ADD_TO_SCHEMA),
    charge: header.has(COLUMNS.precursor.slice(0, 1)) ? ABSENT : header.need(COLUMNS.charge, ADD_TO_SCHEMA),
    protein: header.need(COLUMNS.protein, ADD_TO_SCHEMA),
    decoy: header.find(COLUMNS.decoy),
    labelled: header.find(['FG.LabeledSequence']),
    ion: isByFragment ? header.need(['F.FrgIon'], ADD_TO_SCHEMA) : ABSENT,
    ionCharge: fragment('F.Charge'),
    loss: fragment('F.FrgLossType'),
  };
  const extra = { sequence: header.find(COLUMNS.sequence), ...nameColumns(header) };
  const labelledForms = new Map<string, string>();
  return interpreted(key, extra, (cells) => {
    const id = textOf(cells.protein);
    const precursor = cells.precursor + wholeNumber(cells.charge);
    if (textOf(cells.labelled)) {
      if ((labelledForms.get(precursor) ?? cells.labelled) !== cells.labelled) refuseLabelled();
      labelledForms.set(precursor, cells.labelled);
    }
    return {
      protein: proteinOf({ id, gene: cells.gene, description: cells.description }),
      peptide: peptideOf(
        cells.sequence || strippedSequence(cells.precursor),
        header.names[extra.sequence] ?? header.names[key.precursor],
      ),
      precursor: isByFragment
        ? `${precursor} ${cells.ion} ${wholeNumber(cells.ionCharge)} ${cells.loss}`
        : precursor,
      dropped: isFlagged(cells.decoy) ? 'decoy' : dropByAccession(id),
    };
  });
}

function proteinIdentity(header: Header, warnings: Problem[]): Recipe['identity'] {
  const proteinOf = proteinReader(warnings);
  const extra = { peptides: header.find(COLUMNS.peptideCount), ...nameColumns(header) };
  return interpreted({ id: header.need(COLUMNS.protein, ADD_TO_SCHEMA) }, extra, (cells) => {
    const id = textOf(cells.id);
    const protein = { ...proteinOf({ ...cells, id }), peptideCount: parseTypedNumber(cells.peptides) };
    return { protein, peptide: '', precursor: id, dropped: dropByAccession(id) };
  });
}

export const report: Format = {
  name: 'report',
  kind: 'report',
  level: 'precursor',
  files: [/report.*\.(tsv|csv|xls|parquet)/i],
  recognises: (header) =>
    header.has([...COLUMNS.rawFile, ...COLUMNS.condition]) &&
    header.has([...COLUMNS.protein, ...COLUMNS.precursor]) &&
    !header.has(SPECTROMINE_COLUMNS),
  siteColumns: precursorSites,
  recipe(context) {
    const { header } = context;
    checkLabelFree(header);
    const [ofPrecursors, ofFragments, ofProteins] = [OF_PRECURSORS, OF_FRAGMENTS, OF_PROTEINS].map((all) =>
      all.filter(({ name }) => header.has([name])),
    );
    const sets = [ofPrecursors, ofFragments, ofProteins].find(({ length }) => length > 0);
    if (!sets) header.need([OF_PRECURSORS[0].name], ADD_TO_SCHEMA);
    const { chosen, facts, offers } = chooseQuantity(sets ?? [], context);
    const isByProtein = sets === ofProteins;
    const warnings = isByProtein || header.has(COLUMNS.qValue) ? [] : [NO_Q_VALUE];
    const stateKey = {
      imputed: isByProtein ? ABSENT : header.find(COLUMNS.imputed),
      excluded: sets === ofFragments ? header.find(['F.ExcludedFromQuantification']) : ABSENT,
    };
    return {
      rawFiles: rawFileColumn(
        header,
        header.need(COLUMNS.rawFile, ADD_TO_SCHEMA),
        header.find(COLUMNS.condition),
        header.find(COLUMNS.fraction),
      ),
      identity: isByProtein
        ? proteinIdentity(header, warnings)
        : precursorIdentity(header, sets === ofFragments, warnings),
      state: interpreted(stateKey, {}, ({ imputed, excluded }): RowState => {
        if (isFlagged(imputed)) return { dropped: 'noValue' };
        return isFlagged(excluded) ? { dropped: 'rejected' } : {};
      }),
      quantities: [labelFree([header.find([chosen.name])])],
      quantity: facts,
      offers,
      level: isByProtein ? 'protein' : 'precursor',
      lacksPeptideCounts: isByProtein && !header.has(COLUMNS.peptideCount),
      floor: FLOOR,
      qValues: qValuesOf(header, [...(isByProtein ? [] : COLUMNS.qValue), ...COLUMNS.proteinQValue]),
      // “Profiled” in place of a q-value passes the filter: the precursor was identified in another run.
      words: new Map([['profiled', 0]]),
      warnings,
    };
  },
};
