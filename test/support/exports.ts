// One small simulated experiment, written as each program would write it.
// Six samples, a1 to b3. In the b samples P00 is 4 times higher and P01 half as high; nothing else changes.

export const SAMPLES = ['a1', 'a2', 'a3', 'b1', 'b2', 'b3'];
export const CHANGES = { P00: 2, P01: -1 };
const PROTEINS = Array.from({ length: 24 }, (_, at) => `P${String(at).padStart(2, '0')}`);
const PEPTIDES = PROTEINS.flatMap((protein, at) =>
  ['K', 'R'].map((end, which) => ({
    protein,
    at,
    which,
    sequence: `PEPT${'ACDEFG'[at % 6]}${'HILM'[Math.floor(at / 6)]}${end}`,
  })),
);

/** The deviations of a condition's three samples add up to nothing, so that the fold changes are exact. */
const log2 = (at, sample, which = 0) =>
  15 +
  at / 3 +
  which +
  (sample > 2 ? (CHANGES[PROTEINS[at]] ?? 0) : 0) +
  (((sample + at) % 3) - 1) * (0.02 + at / 500);
const linear = (...cell) => Number((2 ** log2(...cell)).toPrecision(9));
const logged = (...cell) => Number(log2(...cell).toFixed(7));

const each = (name) => SAMPLES.map(name);
const byProtein = (header, cells) => [
  header,
  ...PROTEINS.map((protein, at) =>
    cells(protein, (value = linear) => each((_, sample) => value(at, sample))),
  ),
];
const byPeptide = (header, cells) => [
  header,
  ...PEPTIDES.map((own) =>
    cells(own, (value = linear) => each((_, sample) => value(own.at, sample, own.which))),
  ),
];
const byRun = (header, cells) => [
  header,
  ...PEPTIDES.flatMap((own) =>
    SAMPLES.flatMap((name, sample) => cells(own, name, linear(own.at, sample, own.which), sample)),
  ),
];
/** A column that must not be read: it has no changes. */
const decoy = () => each(() => 5000.5);

const FILES = each((_, at) => `F${at + 1}`);
const TAGS = ['126', '127N', '127C', '128N', '128C', '129N'];
const inOneFile = (name, labels) => labels.map((label) => [name, label]);
const condition = (name) => name[0];

