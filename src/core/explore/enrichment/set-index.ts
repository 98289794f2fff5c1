// A library's sets as rows of the results.

import { groupBy, range, unique } from '../../../common/collections.ts';
import { accessionsOf, entryNameOf } from '../../input/identifiers.ts';
import { type Results, Status } from '../../model/results.ts';
import { TERM_KINDS, type TermCells } from '../../model/rows.ts';
import { type Ontology, termId, termNumbersIn } from '../annotation/ontology.ts';
import type { GeneSetLibrary } from './library.ts';

/** Smaller sets could hardly be significant, and would only add to the number of tests. */
const SMALLEST_SET = 3;
/** The sizes of GO terms that are tested. Smaller terms are very many, and larger ones are too general. */
const TERM_SIZES = [5, 500] as const;

export interface IndexedSet {
  readonly id: string;
  readonly name: string;
  /** The ontology or database; empty in a GMT file. */
  readonly kind: string;
  readonly rows: readonly number[];
}

export interface LibraryInfo {
  /** Identifies the library when the user chooses one. */
  readonly key: string;
  readonly title: string;
  /** Of the annotations, if they have one. */
  readonly date: string;
  /** Of the Gene Ontology, if terms were propagated through it. */
  readonly ontologyDate: string;
  /** Human sets were matched to another organism by gene symbol. */
  readonly isBySymbol: boolean;
  /** The fewest and the most tested genes of a set that is tested. */
  readonly sizes: readonly [number, number];
  readonly foreignProteins?: number;
}

export interface SetIndex {
  readonly library: LibraryInfo;
  readonly sets: readonly IndexedSet[];
  /** The rows of other organisms than the library's, which are left out of the tests. */
  readonly foreign?: ReadonlySet<number>;
}

type Proteins = Pick<Results, 'rows'>;

export const modelledRows = ({ rows: { status } }: Proteins): number[] =>
  range(status.length).filter((row) => status[row] === Status.tested);

export function symbolsOf({ rows }: Proteins, row: number): string[] {
  const symbols = rows.gene[row] || (entryNameOf(rows.id[row])?.stem ?? '');
  return symbols.toUpperCase().split(/;\s*/).filter(Boolean);
}

/** `otherNames` gives what else a protein may be listed under, in capitals. */
export function indexGeneSets(
  results: Proteins,
  library: GeneSetLibrary,
  otherNames: (row: number) => string[],
): SetIndex {
  const names = (row: number): string[] =>
    unique([...symbolsOf(results, row), ...accessionsOf(results.rows.id[row]), ...otherNames(row)]);
  const byName = groupBy(
    modelledRows(results).flatMap((row) => names(row).map((name) => ({ name, row }))),
    ({ name }) => name,
  );
  return {
    library: {
      key: library.name,
      title: library.name,
      date: '',
      ontologyDate: '',
      isBySymbol: false,
      sizes: [SMALLEST_SET, Infinity],
    },
    sets: library.sets.map(({ name, id = name, members }) => ({
      id,
      name,
      kind: '',
      rows: unique(members.flatMap((member) => byName.get(member)?.map(({ row }) => row) ?? [])),
    })),
  };
}

/** The terms that a protein is annotated with directly: GO's by number, and others by kind and name. */
export interface ProteinTerms {
  readonly numbers: readonly number[];
  readonly named?: readonly (readonly [kind: string, name: string])[];
}

/** If there is a column of GO ids, the columns of GO names are skipped, because they repeat it. */
export function termsInCells(cells: TermCells = {}): ProteinTerms {
  const numbers = termNumbersIn(Object.values(cells).join());
  const kinds = TERM_KINDS.filter(
    (kind) => cells.GO === undefined || !['process', 'component', 'function'].includes(kind),
  );
  const named = kinds.flatMap((kind) =>
    (cells[kind] ?? '')
      .split(kind === 'Pfam' ? /[;,]/ : ';')
      .map((name) => name.trim())
      .filter((name) => !/GO:\d{7}|^(NA|NaN|-)?$/.test(name))
      .map((name) => [kind, name] as const),
  );
  return { numbers, named };
}

export function indexTerms(
  results: Proteins,
  termsOf: (row: number) => ProteinTerms,
  ontology: Ontology,
  info: Pick<LibraryInfo, 'key' | 'title' | 'date' | 'isBySymbol'>,
): SetIndex {
  const [byNumber, byName] = [new Map<number, number[]>(), new Map<string, number[]>()];
  const enter = <Key>(sets: Map<Key, number[]>, key: Key, row: number): void => {
    const rows = sets.get(key);
    if (!rows) sets.set(key, [row]);
    else if (rows[rows.length - 1] !== row) rows.push(row);
  };
  for (const row of modelledRows(results)) {
    const { numbers, named = [] } = termsOf(row);
    for (const number of numbers) for (const term of ontology.lineage(number)) enter(byNumber, term, row);
    for (const [kind, name] of named) enter(byName, `${kind}:${name}`, row);
  }
  const hasOntology = byNumber.size > 0;
  const terms = [...byNumber]
    .sort(([a], [b]) => a - b)
    .flatMap(([number, rows]) => {
      const term = ontology.terms.get(number);
      return term?.parents.length === 0
        ? []
        : { id: termId(number), name: term?.name ?? termId(number), kind: term?.aspect ?? 'GO', rows };
    });
  return {
    library: {
      ...info,
      ontologyDate: hasOntology ? ontology.date : '',
      sizes: hasOntology ? TERM_SIZES : [SMALLEST_SET, Infinity],
    },
    sets: [
      ...terms,
      ...[...byName].map(([id, rows]) => ({
        id,
        name: id.replace(/^\w+:/, ''),
        kind: id.split(':', 1)[0],
        rows,
      })),
    ],
  };
}
