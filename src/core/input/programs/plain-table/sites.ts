// A plain table whose rows are modification sites.

import { unique } from '../../../../common/collections.ts';
import type { Problem } from '../../../../common/problems.ts';
import { listed, quoted } from '../../../../common/text.ts';
import type { ColumnGuess } from '../../../guess/columns/index.ts';
import type { SiteColumnGuess } from '../../../guess/columns/sites.ts';
import type { Placement, SiteInfo } from '../../../model/sites.ts';
import { textOf } from '../../cells.ts';
import type { RecipeContext } from '../../format.ts';
import { placementOfCells, probabilityOf, windowOf } from '../../sites/cells.ts';
import { modificationIn, modificationName } from '../../sites/modifications.ts';
import { namedSites } from '../../sites/site-names.ts';
import { ABSENT } from '../../table/header.ts';

export type SiteCells = Record<Exclude<keyof SiteColumnGuess, 'protein'> | 'id', string>;

export const NO_SITE_COLUMNS = {
  site: ABSENT,
  residue: ABSENT,
  position: ABSENT,
  probability: ABSENT,
  window: ABSENT,
  multiplicity: ABSENT,
};

export function plainSiteInfo(
  context: RecipeContext,
  sites: SiteColumnGuess,
  columns: ColumnGuess,
): SiteInfo {
  const { header, fileName, choices } = context;
  const isInNames = columns.profiles[sites.site]?.texts.some((text) => /\d\([\d.,]+\)/.test(text));
  return {
    modification: choices.sites
      ? modificationName(choices.sites)
      : modificationIn(`${header.names[sites.site] ?? ''} ${fileName}`),
    localisation: sites.probability !== ABSENT || isInNames ? 'given' : 'unknown',
    isFromPeptides: columns.peptide !== ABSENT,
  };
}

export function sitesWarning(sites: SiteColumnGuess, names: readonly string[]): Problem {
  const columns = unique([sites.protein, sites.site, sites.residue, sites.position]).filter(
    (column) => column !== ABSENT,
  );
  return {
    message: `The rows are taken to be modification sites, named by ${listed(columns.map((column) => quoted(names[column])))}.`,
    remedy: 'If they are not, choose to test proteins (--sites none).',
  };
}

/** Gives a row's protein and sites. An unmodified peptide has no placement. */
export function siteReader(
  sites: SiteColumnGuess,
  { profiles }: ColumnGuess,
): (cells: SiteCells) => { id: string; gene?: string; placement?: Placement } {
  const whole = profiles[sites.probability]?.top > 1.01 ? 100 : 1;
  return (cells) => {
    const [id] = textOf(cells.id).split(';', 1);
    if (sites.site === ABSENT) return { id, placement: placementOfCells(cells, whole) };
    if (/^(none|-|)$/i.test(textOf(cells.site))) return { id };
    const found = namedSites(cells.site);
    if (!found) return { id, placement: { multiplicity: 0, residues: [], name: cells.site } };
    const { protein, gene, residues, window } = found;
    const probability = residues[0].probability === undefined && probabilityOf(cells.probability, whole);
    const multiplicity = placementOfCells({ ...cells, probability: '' }).multiplicity || found.multiplicity;
    return {
      id: sites.protein === sites.site ? textOf(protein) || gene : id,
      gene,
      placement: {
        multiplicity,
        residues: residues.map((site) => (probability === false ? site : { ...site, probability })),
        window: window ?? (residues.length === 1 ? windowOf(cells.window, residues[0].residue) : undefined),
      },
    };
  };
}
