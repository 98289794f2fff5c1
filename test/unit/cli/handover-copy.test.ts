// What ProteoSign's script stops on or misreads in a data file, and the copy that it gets in its place.

import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { unique } from '../../../src/common/collections.ts';
import { labelFreeDesign, mixedDesign } from '../../../tools/simulator/designs.ts';
import { sheetOf } from '../../../tools/simulator/experiments.ts';
import { proteosign, scratch } from '../../support/command.ts';
import { scriptFolder } from '../../support/script-folder.ts';
import { evidence, psms } from '../../support/tables.ts';

const CELLS = labelFreeDesign(['WT', 'KO'], 2);
const rawFilesOf = (cells) => unique(cells.map(({ rawFile }) => rawFile));

function handOver(text, cells = CELLS, ...options) {
  const at = scratch({ 'data.txt': text, 'design.tsv': sheetOf({ assignments: cells }) });
  const [data, design, out] = ['data.txt', 'design.tsv', 'out'].map((name) => join(at, name));
  const { status, stderr } = proteosign('run', data, '--design', design, '--out', out, ...options);
  expect(status, stderr).toBe(0);
  const folder = scriptFolder(join(out, 'r'));
  return {
    ...folder,
    columns: Object.keys(folder.peptides[0]),
    column: (name) => folder.peptides.map((row) => row[name]),
  };
}

/** Two peptides of each protein in each raw file. `cellsOf` is given the protein, and a value that no other row has. */
const rowsOf = (cells, proteins, cellsOf) =>
  rawFilesOf(cells)
    .flatMap((rawFile) =>
      proteins.flatMap((protein, at) =>
        ['AAK', 'CCK'].map((end) => ({ rawFile, protein, sequence: 'DEFGHI'[at] + end })),
      ),
    )
    .map((row, at) => cellsOf({ ...row, value: 50_000.25 + 1000 * at }));

const evidenceRows = (more = () => ({}), proteins = ['P1', 'P2'], cells = CELLS) =>
  rowsOf(cells, proteins, (row) => ({
    Sequence: row.sequence,
    'Raw file': row.rawFile,
    'Leading razor protein': row.protein,
    Intensity: row.value,
    ...more(row),
  }));

const psmRows = (more, proteins = ['P1', 'P2'], cells = CELLS) =>
  rowsOf(cells, proteins, (row) => ({
    'Annotated Sequence': row.sequence,
    'Spectrum File': row.rawFile,
    'Master Protein Accessions': row.protein,
    ...more(row),
  }));

const texts = (rows, name) => rows.map((row) => String(row[name]));

