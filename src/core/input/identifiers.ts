// Extracts accessions, genes, descriptions and organisms from protein ids and FASTA titles.

import { unique } from '../../common/collections.ts';

/** `sp|P17709|HXKG_YEAST`, with whatever a search program has put before it. */
const UNIPROT_TITLE = /^(?:.*\/)?>?(?:sp|tr)\|([^|]+)\|(\S*)/;
const ENTRY_NAME = /(?:^|\|)([A-Z\d]{1,10})_([A-Z\d]{3,5})$/;
export const UNIPROT_ACCESSION = /^([OPQ]\d[A-Z\d]{3}\d|[A-NR-Z]\d([A-Z][A-Z\d]{2}\d){1,2})$/;

/** The accession of a group's first member, without what a FASTA title has around it. */
export function accessionOf(id: string): string {
  const [first] = id.split(';', 1);
  return UNIPROT_TITLE.exec(first)?.[1] ?? first;
}

/** A group's accessions, as the page shows them. */
export const shortId = (id: string): string => id.split(/;\s*/).map(accessionOf).join('; ');

/**
 * Every accession under which a group's members may be listed, in capitals, with and without isoform or version
 * numbers.
 */
export function accessionsOf(id: string): string[] {
  const parts = id
    .toUpperCase()
    .replace(/ \(\d+\)$/, '')
    .split(/\s*[;|]\s*/)
    .filter((part) => !/^(.*\/)?>?(SP|TR|GI|REF|GB|EMB|DBJ|PIR|PRF|PDB|TP[DEG]|LCL|GNL|JGI)?$/.test(part));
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

/** For each database: a pattern that recognises its titles, and those that find the gene and the description. */
const TITLE_FORMS: readonly (readonly [mark: RegExp, gene: RegExp, description?: RegExp])[] = [
  [/\bgene_biotype:/, /\bgene_symbol:(\S+)/, /\bdescription:(.*?)(\s*\[Source:|$)/], // Ensembl
  [/\[(gene|protein)=/, /\[gene=([^\]]+)/, /\[protein=(.*?)\](?= \[\w+=|$)/], // NCBI's coding sequences
  [/\bSGDID:/, /^(\S+) SGDID:/, /"([^";]*)/],
  [/\| Symbols?:/, /Symbols?: ?(?!no symbol)([^\s,|]*)/, /Symbols?:[^|]*\| ([^|]*[^|\s])/], // TAIR
  [/\bparent=FBgn/, /\bname=(\S+?)-P[A-Z]+;/], // FlyBase
  [/\bgene=WBGene/, /\blocus=(\S+)/, /\bproduct="([^"]*)/], // WormBase
];
/** As NCBI ends a title. */
const ORGANISM_AT_END = /\s\[([A-Z][a-z]+ [a-z]+)[^\]]*\]$/;

/** Parses a FASTA title. Its leading identifier must be removed already, unless it is UniProt's. */
export function namesInTitle(text: string): Names {
  const title = text.replace(/^>?(sp|tr)\|\S+\s*/, '');
  const found = (pattern?: RegExp): string => pattern?.exec(title)?.[1] ?? '';
  const form = TITLE_FORMS.find(([mark]) => mark.test(title));
  if (form) return { gene: found(form[1]), description: found(form[2]), organism: '' };
  return {
    // A semicolon would read as two genes. UniProt's own form of PIP2;1 is PIP2-1.
    gene: found(/\bGN=([^\s;]+(;\d+(?=\s|$))?)/).replace(';', '-'),
    description: title
      .replace(/\s*\b(OS|OX|GN|PE|SV)=.*$/, '')
      .replace(/\s+- \[\w+\]$/, '')
      .replace(ORGANISM_AT_END, ''),
    organism: found(/\bOS=(\S+(?: [a-z]\S*)?)/) || found(ORGANISM_AT_END),
  };
}

/** UniProt's tables give further names in brackets after the recommended one, which may have brackets itself. */
export function recommendedName(names: string): string {
  const text = names.replace(/\s*\[(Includes|Cleaved into):.*$/, '');
  let [end, depth] = [text.length, 0];
  for (let at = end - 1; at > 0 && (depth > 0 || (at === end - 1 && text[at] === ')')); at--) {
    if (text[at] === ')') depth++;
    else if (text[at] === '(' && --depth === 0 && text[at - 1] === ' ') end = --at;
  }
  return text.slice(0, end);
}

/** Whether a typed gene name or accession is one of the protein group's, in any case. */
export function isNamed({ id, gene }: { id: string; gene: string }, name: string): boolean {
  const wanted = name.toLowerCase();
  if (!`${id} ${gene}`.toLowerCase().includes(wanted)) return false;
  return [
    id,
    ...id.split(';'),
    ...accessionsOf(id),
    ...gene.split(';'),
    /\bGN=(\S+)/.exec(id)?.[1] ?? '',
  ].some((known) => known.trim().toLowerCase() === wanted);
}
