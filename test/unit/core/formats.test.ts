import { describe, expect, test } from 'vitest';
import { describeDataset } from '../../../src/core/input/dataset.ts';
import { evidence, keptRows, problemFrom, psms, read, source, table, tsv } from '../../support/tables.ts';

const dropped = ({ dataset }) =>
  Object.fromEntries(Object.entries(dataset.dropped).filter(([, count]) => count > 0));
const groups = (rows) =>
  tsv(
    table(
      { 'Protein IDs': 'P1', id: 0, 'Razor + unique peptides': 3, Reverse: '', 'Potential contaminant': '' },
      rows,
    ),
  );

describe('MaxQuant evidence', () => {
  test('counts each reason for leaving a row out', async () => {
    const rows = [
      {},
      { Reverse: '+' },
      { 'Potential contaminant': '+' },
      { 'Leading razor protein': 'CON__P2' },
      { 'Leading razor protein': 'sp|Cont_P3|X' },
      { 'Protein group IDs': '0;1' },
      { 'Leading razor protein': '' },
      { Intensity: 0 },
    ];
    const result = await read(evidence(rows));
    expect(dropped(result)).toEqual({ decoy: 1, contaminant: 3, shared: 1, noProtein: 1, noValue: 1 });
    expect(keptRows(result.measurements)).toHaveLength(1);
  });

  test.each(['Decoy', 'Is reversed'])('lets no decoy through when the column is named %s', async (name) => {
    const result = await read(
      evidence([{}, { Reverse: '+', 'Leading razor protein': 'REV__P9' }]).replace('Reverse', name),
    );
    expect(dropped(result)).toEqual({ decoy: 1 });
    expect(result.dataset.warnings).toHaveLength(name === 'Decoy' ? 0 : 1);
  });

  test('takes corrected reporters, and is not misled by other columns', async () => {
    const reporters = {
      'Reporter intensity corrected 1': 11,
      'Reporter intensity corrected 2': 22,
      'Reporter intensity 1': 1,
      'Reporter intensity 2': 2,
      'Reporter intensity count 1': 1,
      Lys8: 1,
    };
    const { dataset, measurements, summaries } = await read(evidence([reporters]));
    expect(dataset).toMatchObject({ experimentType: 'IL', labels: ['1', '2'] });
    expect(keptRows(measurements)[0].slice(3, 5)).toEqual([11, 22]);
    expect(describeDataset(summaries, 'LF')).toMatchObject({ experimentType: 'LF', labels: [] });
    expect((await read(evidence([{ 'Reporter PIF': 1 }]))).dataset.experimentType).toBe('LF');
  });

  test('keeps only the channel of its state in an ISO-MSMS row', async () => {
    const pair = { 'Intensity L': 10, 'Intensity H': 30 };
    const { measurements } = await read(
      evidence([
        { ...pair, Type: 'MULTI-MSMS' },
        { ...pair, Type: 'ISO-MSMS', 'Labeling State': 0 },
        { ...pair, Type: 'ISO-MSMS', 'Labeling State': 1 },
      ]),
    );
    expect(keptRows(measurements).map((row) => row.slice(3, 5))).toEqual([
      [10, 30],
      [10, 0],
      [0, 30],
    ]);
  });

  test('takes names from an id that is a whole FASTA title', async () => {
    const { measurements } = await read(
      evidence([{ 'Leading razor protein': 'sp|P1|ABC_HUMAN Some kinase OS=Homo sapiens GN=ABC' }]),
    );
    expect(measurements.proteins).toEqual([
      { id: 'sp|P1|ABC_HUMAN', gene: 'ABC', description: 'Some kinase OS=Homo sapiens GN=ABC' },
    ]);
  });

  test('gains names and flags from its proteinGroups, given in either order', async () => {
    const files = [evidence([{}]), groups([{ 'Gene names': 'ABC', 'Only identified by site': '+' }])];
    for (const order of [files, files.toReversed()]) {
      const { measurements, dataset } = await read(...order);
      expect(measurements.proteins).toEqual([
        { id: 'P1', gene: 'ABC', description: '', dropped: 'siteOnly' },
      ]);
      expect(dataset.kind).toBe('evidence');
    }
  });
});