describe('MaxQuant', () => {
  test.each(['', 'NA', 'FALSE'])('a flag column in which every row has %j is left out', (cell) => {
    const { columns } = handOver(
      evidence(evidenceRows(() => ({ Reverse: cell, 'Potential contaminant': cell }))),
    );
    expect(columns.filter((name) => /reverse|contaminant/i.test(name))).toEqual([]);
  });

  test('decoys and contaminants are marked, whether a flag or the accession tells them', () => {
    const flags = { P2: { 'Potential contaminant': 'TRUE' }, P3: { Reverse: '+' } };
    const rows = evidenceRows(
      ({ protein }) => ({ Reverse: 'NA', 'Potential contaminant': 'FALSE', ...flags[protein] }),
      ['P1', 'P2', 'P3', 'CON__P4', 'REV__P5', 'cRAPP6'],
    );
    const { peptides, columns } = handOver(evidence(rows));
    expect(unique(peptides.map((row) => [row.Proteins, row.Reverse, row.Contaminant].join()))).toEqual([
      'P1,,',
      'P2,,+',
      'P3,+,',
      'CON__P4,,+',
      'REV__P5,+,',
      'cRAPP6,,+',
    ]);
    expect(columns).not.toContain('Potential contaminant');
  });

  test('rows that lack their last empty cells are written in full', () => {
    const rows = evidenceRows(({ protein }) => ({ 'Protein names': protein === 'P1' ? 'Kinase' : '' }));
    const { text, columns, column } = handOver(evidence(rows).replace(/\t+$/gm, ''));
    const lines = text('msdiffexp_peptide.txt').split('\n').slice(0, -1);
    expect(unique(lines.map((line) => line.split('\t').length))).toEqual([columns.length]);
    expect(column('Intensity')).toEqual(texts(rows, 'Intensity'));
  });

  test('rows whose id is text are numbered', () => {
    const { column, proteins } = handOver(evidence(evidenceRows(({ value }) => ({ id: `row ${value}` }))));
    expect(column('id').slice(0, 3)).toEqual(['0', '1', '2']);
    expect(proteins()[0]['Evidence IDs']).toBe('0;1;4;5;8;9;12;13');
  });

  test('a protein has the one accession and name that we read, and no quoting', () => {
    const rows = evidenceRows(({ protein, sequence }) => ({
      Proteins: `Q${sequence};${protein}`,
      'Protein names': sequence.endsWith('AAK') ? `"5'-kinase\t${protein}"` : 'Another',
    }));
    const { text, column } = handOver(evidence(rows));
    expect(column('Proteins')).toEqual(texts(rows, 'Leading razor protein'));
    expect(unique(column('Protein names'))).toEqual(["5'-kinase P1", "5'-kinase P2"]);
    expect(text('msdiffexp_peptide.txt')).not.toContain('"');
  });

  test('values of every size keep all their digits, and a missing one is empty', () => {
    const values = [0, 7, 0.05, 1000.5, 123456789012, 1 / 3, 2.5e-9, 1.5e22, 0.000001, 98765.4321];
    const rows = evidenceRows().map((row, at) => ({ ...row, Intensity: [...values, 'NaN'][at] ?? 1e6 }));
    expect(handOver(evidence(rows), CELLS, '--scale', 'linear').column('Intensity').slice(0, 11)).toEqual([
      ...values.map(String),
      '',
    ]);
  });

  test('the corrected reporters take the place of the uncorrected, which the script would read', () => {
    const labels = [...'1234'];
    const cells = mixedDesign(labels, ['0h 0h 6h 6h']);
    const reporters = ({ value }) =>
      Object.fromEntries(
        labels.flatMap((label) => [
          [`Reporter intensity ${label}`, 999],
          [`Reporter intensity corrected ${label}`, value * label],
        ]),
      );
    const rows = evidenceRows(reporters, undefined, cells);
    const { columns, column, selected, ourName, readme } = handOver(evidence(rows), cells);
    expect(columns.filter((name) => /intensity/i.test(name))).toEqual(
      labels.map((label) => `Reporter intensity ${label}`),
    );
    expect(column('Reporter intensity 3')).toEqual(texts(rows, 'Reporter intensity corrected 3'));
    expect(readme).toContain('“Reporter intensity 1” holds your “Reporter intensity corrected 1”');
    expect([selected, selected.map(ourName)]).toEqual([
      ['Condition1', 'Condition2'],
      ['0h', '6h'],
    ]);
  });

  test('SILAC rows say which label was seen alone, also after an exchange of labels', () => {
    const cells = mixedDesign(['L', 'M', 'H'], ['A B C', 'B C A']);
    const rows = evidenceRows(
      ({ value, protein }) => ({
        ...{ 'Intensity L': value, 'Intensity M': 2 * value, 'Intensity H': 3 * value },
        ...(protein === 'P2' && { Type: 'ISO-MSMS', 'Labeling State': 0 }),
      }),
      undefined,
      cells,
    );
    const { peptides } = handOver(evidence(rows), cells);
    expect(unique(peptides.map((row) => `${row.Proteins} ${row.Type} ${row['Labeling State']}`))).toEqual([
      'P1 MULTI-MSMS -1',
      'P2 ISO-MSMS 0',
      'P2 ISO-MSMS 1',
    ]);
    expect(Number(peptides.at(-1)['Intensity M'])).toBe(rows.at(-1)['Intensity L']);
  });
});