/** `cells` is [raw file, label] for each sample, where those are not its name and none. */
export const EXPORTS = {
  'MaxQuant peptides': {
    facts: { program: 'MQ', level: 'peptide' },
    rows: byPeptide(
      [
        'Sequence',
        'Leading razor protein',
        'Unique (Groups)',
        'Intensity',
        ...each((name) => `Intensity ${name}`),
        'Reverse',
        'Potential contaminant',
        'id',
      ],
      ({ sequence, protein, at }, values) => [sequence, protein, 'yes', 1e9, ...values(), '', '', at],
    ),
  },
  'MaxQuant proteinGroups in log2': {
    facts: { program: 'MQ', level: 'protein', scale: 'log2' },
    rows: byProtein(
      ['Protein IDs', 'Peptides', ...each((name) => `LFQ intensity ${name}`)],
      (protein, values) => [`${protein};X1`, 2, ...values(logged)],
    ),
  },
  'DIA-NN precursor matrix': {
    facts: { program: 'DIANN', level: 'precursor' },
    rows: byPeptide(
      [
        'Protein.Group',
        'Genes',
        'Proteotypic',
        'Stripped.Sequence',
        'Precursor.Charge',
        'Precursor.Id',
        ...each((name) => `D:\\runs\\${name}.raw`),
      ],
      ({ sequence, protein }, values) => [protein, 'G', 1, sequence, 2, `${sequence}2`, ...values()],
    ),
  },
  'DIA-NN protein matrix': {
    facts: { program: 'DIANN', level: 'protein', countsPeptides: true },
    rows: byProtein(
      ['Protein.Group', 'N.Sequences', 'N.Proteotypic.Sequences', ...each((name) => `/runs/${name}.d`)],
      (protein, values) => [protein, 2, 1, ...values()],
    ),
  },
  'DIA-NN 1 channels': {
    facts: { program: 'DIANN', experimentType: 'L', labels: ['0', '4'] },
    cells: each((name, at) => [`run${name[1]}`, at < 3 ? '0' : '4']),
    rows: byRun(
      [
        'Run',
        'Protein.Group',
        'Stripped.Sequence',
        'Precursor.Id',
        'Q.Value',
        'Channel.Q.Value',
        'Precursor.Quantity',
      ],
      ({ sequence, protein }, name, value, sample) => [
        [
          `run${name[1]}`,
          protein,
          sequence,
          `(mTRAQ${sequence.endsWith('K') ? '-n-' : ''}${sample < 3 ? 0 : 4})${sequence}2`,
          0.001,
          0.001,
          value,
        ],
      ],
    ),
  },
  'DIA-NN 2 channels': {
    facts: { program: 'DIANN', experimentType: 'L', labels: ['L', 'H'] },
    cells: each((name, at) => [`run${name[1]}`, at < 3 ? 'L' : 'H']),
    rows: byRun(
      [
        'Run',
        'Channel',
        'Protein.Group',
        'Stripped.Sequence',
        'Precursor.Id',
        'Q.Value',
        'Channel.Q.Value',
        'Precursor.Normalised',
        'Precursor.Quantity',
      ],
      ({ sequence, protein }, name, value, sample) => [
        [
          `run${name[1]}`,
          sample < 3 ? 'L' : 'H',
          protein,
          sequence,
          `${sequence}(SILAC)2`,
          0.001,
          0.001,
          77.5,
          value,
        ],
      ],
    ),
  },
  'FragPipe peptides': {
    facts: { program: 'FragPipe', level: 'peptide' },
    rows: byPeptide(
      [
        'Peptide Sequence',
        'Charges',
        'Protein',
        'Mapped Proteins',
        ...each((name) => `${name} Intensity`),
        ...each((name) => `${name} MaxLFQ Intensity`),
      ],
      ({ sequence, protein }, values) => [sequence, 2, protein, `${protein}-2`, ...values(), ...decoy()],
    ),
  },
  'FragPipe SILAC ions': {
    facts: { program: 'FragPipe', experimentType: 'L', labels: ['L', 'H'] },
    cells: each((name, at) => [`run${name[1]}`, at < 3 ? 'L' : 'H']),
    rows: byPeptide(
      [
        'Peptide Sequence',
        'Light Modified Peptide',
        'Charge',
        'Protein',
        'run1 Log2 Ratio HL',
        ...each((name, at) => `run${name[1]} ${at < 3 ? 'Light' : 'Heavy'} Intensity`),
      ],
      ({ sequence, protein }, values) => [sequence, sequence, 2, protein, 0.5, ...values()],
    ),
  },
  'FragPipe SILAC proteins': {
    facts: { program: 'FragPipe', level: 'protein', experimentType: 'L' },
    cells: each((name, at) => [`run${name[1]}`, at < 3 ? 'L' : 'H']),
    rows: byProtein(
      [
        'Protein',
        'Protein ID',
        'run1 Median Log2 Ratios HL',
        ...['', 'MaxLFQ '].flatMap((kind) =>
          each((name, at) => `run${name[1]} ${at < 3 ? 'Light' : 'Heavy'} ${kind}Intensity`),
        ),
      ],
      (protein, values) => [protein, protein, 0.5, ...decoy(), ...values()],
    ),
  },
  'FragPipe proteins': {
    facts: { program: 'FragPipe', level: 'protein' },
    rows: byProtein(
      [
        'Protein',
        'Protein ID',
        'Combined Total Peptides',
        ...['', 'Unique ', 'Total ', 'MaxLFQ ', 'MaxLFQ Unique '].flatMap((kind) =>
          each((name) => `${name} ${kind}Intensity`),
        ),
      ],
      (protein, values) => [protein, protein, 2, ...decoy(), ...decoy(), ...decoy(), ...values(), ...decoy()],
    ),
  },
  'TMT-Integrator': {
    facts: { program: 'FragPipe', level: 'protein', scale: 'log2', countsPeptides: false },
    rows: byProtein(
      ['Index', 'NumberPSM', 'Gene', 'MaxPepProb', 'ReferenceIntensity', ...SAMPLES],
      (protein, values) => [protein, 9, 'G', 1, 20.5, ...values(logged)],
    ),
  },
  'Spectronaut protein pivot': {
    facts: { program: 'Spectronaut', level: 'protein', countsPeptides: false },
    rows: byProtein(
      [
        'PG.ProteinGroups',
        ...['IBAQ', 'Quantity'].flatMap((kind) => each((name, at) => `[${at + 1}] ${name}.raw.PG.${kind}`)),
      ],
      (protein, values) => [protein, ...decoy(), ...values()],
    ),
  },
  'Spectronaut precursor pivot': {
    facts: { program: 'Spectronaut', level: 'precursor' },
    rows: byPeptide(
      [
        'PG.ProteinGroups',
        'EG.PrecursorId',
        ...each((name, at) => `[${at + 1}] ${name}.htrms.EG.TotalQuantity (Settings)`),
      ],
      ({ sequence, protein }, values) => [protein, `_[Acetyl (Protein N-term)]${sequence}_.2`, ...values()],
    ),
  },
  'Spectronaut fragments': {
    facts: { program: 'Spectronaut', level: 'precursor' },
    rows: byRun(
      [
        'R.Label',
        'PG.ProteinGroups',
        'EG.ModifiedSequence',
        'FG.Charge',
        'EG.Qvalue',
        'F.FrgIon',
        'F.PeakArea',
      ],
      ({ sequence, protein }, name, value) =>
        [1, 2].map((ion) => [
          name,
          protein,
          `_${sequence}_`,
          2,
          ion === 1 ? 0.001 : 'Profiled',
          `y${ion}`,
          value * ion,
        ]),
    ),
  },
  'Proteome Discoverer proteins': {
    facts: { program: 'PD', level: 'protein' },
    cells: FILES.map((name) => [name, '']),
    rows: byProtein(
      [
        'Master',
        'Accession',
        '# Unique Peptides',
        'Abundance Ratio: (b) / (a)',
        ...['Abundances (Scaled)', 'Abundance', 'Abundances Count'].flatMap((kind) =>
          each((name, at) => `${kind}: ${FILES[at]}: Sample, ${condition(name)}`),
        ),
      ],
      (protein, values) => ['Master Protein', protein, 2, 1.5, ...decoy(), ...values(), ...decoy()],
    ),
  },
  'Proteome Discoverer TMT peptide groups': {
    facts: { program: 'PD', level: 'peptide', experimentType: 'IL', labels: TAGS },
    cells: inOneFile('F1', TAGS),
    rows: byPeptide(
      [
        'Annotated Sequence',
        'Master Protein Accessions',
        'PSM Ambiguity',
        'Quan Info',
        ...TAGS.map((tag) => `Abundance: F1: ${tag}, Sample`),
      ],
      ({ sequence, protein }, values) => [`[K].${sequence}.[A]`, protein, 'Unambiguous', '', ...values()],
    ),
  },
  Sage: {
    facts: { program: 'Sage', level: 'precursor' },
    rows: byPeptide(
      [
        'peptide',
        'charge',
        'proteins',
        'q_value',
        'score',
        'spectral_angle',
        ...each((name) => `${name}.mzML.gz`),
      ],
      ({ sequence, protein, which }, values) => [
        `[+42.0106]-${sequence}`,
        -1,
        which ? protein : `A${protein};${protein}`,
        0.001,
        0.5,
        0.9,
        ...values(),
      ],
    ),
  },
  MSstats: {
    facts: { program: 'MSstats', level: 'precursor' },
    carriesDesign: true,
    rows: byRun(
      [
        'ProteinName',
        'PeptideSequence',
        'PrecursorCharge',
        'FragmentIon',
        'IsotopeLabelType',
        'Condition',
        'BioReplicate',
        'Run',
        'Intensity',
        'Reference',
      ],
      ({ sequence, protein }, name, value, sample) => [
        [
          protein,
          `.(Acetyl)${sequence}`,
          2,
          'NA',
          'L',
          condition(name),
          sample + 1,
          sample + 1,
          value,
          `${name}.mzML`,
        ],
      ],
    ),
  },
  Skyline: {
    facts: { program: 'MSstats', level: 'precursor' },
    carriesDesign: true,
    rows: byRun(
      [
        'Protein Name',
        'Peptide Modified Sequence',
        'Precursor Charge',
        'Fragment Ion',
        'Isotope Label Type',
        'Condition',
        'BioReplicate',
        'File Name',
        'Area',
        'Truncated',
      ],
      ({ sequence, protein }, name, value) =>
        [
          ['y3', 'light', value, 'False'],
          ['y4', 'light', 11, 'True'],
          ['y3', 'heavy', 9e9, 'False'],
        ].map(([ion, label, area, truncated]) => [
          protein,
          `${sequence}[+16]`,
          2,
          ion,
          label,
          condition(name),
          name,
          `${name}.raw`,
          area,
          truncated,
        ]),
    ),
  },
  MSstatsTMT: {
    facts: { program: 'MSstats', experimentType: 'IL', labels: TAGS },
    cells: inOneFile('mix1', TAGS),
    carriesDesign: true,
    rows: byRun(
      [
        'ProteinName',
        'PeptideSequence',
        'Charge',
        'PSM',
        'Mixture',
        'TechRepMixture',
        'Run',
        'Channel',
        'Condition',
        'BioReplicate',
        'Intensity',
      ],
      ({ sequence, protein }, name, value, sample) => [
        [
          protein,
          `[K].${sequence.toLowerCase()}.[A]`,
          2,
          `${sequence}_2`,
          'M1',
          1,
          'mix1',
          TAGS[sample],
          condition(name),
          name,
          value,
        ],
      ],
    ),
  },
  Perseus: {
    facts: { program: 'Perseus', level: 'protein', scale: 'log2' },
    carriesDesign: true,
    rows: byProtein(
      [...each((name) => `LFQ intensity ${name}`), 'Difference', 'Protein IDs'],
      (protein, values) => [...values(logged), 21.5, protein],
    ).toSpliced(
      1,
      0,
      ['#!{Type}E', ...'EEEEENT'],
      ['#!{C:Batch}x', ...'yxyxy', '', ''],
      ['#!{C:Treatment}a', ...'aabbb', '', ''],
    ),
  },
  'a plain table of proteins': {
    facts: { program: 'Table', level: 'protein', countsPeptides: false },
    rows: byProtein(
      ['Accession', 'Gene', 'MW [kDa]', 'Score', ...SAMPLES, 'Mean a', 'Mean b', 'log2FC', 'p-value'],
      (protein, values) => [protein, 'G', 55.5, 1200.5, ...values(), 70000.5, 80000.5, 0.5, 0.04],
    ),
  },
  'a plain table of peptides in log10': {
    facts: { program: 'Table', level: 'peptide', scale: 'log10' },
    rows: byPeptide(['Peptide', 'Protein', 'RT', ...SAMPLES], ({ sequence, protein }, values) => [
      sequence,
      protein,
      6.5,
      ...values((...cell) => Number((log2(...cell) * Math.log10(2)).toFixed(8))),
    ]),
  },
};
