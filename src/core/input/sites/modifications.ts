// The names that search programs give to modifications. The numbers and masses are Unimod's.

import { columnKey } from '../table/header.ts';

interface Known {
  readonly name: string;
  readonly unimod: number;
  readonly mass: number;
  readonly aliases: readonly string[];
  /** Mostly an artefact or a label. No study enriches for it, so its sites are read only on request. */
  readonly isIncidental?: boolean;
}

const KNOWN: readonly Known[] = [
  { name: 'Phospho', unimod: 21, mass: 79.966331, aliases: ['ph', 'p', 'phos', 'phosphorylation', 'sty'] },
  {
    name: 'GlyGly',
    unimod: 121,
    mass: 114.042927,
    aliases: ['gl', 'gg', 'kgg', 'digly', 'ub', 'ubiquitin', 'ubiquitination'],
  },
  { name: 'Acetyl', unimod: 1, mass: 42.010565, aliases: ['ac', 'acetylation'] },
  { name: 'Methyl', unimod: 34, mass: 14.01565, aliases: ['me', 'methylation'] },
  { name: 'Trimethyl', unimod: 37, mass: 42.04695, aliases: [] },
  { name: 'HexNAc', unimod: 43, mass: 203.079373, aliases: ['oglcnac'] },
  { name: 'Succinyl', unimod: 64, mass: 100.016044, aliases: ['su'] },
  { name: 'Malonyl', unimod: 747, mass: 86.000394, aliases: [] },
  { name: 'Crotonyl', unimod: 1363, mass: 68.026215, aliases: [] },
  { name: 'Lactyl', unimod: 2114, mass: 72.021129, aliases: ['lactylation'] },
  { name: 'Dimethyl', unimod: 36, mass: 28.0313, aliases: [], isIncidental: true },
  { name: 'Oxidation', unimod: 35, mass: 15.994915, aliases: ['ox'], isIncidental: true },
  { name: 'Deamidated', unimod: 7, mass: 0.984016, aliases: ['de', 'deamidation'], isIncidental: true },
  { name: 'Carbamidomethyl', unimod: 4, mass: 57.021464, aliases: ['cam'], isIncidental: true },
];

/** Programs round a mass or cut it off, so it may be a whole unit of its last digit away. */
function byMass(text: string): Known | undefined {
  const tolerance = Math.max(0.001, 10 ** -(text.split('.')[1]?.length ?? 0) / 1.5);
  return KNOWN.find(({ mass }) => Math.abs(mass - Number(text)) <= tolerance);
}

function lookUp(tag: string): string {
  const stem = tag.replace(/\s*\([A-Z]+\)$/, '').trim();
  const key = columnKey(stem);
  const known = /^\+?\d+(\.\d+)?$/.test(stem)
    ? byMass(stem)
    : KNOWN.find(
        ({ name, unimod, aliases }) =>
          key === columnKey(name) || key === `unimod${unimod}` || aliases.includes(key),
      );
  return known?.name ?? stem;
}

/** A cache: a file has a few tags, millions of times. */
const names = new Map<string, string>();

/** `Phospho` for `Phospho (STY)`, `ph`, `UniMod:21` and `+79.966`. An unknown one keeps its name. */
export function modificationName(tag: string): string {
  const name = names.get(tag) ?? lookUp(tag);
  names.set(tag, name);
  return name;
}

export const isModification = (tag: string, wanted: string): boolean =>
  modificationName(tag).toLowerCase() === modificationName(wanted).toLowerCase();

/** Whether studies enrich for it. */
export const isEnrichable = (name: string): boolean =>
  KNOWN.some((known) => known.name === name && !known.isIncidental);

export const isIncidental = (name: string): boolean =>
  KNOWN.some((known) => known.name === name && known.isIncidental);

/** The modification that a file's or a column's name mentions, or the empty string. */
export function modificationIn(text: string): string {
  const masses = text.match(/\d+\.\d{2,}/g) ?? [];
  const key = columnKey(text);
  const mentioned = KNOWN.filter(({ name }) => key.includes(columnKey(name)));
  return (
    (masses.map(byMass).find(Boolean) ?? mentioned.sort((a, b) => b.name.length - a.name.length).at(0))
      ?.name ?? ''
  );
}

/** Those that the page offers to build sites for. */
export const USUAL_MODIFICATIONS = KNOWN.filter(({ isIncidental }) => !isIncidental).map(({ name }) => name);