describe('Proteome Discoverer', () => {
  test.each(['Precursor Abundance', 'Precursor Area'])(
    '%s is the only quantity, beside Intensity',
    (name) => {
      const rows = psmRows(({ value }) => ({ Intensity: 999, [name]: value }));
      const { columns, column } = handOver(psms(rows));
      expect(columns.filter((own) => /Intensity|Precursor/.test(own))).toEqual(['Precursor Abundance']);
      expect(column('Precursor Abundance')).toEqual(texts(rows, name));
    },
  );

  test('Intensity stays where it is what we read', () => {
    const rows = psmRows(({ value }) => ({ Intensity: value }));
    expect(handOver(psms(rows)).column('Intensity')).toEqual(texts(rows, 'Intensity'));
  });

  test.each([{}, { 'Protein Accessions': 'Q1; Q2' }])(
    'the master proteins are the proteins, beside %j',
    (more) => {
      const rows = psmRows(({ value }) => ({ 'Precursor Area': value, ...more }), ['P1', 'P2', 'P3; P4']);
      const { columns, column } = handOver(psms(rows));
      expect(columns.filter((name) => /Accessions/.test(name))).toEqual(['Protein Accessions']);
      expect(column('Protein Accessions')).toEqual(texts(rows, 'Master Protein Accessions'));
    },
  );

  test("a spectrum's number is not taken for its peptide's", () => {
    const rows = psmRows(({ value }) => ({ 'Precursor Area': value, 'PSMs Peptide ID': Math.floor(value) }));
    const { columns, column } = handOver(psms(rows));
    expect(columns.filter((name) => /ID/.test(name))).toEqual(['Unique Sequence ID']);
    expect(column('Unique Sequence ID').join('')).toBe('1234'.repeat(4));
  });

  test('a contaminant has no accession, which makes the script discard it', () => {
    const rows = psmRows(
      ({ value, protein }) => ({ 'Precursor Area': value, Contaminant: protein === 'P2' ? 'True' : 'False' }),
      ['P1', 'P2', 'Cont_P3', 'P4; CON__P5'],
    );
    const { column, readme } = handOver(psms(rows));
    expect(column('Protein Accessions').slice(0, 8)).toEqual(['P1', 'P1', '', '', '', '', '', '']);
    expect(readme).toContain('contaminant has no accession');
  });

  test('SILAC abundances get the bare labels, a channel and a usage', () => {
    const cells = mixedDesign(['Light', 'Heavy'], ['WT KO', 'WT KO']);
    const rows = psmRows(
      ({ value, protein, sequence }) => ({
        'Abundance: Light': value,
        'Abundance: Heavy': protein === 'P1' ? value / 2 : value * 2,
        'Quan Info': sequence === 'ECCK' ? 'NotUnique' : '',
        'Quan Channel': sequence === 'DCCK' ? 'Heavy' : '',
      }),
      undefined,
      cells,
    );
    const { column } = handOver(psms(rows), cells);
    expect(column('Heavy')).toEqual(texts(rows, 'Abundance: Heavy'));
    expect(column('Quan Channel').slice(0, 4)).toEqual(['Light', 'Heavy', 'Heavy', 'Heavy']);
    expect(column('Quan Usage').slice(0, 4)).toEqual(['Used', 'Used', 'Used', 'Not Used']);
  });
});

describe('names', () => {
  test.each([
    ['Sup', 'Pellet'],
    ['N', 'T'],
    ['WT', 'WT2'],
    ['Condition2', 'Condition1'],
  ])('the label-free conditions %s and %s are numbered, with a key', (...conditions) => {
    const cells = labelFreeDesign(conditions, 2);
    const { selected, ourName, place } = handOver(evidence(evidenceRows(undefined, undefined, cells)), cells);
    expect(selected).toEqual(['Condition1', 'Condition2']);
    expect(cells.map(({ rawFile }) => ourName(place(rawFile, '').condition))).toEqual(
      cells.map(({ condition }) => condition),
    );
  });

  test.each([
    ['A', 'B'],
    ['1', '10'],
  ])('the isobaric conditions %s and %s are numbered, with a key', (first, second) => {
    const labels = ['1', '10'];
    const cells = mixedDesign(labels, [`${first} ${second}`, `${first} ${second}`]);
    const reporters = ({ value }) => ({ 'Reporter intensity 1': value, 'Reporter intensity 10': value + 99 });
    const { renames, ourName } = handOver(evidence(evidenceRows(reporters, undefined, cells)), cells);
    expect(renames.map(([label, name]) => [label, name, ourName(name)])).toEqual([
      ['1', 'Condition1', first],
      ['10', 'Condition2', second],
    ]);
  });

  test('each label-free raw file is found by its own pattern alone', () => {
    const names = ['run1', 'KO+dox (2)', 'run10', 'a[1].raw'];
    const cells = CELLS.map((cell, at) => ({ ...cell, rawFile: names[at] }));
    const { text } = handOver(evidence(evidenceRows(undefined, undefined, cells)), cells);
    expect(text('LFQ_conditions.txt').trim().split('\n').sort()).toEqual([
      '"^KO[+]dox [(]2[)]$"\tCondition1',
      '^a[[]1[]][.]raw$\tCondition2',
      '^run1$\tCondition1',
      'run10\tCondition2',
    ]);
  });
});

test('a PSM that Proteome Discoverer rejected is not in the copy', () => {
  const rows = psmRows(({ value, sequence }) => ({
    'Precursor Abundance': value,
    'PSM Ambiguity': sequence === 'DAAK' ? 'Rejected' : 'Unambiguous',
  }));
  expect(unique(handOver(psms(rows), CELLS, '--min-peptides', '1').column('Sequence'))).toEqual([
    'DCCK',
    'EAAK',
    'ECCK',
  ]);
});

test('a doubled column that only the copy reads does not stop the run', () => {
  const rows = evidenceRows(() => ({ 'Peptide.ID': 7, peptide_id: 'other' }));
  expect(unique(handOver(evidence(rows)).column('Peptide ID'))).toEqual(['7']);
});
