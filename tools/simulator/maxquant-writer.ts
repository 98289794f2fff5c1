// A simulated study as MaxQuant's evidence.txt and proteinGroups.txt.

import { sumOf } from '../../src/common/collections.ts';
import { allPairs } from '../../src/core/stats/design-matrix.ts';
import { Random } from '../../src/core/stats/random.ts';
import { type FillerColumns, type WriterOptions, filler, inPieces, significant } from './filler.ts';
import { type Study, measure, rawFilesOf } from './measure.ts';

const FILLER: FillerColumns = {
  'MS/MS m/z': [350, 1400, 15],
  'm/z': [350, 1400, 9],
  Mass: [700, 3500, 9],
  Resolution: [30000, 70000, 15],
  'Uncalibrated - Calibrated m/z [ppm]': [-3, 3, 5],
  'Uncalibrated - Calibrated m/z [Da]': [-0.002, 0.002, 5],
  'Mass error [ppm]': [-2, 2, 5],
  'Mass error [Da]': [-0.001, 0.001, 5],
  'Uncalibrated mass error [ppm]': [-4, 4, 5],
  'Uncalibrated mass error [Da]': [-0.002, 0.002, 5],
  'Max intensity m/z 0': [350, 1400, 15],
  'Retention time': [5, 120, 5],
  'Retention length': [0.1, 1, 5],
  'Calibrated retention time': [5, 120, 5],
  'Calibrated retention time start': [5, 120, 5],
  'Calibrated retention time finish': [5, 120, 5],
  'Retention time calibration': [-1, 1, 5],
  'Match time difference': '',
  'Match m/z difference': '',
  'Match q-value': '',
  'Match score': '',
  'Number of data points': [10, 99, 2],
  'Number of scans': [10, 60, 2],
  'Number of isotopic peaks': [2, 5, 1],
  PIF: [0.5, 1, 7],
  'Fraction of total spectrum': [0, 0.1, 7],
  'Base peak fraction': [0, 1, 7],
  PEP: [0, 0.02, 5],
  'MS/MS count': '1',
  'MS/MS scan number': [10000, 99999, 5],
  Score: [40, 250, 5],
  'Delta score': [20, 200, 5],
  Combinatorics: '1',
};

const flags = (kind: string): string =>
  `${kind === 'decoy' ? '+' : ''}\t${kind === 'contaminant' ? '+' : ''}`;

function quantityColumns({ type, labels }: Study): string[] {
  const each = (prefix: string): string[] => labels.map((label) => `${prefix} ${label}`);
  if (type === 'IL')
    return [
      'Intensity',
      ...['corrected', '', 'count'].flatMap((kind) => each(`Reporter intensity ${kind}`.trim())),
    ];
  const ratios = allPairs(labels.length).map(
    ({ numerator, denominator }) => `Ratio ${labels[numerator]}/${labels[denominator]}`,
  );
  return type === 'L' ? ['Labeling State', ...ratios, 'Intensity', ...each('Intensity')] : ['Intensity'];
}

function quantityCells({ type }: Study, values: Float64Array): string {
  const rounded = Array.from(values, (value) => value && significant(value, 5));
  if (type === 'LF') return String(rounded[0]);
  const total = sumOf(rounded);
  const cells = rounded.join('\t');
  if (type === 'IL')
    return `${total && significant(total * 700, 5)}\t${cells}\t${cells}\t${rounded.map((value) => (value ? 1 : 0)).join('\t')}`;
  const ratios = allPairs(values.length)
    .map(({ numerator, denominator }) => values[numerator] / values[denominator])
    .map((ratio) => (ratio > 0 && ratio < Infinity ? significant(ratio, 3) : 'NaN'));
  return `\t${ratios.join('\t')}\t${total}\t${cells}`;
}

