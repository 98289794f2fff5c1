// How a design's cells add up: fractions to assays, technical replicates to samples, samples to mixtures.

import { Numbering, compoundKey, groupBy, range, sumOf, unique } from '../../../../common/collections.ts';
import { codePointOrder, naturalOrder } from '../../../../common/text.ts';
import { sharedAttributes } from '../../../design/attributes.ts';
import { countedSamples } from '../../../design/mixtures.ts';
import type { Assay, ReferenceColumn, SampleColumn } from '../../../model/columns.ts';
import type { Channels } from '../../../model/measurements.ts';
import {
  type Assignment,
  type Design,
  type SampleCell,
  assayKey,
  isReference,
  referencesOf,
  sampleHeading,
  subjectOf,
} from '../../../model/samples.ts';
import type { ChannelTotals } from '../read/channel-totals.ts';

/**
 * Where each cell's values go. A plex is a set of assays whose intensities can be compared directly: the labels
 * of one injection's fractions, or all label-free assays. It depends on no name, so it can key a cache.
 */
export interface PlexMap {
  readonly channels: Channels;
  readonly plexes: readonly (readonly number[])[];
  /** By raw file; −1 if unused. */
  readonly plexOf: readonly number[];
  /** By raw file and channel: the place within the plex; −1 if unused. */
  readonly columnOf: readonly number[];
}

/** The protein matrix has a column for each sample, and then one for each of `references`. */
export interface Sampling {
  readonly plexMap: PlexMap;
  readonly assays: readonly Assay[];
  readonly samples: readonly SampleColumn[];
  readonly references: readonly ReferenceColumn[];
}

const columnKey = ({ sampleId, mixture }: SampleCell): string => compoundKey(sampleId, mixture ?? null);

export function planColumns(design: Design): Pick<Sampling, 'samples' | 'references'> & { keys: string[] } {
  const { assignments, conditions, paired } = design;
  const counted = countedSamples(assignments).sort(
    (a, b) => conditions.indexOf(a.condition) - conditions.indexOf(b.condition) || a.biorep - b.biorep,
  );
  const mixtures = unique(counted.map(({ mixture }) => mixture ?? '')).sort(naturalOrder);
  const numbers = new Map(mixtures.map((name, at) => [name, at + 1]));
  const numberOf = ({ mixture }: Assignment): number => numbers.get(mixture ?? '') ?? 0;
  const cellsOf = groupBy(assignments, ({ sampleId }) => sampleId);
  const rawFilesOf = (cells: readonly Assignment[] = []): string[] =>
    unique(cells.map(({ rawFile }) => rawFile));
  const pools = referencesOf(design);
  const references = [...groupBy(assignments.filter(isReference), columnKey).values()]
    .filter(([cell]) => numberOf(cell) > 0)
    .sort(([a], [b]) => pools.indexOf(a.condition) - pools.indexOf(b.condition) || numberOf(a) - numberOf(b));
  return {
    keys: [...counted, ...references.map(([cell]) => cell)].map(columnKey),
    samples: counted.map((cell) => ({
      id: cell.sampleId,
      name: cell.name,
      heading: sampleHeading(cell),
      rawFiles: rawFilesOf(cellsOf.get(cell.sampleId)),
      condition: conditions.indexOf(cell.condition),
      biorep: cell.biorep,
      mixture: numberOf(cell),
      subject: paired ? subjectOf(cell) : (cell.subject ?? ''),
      attributes: sharedAttributes(cellsOf.get(cell.sampleId) ?? []),
    })),
    references: references.map((cells) => ({
      heading: sampleHeading({ ...cells[0], biorep: numberOf(cells[0]) }),
      rawFiles: rawFilesOf(cells),
      pool: cells[0].condition,
      mixture: numberOf(cells[0]),
      channels: cells.length / rawFilesOf(cells).length,
    })),
  };
}

/**
 * The order of raw files settles ties between unlinked samples, and MaxLFQ's pairs in large cohorts. With `totals` it
 * is that of their signal, which neither a name nor the order of a file's rows can change; without, that of their names.
 */
function rawFileOrder(
  rawFiles: readonly string[],
  cells: ReadonlyMap<string, readonly Assignment[]>,
  totals?: ChannelTotals,
): number[] {
  const signals = rawFiles.map((name) =>
    Math.fround(sumOf((cells.get(name) ?? []).map(({ label }) => totals?.get(name)?.get(label) ?? 0))),
  );
  return range(rawFiles.length).sort(
    (a, b) => signals[b] - signals[a] || codePointOrder(rawFiles[a], rawFiles[b]),
  );
}

export function planSampling(
  design: Design,
  rawFiles: readonly string[],
  channels: Channels,
  totals?: ChannelTotals,
): Sampling {
  const labels = channels.labels.length > 0 ? channels.labels : [''];
  const isLabelFree = channels.type === 'LF';
  const { samples, references, keys } = planColumns(design);
  const columnNumbers = new Map(keys.map((key, column) => [key, column]));
  const cellsByRawFile = groupBy(design.assignments, ({ rawFile }) => rawFile);

  const plexNumbers = new Numbering<string>();
  const assayNumbers = new Numbering<string>();
  const assays: Assay[] = [];
  const places: number[] = [];
  const plexes: number[][] = [];
  const columnOf = range(rawFiles.length * labels.length).fill(-1);
  const plexOf = rawFiles.map(() => -1);
  for (const index of rawFileOrder(rawFiles, cellsByRawFile, totals)) {
    const inFile = cellsByRawFile.get(rawFiles[index]) ?? [];
    const cells = labels.map((label) => inFile.find((cell) => cell.label === label));
    if (!cells.some(Boolean)) continue;
    const contents = cells.map((cell) => (cell ? assayKey(cell) : null));
    const plex = plexNumbers.of(isLabelFree ? '' : compoundKey(inFile[0].mixture ?? null, ...contents));
    plexOf[index] = plex;
    for (const [channel, cell] of cells.entries()) {
      if (!cell) continue;
      const assay = assayNumbers.of(compoundKey(plex, isLabelFree ? contents[channel] : channel));
      if (assay === assays.length) {
        places.push((plexes[plex] ??= []).push(assay) - 1);
        assays.push({ plex, techrep: cell.techrep, sample: columnNumbers.get(columnKey(cell)) ?? -1 });
      }
      columnOf[index * labels.length + channel] = places[assay];
    }
  }
  return { plexMap: { channels, plexes, plexOf, columnOf }, assays, samples, references };
}
