// Spectronaut's PTM site report, long or as a pivot, and what its precursor reports say of sites.

import { groupBy } from '../../../../common/collections.ts';
import type { Problem } from '../../../../common/problems.ts';
import type { Placement, SiteInfo } from '../../../model/sites.ts';
import { dropByAccession, proteinReader, rawFileColumn, textOf } from '../../cells.ts';
import { type Format, type RecipeContext, interpreted, labelFree } from '../../format.ts';
import { placementName, placementOfCells, positionOf, probabilityOf } from '../../sites/cells.ts';
import { isIncidental, isModification, modificationName } from '../../sites/modifications.ts';
import { placementInSequence, probabilitiesIn } from '../../sites/modified-sequence.ts';
import { ABSENT, type Header } from '../../table/header.ts';
import { wideRecipe } from '../../wide-table.ts';
import { COLUMNS, FLOOR, nameColumns, pivotSamples } from './columns.ts';

const QUANTITY = 'PTM.Quantity';
const TITLE = ['PTM.ModificationTitle'];
const ADD_TO_SCHEMA = "In Spectronaut's Report perspective, add it to the PTM site report and export again.";
/** `P31749_S473_M2`, perhaps with a number after it. */
const COLLAPSE_KEY = /^(.+)_([A-Z])(\d+)_M(\d)/;

type SiteKey = 'key' | 'protein' | 'residue' | 'position' | 'multiplicity' | 'window' | 'title';

const hasSites = (header: Header): boolean => header.has(['PTM.SiteLocation', 'PTM.CollapseKey']);

function siteCells(header: Header): Record<SiteKey, number> {
  const key = header.find(['PTM.CollapseKey']);
  const unlessInKey = (name: string): number =>
    key === ABSENT ? header.need([name], ADD_TO_SCHEMA) : header.find([name]);
  return {
    key,
    protein: unlessInKey('PTM.ProteinId'),
    residue: header.find(['PTM.SiteAA']),
    position: unlessInKey('PTM.SiteLocation'),
    multiplicity: header.find(['PTM.Multiplicity']),
    window: header.find(['PTM.FlankingRegion']),
    title: header.find(TITLE),
  };
}

/** The report lists every modification of the search. Unless the user names one, the commonest that is no artefact counts. */
function siteInfo({ header, firstRows, choices }: RecipeContext, hasProbabilities: boolean): SiteInfo {
  const column = header.find(TITLE);
  const names = firstRows.map((row) => modificationName(row[column] ?? ''));
  const [[commonest] = ['']] = [...groupBy(names, String)].sort(
    ([a, ofA], [b, ofB]) => Number(isIncidental(a)) - Number(isIncidental(b)) || ofB.length - ofA.length,
  );
  return {
    modification: choices.sites ? modificationName(choices.sites) : commonest,
    localisation: hasProbabilities ? 'given' : 'unknown',
    isFromPeptides: false,
  };
}

function titleWarnings({ header }: RecipeContext): Problem[] {
  const message = `There is no “${TITLE[0]}” column, so the sites of all modifications in the report are tested together, oxidised methionines too.`;
  return header.has(TITLE) ? [] : [{ message, remedy: ADD_TO_SCHEMA }];
}

function siteOf(
  cells: Record<SiteKey, string> & { probability?: string },
  { modification }: SiteInfo,
): { id: string; placement: Placement; dropped?: 'unmodified' } {
  const [, protein = '', residue = '', position = '', multiplicity = ''] = COLLAPSE_KEY.exec(cells.key) ?? [];
  const placement = placementOfCells({
    ...cells,
    residue: cells.residue || residue,
    position: cells.position || position,
    multiplicity: cells.multiplicity || multiplicity,
  });
  const isWanted = cells.title === '' || isModification(cells.title, modification);
  return { id: textOf(cells.protein) || protein, placement, dropped: isWanted ? undefined : 'unmodified' };
}

export const siteReport: Format = {
  name: 'site report',
  kind: 'report',
  level: 'site',
  files: [],
  recognises: (header) => hasSites(header) && header.has(COLUMNS.rawFile) && header.has([QUANTITY]),
  recipe(context) {
    const { header } = context;
    const warnings = titleWarnings(context);
    const proteinOf = proteinReader(warnings);
    const probability = header.find(['PTM.SiteProbability']);
    const sites = siteInfo(context, probability !== ABSENT);
    return {
      rawFiles: rawFileColumn(
        header,
        header.find(COLUMNS.rawFile),
        header.find(COLUMNS.condition),
        header.find(COLUMNS.fraction),
      ),
      identity: interpreted({ ...siteCells(header), probability }, nameColumns(header), (cells) => {
        const { id, placement, dropped } = siteOf(cells, sites);
        return {
          protein: proteinOf({ id, gene: cells.gene, description: cells.description }),
          peptide: '',
          precursor: placementName(placement),
          placement,
          dropped: dropByAccession(id) ?? dropped,
        };
      }),
      quantities: [labelFree([header.find([QUANTITY])])],
      quantity: { name: QUANTITY, normalised: 'byDefault', hasRaw: false },
      lacksPeptideCounts: true,
      floor: FLOOR,
      sites,
      warnings,
    };
  },
};

export const sitePivot: Format = {
  name: 'site pivot report',
  kind: 'table',
  level: 'site',
  files: [],
  recognises: (header) => hasSites(header) && header.matching(/.ptmquantity$/).length > 0,
  recipe(context) {
    const { header } = context;
    const ofRuns = header.matching(/ptmsiteprobability$/).map(({ column }) => column);
    const sites = siteInfo(context, ofRuns.length > 0);
    const probabilities = Object.fromEntries(ofRuns.map((column) => [`run ${column}`, column]));
    return wideRecipe<SiteKey | `run ${number}`>(context, {
      samples: pivotSamples(header, [QUANTITY]),
      sites,
      names: nameColumns(header),
      cells: { ...probabilities, ...siteCells(header) },
      row(cells) {
        // A run that lacks the site has "Filtered".
        const known = ofRuns.map((column) => cells[`run ${column}`]).filter((cell) => /^\d/.test(cell));
        const best = Math.max(0, ...known.map((cell) => probabilityOf(cell) ?? 0));
        return siteOf({ ...cells, probability: ofRuns.length > 0 ? String(best) : '' }, sites);
      },
      floor: FLOOR,
      warnings: titleWarnings(context),
    });
  },
};

/** Commas divide a peptide's places in one protein. `1,893` may also be one number as a spreadsheet saves it, and so gives none. */
const firstStart = (cell: string): number => (/^\d{1,2},\d{3}$/.test(cell) ? 0 : positionOf(cell));

/** The position in the report is preferred to a FASTA file's, which may hold another version of the sequence. */
export const precursorSites: Format['siteColumns'] = ({ header }, modification) => {
  const probabilities = ['EG.PTMLocalizationProbabilities'];
  // As in `S[Phospho (STY): 97.2%]`.
  const valueOf = (tag: string): number | undefined => {
    const [name, percent] = tag.split(/: (?=[\d.,]+%$)/);
    return percent && isModification(name, modification) ? probabilityOf(percent) : undefined;
  };
  return {
    columns: [header.find(probabilities), header.find(['PEP.PeptidePosition'])],
    hasProbabilities: header.has(probabilities),
    read: ([sequence, starts], { precursor }) =>
      placementInSequence(precursor, modification, {
        probabilityAt: probabilitiesIn(textOf(sequence), valueOf),
        start: firstStart(starts),
      }),
  };
};