describe('MaxQuant proteinGroups alone', () => {
  test.each([
    [
      'LF',
      { Intensity: 9, 'Intensity a': 1, 'LFQ intensity a': 5, 'LFQ intensity b 2': 6 },
      [],
      [
        ['a', 5],
        ['b 2', 6],
      ],
    ],
    [
      'LF',
      { 'Intensity L 1': 1, 'Intensity H 1': 2, 'Peptides L 1': 3, 'Peptides H 1': 3 },
      [],
      [
        ['L 1', 1],
        ['H 1', 2],
      ],
    ],
    [
      'L',
      {
        'Intensity L': 9,
        'Intensity H': 9,
        'Intensity H a': 2,
        'Intensity L a': 1,
        'Intensity L b': 3,
        'Intensity H b': 4,
      },
      ['L', 'H'],
      [
        ['a', 1, 2],
        ['b', 3, 4],
      ],
    ],
    [
      'IL',
      {
        'Reporter intensity 1 a': 9,
        'Reporter intensity corrected 1 a': 1,
        'Reporter intensity corrected 2 a': 2,
      },
      ['1', '2'],
      [['a', 1, 2]],
    ],
  ])('is read as %s, with its experiments as raw files', async (experimentType, columns, labels, values) => {
    const { dataset, measurements } = await read(groups([columns]));
    expect(dataset).toMatchObject({ experimentType, labels });
    expect(keptRows(measurements).map(([name, , , ...rest]) => [name, ...rest])).toEqual(values);
    expect(measurements.proteins[0].peptideCount).toBe(3);
  });
});

describe('Proteome Discoverer PSMs', () => {
  test.each(['Abundance: 127N', 'Abundance 127N', 'Abundance..127N', 'X127N', '127N'])(
    'finds the reporter in %s',
    async (name) => {
      const { dataset } = await read(
        psms([{ 'Abundance: 127C': 3, [name]: 2, 'Abundance: 126': 1, '127/126': 2 }]),
      );
      expect(dataset).toMatchObject({ experimentType: 'IL', labels: ['126', '127N', '127C'] });
    },
  );

  test('leaves out what the program did not use, even if it has values', async () => {
    const rows = [
      { 'Quan Info': 'Unique' },
      { 'Quan Info': 'NA' },
      { 'Quan Info': 'ExcludedByMethod' },
      { 'PSM Ambiguity': 'Rejected' },
      { 'Quan Usage': 'Not Used' },
      { 'Master Protein Accessions': 'P1; P2' },
      { 'Master Protein Accessions': '' },
      { Contaminant: 'True' },
    ];
    expect(dropped(await read(psms(rows.map((row) => ({ ...row, 'Precursor Abundance': 5 })))))).toEqual({
      rejected: 3,
      shared: 1,
      noProtein: 1,
      contaminant: 1,
    });
  });

  test('gives the light and the heavy form of a peptide one precursor', async () => {
    const heavy = {
      'Annotated Sequence': 'PEPTIDEk',
      Modifications: 'M1(Oxidation); K8(Label:13C(6)15N(2))',
      'Quan Channel': 'Heavy',
      'Precursor Abundance': 8,
    };
    const { dataset, measurements } = await read(
      psms([{ Modifications: 'M1(Oxidation)', 'Quan Channel': 'Light', 'Precursor Abundance': 2 }, heavy]),
    );
    expect(dataset.labels).toEqual(['Light', 'Heavy']);
    expect(keptRows(measurements).map((row) => row.slice(2, 6))).toEqual([
      ['PEPTIDEK M1(Oxidation)/2', 2, 0, 0],
      ['PEPTIDEK M1(Oxidation)/2', 0, 0, 8],
    ]);
  });

  test('joins files whose columns differ, in an order of their own', async () => {
    const [a, b] = [
      psms([{ 126: 1, 127: 2, Intensity: 9 }]),
      psms([{ 'Spectrum File': 'run2.raw', 'Abundance: 127': 4, 'Abundance: 126': 3 }]),
    ];
    for (const order of [
      [a, b],
      [b, a],
    ])
      expect(keptRows((await read(...order)).measurements).map((row) => row.slice(3, 5))).toEqual([
        [1, 2],
        [3, 4],
      ]);
  });

  test('warns when Intensity is all that there is', async () => {
    expect((await read(psms([{ Intensity: 5 }]))).dataset.warnings[0].message).toMatch(/noisier/);
  });
});

