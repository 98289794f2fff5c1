// Finds the kinases' known substrates among the sites.

import { groupBy, unique } from '../../../common/collections.ts';
import { codePointOrder } from '../../../common/text.ts';
import { UNIPROT_ACCESSION, accessionOf } from '../../input/identifiers.ts';
import type { Organism } from '../../model/results.ts';
import type { Rows } from '../../model/rows.ts';
import type { KinaseMatches, Site, Substrate } from '../../model/sites.ts';

export interface SubstrateFile {
  readonly name: string;
  readonly substrates: readonly Substrate[];
}

const FLANK = 7;

/** The middle of a window, or nothing if it is shorter. */
export function middleOf(window: string, flank = FLANK): string {
  const middle = (window.length - 1) / 2;
  return middle < flank ? '' : window.slice(middle - flank, middle + flank + 1);
}

/** UniProt's first isoform is nearly always the sequence that positions are counted in. */
const canonical = (accession: string): string => accession.toUpperCase().replace(/-1$/, '');

/** A position that has moved between two versions of a sequence names another residue, which the windows show. */
const contradicts = (site: Site, [, , , , window]: Substrate): boolean =>
  [site.window, window].every((text) => middleOf(text, 3) !== '') &&
  middleOf(site.window, 3) !== middleOf(window, 3);

/**
 * A site is matched by its accession and position or, failing that, by its window of 15 residues, which also finds the
 * conserved sites of other mammals. A human table that has only gene names is matched by those.
 */
export function matchKinases(
  { id, gene }: Rows,
  sites: readonly Site[],
  organism: Organism,
  files: readonly SubstrateFile[],
): KinaseMatches {
  const all = files.flatMap(({ substrates }) => substrates);
  const byPosition = groupBy(all, ([, accession, , site]) => `${canonical(accession)} ${site}`);
  const byGene = groupBy(all, ([, , symbol, site]) => `${symbol} ${site}`);
  const byWindow = groupBy(all, ([, , , , window]) => middleOf(window));
  byWindow.delete('');
  const mayBeHuman = organism.kind === 'human' || organism.kind === 'unknown';
  const counts = { matched: 0, byWindow: 0 };
  const pairs = sites.flatMap((site, row) => {
    if (!site.isLocalised) return [];
    const accession = canonical(accessionOf(id[row]));
    const hasAccession = UNIPROT_ACCESSION.test(accession.replace(/-\d+$/, ''));
    const symbol = gene[row].split(';', 1)[0].toUpperCase() || accession;
    const named =
      byPosition.get(`${accession} ${site.name}`) ??
      (!hasAccession && mayBeHuman ? byGene.get(`${symbol} ${site.name}`) : []);
    const placed = site.name ? (named ?? []).filter((substrate) => !contradicts(site, substrate)) : [];
    const found = placed.length > 0 ? placed : (byWindow.get(middleOf(site.window)) ?? []);
    const kinases = unique(found.map(([kinase]) => kinase));
    if (kinases.length > 0) counts.matched++;
    if (kinases.length > 0 && placed.length === 0) counts.byWindow++;
    return kinases.map((kinase) => ({ kinase, row }));
  });
  const kinases = [...groupBy(pairs, ({ kinase }) => kinase)]
    .map(([kinase, members]) => ({ kinase, rows: members.map(({ row }) => row) }))
    .sort((a, b) => codePointOrder(a.kinase, b.kinase));
  return { files: files.map(({ name }) => name), kinases, ...counts };
}
