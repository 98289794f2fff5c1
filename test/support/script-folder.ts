// Reads a hand-over folder as ProteoSign's script is known to, to tell which sample it would take each number for.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { readTsv } from './real-data.ts';

const keyOf = (name) => name.toLowerCase().replace(/[^a-z\d]/g, '');
export const columnOf = (rows, ...names) =>
  Object.keys(rows[0]).find((name) => names.map(keyOf).includes(keyOf(name)));

export function scriptFolder(folder) {
  const text = (name) => readFileSync(join(folder, name), 'utf8');
  const table = (name) =>
    text(name)
      .split('\n')
      .filter(Boolean)
      .map((line) => line.split('\t').map((cell) => cell.replace(/^"|"$/g, '')));
  const definitions = text('MSdiffexp_definitions.R');
  const is = (name) => definitions.includes(`${name} <- T\n`);
  const readme = text('README.txt');
  const selected = [...definitions.matchAll(/addLabel\("(.*?)"/g)].map((match) => match[1]);
  const key = new Map([...readme.matchAll(/^- (\S+) is “(.*)”$/gm)].map((match) => [match[1], match[2]]));
  const [structure, renames, swaps] = ['exp_struct.txt', 'Rename_array.txt', 'LS_array.txt'].map(table);
  const [rawFiles, tags] = ['RMrawfiles.txt', 'RMtags.txt'].map((name) =>
    table(name).filter((cells) => cells[6] === 'true'),
  );
  // The script takes these raw files as patterns, and the last that fits counts.
  const conditionOf = (rawFile) =>
    table('LFQ_conditions.txt').findLast(([pattern]) => new RegExp(pattern).test(rawFile))?.[1];

  /** The script's condition and replicates for a cell, or nothing if it leaves the cell out. */
  function place(rawFile, label) {
    if (is('RMisused')) {
      const rows = [rawFiles.find((cells) => cells[1] === rawFile), tags.find((cells) => cells[1] === label)];
      const told = (column) => rows.map((cells) => cells[column]).find((cell) => cell !== '-');
      return rows.every(Boolean) ? { condition: told(5), biorep: told(2) } : undefined;
    }
    const biorep = structure.find(([name]) => name === rawFile)?.[1];
    if (!biorep) return undefined;
    if (is('LabelFree')) return { condition: conditionOf(rawFile), biorep };
    let condition = renames.find(([name]) => name === label)?.[1];
    for (const [name, first, second] of is('PDdata') ? [] : swaps)
      if (name === rawFile)
        condition = condition === first ? second : condition === second ? first : condition;
    const isAnalysed = is('IsobaricLabel') ? condition !== undefined : selected.includes(condition);
    return isAnalysed ? { condition, biorep } : undefined;
  }

  return {
    ...{ is, readme, definitions, selected, renames, swaps, place, text },
    ourName: (name) => key.get(name) ?? name,
    peptides: readTsv(join(folder, 'msdiffexp_peptide.txt')),
    proteins: () => readTsv(join(folder, 'msdiffexp_protein.txt')),
  };
}
