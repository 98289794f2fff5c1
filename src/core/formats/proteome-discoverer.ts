import { type Problem, fail } from '../problems.ts';
import { ABSENT, type Header, columnKey } from '../table/header.ts';
import { quoted } from '../text.ts';
import {
  dropByAccession,
  isFlagged,
  peptideOf,
  proteinReader,
  rawFileColumn,
  textOf,
  wholeNumber,
} from './cells.ts';
import { type Format, type Quantity, type RowState, interpreted, labelFree } from './format.ts';

const COLUMNS = {
  rawFile: ['Spectrum File', 'File ID'],
  protein: ['Master Protein Accessions', 'Protein Group Accessions', 'Protein Accessions'],
  description: ['Master Protein Descriptions', 'Protein Descriptions'],
  sequence: ['Annotated Sequence', 'Sequence'],
  modifications: ['Modifications'],
  charge: ['Charge'],
  contaminant: ['Contaminant'],
  ambiguity: ['PSM Ambiguity'],
  confidence: ['Confidence', 'Confidence Level'],
  quanInfo: ['Quan Info'],
  quanUsage: ['Quan Usage'],
  quanChannel: ['Quan Channel'],
  abundance: ['Precursor Abundance', 'Precursor Area'],
  intensity: ['Intensity'],
};

const METABOLIC_LABELS = ['Light', 'Medium', 'Heavy'];
const REPORTER = /^(?:abundance|x)?((?:11[3-9]|12[16-9]|13[0-5])(?:[nc]?d?))$/;
const LABEL_MODIFICATION = /label:|dimethyl|silac|\d+[CNH]\(\d+\)/i;
const SHOW_COLUMN =
  'In Proteome Discoverer, tick it in the Field Chooser of the PSMs table, then export the PSMs again.';

/** TMT tags in order of mass: N before C, and the deuterated ones after both. */
function reporterOrder(a: string, b: string): number {
  const rank = (tag: string): number =>
    Number.parseInt(tag) * 10 + ['', 'N', 'C', 'D', 'ND', 'CD'].indexOf(tag.slice(3));
  return rank(a) - rank(b);
}

function labelledQuantity(header: Header): Quantity | undefined {
  const reporters = header
    .matching(REPORTER)
    .map(({ column, part }) => ({ column, label: part.toUpperCase() }));
  if (reporters.length > 1) {
    reporters.sort((a, b) => reporterOrder(a.label, b.label));
    return {
      type: 'IL',
      labels: reporters.map(({ label }) => label),
      columns: reporters.map(({ column }) => column),
    };
  }
  const spellings = (label: string): string[] => [label, `Abundance: ${label}`];
  const labels = METABOLIC_LABELS.filter((label) => header.has(spellings(label)));
  if (labels.length > 1)
    return { type: 'L', labels, columns: labels.map((label) => header.find(spellings(label))) };
  const ratio = header.matching(/^x?(heavylight|mediumlight|lightheavy|1[1-3]\d[nc]?1[1-3]\d[nc]?)$/)[0];
  if (ratio) {
    fail({
      column: header.names[ratio.column],
      message: 'The file has ratios, but not the intensity of each label.',
      remedy: `Each label needs its own column. ${SHOW_COLUMN}`,
    });
  }
  if (!header.has(COLUMNS.quanChannel)) return undefined;
  const abundance = header.need([...COLUMNS.abundance, ...COLUMNS.intensity], SHOW_COLUMN);
  return {
    type: 'L',
    labels: METABOLIC_LABELS,
    columns: METABOLIC_LABELS.map(() => abundance),
    labelsFromRows: true,
  };
}

function channelOf(cell: string): number {
  if (textOf(cell) === '') return -1;
  const channel = METABOLIC_LABELS.findIndex(
    (label) => columnKey(cell).includes(label.toLowerCase()) || cell === label[0],
  );
  if (channel >= 0) return channel;
  fail({
    column: COLUMNS.quanChannel[0],
    message: `${quoted(cell)} is not a channel name that can be placed.`,
    remedy:
      'Name the channels Light, Medium and Heavy in the quantification method, then export the PSMs again.',
  });
}

