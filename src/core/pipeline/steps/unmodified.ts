// Keeps the modified peptides out of a total proteome. A site that helped to measure its own protein would cancel itself.

import { isEnrichable, isModification } from '../../input/sites/modifications.ts';
import { modificationsOf } from '../../input/sites/modified-sequence.ts';
import { step } from '../cache.ts';
import type { Data } from './read/index.ts';

/** `modification` is empty if the sites' file does not name it. */
export const unmodifiedStep = step(
  [],
  ({ data, modification }: { data: Data; modification: string }): Data => {
    const { facts, precursors } = data.measurements;
    if (facts?.level === 'protein') return data;
    const isStudied = (tag: string): boolean =>
      modification ? isModification(tag, modification) : isEnrichable(tag);
    const isUnmodified = (precursor: number): boolean =>
      !precursors.placement?.[precursor] && !modificationsOf(precursors.name[precursor]).some(isStudied);
    const peptides = data.index.peptides.map((ofProtein) =>
      ofProtein.map((members) => members.filter(isUnmodified)).filter(({ length }) => length > 0),
    );
    return { ...data, index: { ...data.index, peptides } };
  },
);
