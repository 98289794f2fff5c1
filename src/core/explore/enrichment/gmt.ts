// Reads gene sets from a GMT file.

import { unique } from '../../../common/collections.ts';
import { type Problem, fail, inFile } from '../../../common/problems.ts';
import { tidy } from '../../../common/text.ts';
import { readText } from '../../input/table/encoding.ts';
import type { ByteSource } from '../../input/table/source.ts';
import { withEntrezNames } from './entrez.ts';
import type { GeneSetLibrary } from './library.ts';

const FORM = 'Each line of a GMT file has a name, a description and then the genes, all separated by tabs.';

/** Some files put an id first and the readable name second; others put a web address second. */
function displayName(id: string, description: string): string {
  if (id.includes('%'))
    return description && !/^https?:/.test(description) ? description : id.split('%', 1)[0];
  return /^[A-Za-z-]+[:_-]?\d+$/.test(id) && / /.test(description) ? `${description} (${id})` : id;
}

export function readGmt(source: ByteSource): Promise<{ library: GeneSetLibrary; warnings: Problem[] }> {
  return inFile(source.name, async () => {
    const { text, warnings } = await readText(source);
    const sets = text.split('\n').flatMap((line, index) => {
      const [id, description, ...genes] = line
        .split('\t')
        .map((cell) => tidy(cell.replace(/^"(.*)"$/, '$1')));
      if (!id && !genes.some(Boolean)) return [];
      if (description === undefined || line.includes('\0'))
        fail({ line: index + 1, message: 'This line is not a gene set.', remedy: FORM });
      // Enrichr's files give a weight after each gene.
      const members = unique(genes.filter(Boolean).map((gene) => gene.replace(/,[\d.]+$/, '').toUpperCase()));
      return members.length > 0 ? [{ id, name: displayName(id, description), members }] : [];
    });
    if (sets.length === 0) fail({ message: 'The file holds no gene set.', remedy: FORM });
    const named = await withEntrezNames(sets);
    return { library: { name: source.name, sets: named.sets }, warnings: [...warnings, ...named.warnings] };
  });
}
