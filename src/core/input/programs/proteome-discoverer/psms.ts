// Proteome Discoverer's PSMs table: a row for each peptide-spectrum match.

import { groupBy, unique } from '../../../../common/collections.ts';
import { fail } from '../../../../common/problems.ts';
import { quoted } from '../../../../common/text.ts';
import { labelOrder, peptideOf, proteinReader, rawFileColumn, textOf, wholeNumber } from '../../cells.ts';
import {
  type Format,
  type Quantity,
  type RecipeContext,
  type RowState,
  interpreted,
  labelFree,
  oneLabelARow,
} from '../../format.ts';
import { ABSENT, type Header, columnKey } from '../../table/header.ts';
import { COLUMNS, accessionReader, dropByQuality, showColumn, qualityColumns } from './columns.ts';
import { psmSites } from './sites.ts';

const METABOLIC_LABELS = ['Light', 'Medium', 'Heavy'];
const REPORTER = /^(?:abundance|x)?((?:11[3-9]|12[16-9]|13[0-5])(?:[nc]?d?))$/;
const LABEL_MODIFICATION =
  /label:|dimethyl|silac|heavy|medium|\d+[CNH]\(\d+\)|\((lys|arg|leu|[KR])[ _+-]?\d+\)/i;
const PRECURSOR_QUANTITY = [...COLUMNS.abundance, ...COLUMNS.intensity];
const SHOW_COLUMN = showColumn('PSMs');

function labelledQuantity(header: Header): Quantity | undefined {
  const reporters = header
    .matching(REPORTER)
    .map(({ column, part }) => ({ column, label: part.toUpperCase() }));
  if (reporters.length > 1) {
    reporters.sort((a, b) => labelOrder(a.label, b.label));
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
  const abundance = header.need(PRECURSOR_QUANTITY, SHOW_COLUMN);
  return oneLabelARow('L', METABOLIC_LABELS, abundance);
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

const modificationsOf = (cell: string): string[] => textOf(cell).split(/;\s*/);
const withoutSite = (modification: string): string => /\((.*)\)/.exec(modification)?.[1] ?? modification;

/**
 * The share of a channel's distinct modification sets that a label must be in. Lysine and arginine each label about
 * half.
 */
const LEAST_LABEL_SHARE = 0.15;
const LEAST_LABEL_COUNT = 5;

/** Users name their label modifications freely. Whatever its name, a label is common in one channel and absent from the others. */
function labelNames({ surveyed: [surveyed = []] }: RecipeContext): Set<string> {
  const channels = [...groupBy(surveyed, ([channel]) => textOf(channel))]
    .filter(([channel]) => channel !== '')
    .map(([, rows]) => rows.map(([, cell]) => unique(modificationsOf(cell).map(withoutSite))));
  const counts = channels.map((sets) => groupBy(sets.flat(), (name) => name));
  const labels = new Set<string>();
  if (counts.length < 2) return labels;
  counts.forEach((channel, at) => {
    const least = Math.max(LEAST_LABEL_COUNT, LEAST_LABEL_SHARE * channels[at].length);
    for (const [name, { length }] of channel)
      if (length >= least && counts.every((other) => other === channel || !other.has(name))) labels.add(name);
  });
  return labels;
}

export const psms: Format = {
  name: 'PSMs',
  kind: 'psms',
  level: 'precursor',
  files: [/PSMs\./i],
  recognises: (header) =>
    header.has([...COLUMNS.rawFile, ...COLUMNS.ambiguity]) &&
    header.has([...COLUMNS.sequence, ...COLUMNS.protein]) &&
    // FragPipe's psm.tsv and its MSstats table name a spectrum file too.
    !header.has(['Is Unique']),
  // Summarised to proteins in R, a table keeps some of its PSMs' columns.
  lacksSamples: (header) => !header.has([...COLUMNS.rawFile, ...COLUMNS.sequence]),
  survey: ({ header }) =>
    header.has(COLUMNS.quanChannel)
      ? [[header.find(COLUMNS.quanChannel), header.find(COLUMNS.modifications)]]
      : undefined,
  siteColumns: psmSites,
  recipe(context) {
    const { header } = context;
    const accessions = accessionReader(header, 'PSMs');
    const { warnings } = accessions;
    const proteinOf = proteinReader(warnings);
    const labelled = labelledQuantity(header);
    const quantities = labelled ? [labelled] : [];
    if (!labelled || header.has(PRECURSOR_QUANTITY))
      quantities.push(labelFree([header.need(PRECURSOR_QUANTITY, SHOW_COLUMN)]));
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
      ...qualityColumns(header),
      channel: labelled?.labelsFromRows ? header.find(COLUMNS.quanChannel) : ABSENT,
    };
    const labels = labelNames(context);
    // The light and heavy forms of a peptide are one precursor, so the label is no part of its name.
    const withoutLabel = (cell: string): string =>
      modificationsOf(cell)
        .filter(
          (modification) => !LABEL_MODIFICATION.test(modification) && !labels.has(withoutSite(modification)),
        )
        .join('; ');
    return {
      rawFiles: rawFileColumn(header, header.need(COLUMNS.rawFile, SHOW_COLUMN)),
      identity: interpreted(key, { description: header.find(COLUMNS.description) }, (cells) => {
        const { id, dropped } = accessions.read(cells.protein, cells.contaminant);
        const peptide = peptideOf(cells.sequence, header.names[key.sequence]);
        const modifications =
          labelled?.type === 'L' ? withoutLabel(cells.modifications) : textOf(cells.modifications);
        return {
          protein: proteinOf({ id, description: cells.description }),
          peptide,
          precursor: `${peptide}${modifications && ` ${modifications}`}/${wholeNumber(cells.charge)}`,
          dropped,
        };
      }),
      state: interpreted(stateKey, {}, (cells): RowState => {
        const dropped = dropByQuality(cells);
        if (dropped) return { dropped };
        return stateKey.channel === ABSENT ? {} : { channel: channelOf(cells.channel) };
      }),
      quantities,
      quantity: { name: 'Abundance', normalised: 'no', hasRaw: false },
      warnings,
    };
  },
};
