// One simulated study in every shape that is not a table of proteins by samples.

import { describe, expect, test } from 'vitest';
import { useOf } from '../../../src/core/file-uses.ts';
import { SIX, accession, linear, log2Values, matrixRows, opened, rounded } from '../../support/matrices.ts';
import { problemFrom, source, tsv } from '../../support/tables.ts';
import { workbook } from '../../support/workbook.ts';

const VALUES = log2Values(SIX, { proteins: 60 });
const IDS = VALUES.map((_, protein) => accession(protein));
const GENES = IDS.map((_, protein) => `GENE${protein}`);
const NAMES = ['s1', 's2', 's3', 's4', 's5', 's6'];
const GROUPS = SIX.map((name) => name.slice(0, 2));
const inSample = (at, written = linear) => VALUES.map((row) => written(row[at]));
const npx = (value) => rounded(value - 17);
const long = (header, cells) => [
  header,
  ...NAMES.flatMap((_, at) => VALUES.map((row, protein) => cells(at, protein, row[at]))),
];

const IN_ROWS = [
  ['Sample ID', 'Group', 'Age', ...IDS],
  ...NAMES.map((name, at) => [name, GROUPS[at], 40 + at, ...inSample(at)]),
];
const LONG = long(['Protein', 'Sample', 'Condition', 'Intensity'], (at, protein, value) => [
  IDS[protein],
  NAMES[at],
  GROUPS[at],
  linear(value),
]);
const OLINK_WIDE = [
  ['study', 'v1'],
  ['NPX data'],
  ['Assay', ...GENES, 'Inc Ctrl 1', 'Plate ID'],
  ['Uniprot ID', ...IDS, '-'],
  ['OlinkID', ...IDS.map((id) => `OID${id.slice(1)}`), 'OID09999'],
  [],
  ...SIX.map((name, at) => [name, ...inSample(at, npx), 9, 'plate 1']),
  ['CONTROL_SAMPLE_AS 1', ...inSample(0, npx), 9, 'plate 1'],
  [],
  ['LOD', ...IDS.map(() => 0.5)],
  ['Missing Data freq.', ...IDS.map(() => '2%')],
];
const ADAT = tsv([
  ['^HEADER'],
  ['!ProcessSteps', 'Raw RFU, Hyb Normalization, medNormInt'],
  ['^TABLE_BEGIN'],
  ['', '', '', 'SeqId', ...IDS.map((id) => `${id.slice(1)}-1`), '2171-12'],
  ['', '', '', 'UniProt', ...IDS, ''],
  ['', '', '', 'Type', ...IDS.map(() => 'Protein'), 'Hybridization Control Elution'],
  ['SampleId', 'SampleType', 'SampleGroup', ''],
  ...NAMES.map((name, at) => [name, 'Sample', GROUPS[at], '', ...inSample(at), 5]),
  ['170261', 'Buffer', '', '', ...IDS.map(() => 50.5), 5],
]);
const MZTAB = tsv([
  ['MTD', 'mzTab-version', '1.0.0'],
  ...NAMES.flatMap((name, at) => [
    ['MTD', `ms_run[${at + 1}]-location`, `file:///data/${name}.mzML`],
    ['MTD', `assay[${at + 1}]-ms_run_ref`, `ms_run[${at + 1}]`],
  ]),
  ['MTD', 'study_variable[1]-assay_refs', 'assay[1], assay[2], assay[3]'],
  ['MTD', 'study_variable[1]-description', 'WT'],
  ['MTD', 'study_variable[2]-assay_refs', 'assay[4], assay[5], assay[6]'],
  ['MTD', 'study_variable[2]-description', 'KO'],
  [
    'PRH',
    'accession',
    ...NAMES.map((_, at) => `protein_abundance_assay[${at + 1}]`),
    'protein_abundance_study_variable[1]',
    'opt_global_result_type',
  ],
  ...VALUES.map((row, protein) => ['PRT', IDS[protein], ...row.map(linear), 7, 'single_protein']),
  ['PRT', 'Q99999', ...NAMES.map(() => 'null'), 'null', 'protein_details'],
  ['PSH', 'sequence'],
]);

