// Tells apart and reads what names proteins or groups them: FASTA, GAF and GMT files, tables such as UniProt's, and kinases' substrates.

import { groupBy, unique } from '../../../common/collections.ts';
import { LIMITS, checkLimit } from '../../../common/limits.ts';
import { type Problem, fail, inFile } from '../../../common/problems.ts';
import { tidy } from '../../../common/text.ts';
import { termColumns } from '../../input/annotation-columns.ts';
import { namesInTitle, recommendedName } from '../../input/identifiers.ts';
import { findHeader, splitLine } from '../../input/table/dialect.ts';
import { containerOf } from '../../input/table/encoding.ts';
import { Header, columnKey } from '../../input/table/header.ts';
import { firstLines, lineBatches } from '../../input/table/lines.ts';
import { parseCellNumber } from '../../input/table/numbers.ts';
import { readSmallTable } from '../../input/table/small-table.ts';
import type { ByteSource } from '../../input/table/source.ts';
import { readFasta } from '../annotation/fasta.ts';
import type { NameContent } from '../annotation/name-files.ts';
import { isSignatureLine, isSubstrateHeader, readSubstrates } from '../kinases/substrate-files.ts';
import { readGmt } from './gmt.ts';
import type { GeneSetLibrary } from './library.ts';

export interface Annotations extends NameContent {
  readonly library?: GeneSetLibrary;
  readonly warnings: readonly Problem[];
}

export type AnnotationKind = 'fasta' | 'gaf' | 'table' | 'gmt' | 'kinases';

const LINES_TO_SNIFF = 60;
const ONE_ORGANISM = 'Use the file of one organism.';

/** A substring keeps its whole batch of lines in memory, unless it is copied. */
const copied = <Value>(value: Value): Value => structuredClone(value);

const gafCells = (line: string): string[] =>
  line.split('\t').map((cell) => cell.replace(/^"(.*)"$/, '$1').trim());
const isGafRow = (cells: readonly string[]): boolean =>
  cells.length > 8 && /^GO:\d{7}$/.test(cells[4]) && /^[PFC]$/.test(cells[8]);

