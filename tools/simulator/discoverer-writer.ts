// A simulated study as Proteome Discoverer's PSM export: every cell quoted, CRLF.

import { Numbering } from '../../src/common/collections.ts';
import { Random } from '../../src/core/stats/random.ts';
import { type FillerColumns, type WriterOptions, filler, inPieces, significant } from './filler.ts';
import { type Study, measure, rawFilesOf } from './measure.ts';

const SEPARATOR = '"\t"';

const FILLER: FillerColumns = {
  '# Missed Cleavages': '0',
  DeltaScore: [0.2, 0.9, 4],
  DeltaCn: '0',
  Rank: '1',
  'Search Engine Rank': '1',
  'm/z [Da]': [350, 1400, 8],
  'MH+ [Da]': [700, 3500, 9],
  'Theo. MH+ [Da]': [700, 3500, 9],
  'DeltaM [ppm]': [-3, 3, 3],
  'Deltam/z [Da]': [-0.002, 0.002, 2],
  'Matched Ions': '0',
  'Total Ions': '0',
  'Activation Type': 'HCD',
  'NCE [%]': '33',
  'MS Order': 'MS2',
  'Isolation Interference [%]': [0, 40, 4],
  'Ion Inject Time [ms]': [1, 100, 4],
  'RT [min]': [5, 120, 6],
  'First Scan': [10000, 99999, 5],
  'Last Scan': [10000, 99999, 5],
  XCorr: [1, 6, 3],
  'Percolator q-Value': [0, 0.01, 3],
  'Percolator PEP': [0, 0.05, 3],
};

const NAMES = {
  1: [
    'Confidence Level',
    'PSM Ambiguity',
    'Sequence',
    'Unique Sequence ID',
    'Modifications',
    '# Protein Groups',
    '# Proteins',
    'Protein Group Accessions',
    'Protein Descriptions',
    'Charge',
  ],
  2: [
    'Checked',
    'Identifying Node',
    'Confidence',
    'PSM Ambiguity',
    'Annotated Sequence',
    'Modifications',
    '# Protein Groups',
    '# Proteins',
    'Master Protein Accessions',
    'Master Protein Descriptions',
    'Protein Accessions',
    'Charge',
  ],
};

export interface DiscovererOptions extends WriterOptions {
  readonly version: 1 | 2;
  /** The label as the Modifications column names it, such as TMTpro. */
  readonly tag?: string;
}

function quantityColumns({ type, labels }: Study, version: 1 | 2): string[] {
  if (type === 'LF') return [version === 1 ? 'Precursor Area' : 'Precursor Abundance', 'Quan Info'];
  if (version === 2) return [...labels.map((label) => `Abundance: ${label}`), 'Quan Info'];
  return [
    ...labels,
    ...labels.slice(1).map((label) => `${label}/${labels[0]}`),
    'Quan Info',
    'Quan Usage',
    ...(type === 'L' ? ['Quan Channel'] : []),
  ];
}

function quantityCells(
  { type, labels }: Study,
  version: 1 | 2,
  values: Float64Array,
  isShared: boolean,
): string {
  const cells = Array.from(values, (value) => (value ? significant(value, type === 'LF' ? 8 : 5) : '')).join(
    SEPARATOR,
  );
  if (type === 'LF' || version === 2) return `${cells}${SEPARATOR}${isShared ? 'Shared' : ''}`;
  const ratios = Array.from(values.subarray(1), (value) =>
    values[0] && value ? (value / values[0]).toFixed(2) : '',
  );
  const usage = isShared ? ['Not Unique', 'Not Used'] : ['Unique', 'Used'];
  return [
    cells,
    ...ratios,
    ...usage,
    ...(type === 'L' ? [labels[values.indexOf(Math.max(...values))]] : []),
  ].join(SEPARATOR);
}

function* psmLines(study: Study, options: DiscovererOptions): Generator<string> {
  const { proteins, precursors } = study.proteome;
  const { version, tag } = options;
  const fill = filler(FILLER, SEPARATOR, new Random(study.seed + 1), options);
  yield `"${[...NAMES[version], ...Object.keys(FILLER), 'Spectrum File', ...(version === 2 ? ['File ID'] : []), ...quantityColumns(study, version)].join(SEPARATOR)}"\r\n`;
  const rawFiles = rawFilesOf(study).map(({ rawFile }, index) =>
    version === 2 ? `${rawFile}${SEPARATOR}F${index + 1}` : rawFile,
  );
  const sequences = new Numbering<string>();
  const starts = precursors.map(({ protein, sharedWith, sequence, isOxidised, charge }) => {
    const groups = (sharedWith < 0 ? [protein] : [protein, sharedWith]).map((index) => proteins[index]);
    const accessions = groups.map(({ id }) => id).join('; ');
    const description = `${groups[0].description} GN=${groups[0].gene}`;
    const modifications = [tag && `N-Term(${tag})`, isOxidised && `M${sequence.indexOf('M') + 1}(Oxidation)`]
      .filter(Boolean)
      .join('; ');
    const marked = isOxidised ? sequence.replace('M', 'm') : sequence;
    const cells =
      version === 1
        ? [
            'High',
            'Unambiguous',
            marked,
            sequences.of(sequence) + 1,
            modifications,
            groups.length,
            groups.length,
            accessions,
            description,
            charge,
          ]
        : [
            'False',
            'Sequest HT (A2)',
            'High',
            'Unambiguous',
            `[K].${marked}.[A]`,
            modifications,
            groups.length,
            groups.length,
            accessions,
            description,
            accessions,
            charge,
          ];
    return cells.join(SEPARATOR);
  });
  for (const { precursor, rawFile, values } of measure(study, 'byRawFile')) {
    const { protein, sharedWith } = precursors[precursor];
    // Proteome Discoverer exports no decoys.
    if (proteins[protein].kind === 'decoy') continue;
    yield `"${starts[precursor]}${SEPARATOR}${fill()}${SEPARATOR}${rawFiles[rawFile]}${SEPARATOR}${quantityCells(study, version, values, sharedWith >= 0)}"\r\n`;
  }
}

export function psmText(study: Study, options: DiscovererOptions): Iterable<string> {
  return inPieces(psmLines(study, options));
}
