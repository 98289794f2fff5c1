// The flags that name the proteins, and choose the gene sets and the kinases' substrates.

import { fail, inFile } from '../common/problems.ts';
import { formatCount, plural } from '../common/text.ts';
import { type NameFile, packNames } from '../core/explore/annotation/name-files.ts';
import type { NamedResults } from '../core/explore/annotation/naming.ts';
import { readAnnotations } from '../core/explore/enrichment/annotation-files.ts';
import { chooseLibrary } from '../core/explore/enrichment/choose-library.ts';
import { FEW_MATCHED, type GeneSetLibrary, HUMAN_GO } from '../core/explore/enrichment/library.ts';
import { BY_SYMBOL, foreignNote } from '../core/explore/enrichment/methods.ts';
import { type SetIndex, modelledRows } from '../core/explore/enrichment/set-index.ts';
import { readSubstrates } from '../core/explore/kinases/substrate-files.ts';
import type { ByteSource } from '../core/input/table/source.ts';
import { type FlagValues, TEXT, TEXTS, warn } from './arguments.ts';
import { openFile } from './files.ts';

export const ANNOTATION_OPTIONS = {
  fasta: TEXTS,
  'gene-sets': TEXT,
  kinases: TEXTS,
} as const;

/** The library key for `--gene-sets none`. No file's name can equal it. */
const NONE = '/none';

export interface Annotation {
  readonly nameFiles: readonly NameFile[];
  readonly libraries: readonly GeneSetLibrary[];
  /** The key of the library to use; empty for whichever fits. */
  readonly library: string;
}

/** `given` are annotation files that came among the data files. The flags take precedence over those, and those over `saved`. */
export async function readAnnotationFlags(
  flags: FlagValues<typeof ANNOTATION_OPTIONS>,
  given: readonly ByteSource[],
  saved: Annotation = { nameFiles: [], libraries: [], library: '' },
): Promise<Annotation> {
  const sets = flags['gene-sets'];
  const keyword = sets === 'human' ? HUMAN_GO : sets === 'none' ? NONE : undefined;
  const setsFile = sets === undefined || keyword ? undefined : await openFile(sets);
  const fastas = await Promise.all((flags.fasta ?? []).map(openFile));
  const read = [];
  for (const source of [...fastas, ...(setsFile ? [setsFile] : []), ...given]) {
    const content = await readAnnotations(source);
    warn(content.warnings);
    if (source === setsFile && !content.library)
      fail({
        file: source.name,
        message: 'The file holds no gene sets.',
        remedy:
          'Give a GMT file, a GAF file or a UniProt table with GO columns. For names alone, use --fasta.',
      });
    const isFasta = fastas.some((fasta) => fasta === source);
    if (isFasta && content.names.length === 0)
      fail({
        file: source.name,
        message: 'This is not a FASTA file.',
        remedy: 'Its first line must start with “>”.',
      });
    read.push({ ...content, name: source.name, ...(isFasta && { library: undefined }) });
  }
  const kinaseFiles = (flags.kinases ?? []).map(async (path) => {
    const source = await openFile(path);
    return packNames(source.name, {
      names: [],
      substrates: await inFile(source.name, () => readSubstrates(source)),
    });
  });
  const nameFiles = [
    ...read
      .filter(({ names, substrates }) => names.length > 0 || substrates)
      .map((content) => packNames(content.name, content)),
    ...(await Promise.all(kinaseFiles)),
  ];
  const hasKinases = nameFiles.some(({ substrates }) => substrates);
  const libraries = read.flatMap(({ library }) => library ?? []);
  return {
    nameFiles: [...nameFiles, ...saved.nameFiles.filter(({ substrates }) => !(substrates && hasKinases))],
    libraries: [...libraries, ...saved.libraries],
    library: keyword ?? libraries.at(0)?.name ?? saved.library,
  };
}

export async function indexLibrary(
  results: NamedResults,
  { libraries, library }: Annotation,
): Promise<SetIndex | undefined> {
  if (library === NONE || results.isDescriptive) return undefined;
  const index = await chooseLibrary(results, libraries, library);
  if (!index) {
    const { kind, name } = results.organism;
    if (kind === 'mammal')
      console.error(
        `No enrichment: the proteins are ${name ? `from ${name}` : 'not human'}. Use --gene-sets FILE, or --gene-sets human to match the human sets by gene symbol.`,
      );
    else if (name) console.error(`No enrichment: the proteins are from ${name}. Use --gene-sets FILE.`);
    return undefined;
  }
  if (index.library.isBySymbol) console.error(BY_SYMBOL);
  if (index.foreign) console.error(foreignNote(index.library));
  const [matched, all] = [new Set(index.sets.flatMap(({ rows }) => rows)).size, modelledRows(results).length];
  if (matched < FEW_MATCHED * all) {
    const message = `Only ${formatCount(matched)} of ${plural(all, results.rows.kind)} are in a set of ${index.library.title}.`;
    const remedy = 'Check that it is for your organism. If the files have no gene names, add --fasta.';
    warn([{ message, remedy }]);
  }
  return index;
}