describe.each([
  ['samples in rows', async () => tsv(IN_ROWS, ','), NAMES],
  ['a long table', async () => tsv(LONG), NAMES],
  [
    "Olink's long NPX",
    async () =>
      tsv(
        long(['SampleID', 'OlinkID', 'UniProt', 'Assay', 'LOD', 'NPX'], (at, protein, value) => [
          SIX[at],
          `OID${protein}`,
          IDS[protein],
          GENES[protein],
          0.5,
          npx(value),
        ]),
        ';',
      ),
    SIX,
    2 ** 17,
  ],
  ["Olink's wide NPX", () => workbook(OLINK_WIDE), SIX, 2 ** 17],
  ["SomaScan's .adat", async () => ADAT, NAMES],
  ['mzTab', async () => MZTAB, NAMES],
])('%s', (_, content, names, factor = 1) => {
  const file = async () =>
    source(await content(), typeof (await content()) === 'string' ? 'data.txt' : 'data.xlsx');

  test('is data, has each value in its place, and gives the design', async () => {
    expect(await useOf(await file())).toBe('data');
    const { dataset, valueOf, proposed, design } = await opened(await file());
    expect([dataset.proteins.total, dataset.questions, proposed]).toEqual([60, [], 'WT × 3, KO × 3']);
    expect(design.assignments.map(({ rawFile }) => rawFile).sort()).toEqual(names.toSorted());
    for (const [protein, at] of [
      [0, 0],
      [7, 4],
      [59, 5],
    ])
      expect(Math.log2(factor * valueOf(names[at], IDS[protein]))).toBeCloseTo(VALUES[protein][at], 2);
  });

  test('can have its samples chosen', async () => {
    const { samples } = await opened(await file(), {
      reading: { columns: { id: 'Protein', samples: names.slice(0, 2) } },
    });
    expect(samples).toEqual(names.slice(0, 2));
  });
});

test("the vendors' controls get their roles", async () => {
  const rolesIn = async (file) =>
    (await opened(file)).design.qualityCells.map(({ rawFile, role }) => [rawFile, role]);
  expect(await rolesIn(ADAT)).toEqual([['170261', 'blank']]);
  expect(await rolesIn(source(await workbook(OLINK_WIDE), 'a.xlsx'))).toEqual([
    ['CONTROL_SAMPLE_AS 1', 'qc'],
  ]);
});

describe('samples in rows', () => {
  test('keep their other columns as attributes, which are no proteins', async () => {
    const rows = IN_ROWS.with(0, ['Sample ID', 'Group', 'Age', ...GENES]);
    const { design, dataset } = await opened(tsv(rows));
    expect([dataset.rows, design.assignments[1].attributes]).toEqual([60, { Age: '41' }]);
  });

  test('whose names recur are subjects, and paired', async () => {
    const rows = [
      ['Patient', 'Timepoint', ...IDS],
      ...SIX.map((name, at) => [`p${name.at(-1)}`, at < 3 ? 'post' : 'pre', ...inSample(at)]),
    ];
    const { proposed, design } = await opened(tsv(rows));
    expect([
      proposed,
      design.paired,
      design.assignments.find(({ rawFile }) => rawFile === 'p2 post').subject,
    ]).toEqual(['pre × 3, post × 3', true, 'p2']);
  });

  test('are a question where only the width suggests them', async () => {
    const content = tsv([['', ...GENES], ...SIX.map((name, at) => [name, ...inSample(at)])]);
    const { samples, dataset } = await opened(content);
    expect([samples, dataset.questions[0].flag]).toEqual([SIX.toSorted(), '--shape']);
    expect(
      (await opened(content, { reading: { table: { shape: 'proteins-in-rows' } } })).samples,
    ).toHaveLength(60);
  });

  test('are not patients whose numbers look like accessions', async () => {
    const names = ['P20001', 'P20002', 'P20003', 'P20004'];
    expect((await opened(tsv(matrixRows(names)))).samples).toEqual(names);
  });

  test('have a wrong cell reported where it is in the file', async () => {
    const rows = IN_ROWS.with(4, IN_ROWS[4].with(10, 'oops'));
    expect(await problemFrom(opened(tsv(rows)))).toMatchObject({ line: 5, column: 'P10007' });
  });
});

