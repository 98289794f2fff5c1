// Reads a FASTA file: the proteins' names, and their sequences, which give modification sites their positions.

import { groupBy } from '../../../common/collections.ts';
import { LIMITS, checkLimit } from '../../../common/limits.ts';
import type { Problem } from '../../../common/problems.ts';
import { tidy } from '../../../common/text.ts';
import { accessionOf, accessionsOf, namesInTitle } from '../../input/identifiers.ts';
import { lineBatches } from '../../input/table/lines.ts';
import type { ByteSource } from '../../input/table/source.ts';
import type { NameEntry, SequenceEntry } from './name-files.ts';

/**
 * An id that several entries share identifies none of them, unless it is the primary accession of just one, as with a
 * protein and its isoforms.
 */
function withUniqueIds(entries: readonly NameEntry[]): NameEntry[] {
  const uses = groupBy(
    entries.flatMap(([ids]) => ids.map((id, at) => ({ id, at }))),
    ({ id }) => id,
  );
  const asPrimary = new Map([...uses].map(([id, all]) => [id, all.filter(({ at }) => at === 0).length]));
  const isUnique = (id: string, at: number): boolean =>
    uses.get(id)?.length === 1 || (at === 0 && asPrimary.get(id) === 1);
  return entries.map(([ids, ...rest]): NameEntry => [ids.filter(isUnique), ...rest]);
}

const NO_NAMES = {
  message:
    'The titles in this FASTA file hold no names, so it gives only the positions of modification sites.',
  remedy: "For genes and descriptions, use UniProt's FASTA file of the organism.",
};

const TOO_LONG = {
  message: 'This FASTA file is too large for its sequences to be kept, so it gives names only.',
  remedy: 'For the positions of modification sites, use the file of one organism.',
};

export async function readFasta(
  source: ByteSource,
): Promise<{ names: NameEntry[]; sequences: SequenceEntry[]; warnings: Problem[] }> {
  const entries = new Map<string, NameEntry>();
  const sequences: SequenceEntry[] = [];
  let current: { accession: string; lines: string[] } | undefined;
  let residues = 0;
  // A substring keeps its whole batch of lines in memory, unless it is copied.
  const endEntry = (): void => {
    const sequence =
      current?.lines
        .join('')
        .toUpperCase()
        .replace(/[^A-Z]/g, '') ?? '';
    residues += sequence.length;
    if (current && residues <= LIMITS.residues)
      sequences.push(structuredClone([current.accession, sequence]));
    current = undefined;
  };
  for await (const lines of lineBatches(source)) {
    for (const line of lines) {
      if (line[0] !== '>') {
        if (residues <= LIMITS.residues) current?.lines.push(line);
        continue;
      }
      endEntry();
      const [, id, title] = /^>\s*(\S+)\s*(.*)/.exec(tidy(line)) ?? [];
      if (!id || /^(rev|decoy|xxx)[_-]/i.test(id) || entries.has(id)) continue;
      const { gene, description, organism } = namesInTitle(title);
      entries.set(structuredClone(id), structuredClone([accessionsOf(id), gene, description, organism]));
      current = { accession: accessionOf(id).toUpperCase(), lines: [] };
    }
    checkLimit(entries.size, LIMITS.annotatedProteins, 'proteins', 'Use the file of one organism.');
  }
  endEntry();
  const names = withUniqueIds([...entries.values()]);
  const isTooLong = residues > LIMITS.residues;
  const lacksNames = names.every(([, gene, description]) => gene + description === '');
  return {
    names,
    sequences: isTooLong ? [] : sequences,
    warnings: [...(lacksNames ? [NO_NAMES] : []), ...(isTooLong ? [TOO_LONG] : [])].map((warning) => ({
      file: source.name,
      ...warning,
    })),
  };
}
