// What a protein's id and FASTA title say.

import { unique } from '../collections.ts';

/** `sp|P17709|HXKG_YEAST`, with whatever a search program has put before it. */
const UNIPROT_TITLE = /^(?:.*\/)?>?(?:sp|tr)\|([^|]+)\|(\S*)/;
const ENTRY_NAME = /(?:^|\|)([A-Z\d]{1,10})_([A-Z\d]{3,5})$/;
export const UNIPROT_ACCESSION = /^([OPQ]\d[A-Z\d]{3}\d|[A-NR-Z]\d([A-Z][A-Z\d]{2}\d){1,2})$/;

/** The accession of a group's first member, without what a FASTA title has around it. */
export function accessionOf(id: string): string {
  const [first] = id.split(';', 1);
  return UNIPROT_TITLE.exec(first)?.[1] ?? first;
}

/** As the page shows a group. */
export const shortId = (id: string): string => id.split(/;\s*/).map(accessionOf).join('; ');

/** All that the members of a group may be listed under, in capitals: with and without isoform or version numbers. */
export function accessionsOf(id: string): string[] {
  const parts = id
    .toUpperCase()
    .replace(/ \(\d+\)$/, '')
    .split(/\s*[;|]\s*/)
    .filter((part) => !/^(.*\/)?>?(SP|TR|GI|REF)?$/.test(part));
  return unique(
    parts.flatMap((part) => {
      const bare = part.replace(/[-.]\d+$/, '');
      return UNIPROT_ACCESSION.test(bare) || /^(ENS|[NXYW]P_|AT\dG)/.test(bare) ? [part, bare] : part;
    }),
  );
}

/** The two halves of `HXKG_YEAST`. */
export function entryNameOf(id: string): { stem: string; species: string } | undefined {
  const [, stem, species] = ENTRY_NAME.exec(id.split(';', 1)[0]) ?? [];
  return species && !/^\d+$/.test(species) ? { stem, species } : undefined;
}

export interface Names {
  readonly gene: string;
  readonly description: string;
  readonly organism: string;
}

/** Takes a title apart, with or without its first word, as UniProt or Ensembl write it. */
export function namesInTitle(text: string): Names {
  const title = text.replace(/^>?(sp|tr)\|\S+\s*/, '');
  const ofEnsembl = /\bgene_biotype:/.test(title);
  return {
    gene: (ofEnsembl ? /\bgene_symbol:(\S+)/ : /\bGN=([^\s;]+)/).exec(title)?.[1] ?? '',
    description: ofEnsembl
      ? (/\bdescription:(.*?)(\s*\[Source:|$)/.exec(title)?.[1] ?? '')
      : title.replace(/(^|\s+)(OS|OX|GN|PE|SV)=.*$/, '').replace(/\s+- \[\w+\]$/, ''),
    organism: /\bOS=(\S+(?: [a-z]\S*)?)/.exec(title)?.[1] ?? '',
  };
}
