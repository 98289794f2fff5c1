// Columns in which a table of proteins lists each one's terms and pathways, as Proteome Discoverer's and Perseus's do.

import { TERM_KINDS, type TermKind } from '../model/rows.ts';
import type { Header } from './table/header.ts';

/** The column headings under which each kind of term appears. */
const HEADINGS: Record<TermKind, string[]> = {
  GO: ['GO Accessions', 'Gene Ontology IDs', 'Gene Ontology (GO)'],
  process: ['Biological Process', 'Gene Ontology (biological process)', 'GOBP name'],
  component: ['Cellular Component', 'Gene Ontology (cellular component)', 'GOCC name'],
  function: ['Molecular Function', 'Gene Ontology (molecular function)', 'GOMF name'],
  Reactome: ['Reactome Pathways', 'Reactome name'],
  KEGG: ['KEGG Pathways', 'KEGG name'],
  WikiPathways: ['WikiPathways'],
  Pfam: ['Pfam IDs'],
};

export function termColumns(header: Header): [TermKind, number][] {
  const present = TERM_KINDS.filter((kind) => header.has(HEADINGS[kind]));
  return present.map((kind) => [kind, header.find(HEADINGS[kind])]);
}
