// Numbers the identities of a file's rows, and follows what becomes of each protein.

import type { Problem } from '../../common/problems.ts';
import { codePointOrder, listed, plural, quoted } from '../../common/text.ts';
import { type DropReason, FATES, type Fate, type FileSummary, type Protein } from '../model/measurements.ts';
import type { Catalogue } from './catalogue.ts';
import type { Identity } from './format.ts';

/** Meanings are small integers for the row loop's sake: a number from 0, or a reason to drop the row. */
export const dropCode = (reason: DropReason): number => -1 - FATES.indexOf(reason);

/** A protein with these alone still gets a row in the results, which says so. */
const REPORTED: readonly DropReason[] = ['shared', 'rejected', 'qValue', 'noValue'];

export interface IdentityRules {
  readonly keepsShared: boolean;
  readonly contaminantPrefixes: readonly string[];
}

export class Identities {
  readonly groups = new Map<string, string>();
  /** By entry, as the table numbers them: the index in FATES of the furthest that any of its rows got. */
  readonly furthest: number[] = [];
  private readonly proteins: Protein[] = [];
  private readonly isContaminant = new Map<string, boolean>();
  private readonly uses = new Map<number, number>();
  private readonly repeatedProteins = new Set<string>();

  constructor(
    private readonly catalogue: Catalogue,
    private readonly rules: IdentityRules,
  ) {}

  /** The number of the next entry's precursor, or the code of the reason to drop its rows. */
  code(identity: Identity): number {
    const { protein, peptide, precursor, group } = identity;
    const dropped = this.reasonToDrop(identity);
    this.proteins.push(protein);
    this.furthest.push(0);
    if (group && !this.groups.has(group)) this.groups.set(group, protein.id);
    if (protein.dropped || (dropped && REPORTED.includes(dropped))) this.catalogue.protein(protein);
    return dropped
      ? dropCode(dropped)
      : this.catalogue.precursor(this.catalogue.protein(protein), precursor, peptide);
  }

  /** In a wide table, a second row of the same name holds other measurements, which must not be mixed with the first's. */
  apart(precursor: number, entry: number): number {
    const count = (this.uses.get(precursor) ?? 0) + 1;
    this.uses.set(precursor, count);
    if (count === 1) return precursor;
    const { name, peptide, protein } = this.catalogue.names().precursors;
    if (peptide[precursor])
      return this.catalogue.precursor(
        protein[precursor],
        `${name[precursor]} (${count})`,
        peptide[precursor],
      );
    const own = this.proteins[entry];
    this.repeatedProteins.add(own.id);
    const id = `${own.id} (${count})`;
    return this.catalogue.precursor(this.catalogue.protein({ ...own, id }), id, '');
  }

  fates(): FileSummary['fates'] {
    return fatesOf(this.proteins.map(({ id }, entry) => [id, FATES[this.furthest[entry]]]));
  }

  warnings(): Problem[] {
    const names = [...this.repeatedProteins].map(quoted);
    if (names.length === 0) return [];
    return [
      {
        message: `${plural(names.length, 'identifier is', 'identifiers are')} on several rows (${listed(names, 4)}). Each row is tested on its own, the later ones with a number after the name.`,
        remedy: 'If the rows are peptides, the table needs a column of their sequences.',
      },
    ];
  }

  private reasonToDrop({ protein: { id }, dropped }: Identity): DropReason | undefined {
    if (dropped === 'decoy') return dropped;
    if (!this.isContaminant.has(id))
      this.isContaminant.set(id, hasPrefix(id, this.rules.contaminantPrefixes));
    if (this.isContaminant.get(id)) return 'contaminant';
    return dropped === 'shared' && this.rules.keepsShared ? undefined : dropped;
  }
}

/** Before any of a group's members, or before the accession in one such as `sp|P02769|ALBU_BOVIN`. */
function hasPrefix(group: string, prefixes: readonly string[]): boolean {
  // MaxQuant lists every protein that has any of a group's peptides, so its own mark counts only on the first.
  const starts = group
    .split(/;\s*/)
    .filter((member, at) => at === 0 || !member.startsWith('CON__'))
    .flatMap((member) => [member, member.replace(/^>?\w+\|/, '')]);
  return prefixes.some((prefix) => starts.some((start) => start.startsWith(prefix)));
}

/** A protein's fate is the furthest that any of its rows got. */
export function fatesOf(rows: Iterable<readonly [id: string, fate: Fate]>): FileSummary['fates'] {
  const furthest = new Map<string, number>();
  for (const [id, fate] of rows)
    if (id !== '') furthest.set(id, Math.max(furthest.get(id) ?? 0, FATES.indexOf(fate)));
  const fates: Partial<Record<Fate, string[]>> = {};
  for (const [id, at] of [...furthest].sort(([a], [b]) => codePointOrder(a, b)))
    (fates[FATES[at]] ??= []).push(id);
  return fates;
}

export function eachFate(fates: FileSummary['fates']): [id: string, fate: Fate][] {
  return FATES.flatMap((fate) => (fates[fate] ?? []).map((id): [string, Fate] => [id, fate]));
}