function* evidenceLines(study: Study, options: WriterOptions): Generator<string> {
  const { proteins, precursors } = study.proteome;
  const fill = filler(FILLER, '\t', new Random(study.seed + 1), options);
  const header = [
    'Sequence',
    'Length',
    'Modifications',
    'Modified sequence',
    'Oxidation (M)',
    'Missed cleavages',
    'Proteins',
    'Leading proteins',
    'Leading razor protein',
    'Gene names',
    'Protein names',
    'Type',
    'Raw file',
    'Fraction',
    'Experiment',
    'Charge',
    ...Object.keys(FILLER),
    ...quantityColumns(study),
    'Reverse',
    'Potential contaminant',
    'id',
    'Protein group IDs',
    'Peptide ID',
    'Mod. peptide ID',
    'MS/MS IDs',
    'Best MS/MS',
  ];
  yield `${header.join('\t')}\r\n`;
  const rawFiles = rawFilesOf(study).map(
    ({ rawFile, fraction }) => `${rawFile}\t${fraction}\t${rawFile.replace(/_F\d+$/, '')}`,
  );
  const texts = precursors.map(({ protein, sharedWith, sequence, isOxidised }, index) => {
    const { id, gene, description, kind } = proteins[protein];
    const groups = sharedWith < 0 ? [protein] : [protein, sharedWith];
    const ids = groups.map((group) => proteins[group].id).join(';');
    const modified = `_${isOxidised ? sequence.replace('M', 'M(Oxidation (M))') : sequence}_`;
    return {
      start: [
        sequence,
        sequence.length,
        isOxidised ? 'Oxidation (M)' : 'Unmodified',
        modified,
        Number(isOxidised),
        0,
        ids,
        ids,
        id,
        gene,
        description,
        'MULTI-MSMS',
      ].join('\t'),
      flagged: flags(kind),
      end: `${groups.join(';')}\t${index}\t${index}`,
    };
  });
  let row = 0;
  for (const { precursor, rawFile, values } of measure(study, 'byPeptide')) {
    const { start, flagged, end } = texts[precursor];
    yield `${start}\t${rawFiles[rawFile]}\t${precursors[precursor].charge}\t${fill()}\t${quantityCells(study, values)}\t${flagged}\t${row}\t${end}\t${row}\t${row++}\r\n`;
  }
}

export function evidenceText(study: Study, options: WriterOptions): Iterable<string> {
  return inPieces(evidenceLines(study, options));
}

/** Names, flags, and the numbers of each group's evidence and peptides. The quantities come from the evidence. */
export function proteinGroupsText(study: Study): string {
  const { proteins, precursors } = study.proteome;
  const groups = proteins.map(() => ({
    sequences: new Set<string>(),
    peptides: new Set<number>(),
    rows: [] as number[],
  }));
  let row = 0;
  for (const { precursor } of measure(study, 'byPeptide')) {
    const { protein, sharedWith, sequence } = precursors[precursor];
    groups[protein].sequences.add(sequence);
    for (const group of sharedWith < 0 ? [protein] : [protein, sharedWith]) {
      groups[group].peptides.add(precursor);
      groups[group].rows.push(row);
    }
    row++;
  }
  const header =
    'Protein IDs\tMajority protein IDs\tProtein names\tGene names\tFasta headers\tPeptides\tRazor + unique peptides\tOnly identified by site\tReverse\tPotential contaminant\tid\tPeptide IDs\tEvidence IDs';
  const lines = proteins.flatMap(({ id, gene, description, kind }, index) => {
    const { sequences, peptides, rows } = groups[index];
    const names = [id, id, description, gene, `>${id} ${description} GN=${gene}`];
    const cells = [
      ...names,
      sequences.size,
      sequences.size,
      '',
      flags(kind),
      index,
      [...peptides].join(';'),
      rows.join(';'),
    ];
    return rows.length > 0 ? cells.join('\t') : [];
  });
  return `${[header, ...lines].join('\r\n')}\r\n`;
}