function isRejected(cells: Record<'ambiguity' | 'confidence' | 'info' | 'usage', string>): boolean {
  if (/^(rejected|unconsidered)$/i.test(cells.ambiguity) || /^(low|medium)$/i.test(cells.confidence))
    return true;
  return textOf(cells.usage) ? !/^used?$/i.test(cells.usage) : !/^(unique)?$/i.test(textOf(cells.info));
}

/** The light and heavy forms of a peptide are one precursor, so the label is no part of its name. */
function withoutLabel(modifications: string): string {
  return modifications
    .split(/;\s*/)
    .filter((modification) => !LABEL_MODIFICATION.test(modification))
    .join('; ');
}

export const proteomeDiscoverer: Format = {
  program: 'PD',
  kind: 'psms',
  recognises: (header) =>
    header.has([...COLUMNS.rawFile, ...COLUMNS.ambiguity]) &&
    header.has([...COLUMNS.sequence, ...COLUMNS.protein]),
  recipe(header) {
    const warnings: Problem[] = [];
    const proteinOf = proteinReader(warnings);
    const labelled = labelledQuantity(header);
    const quantities = labelled ? [labelled] : [];
    const precursorSpellings = [...COLUMNS.abundance, ...COLUMNS.intensity];
    if (!labelled || header.has(precursorSpellings))
      quantities.push(labelFree([header.need(precursorSpellings, SHOW_COLUMN)]));
    if ((!labelled || labelled.labelsFromRows) && !header.has(COLUMNS.abundance)) {
      warnings.push({
        message:
          'There is no “Precursor Abundance” or “Precursor Area” column, so “Intensity” is used, which is a much noisier measure.',
        remedy: `Add a precursor quantification node to the workflow. ${SHOW_COLUMN}`,
      });
    }
    const key = {
      sequence: header.need(COLUMNS.sequence, SHOW_COLUMN),
      modifications: header.need(COLUMNS.modifications, SHOW_COLUMN),
      charge: header.need(COLUMNS.charge, SHOW_COLUMN),
      protein: header.need(COLUMNS.protein, SHOW_COLUMN),
      contaminant: header.find(COLUMNS.contaminant),
    };
    const stateKey = {
      ambiguity: header.find(COLUMNS.ambiguity),
      confidence: header.find(COLUMNS.confidence),
      info: header.find(COLUMNS.quanInfo),
      usage: header.find(COLUMNS.quanUsage),
      channel: labelled?.labelsFromRows ? header.find(COLUMNS.quanChannel) : ABSENT,
    };
    return {
      rawFiles: rawFileColumn(header, header.need(COLUMNS.rawFile, SHOW_COLUMN)),
      identity: interpreted(key, { description: header.find(COLUMNS.description) }, (cells) => {
        const accessions = textOf(cells.protein).split(/;\s*/);
        const peptide = peptideOf(cells.sequence, header.names[key.sequence]);
        const modifications =
          labelled?.type === 'L' ? withoutLabel(textOf(cells.modifications)) : textOf(cells.modifications);
        const byAccession = dropByAccession(accessions[0]);
        return {
          protein: proteinOf({ id: accessions[0], description: cells.description }),
          peptide,
          precursor: `${peptide}${modifications && ` ${modifications}`}/${wholeNumber(cells.charge)}`,
          dropped: isFlagged(cells.contaminant)
            ? 'contaminant'
            : (byAccession ?? (accessions.length > 1 ? 'shared' : undefined)),
        };
      }),
      state: interpreted(stateKey, {}, (cells): RowState => {
        if (isRejected(cells)) return { dropped: 'rejected' };
        return stateKey.channel === ABSENT ? {} : { channel: channelOf(cells.channel) };
      }),
      quantities,
      warnings,
    };
  },
};
