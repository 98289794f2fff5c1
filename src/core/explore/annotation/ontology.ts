// The Gene Ontology's terms, by their numbers.

import { unique } from '../../../common/collections.ts';
import { type PackedTable, words } from './packed-table.ts';

const ASPECTS: Readonly<Record<string, string>> = { BP: 'process', CC: 'component', MF: 'function' };

export interface Term {
  readonly number: number;
  readonly name: string;
  readonly aspect: string;
  /** By "is a" and "part of". */
  readonly parents: readonly number[];
}

export const termId = (number: number): string => `GO:${String(number).padStart(7, '0')}`;

export const termNumbersIn = (text: string): number[] =>
  [...text.matchAll(/GO:(\d{7})/g)].map(([, digits]) => Number(digits));

export class Ontology {
  readonly date: string;
  /** Also under the numbers of the terms that were merged into them. */
  readonly terms = new Map<number, Term>();
  private readonly lineages = new Map<number, readonly number[]>();

  constructor({ date, rows }: PackedTable) {
    this.date = date;
    for (const [number, aspect, name, parents, merged] of rows) {
      const term = {
        number: Number(number),
        name,
        aspect: ASPECTS[aspect],
        parents: words(parents).map(Number),
      };
      for (const alias of [number, ...words(merged)]) this.terms.set(Number(alias), term);
    }
  }

  /** A term and all its ancestors. One that is newer than this ontology has none. */
  lineage(number: number): readonly number[] {
    let lineage = this.lineages.get(number);
    if (!lineage) {
      const { number: current = number, parents = [] } = this.terms.get(number) ?? {};
      lineage = unique([current, ...parents.flatMap((parent) => this.lineage(parent))]);
      this.lineages.set(number, lineage);
    }
    return lineage;
  }
}
