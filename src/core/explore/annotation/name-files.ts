// FASTA, annotation and kinase files as a project keeps them.

import type { Substrate } from '../../model/sites.ts';
import type { Sequences } from '../../pipeline/steps/locate/index.ts';
import type { SubstrateFile } from '../kinases/match.ts';

/** What a FASTA or annotation file says of one protein, under each of its ids. */
export type NameEntry = readonly [
  ids: readonly string[],
  gene: string,
  description: string,
  organism: string,
];

export type SequenceEntry = readonly [accession: string, sequence: string];

export interface NameContent {
  readonly names: readonly NameEntry[];
  readonly sequences?: readonly SequenceEntry[];
  readonly substrates?: readonly Substrate[];
}

/** Each Blob holds JSON, which only the workers read. */
export interface NameFile {
  readonly name: string;
  /** For a kinase file, this counts its pairs of a kinase and a site. */
  readonly proteins: number;
  readonly entries: Blob;
  readonly sequences?: Blob;
  readonly substrates?: Blob;
}

/** The parts of a NameFile that only an analysis of sites uses. */
export const SITE_PARTS = ['sequences', 'substrates'] as const;

const asBlob = (entries: readonly unknown[]): Blob => new Blob([JSON.stringify(entries)]);
const entriesIn = async <Entry>(blob: Blob): Promise<Entry[]> => JSON.parse(await blob.text()) as Entry[];

export const packNames = (name: string, { names, sequences, substrates }: NameContent): NameFile => ({
  name,
  proteins: (substrates ?? names).length,
  entries: asBlob(names),
  ...(sequences?.length && { sequences: asBlob(sequences) }),
  ...(substrates && { substrates: asBlob(substrates) }),
});

export async function unpackNames(files: readonly NameFile[]): Promise<NameEntry[]> {
  return (await Promise.all(files.map(({ entries }) => entriesIn<NameEntry>(entries)))).flat();
}

export async function unpackSubstrates(files: readonly NameFile[]): Promise<SubstrateFile[]> {
  const each = files.map(async ({ name, substrates }) =>
    substrates ? [{ name, substrates: await entriesIn<Substrate>(substrates) }] : [],
  );
  return (await Promise.all(each)).flat();
}

/** Where two files have one accession, the earlier counts. */
export function sequencesOf(files: readonly NameFile[]): Sequences {
  const blobs = files.flatMap(({ sequences }) => sequences ?? []);
  return {
    key: JSON.stringify(files.flatMap(({ name, sequences }) => (sequences ? [name, sequences.size] : []))),
    load: async () => new Map((await Promise.all(blobs.map(entriesIn<SequenceEntry>))).flat().reverse()),
  };
}