describe('other programs', () => {
  test('DIA-NN rows must pass every q-value', async () => {
    const defaults = {
      Run: 'a',
      'Protein.Group': 'P1;P2',
      'Stripped.Sequence': 'AAK',
      'Precursor.Id': 'AAK2',
      'Precursor.Quantity': 7,
      'Q.Value': 0.01,
      'PG.Q.Value': 0.001,
      Decoy: 0,
    };
    const result = await read(
      tsv(
        table(defaults, [{}, { 'Q.Value': 0.011 }, { 'PG.Q.Value': 0.2 }, { 'Q.Value': '' }, { Decoy: 1 }]),
      ),
    );
    expect(dropped(result)).toEqual({ qValue: 3, decoy: 1 });
    expect(keptRows(result.measurements)).toEqual([['a', 'P1;P2', 'AAK2', 7]]);
  });

  test('a FragPipe peptide is shared only with a protein that the file reports', async () => {
    const defaults = {
      'Peptide Sequence': 'AAK',
      'Modified Sequence': 'AAK',
      Charge: 2,
      Protein: 'P1',
      'Mapped Proteins': '',
      'a Spectral Count': 1,
      'a Intensity': '3.5E2',
      'b Intensity': '0.0',
    };
    const rows = [
      { 'Mapped Proteins': 'P1-2, P9' },
      { 'Mapped Proteins': 'P9, P2', Charge: 3 },
      { Protein: 'P2', Charge: 4 },
    ];
    const result = await read(tsv(table(defaults, rows)));
    expect(keptRows(result.measurements)).toEqual([
      ['a', 'P1', 'AAK/2/', 350],
      ['a', 'P2', 'AAK/4/', 350],
    ]);
    expect(dropped(result)).toEqual({ shared: 1 });
  });

  test("Spectronaut's fragment rows count as one precursor", async () => {
    const defaults = {
      'R.FileName': 'a',
      'PG.ProteinGroups': 'P1',
      'EG.PrecursorId': '_AM[Oxidation (M)]K_.2',
      'EG.Qvalue': 0.001,
      'FG.Quantity': 40,
    };
    const { measurements } = await read(
      tsv(
        table(defaults, [
          { 'F.FrgIon': 'y1' },
          { 'F.FrgIon': 'y2' },
          { 'R.FileName': 'b', 'EG.Qvalue': 0.5 },
        ]),
      ),
    );
    expect(keptRows(measurements)).toEqual([['a', 'P1', '_AM[Oxidation (M)]K_.2', 40]]);
    expect(measurements.precursors.peptide).toEqual(['AMK']);
  });
});

describe('a wrong file is named, with what to bring instead', () => {
  test.each([
    [
      'modificationSpecificPeptides.txt',
      'Sequence\tModifications\tProteins\tUnique (Groups)\tIntensity a\tIntensity b\n',
      /modificationSpecificPeptides\.txt/,
      /evidence\.txt/,
    ],
    [
      'msms.txt',
      'Raw file\tScan number\tSequence\tModified sequence\tProteins\tCharge\n',
      /msms\.txt/,
      /evidence\.txt/,
    ],
    ['x_Proteins.txt', '"Master"\t"Accession"\t"Description"\t"Sequence"\n', /Proteins table/, /PSMs/],
    [
      'x_PeptideGroups.txt',
      'Annotated Sequence\tMaster Protein Accessions\t# PSMs\n',
      /Peptide Groups/,
      /PSMs/,
    ],
    ['run.raw', '\x01\x02', /spectra/, /Search it first/],
    ['x.msf', 'SQLite format 3\0', /result database/, /Export/],
    ['x.pdResult', 'SQLite format 3\0', /result database/, /Export/],
    ['evidence.ods', 'PK\x03\x04', /workbook/, /text/],
    ['design.tsv', 'raw_file\tlabel\tcondition\n', /design sheet/, /Design step/],
    ['notes.txt', 'Dear all,\nhello\n', /not a search result/, /a column of identifiers/],
    ['evidence.txt', evidence([{}]).replace('Intensity', 'Other'), /“Intensity” is missing/, /MaxQuant/],
    ['PSMs.txt', psms([{}]), /“Precursor Abundance” is missing/, /Field Chooser/],
    ['PSMs.txt', psms([{ 'Heavy/Light': 2, Intensity: 1 }]), /ratios, but not/, /Field Chooser/],
  ])('%s', async (file, content, message, remedy) => {
    expect(await problemFrom(read(source(content, file)))).toMatchObject({
      file,
      message: expect.stringMatching(message),
      remedy: expect.stringMatching(remedy),
    });
  });

  const area = { 'Precursor Area': 1 };
  test.each([
    ['the same file twice', evidence([{}]), evidence([{}]), /given twice/],
    ['two searches', evidence([{}]), evidence([{ 'Raw file': 'other' }]), /cannot be joined/],
    ['two programs', evidence([{}]), psms([area]), /from Proteome Discoverer/],
    [
      'proteinGroups of another search',
      evidence([{}]),
      groups([{ 'Protein IDs': 'Q7' }]),
      /another MaxQuant search/,
    ],
    [
      'one raw file in two PSM files',
      psms([area]),
      psms([area, { ...area, 'Spectrum File': 'b' }]),
      /already holds “run1.raw”/,
    ],
    [
      'other labels',
      psms([{ 126: 1, 127: 1 }]),
      psms([{ 'Spectrum File': 'b', 114: 1, 115: 1 }]),
      /isobaric \(114, 115\)/,
    ],
  ])('%s', async (_, first, second, message) => {
    expect(await problemFrom(read(first, second))).toMatchObject({
      file: 'file2.txt',
      message: expect.stringMatching(message),
    });
  });
});
