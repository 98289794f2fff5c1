// What must hold of any folder that is handed over to ProteoSign's script.

import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { expect } from 'vitest';
import { groupBy, sumOf, unique } from '../../src/common/collections.ts';
import { sheetOf } from '../../tools/simulator/experiments.ts';
import { proteosign, scratch } from './command.ts';
import { parseTsv, readTsv } from './real-data.ts';
import { columnOf, scriptFolder } from './script-folder.ts';

export const rowsOf = (path) =>
  path.endsWith('.gz')
    ? parseTsv(gunzipSync(readFileSync(path)).toString())
    : path.endsWith('.csv')
      ? parseTsv(readFileSync(path, 'utf8'), ',')
      : readTsv(path);

function valueColumn(rows, label) {
  if (label === '') return columnOf(rows, 'Precursor Abundance', 'Precursor Area') ?? 'Intensity';
  return ['Reporter intensity corrected', 'Reporter intensity', 'Intensity', 'Abundance', '']
    .map((prefix) => columnOf(rows, prefix + label))
    .find(Boolean);
}

/** The summed intensity of a raw file's label. */
function totals(rows) {
  const column = columnOf(rows, 'Raw file', 'Spectrum File') ?? columnOf(rows, 'File ID');
  const byRawFile = groupBy(rows, (row) => row[column]);
  return (rawFile, label) => {
    const name = valueColumn(rows, label);
    return sumOf(byRawFile.get(rawFile).map((row) => Number(row[name]) || 0));
  };
}

export function handOver(files, cells, ...options) {
  const out = scratch({ 'design.tsv': sheetOf({ assignments: cells }) });
  const { status, stderr } = proteosign(
    'run',
    ...files,
    '--design',
    join(out, 'design.tsv'),
    '--out',
    out,
    ...options,
  );
  expect({ status, notes: stderr.match(/.*(script|Error).*/g) }).toEqual({ status: 0, notes: null });
  const isWritten = existsSync(join(out, 'r', 'MSdiffexp_definitions.R'));
  return isWritten
    ? scriptFolder(join(out, 'r'))
    : { refusal: readFileSync(join(out, 'r', 'README.txt'), 'utf8') };
}

/** What the script is known to stop on, or to get wrong. */
export function expectRunnable({ is, selected, renames, swaps, peptides, proteins, readme }) {
  const columns = Object.keys(peptides[0]);
  const isMetabolic = !is('LabelFree') && !is('IsobaricLabel');
  const named = unique(
    renames
      .filter(([label, name]) => label !== name || is('LabelFree') || is('RMisused'))
      .map(([, name]) => name),
  );
  expect(
    named.filter(
      (name) =>
        !/^[A-Za-z][\w.]*$/.test(name) || named.some((other) => other !== name && other.includes(name)),
    ),
  ).toEqual([]);
  if (isMetabolic) expect(named).toEqual([]);
  expect(selected.filter((label) => !renames.some(([name]) => name === label))).toEqual([]);
  for (const step of ['cgi-bin/MSdiffexp.R', '"VennDiagram"', 'get(conditions[1])', 'Rscript MSdiffexp.R'])
    expect(readme).toContain(step);
  if (is('PDdata')) {
    expect(swaps.map(([name]) => name)).toEqual(['no_label_swap']);
    expect(peptides.every((row) => row[columnOf(peptides, 'Spectrum File')])).toBe(true);
    expect(columnOf(peptides, 'Annotated Sequence', 'Unique Sequence ID')).toBeDefined();
    expect(columns.filter((name) => /^Abundance/.test(name) && !/^Abundance: \d+[NC]?$/.test(name))).toEqual(
      [],
    );
    if (isMetabolic)
      expect(columns).toEqual(expect.arrayContaining(['Light', 'Heavy', 'Quan Channel', 'Quan Usage']));
    return;
  }
  const groups = proteins();
  const owners = new Map(peptides.map((row) => [row.id, row.Proteins]));
  const isShared = new Set(
    peptides.filter((row) => row['Protein group IDs'].includes(';')).map(({ id }) => id),
  );
  const isOwn = (group) =>
    group['Evidence IDs']
      .split(';')
      .every((id) => owners.get(id) === group['Protein IDs'].split(';')[0] || isShared.has(id));
  expect(groups.filter((group) => !group['Peptide IDs'] || !isOwn(group))).toEqual([]);
  expect(groups.length).toBeGreaterThan(4);
}

/** Whether Proteome Discoverer itself uses the row. */
function isAccepted(row) {
  const cell = (...names) => row[columnOf([row], ...names)] ?? '';
  const usage = cell('Quan Usage', 'Peptide Quan Usage');
  return (
    !/Rejected|Unconsidered/.test(cell('PSM Ambiguity')) &&
    !/Low|Medium/.test(cell('Confidence')) &&
    (usage ? /^Used?$/.test(usage) : /^(|NA|Unique)$/.test(cell('Quan Info')))
  );
}

/** Every measurement reaches the script under its own condition, and replicates count from 1. */
export function expectSameSamples(folder, original, cells) {
  // The script reads that verdict only in metabolic data, so other copies come without the rejected rows.
  const isSifted = folder.is('PDdata') && (folder.is('LabelFree') || folder.is('IsobaricLabel'));
  const [before, after] = [isSifted ? original.filter(isAccepted) : original, folder.peptides].map(totals);
  const labels = unique([
    ...cells.map(({ label }) => label),
    ...folder.renames
      .map(([label]) => label)
      .filter((label) => !folder.is('LabelFree') && !folder.is('RMisused') && label),
  ]);
  const placed = unique(cells.map(({ rawFile }) => rawFile)).flatMap((rawFile) =>
    labels
      .map((label) => ({ rawFile, label, ...folder.place(rawFile, label) }))
      .filter(({ condition }) => condition),
  );
  expect(
    placed
      .map(
        ({ rawFile, label, condition }) => `${rawFile} ${folder.ourName(condition)} ${after(rawFile, label)}`,
      )
      .sort(),
  ).toEqual(
    cells.map(({ rawFile, label, condition }) => `${rawFile} ${condition} ${before(rawFile, label)}`).sort(),
  );
  for (const own of groupBy(placed, ({ condition }) => condition).values()) {
    const bioreps = unique(own.map(({ biorep }) => Number(biorep))).sort((a, b) => a - b);
    expect(bioreps).toEqual(bioreps.map((_, at) => at + 1));
  }
}
