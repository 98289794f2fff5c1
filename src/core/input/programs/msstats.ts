// The long tables that many programs export for MSstats and MSstatsTMT. They bring their design.

import { compoundKey, groupsOf, unique } from '../../../common/collections.ts';
import { type Problem, fail } from '../../../common/problems.ts';
import { quoted } from '../../../common/text.ts';
import type { StatedDesign } from '../../model/measurements.ts';
import {
  dropByAccession,
  isFlagged,
  labelOrder,
  peptideOf,
  proteinReader,
  rawFileColumn,
  strippedSequence,
  textOf,
  wholeNumber,
} from '../cells.ts';
import {
  type Format,
  type RowState,
  type SearchProgram,
  interpreted,
  labelFree,
  oneLabelARow,
  qValuesOf,
} from '../format.ts';
import { sharedSequences } from '../protein-inference.ts';
import { rawFileStem } from '../raw-file-names.ts';
import { ABSENT, type Header } from '../table/header.ts';

const COLUMNS = {
  protein: ['ProteinName', 'Protein'],
  peptide: ['PeptideModifiedSequence', 'PeptideSequence', 'Peptide'],
  charge: ['PrecursorCharge', 'Charge'],
  run: ['Run', 'FileName', 'ReplicateName'],
  isotope: ['IsotopeLabelType'],
  intensity: ['Intensity', 'Area'],
};
/** Named as in an annotation file, which is how the design is handed on. */
const DESIGN = [
  'Channel',
  'Condition',
  'BioReplicate',
  'Mixture',
  'TechRepMixture',
  'TechReplicate',
  'Fraction',
];
const EXPORT_AGAIN = 'Export the MSstats table again, with all its columns.';

const isHeavy = (cell: string): boolean => /^h(eavy)?$/i.test(cell);

/** quantms numbers its runs and names the file in `Reference`, which in its TMT tables names the spectrum instead. */
const runColumn = (header: Header): number =>
  header.need(header.has(['Channel']) ? COLUMNS.run : ['Reference', ...COLUMNS.run], EXPORT_AGAIN);

/** The design that the table states. Each row of `surveyed` is a run, followed by its cells in the DESIGN columns. */
function carriedDesign(header: Header, surveyed: readonly (readonly string[])[]): StatedDesign | undefined {
  const isStated = (at: number): boolean => surveyed.some((cells) => textOf(cells[at + 1]) !== '');
  if (!isStated(DESIGN.indexOf('Condition'))) return undefined;
  const kept = [...DESIGN.keys()].filter(isStated);
  const samples = groupsOf(surveyed, ([run, channel]) => compoundKey(run, channel));
  const rows = samples.map(([first, ...others]) => {
    const differing = kept.find((at) => others.some((cells) => cells[at + 1] !== first[at + 1]));
    if (differing !== undefined) {
      fail({
        column: header.names[header.find([DESIGN[differing]])],
        message: `The rows of run ${quoted(first[0])} disagree in this column, as when a run holds several labelled samples.`,
        remedy: 'Give each run one value here, or name the labels in a “Channel” column.',
      });
    }
    return [first[0], ...kept.map((at) => wholeNumber(first[at + 1]))];
  });
  return { header: ['Run', ...kept.map((at) => DESIGN[at])], rows };
}

