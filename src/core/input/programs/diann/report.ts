// DIA-NN's main report: a row for each run and precursor, and in plexDIA for each channel.

import { unique } from '../../../../common/collections.ts';
import { type Problem, fail } from '../../../../common/problems.ts';
import {
  dropByAccession,
  isFlagged,
  labelOrder,
  peptideOf,
  proteinReader,
  rawFileColumn,
  textOf,
} from '../../cells.ts';
import {
  type Format,
  type Interpreted,
  MAX_Q_VALUE,
  type QValue,
  type RawFileIdentity,
  type RecipeContext,
  type RowState,
  interpreted,
  labelFree,
  oneLabelARow,
  qValuesOf,
} from '../../format.ts';
import { ABSENT, type Header } from '../../table/header.ts';
import { chooseQuantity } from '../../wide-table.ts';
import { channelOf, withoutChannel } from './channels.ts';
import { reportSites } from './sites.ts';

export const COLUMNS = {
  rawFile: ['Run', 'File.Name'],
  protein: ['Protein.Group'],
  gene: ['Genes'],
  description: ['First.Protein.Description'],
  entryName: ['Protein.Names'],
  sequence: ['Stripped.Sequence'],
  precursor: ['Precursor.Id'],
  decoy: ['Decoy'],
  channel: ['Channel'],
  qValue: ['Q.Value'],
};
const QUANTITIES = [
  { name: 'Precursor.Normalised', normalised: 'yes' },
  { name: 'Precursor.Quantity', normalised: 'no' },
] as const;
/** As a 32-bit number, which is what Parquet holds and lies just above 0.05. */
const MAX_RUN_PROTEIN_Q_VALUE = Math.fround(0.05);
const USE_MAIN_REPORT = "Use DIA-NN's main report (report.tsv or report.parquet) with all its columns.";
const USE_NEWER =
  'This is a multiplexed (plexDIA) report, whose channels cannot be trusted without it. Search with DIA-NN 1.8.1 or later.';

/**
 * DIA-NN's manual recommends 0.01 to 0.05 for a protein's q-value in a single run, and says that 0.05 typically
 * suffices. The looser end loses fewer values of weak proteins.
 */
function qValues(header: Header, isLabelled: boolean): QValue[] {
  return [
    { column: header.need(COLUMNS.qValue, USE_MAIN_REPORT), limit: MAX_Q_VALUE },
    ...qValuesOf(header, ['Global.Q.Value', 'Lib.Q.Value', 'Global.PG.Q.Value', 'Lib.PG.Q.Value']),
    ...qValuesOf(header, ['PG.Q.Value'], MAX_RUN_PROTEIN_Q_VALUE),
    ...(isLabelled ? [{ column: header.need(['Channel.Q.Value'], USE_NEWER), limit: MAX_Q_VALUE }] : []),
  ];
}

/** `Run` is the file's name without its folder, which two raw files may share. */
function rawFiles({ header, namesByPath }: RecipeContext): Interpreted<RawFileIdentity> {
  const run = header.need(COLUMNS.rawFile, USE_MAIN_REPORT);
  const named = rawFileColumn(header, run);
  const hasPaths = header.has(['File.Name']);
  return interpreted({ run, path: header.find(['File.Name', 'Run.Index']) }, {}, (cells) => {
    const info = named.read([cells.run, '', '']);
    const path = hasPaths ? cells.path || info.name : `${info.name} (run ${cells.path})`;
    return namesByPath ? { ...info, name: path } : { ...info, path };
  });
}

export const report: Format = {
  name: 'report',
  kind: 'report',
  level: 'precursor',
  files: [/report\.parquet$/i, /report\.(tsv|csv)/i, /(?<!first-pass)\.parquet$/i],
  recognises: (header) =>
    header.has(COLUMNS.rawFile) &&
    header.has([...COLUMNS.precursor, ...QUANTITIES.map(({ name }) => name)]) &&
    !header.has(['Product.Mz']),
  survey({ header, firstRows }) {
    const [precursor, channel] = [header.find(COLUMNS.precursor), header.find(COLUMNS.channel)];
    const isLabelled = firstRows.some((row) => channelOf(row[precursor] ?? '', row[channel] ?? '') !== '');
    return isLabelled ? [[precursor, channel]] : undefined;
  },
  siteColumns: reportSites,
  recipe(context) {
    const { header, choices } = context;
    const [surveyed = []] = context.surveyed;
    const warnings: Problem[] = [];
    const proteinOf = proteinReader(warnings);
    const channels = surveyed.flatMap(([precursor, cell]) => channelOf(precursor, cell) || []);
    const labels = unique(channels).sort(labelOrder);
    const isLabelled = labels.length > 1;
    const key = {
      precursor: header.need(COLUMNS.precursor, USE_MAIN_REPORT),
      protein: header.need(COLUMNS.protein, USE_MAIN_REPORT),
      decoy: header.find(COLUMNS.decoy),
      channel: header.find(COLUMNS.channel),
    };
    const extra = {
      sequence: header.need(COLUMNS.sequence, USE_MAIN_REPORT),
      gene: header.find(COLUMNS.gene),
      description: header.find(COLUMNS.description),
      entryName: header.find(COLUMNS.entryName),
    };
    header.need(QUANTITIES.map(({ name }) => name).reverse(), USE_MAIN_REPORT);
    const present = QUANTITIES.filter(({ name }) => header.has([name]));
    // Labelled data takes the raw quantity: DIA-NN may have normalised each channel separately, which would remove the
    // real differences of a pulse or an enrichment.
    const { chosen, facts, offers } = chooseQuantity(
      isLabelled || choices.quantity === 'format-1' ? present.toReversed() : present,
      context,
    );
    const column = header.find([chosen.name]);
    return {
      rawFiles: rawFiles(context),
      identity: interpreted(key, extra, (cells) => {
        if (labels.length === 0 && channelOf(cells.precursor, cells.channel) !== '') {
          fail({
            column: header.names[key.channel === ABSENT ? key.precursor : key.channel],
            message: 'This row is from a multiplexed (plexDIA) search, but the first rows are label-free.',
            remedy: 'Use the report of one search, as DIA-NN wrote it.',
          });
        }
        const id = textOf(cells.protein);
        const description = textOf(cells.description) || cells.entryName;
        return {
          protein: proteinOf({ id, gene: cells.gene, description }),
          peptide: peptideOf(cells.sequence, header.names[extra.sequence]),
          precursor: isLabelled ? withoutChannel(cells.precursor) : cells.precursor,
          dropped: isFlagged(cells.decoy) ? 'decoy' : dropByAccession(id),
        };
      }),
      state: isLabelled
        ? interpreted({ precursor: key.precursor, channel: key.channel }, {}, (cells): RowState => {
            const label = channelOf(cells.precursor, cells.channel);
            return label ? { channel: labels.indexOf(label) } : { dropped: 'noLabel' };
          })
        : undefined,
      quantities: [isLabelled ? oneLabelARow('L', labels, column) : labelFree([column])],
      quantity: facts,
      offers: present.length > 1 && !isLabelled ? ['quantity'] : offers,
      qValues: qValues(header, isLabelled),
      warnings,
    };
  },
};
