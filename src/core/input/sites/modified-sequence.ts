// Finds the modified residues in a peptide's name, as any search program writes it.

import type { Placement, Residue } from '../../model/sites.ts';
import { isModification, modificationName } from './modifications.ts';

/** A residue with what stands in the brackets after it. */
export interface TaggedResidue extends Residue {
  readonly tag: string;
}

const FLANKED = /^\[?[A-Z*-]+\]?\.(.{4,})\.\[?[A-Z*-]+\]?$/;

/** Progenesis's `AASK[3] Phospho (ST)|[4] K(+42.01)`. */
function numberedResidues(written: string): TaggedResidue[] | undefined {
  const [, sequence, list] = /^([A-Z]+) ?(\[(?:\d+|[NC]-term)\] .*)$/.exec(written) ?? [];
  if (!sequence) return undefined;
  return [...list.matchAll(/\[(\d+)\] (?:[A-Z]\(([^)]+)\)|([^|]+?)(?= \(\d+\)$|\||$))/g)].flatMap(
    ([, position, mass, name]) => {
      const residue = sequence[Number(position) - 1];
      return residue ? { residue, position: Number(position), tag: mass ?? name } : [];
    },
  );
}

/** `AAsPTK`. A small first letter may stand for a tag on the terminus, and so is never taken for a site. */
function lowerCaseResidues(written: string): TaggedResidue[] | undefined {
  const [, sequence = ''] = /^([A-Za-z]{5,})(-\d| \(\d+\))*$/.exec(written) ?? [];
  if (
    !/.[sty]/.test(sequence) ||
    /.p[STY]/.test(sequence) ||
    sequence.replace(/[a-z]/g, '').length < 0.6 * sequence.length
  )
    return undefined;
  return [...sequence.matchAll(/(?<=.)[sty]/g)].map(({ 0: letter, index }) => ({
    residue: letter.toUpperCase(),
    position: index + 1,
    tag: 'Phospho',
  }));
}

/**
 * Reads `AS(Phospho (STY))K`, `AS[+80]K`, `AS(0.99)K` and `ApSK`. A tag before the first residue belongs to the
 * terminus, and is passed over. The sequence ends at a charge or a space.
 */
export function taggedResidues(written: string): TaggedResidue[] {
  const text = FLANKED.exec(written)?.[1] ?? written;
  const unbracketed = numberedResidues(text) ?? lowerCaseResidues(text);
  if (unbracketed) return unbracketed;
  const found: TaggedResidue[] = [];
  let [position, residue, depth, start] = [0, '', 0, 0];
  for (let at = 0; at < text.length; at++) {
    const character = text[at];
    if ('([{'.includes(character)) {
      if (depth++ === 0) start = at + 1;
    } else if (')]}'.includes(character)) {
      if (--depth === 0 && position > 0) found.push({ residue, position, tag: text.slice(start, at) });
    } else if (depth === 0 && character >= 'A' && character <= 'Z') {
      [position, residue] = [position + 1, character];
      if (text[at - 1] === 'p' && 'STY'.includes(residue)) found.push({ residue, position, tag: 'Phospho' });
    } else if (depth === 0 && ' /'.includes(character)) break;
  }
  return found.filter(({ tag }) => !/term/i.test(tag));
}

/** Proteome Discoverer's `S6(Phospho)` of a PSM, and `2xPhospho [S3(100); T/S]` of a peptide group. */
const LISTED = /\b[A-Z]\d+\((.+?)\)(?=$|[;/:])|\b\d+x([^[\];]+?) ?\[(?![NC]-Term\])/g;

/** The modifications on the residues of a precursor, by its name. */
export function modificationsOf(precursor: string): string[] {
  const listed = precursor.includes(' ') ? [...precursor.matchAll(LISTED)] : [];
  const tags =
    listed.length > 0
      ? listed.map((match) => match[1] ?? match[2])
      : taggedResidues(precursor).map(({ tag }) => tag);
  // A number in brackets at the end tells repeated rows apart.
  return tags.filter((tag) => !/^\d$/.test(tag)).map(modificationName);
}

interface PeptideFacts {
  /** Of a residue, by its position in the peptide. */
  readonly probabilityAt?: (position: number) => number | undefined;
  /** The position of the peptide's first residue in its protein. */
  readonly start?: number;
}

/** The placement of residues that are counted within their peptide. `undefined` if the peptide has no such modification. */
export function placementOf(
  residues: readonly Residue[],
  start: number | undefined,
  multiplicity = residues.length,
): Placement | undefined {
  if (multiplicity === 0) return undefined;
  return start
    ? { multiplicity, residues: residues.map((site) => ({ ...site, position: start + site.position - 1 })) }
    : { multiplicity, residues, isInPeptide: true };
}

export function placementInSequence(
  modifiedSequence: string,
  modification: string,
  { probabilityAt, start }: PeptideFacts = {},
): Placement | undefined {
  const residues = taggedResidues(modifiedSequence)
    .filter(({ tag }) => isModification(tag, modification))
    .map(({ residue, position }) => ({ residue, position, probability: probabilityAt?.(position) }));
  return placementOf(residues, start);
}

/** For a sequence with probabilities in brackets. A residue that has none gets 0, unless the sequence has none at all. */
export function probabilitiesIn(
  sequence: string,
  valueOf: (tag: string) => number | undefined,
): (position: number) => number | undefined {
  const values = new Map(
    taggedResidues(sequence).flatMap(({ position, tag }) => {
      const value = valueOf(tag);
      return value === undefined ? [] : [[position, value] as const];
    }),
  );
  return (position) => (values.size > 0 ? (values.get(position) ?? 0) : undefined);
}