const longTable: Format = {
  name: 'table',
  kind: 'report',
  level: 'precursor',
  files: [/msstats.*\.csv/i],
  recognises: (header) =>
    [COLUMNS.protein, COLUMNS.peptide, COLUMNS.run].every((spellings) => header.has(spellings)) &&
    header.has(['BioReplicate', ...COLUMNS.isotope]),
  survey: ({ header }) => [
    [runColumn(header), ...DESIGN.map((name) => header.find([name])), header.find(COLUMNS.isotope)],
    [header.find(COLUMNS.protein), header.find(COLUMNS.peptide)],
  ],
  recipe({ header, surveyed: [all = [], peptides = []] }) {
    const shared = sharedSequences(peptides);
    const warnings: Problem[] = [];
    const proteinOf = proteinReader(warnings);
    const files = unique(all.map(([run]) => run));
    const isShortened = unique(files.map(rawFileStem)).length === files.length;
    const nameOf = (run: string): string => (isShortened && rawFileStem(wholeNumber(run))) || run;
    const surveyed = all
      .filter(([run]) => textOf(run) !== '')
      .map(([run, ...rest]) => [nameOf(run), ...rest]);
    const labels = unique(surveyed.map(([, channel]) => wholeNumber(textOf(channel))))
      .filter(Boolean)
      .sort(labelOrder);
    const isLabelled = labels.length > 1;
    // Beside light peptides, heavy ones are the standards of a targeted assay.
    const hasStandards = unique(surveyed.map((cells) => isHeavy(cells[DESIGN.length + 1]))).length > 1;
    if (hasStandards) {
      warnings.push({
        message:
          'The table has light and heavy rows. The heavy ones are taken to be standards, and are left out.',
        remedy: 'The light intensities are compared as they are, not as ratios to the standards.',
      });
    }
    const key = {
      protein: header.need(COLUMNS.protein, EXPORT_AGAIN),
      peptide: header.need(COLUMNS.peptide, EXPORT_AGAIN),
      charge: header.find(COLUMNS.charge),
      ion: header.find(['FragmentIon']),
      ionCharge: header.find(['ProductCharge']),
      // The channels of one spectrum belong together.
      spectrum: isLabelled ? header.find(['RetentionTime', 'Reference', 'PSM']) : ABSENT,
    };
    const stateKey = {
      channel: isLabelled ? header.find(['Channel']) : ABSENT,
      isotope: hasStandards ? header.find(COLUMNS.isotope) : ABSENT,
      standard: header.find(['StandardType']),
      truncated: header.find(['Truncated']),
    };
    const runs = rawFileColumn(header, runColumn(header));
    const intensity = header.need(COLUMNS.intensity, EXPORT_AGAIN);
    return {
      rawFiles: { ...runs, read: ([run, ...rest]) => runs.read([nameOf(run), ...rest]) },
      identity: interpreted(key, {}, (cells) => {
        const id = textOf(cells.protein);
        const parts = [cells.charge, cells.ion, cells.ionCharge, cells.spectrum].map((cell) =>
          wholeNumber(textOf(cell)),
        );
        const peptide = peptideOf(strippedSequence(cells.peptide), header.names[key.peptide]);
        return {
          protein: proteinOf({ id }),
          peptide,
          precursor: [cells.peptide, ...parts.filter(Boolean)].join('/'),
          dropped: /^decoys?$/i.test(id)
            ? 'decoy'
            : (dropByAccession(id) ?? (shared.has(peptide) ? 'shared' : undefined)),
        };
      }),
      state: interpreted(stateKey, {}, (cells): RowState => {
        if (isHeavy(cells.isotope) || textOf(cells.standard)) return { dropped: 'standard' };
        if (isFlagged(cells.truncated)) return { dropped: 'rejected' };
        return isLabelled ? { channel: labels.indexOf(wholeNumber(cells.channel)) } : {};
      }),
      quantities: [isLabelled ? oneLabelARow('IL', labels, intensity) : labelFree([intensity])],
      quantity: { name: header.names[intensity], normalised: 'unknown', hasRaw: false },
      // Skyline leaves the q-value empty unless its peaks were scored.
      qValues: qValuesOf(header, ['DetectionQValue', 'annotation_QValue']).map((qValue) => ({
        ...qValue,
        mayBeEmpty: true,
      })),
      design: carriedDesign(header, surveyed),
      warnings,
    };
  },
};

export const msstats: SearchProgram = {
  name: 'MSstats',
  help: 'The long table that FragPipe, quantms, Skyline and others export for MSstats or MSstatsTMT. Its conditions and replicates are taken over.',
  formats: [longTable],
  wrongTables: [
    {
      columns: ['Run', 'Condition', 'BioReplicate'],
      what: 'an MSstats annotation',
      remedy: 'Add the search results here, then load it in the Design step.',
    },
  ],
};