async function readGaf(source: ByteSource): Promise<Annotations> {
  const genes = new Map<
    string,
    { symbol: string; name: string; synonyms: string[]; products: string[]; terms: Set<string> }
  >();
  let [number, date] = [0, ''];
  for await (const lines of lineBatches(source)) {
    for (const line of lines) {
      number++;
      if (/^"?!/.test(line))
        date ||= /(?:generated|date)\W*(\d{4})-?(\d\d)-?(\d\d)/i.exec(line)?.slice(1).join('-') ?? '';
      if (/^("?!|\s*$)/.test(line)) continue;
      const cells = gafCells(line);
      if (!isGafRow(cells))
        fail({
          line: number,
          message: 'This line is not a GO annotation.',
          remedy: 'The file may be cut off or edited. Download it again.',
        });
      const [, id, symbol, qualifier, term, , evidence, , , name = '', synonyms = ''] = cells;
      let gene = genes.get(id);
      if (!gene) {
        const aliases = synonyms.toUpperCase().split('|');
        gene = copied({ symbol, name, synonyms: aliases, products: [], terms: new Set<string>() });
        genes.set(copied(id), gene);
      }
      // A model organism's database uses its own ids, and gives the UniProt accession in column 17, the gene
      // product form.
      const product = /^UniProtKB:(\w+)/.exec(cells[16] ?? '')?.[1];
      if (product && !gene.products.includes(product)) gene.products.push(copied(product));
      // "NOT" denies the term, and "ND" says that nothing is known.
      if (!qualifier.split('|').includes('NOT') && evidence !== 'ND') gene.terms.add(term);
    }
    checkLimit(genes.size, LIMITS.annotatedProteins, 'genes', ONE_ORGANISM);
  }
  // Synonyms hold locus names and accessions too. One that two genes share identifies neither.
  const uses = groupBy(
    [...genes.values()].flatMap(({ symbol, synonyms }) => unique([symbol.toUpperCase(), ...synonyms])),
    String,
  );
  const entries = [...genes].map(([id, gene]) => ({
    ...gene,
    ids: [
      id.toUpperCase(),
      ...gene.products,
      ...gene.synonyms.filter((name) => /\d\d/.test(name) && uses.get(name)?.length === 1),
    ],
  }));
  const annotated = entries.map(({ ids, symbol, terms }) => ({
    ids,
    symbols: [symbol.toUpperCase()],
    terms: { GO: [...terms].join(';') },
  }));
  return {
    library: { name: source.name, sets: [], genes: annotated, date },
    names: entries.map(({ ids, symbol, name }) => [ids, symbol, name, '']),
    warnings: [],
  };
}

const ACCESSION = ['Entry', 'Accession'];
const GENE = ['Gene Names (primary)', 'Gene Symbol', 'Gene Names'];
const isUniProtHeader = (header: Header): boolean =>
  header.has(['Entry']) &&
  (header.has([...GENE, 'Protein names', 'Entry Name']) || termColumns(header).length > 0);
const isAnnotationHeader = (header: Header): boolean =>
  isUniProtHeader(header) || (header.has(ACCESSION) && termColumns(header).length > 0);

async function readTable(source: ByteSource): Promise<Annotations> {
  const { header, rows, warnings } = await readSmallTable(source, isAnnotationHeader);
  const remedy = 'On uniprot.org, download the organism as TSV with the column “Gene Ontology IDs”.';
  if (rows.length === 0) fail({ message: 'This is no table of proteins with their annotation.', remedy });
  const columns = termColumns(header);
  const idHeadings = [ACCESSION, ['Entry Name'], ['Gene Names (ordered locus)'], ['Gene Names (ORF)']];
  const idColumns = idHeadings.map((names) => header.find(names));
  const [gene, genes] = [header.find(GENE), header.find(['Gene Names'])];
  const [name, organism] = [header.find(['Protein names', 'Description']), header.find(['Organism'])];
  const entries = rows.map(({ cells }) => {
    const wordsIn = (column: number): string[] => (cells[column] ?? '').split(/[;\s]+/).filter(Boolean);
    // Among the gene names are the locus names, which some FASTA files have as ids.
    const loci = wordsIn(genes).filter((word, at) => at > 0 && /\d{3}/.test(word));
    const { description } = namesInTitle(cells[name] ?? '');
    return {
      ids: unique([...idColumns.flatMap(wordsIn), ...loci].map((id) => id.toUpperCase())),
      symbol: wordsIn(gene)[0] ?? '',
      description: header.has(['Entry']) ? recommendedName(description) : description,
      organism: wordsIn(organism).slice(0, 2).join(' '),
      terms: Object.fromEntries(columns.map(([kind, column]) => [kind, cells[column] ?? ''])),
    };
  });
  const annotated = entries.map(({ ids, symbol, terms }) => ({
    ids,
    symbols: symbol ? [symbol.toUpperCase()] : [],
    terms,
  }));
  const noTerms = {
    file: source.name,
    message: 'The table has no GO columns, so it gives names only.',
    remedy,
  };
  return {
    library: columns.length > 0 ? { name: source.name, sets: [], genes: annotated } : undefined,
    names: entries.map((entry) => [entry.ids, entry.symbol, entry.description, entry.organism]),
    warnings: [...warnings, ...(columns.length > 0 ? [] : [noTerms])],
  };
}

/** UniProt's own columns that hold plain numbers, under their present and earlier headings. */
const UNIPROT_NUMBERS = new Set(
  [
    ...['From', 'Length', 'Mass', 'Organism (ID)', 'Taxonomic lineage (Ids)'],
    ...['Annotation', 'Annotation score'],
    ...['Entry version', 'Sequence version', 'Version (entry)', 'Version (sequence)'],
    ...['PubMed ID', 'Mapped PubMed ID', 'GeneID'],
  ].map(columnKey),
);

/** Whether a table that starts with these rows is UniProt's, and not one of quantities that was joined with it. */
function isUniProtTable(rows: readonly (readonly string[])[]): boolean {
  const headerAt = rows.findIndex((cells) => isUniProtHeader(new Header(cells)));
  if (headerAt < 0) return false;
  const isQuantity = (key: string, column: number): boolean => {
    // A column without a heading holds row numbers.
    if (key === '' || UNIPROT_NUMBERS.has(key)) return false;
    const values = rows
      .slice(headerAt + 1)
      .map((cells) => tidy(cells[column] ?? ''))
      .map(
        (cell) =>
          parseCellNumber(cell, { mark: '.', isGrouped: true }) ??
          parseCellNumber(cell, { mark: ',', isGrouped: true }),
      )
      .filter((value) => !Number.isNaN(value));
    return values.filter((value) => value !== undefined).length > values.length / 2;
  };
  return new Header(rows[headerAt]).keys.filter(isQuantity).length < 2;
}

/** Set if the file is surely annotation, and no search result. */
export async function annotationKindOf(source: ByteSource): Promise<AnnotationKind | undefined> {
  const container = await containerOf(source);
  if (/\.gmt(\.txt)?(\.gz)?$/i.test(source.name))
    return (container ?? 'gzip') === 'gzip' && (await firstLines(source, 5)).some(isSignatureLine)
      ? 'kinases'
      : 'gmt';
  if (container === 'zip') {
    // UniProt's download has one sheet. Beside other sheets, such a table only accompanies the data.
    const { startsOfSheets } = await import('../../input/table/xlsx/sheet-text.ts');
    const starts = await startsOfSheets(source);
    if (starts[0]?.rows.some((cells) => isSubstrateHeader(new Header(cells)))) return 'kinases';
    return starts.length === 1 && isUniProtTable(starts[0].rows) ? 'table' : undefined;
  }
  if (container !== undefined && container !== 'gzip') return undefined;
  const lines = await firstLines(source, LINES_TO_SNIFF);
  if (/^>[^\t]*$/.test(lines[0] ?? '')) return 'fasta';
  if (/^"?!gaf-version/i.test(lines[0] ?? '') || lines.some((line) => isGafRow(gafCells(line)))) return 'gaf';
  const { header, delimiter } = findHeader(
    lines,
    (found) => isUniProtHeader(found) || isSubstrateHeader(found),
  );
  if (isSubstrateHeader(header)) return 'kinases';
  return isUniProtHeader(header) && isUniProtTable(lines.map((line) => splitLine(line, delimiter)))
    ? 'table'
    : undefined;
}

export function readAnnotations(source: ByteSource): Promise<Annotations> {
  return inFile(source.name, async () => {
    if (source.size === 0) fail({ message: 'The file is empty.', remedy: 'Download or copy it again.' });
    const kind = await annotationKindOf(source);
    if (kind === 'fasta') return readFasta(source);
    if (kind === 'kinases') return { names: [], substrates: await readSubstrates(source), warnings: [] };
    if (kind === 'gaf') return readGaf(source);
    const isTable =
      kind === 'table' ||
      (await containerOf(source)) === 'zip' ||
      (!kind && isAnnotationHeader(findHeader(await firstLines(source, 5), isAnnotationHeader).header));
    return isTable ? readTable(source) : { ...(await readGmt(source)), names: [] };
  });
}
