// Makes the rows of an analysis of sites: one for each site and multiplicity, with the precursors that measure it.

import { groupBy, groupsOf, largest, unique } from '../../../../common/collections.ts';
import { codePointOrder } from '../../../../common/text.ts';
import { accessionOf } from '../../../input/identifiers.ts';
import type { Measurements } from '../../../model/measurements.ts';
import type { Site, SiteCounts } from '../../../model/sites.ts';
import { step } from '../../cache.ts';
import type { Data } from '../read/index.ts';
import { type Carried, type PlacedPrecursor, carriedSites } from './positions.ts';

/** The proteins' sequences, from the user's FASTA files. */
export interface Sequences {
  /** Differs whenever the sequences do. */
  readonly key: string;
  /** By accession, in capitals. It is called only when sites are located anew. */
  readonly load: () => Promise<ReadonlyMap<string, string>>;
}

export const NO_SEQUENCES: Sequences = { key: '', load: () => Promise.resolve(new Map()) };

interface SiteRow {
  readonly site: Site;
  readonly precursors: readonly number[];
}

/** By precursor: 1 if it has a value in any raw file. */
function measuredPrecursors({ precursors, blocks }: Measurements): Uint8Array {
  const isMeasured = new Uint8Array(precursors.name.length);
  for (const block of blocks)
    for (const precursor of block.grid?.precursors ?? block.precursor) isMeasured[precursor] = 1;
  return isMeasured;
}

/**
 * The rows of one site. A precursor measures it if its own best probability reaches the minimum. One that has none, as
 * when it was only matched between runs, does if the site is localised at all.
 */
function rowsOfSite(
  carried: readonly Carried[],
  protein: { readonly accession: string; readonly length: number },
  isMeasured: Uint8Array,
  { minimum, isRequired }: { readonly minimum: number; readonly isRequired: boolean },
): SiteRow[] {
  const { name, position, form } = carried[0];
  const best = largest(carried.map(({ probability = -1 }) => probability));
  const isLocalised = best < 0 ? !(isRequired && name) : best >= minimum;
  const measuring = carried.filter(
    ({ precursor, probability = best }) =>
      isLocalised && isMeasured[precursor] && (best < 0 || probability >= minimum),
  );
  const window = carried.find((entry) => entry.window !== '')?.window ?? '';
  const localisation = best < 0 ? NaN : best;
  const rowAt = (
    { multiplicity, repeat }: Pick<Carried, 'multiplicity' | 'repeat'>,
    members: readonly Carried[],
  ): SiteRow => ({
    site: {
      key: `${protein.accession}_${name || form}${name && multiplicity > 0 ? `___${multiplicity}` : ''}${repeat ? ` (${repeat})` : ''}`,
      name,
      position,
      form,
      multiplicity,
      repeat,
      localisation,
      isLocalised,
      window,
      proteinLength: protein.length,
    },
    precursors: unique(members.map(({ precursor }) => precursor)),
  });
  if (measuring.length === 0) return [rowAt({ multiplicity: 0 }, [])];
  if (!name || measuring.length === 1) return [rowAt(measuring[0], measuring)];
  return groupsOf(measuring, ({ multiplicity, repeat }) => `${multiplicity} ${repeat}`)
    .sort(([a], [b]) => a.multiplicity - b.multiplicity || (a.repeat ?? 0) - (b.repeat ?? 0))
    .map((members) => rowAt(members[0], members));
}

/** The precursors that carry the modification, by the accession that leads their protein group. */
function byAccession({ proteins, precursors }: Measurements): [string, PlacedPrecursor[]][] {
  const accessions = proteins.map(({ id }) => accessionOf(id));
  // Where some names list two sites, as in `S12+S15`, those that list one are of singly modified peptides.
  const unstated = precursors.placement?.some((placement) => placement?.multiplicity) ? 1 : 0;
  const placed = (precursors.placement ?? []).flatMap((given, precursor): PlacedPrecursor[] => {
    const { dropped = 'siteOnly' } = proteins[precursors.protein[precursor]];
    // A protein that is known only by its modified peptides is no doubtful one here.
    if (!given || dropped !== 'siteOnly') return [];
    const placement = given.multiplicity === 0 && unstated ? { ...given, multiplicity: unstated } : given;
    return [{ precursor, peptide: precursors.peptide[precursor], placement }];
  });
  return [...groupBy(placed, ({ precursor }) => accessions[precursors.protein[precursor]])].sort(([a], [b]) =>
    codePointOrder(a, b),
  );
}

function locate(data: Data, sequences: ReadonlyMap<string, string>, minimum: number): Data {
  const { measurements } = data;
  const { protein: proteinOf, peptide: peptideOf } = measurements.precursors;
  const isMeasured = measuredPrecursors(measurements);
  // In a file with probabilities, a site that has none is not localised.
  const isRequired = minimum > 0 && measurements.facts?.sites?.localisation === 'given';
  const counts: Record<keyof SiteCounts, number> = {
    sites: 0,
    localised: 0,
    peptideForms: 0,
    unplaced: 0,
    otherSequences: 0,
  };
  const [byRow, proteins, peptides]: [Site[], number[], number[][][]] = [[], [], []];
  for (const [accession, precursors] of byAccession(measurements)) {
    const name = accession.toUpperCase();
    // UniProt's FASTA files list the first isoform without its number.
    const sequence = sequences.get(name) ?? sequences.get(name.replace(/-1$/, '')) ?? '';
    const { carried, sequenceFits } = carriedSites(precursors, sequence);
    if (sequence !== '' && !sequenceFits) counts.otherSequences++;
    counts.unplaced += precursors.filter(
      ({ placement }) => placement.residues.length === 0 && !placement.name,
    ).length;
    const protein = { accession, length: sequenceFits ? sequence.length : 0 };
    carried.sort((a, b) => a.position - b.position || codePointOrder(a.name + a.form, b.name + b.form));
    for (const ofSite of groupsOf(carried, (entry) => entry.name || entry.form)) {
      const rows = rowsOfSite(ofSite, protein, isMeasured, { minimum, isRequired });
      counts[rows[0].site.name ? 'sites' : 'peptideForms']++;
      if (rows[0].site.name && rows[0].site.isLocalised) counts.localised++;
      for (const row of rows) {
        byRow.push(row.site);
        proteins.push(proteinOf[ofSite[0].precursor]);
        peptides.push(groupsOf(row.precursors, (precursor) => peptideOf[precursor]));
      }
    }
  }
  const named = measurements.proteins.map((protein) =>
    protein.dropped ? { ...protein, dropped: undefined } : protein,
  );
  return {
    ...data,
    index: { ...data.index, proteins, peptides },
    proteins: proteins.map((protein) => named[protein]),
    sites: { byRow, counts },
  };
}

export const locateStep = step(
  ['minLocalisation'],
  async ({ data, sequences }: { data: Data; sequences: Sequences }, { minLocalisation }): Promise<Data> =>
    locate(data, await sequences.load(), minLocalisation),
);
