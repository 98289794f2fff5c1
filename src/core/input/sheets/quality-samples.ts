// Names and numbers a sheet's QC pools and blanks, for which the sheet need give neither.

import { Numbering, compoundKey, groupBy } from '../../../common/collections.ts';
import { parseOrdinal } from '../../design/edits/rows.ts';
import { type QualityRole, isQualityRole } from '../../model/samples.ts';
import { type Entry, isEmpty } from './entry.ts';

const UNNAMED: Readonly<Record<QualityRole, string>> = { qc: 'QC', blank: 'Blank' };

/** A name stands for one role, so the blanks of a condition, say, get a name of their own. */
function named(entries: readonly Entry[]): Entry[] {
  const wanted = entries.map((entry) =>
    isQualityRole(entry.role) && isEmpty(entry.condition)
      ? { ...entry, condition: UNNAMED[entry.role] }
      : entry,
  );
  const byName = groupBy(wanted, ({ condition }) => condition);
  return wanted.map((entry) =>
    isQualityRole(entry.role) && byName.get(entry.condition)?.some(({ role }) => role !== entry.role)
      ? { ...entry, condition: `${entry.condition} (${entry.role === 'qc' ? 'QC' : 'blank'})` }
      : entry,
  );
}

/** The sheet's replicate numbers are kept if all have one. Otherwise each raw file or replicate name gets the next. */
export function withQualitySamples(given: readonly Entry[]): Entry[] {
  const entries = named(given);
  const numbered = new Map<Entry, Entry>();
  const withRoles = entries.filter(({ role }) => isQualityRole(role));
  for (const group of groupBy(withRoles, ({ condition }) => condition).values()) {
    if (group.every(({ biorep }) => parseOrdinal(biorep))) continue;
    const numbers = new Numbering<string>();
    for (const entry of group) {
      const key = isEmpty(entry.biorep) ? compoundKey(entry.rawFile, entry.label) : entry.biorep;
      numbered.set(entry, { ...entry, biorep: String(numbers.of(key) + 1) });
    }
  }
  return entries.map((entry) => numbered.get(entry) ?? entry);
}