describe('a long table whose samples are named by several columns', () => {
  const withColumns = (columns) =>
    tsv(
      long(['protein', ...Object.keys(columns), 'intensity'], (at, protein, value) => [
        IDS[protein],
        ...Object.values(columns).map((cell) => cell(at, protein)),
        linear(value),
      ]),
    );
  const bait = (at) => GROUPS[at];
  const replicate = (at) => 1 + (at % 3);

  test('is read by those, and not by what describes a protein, a value or all samples', async () => {
    const { samples, proposed, valueOf, said, dataset } = await opened(
      withColumns({
        imputed: (at, protein) => ((at + protein) % 4 ? 'no' : 'yes'),
        species: (_, protein) => (protein % 2 ? 'yeast' : 'human'),
        construct: () => '35S',
        bait,
        replicate,
      }),
    );
    expect([samples, proposed, dataset.questions]).toEqual([SIX.toSorted(), 'WT × 3, KO × 3', []]);
    expect(valueOf('KO_2', IDS[7])).toBe(Math.fround(linear(VALUES[7][4])));
    expect(said).toContain('“bait” and “replicate” together name the samples');
  });

  test('asks if none is headed as the replicate, and takes the answer', async () => {
    const text = withColumns({ genotype: bait, dish: replicate });
    const [{ answers }] = (await opened(text)).dataset.questions;
    expect(answers[0].choices).toEqual({ table: { sampleNames: 'genotype + dish' } });
    const { samples, dataset } = await opened(text, { reading: answers[0].choices });
    expect([samples, dataset.questions]).toEqual([SIX.toSorted(), []]);
  });

  test('is refused if the columns do not tell all samples apart, or tell every row apart', async () => {
    expect((await problemFrom(opened(withColumns({ bait })))).message).toMatch(/second, different value/);
    const note = (at, protein) => `n${at}-${protein}`;
    expect((await problemFrom(opened(withColumns({ bait, note })))).message).toMatch(/samples' names/);
  });
});

describe('a long table', () => {
  test('of z-scores is data, though it has the columns of a design sheet', async () => {
    const text = tsv(
      long(['sample', 'Gene', 'Z-score', 'group', 'replicate'], (at, protein, value) => [
        NAMES[at],
        GENES[protein],
        rounded(value - VALUES[protein][0] + 0.1),
        GROUPS[at],
        1 + (at % 3),
      ]),
    );
    const { samples, dataset, said } = await opened(text);
    expect([await useOf(source(text)), samples, dataset.scale]).toEqual(['data', NAMES, 'log2']);
    expect(said).toContain('“Z-score” holds the quantities');
  });

  test('may repeat a row, but not with another value', async () => {
    expect((await opened(tsv([...LONG, LONG[1]]))).samples).toEqual(NAMES);
    expect(await problemFrom(opened(tsv([...LONG, LONG[1].with(3, 5)])))).toMatchObject({
      line: 362,
      message: expect.stringMatching(/second, different value/),
    });
  });

  test('with two quantities asks which', async () => {
    const content = tsv(LONG.map((row, at) => [...row, at === 0 ? 'Raw abundance' : 2 * row[3]]));
    expect((await opened(content)).dataset.questions[0].answers.map(({ text }) => text)).toEqual([
      'Intensity',
      'Raw abundance',
    ]);
    const { valueOf, dataset } = await opened(content, { reading: { table: { values: 'Raw abundance' } } });
    expect([valueOf('s1', 'P10000'), dataset.questions]).toEqual([Math.fround(2 * LONG[1][3]), []]);
  });
});

test('mzTab without abundances is refused by name', async () => {
  const { message } = await problemFrom(opened(MZTAB.replaceAll('protein_abundance', 'num_psms')));
  expect(message).toMatch(/mzTab file has identifications, but no abundances/);
});

test('a sheet with some columns of numbers is no data, and a table with a column “Name” and one “Group” is no sheet', async () => {
  expect(
    await useOf(
      source(
        tsv([
          ['sample', 'group', 'age', 'bmi'],
          ...SIX.map((name, at) => [name, GROUPS[at], 40 + at, 21.5 + at]),
        ]),
      ),
    ),
  ).toBe('sheet');
  expect(
    await useOf(
      source(
        tsv([
          ['Name', 'Group', ...SIX],
          ...VALUES.map((row, at) => [GENES[at], 'kinase', ...row.map(linear)]),
        ]),
      ),
    ),
  ).toBe('data');
});

describe('columns about the samples, in a table with samples in rows,', () => {
  const cohort = (about, after = {}) =>
    tsv([
      [...Object.keys(about), ...GENES, ...Object.keys(after)],
      ...Array.from({ length: 120 }, (_, at) => [
        ...Object.values(about).map((cell) => cell(at)),
        ...inSample(at % 6, (value) => rounded(value + at / 100)),
        ...Object.values(after).map((cell) => cell(at)),
      ]),
    ]);

  test('show which way round it is, and are no proteins', async () => {
    const about = {
      Case: (at) => `C-${at}`,
      gender: (at) => (at % 2 ? 'f' : 'm'),
      calcium: (at) => (at % 4 ? '0' : '1-100'),
      Freezer_Time: (at) => 7.1 + at / 7,
    };
    const { dataset, samples } = await opened(
      cohort(about, { GR_mean: (at) => 0.1 + at / 99, relapsed: (at) => at % 2 }),
    );
    expect([samples.length, dataset.rows, dataset.questions]).toEqual([120, 60, []]);
  });

  test('give a second factor, if the replicates are numbered within both', async () => {
    const about = {
      Sample: (at) => `s${at}`,
      Condition: (at) => (at < 60 ? 'WT' : 'KO'),
      Oxygen: (at) => (at % 2 ? 'with' : 'without'),
      Replicate: (at) => 1 + ((at % 60) >> 1),
    };
    const { suggestion } = await opened(cohort(about));
    expect(suggestion.layout.order).toEqual(['WT without', 'WT with', 'KO without', 'KO with']);
  });
});

test("a long table's proteins may go by any names, and Skyline's fragments are added up", async () => {
  const spots = await opened(
    tsv(
      long(['SSP', 'Gel Name', 'Quantity'], (at, protein, value) => [
        `Spot ${protein}`,
        SIX[at],
        linear(value),
      ]),
    ),
  );
  expect(spots.valueOf('KO_1', 'Spot 7')).toBe(Math.fround(linear(VALUES[7][3])));
  const [header, ...rows] = long(
    ['Protein Name', 'Peptide Sequence', 'Replicate Name', 'Area'],
    (at, protein, value) => [
      IDS[protein],
      `AA${'CDEFGHILMN'[protein % 10]}${'CDEFGH'[Math.floor(protein / 10)]}K`,
      SIX[at],
      linear(value),
    ],
  );
  const fragments = await opened(
    tsv([[...header, 'Fragment Ion'], ...rows.flatMap((row) => ['y3', 'y4'].map((ion) => [...row, ion]))]),
  );
  expect([fragments.samples.length, fragments.dataset.rows, fragments.dataset.proteins.total]).toEqual([
    6, 120, 60,
  ]);
});

test("Olink's flagged samples are named, and its control assays and empty wells are told by their names", async () => {
  const names = SIX.with(5, 'Empty well_01');
  const { dataset, said, suggestion } = await opened(
    tsv(
      long(['SampleID', 'OlinkID', 'UniProt', 'Assay', 'QC_Warning', 'NPX'], (at, protein, value) => [
        names[at],
        `OID${protein}`,
        IDS[protein],
        protein ? GENES[protein] : 'Extension control 1',
        at === 1 ? 'Warning' : 'Pass',
        npx(value),
      ]),
    ),
  );
  expect(dataset.rows).toBe(59);
  expect(said).toContain('flagged 1 sample: “WT_2”');
  expect(suggestion.notes.join()).toContain('1 run is a blank');
});

test('a stray space makes no further sample, and a damaged line or cell is refused', async () => {
  const spaced = LONG.with(1, LONG[1].with(1, `${LONG[1][1]} `));
  expect((await opened(tsv(spaced))).samples).toEqual(NAMES);
  expect((await problemFrom(opened(MZTAB.replace('PRT\t', 'prt\t')))).message).toContain(
    'cannot start with “prt”',
  );
  const bracketed = IN_ROWS.map((row, at) => (at > 0 ? row.with(3, `(${row[3]})`) : row));
  expect(await problemFrom(opened(tsv(bracketed)))).toMatchObject({ line: 2, column: 'P10000' });
});

test('hundreds of samples beside more rows under an unknown heading are still taken for samples', async () => {
  const names = Array.from({ length: 320 }, (_, at) => `S${at}`);
  const rows = log2Values(names, { proteins: 400 }).map((row, at) => [`thing ${at}`, ...row.map(linear)]);
  const { samples, dataset } = await opened(tsv([['Thing', ...names], ...rows]));
  expect([samples.length, dataset.questions[0].flag]).toEqual([320, '--shape']);
});
