// A simulated mass spectrometer: noise and gaps that grow as intensity falls, outliers, loading and mixture effects.

import { Numbering, compoundKey, groupBy, largest, range, unique } from '../../src/common/collections.ts';
import type { ExperimentType } from '../../src/core/model/measurements.ts';
import { type Assignment, assayKey, isReference, sampleKey } from '../../src/core/model/samples.ts';
import { Random } from '../../src/core/stats/random.ts';
import { MEAN_ABUNDANCE, type Proteome } from './proteome.ts';

export interface Study {
  readonly seed: number;
  readonly proteome: Proteome;
  readonly type: ExperimentType;
  readonly labels: readonly string[];
  /** What each raw file and label truly holds. A label that is not listed holds background noise. */
  readonly assignments: readonly Assignment[];
  /** The share of precursors that a run identifies, of those in its fraction. */
  readonly identifiedShare: number;
  /** A condition that also holds everything unlabelled, as light SILAC medium does: some proteins appear only there. */
  readonly backgroundCondition?: string;
}

/** One identification. The array is reused for the next. */
export interface Observation {
  readonly precursor: number;
  readonly rawFile: number;
  /** An intensity for each label, or one for label-free; 0 where none was detected. */
  readonly values: Float64Array;
}

const OUTLIER_SHARE = 0.02;
/** Subjects differ this many times as much as two samples of one subject do. */
const SUBJECT_SPREADS = 2;
const logistic = (x: number): number => 1 / (1 + Math.exp(-x));
const noiseSpread = (level: number): number => 0.08 + 0.45 * logistic((MEAN_ABUNDANCE - 1.5 - level) / 1.3);
const identification = (level: number, limit: number): number => 0.92 * logistic((level - limit) / 1.1);

/** The level at which half of what could be identified is, so that the wanted share of all precursors are. */
function identificationLimit({ proteome, identifiedShare }: Study): number {
  const levels = proteome.precursors.map(
    ({ protein, response }) => proteome.proteins[protein].abundance + response,
  );
  let [low, high] = [0, 50];
  while (high - low > 1e-3) {
    const middle = (low + high) / 2;
    if (
      levels.reduce((sum, level) => sum + identification(level, middle), 0) >
      identifiedShare * levels.length
    )
      low = middle;
    else high = middle;
  }
  return low;
}

interface Run {
  readonly fraction: number;
  readonly mixtureEffects: Float32Array;
  readonly channels: readonly (
    { readonly levels: Float32Array; readonly loading: number; readonly isBackground: boolean } | undefined
  )[];
}

function prepareRuns(
  { proteome: { proteins }, type, labels, assignments, backgroundCondition }: Study,
  random: Random,
): Run[] {
  const conditions = unique(
    assignments.filter((cell) => !isReference(cell)).map(({ condition }) => condition),
  );
  const once = <Value>(): ((key: string, make: () => Value) => Value) => {
    const numbering = new Numbering<string>();
    const made: Value[] = [];
    return (key, make) => (made[numbering.of(key)] ??= make());
  };
  const [sampleLevels, mixtureEffects, loadings] = [
    once<Float32Array>(),
    once<Float32Array>(),
    once<number>(),
  ];
  const subjectEffects = once<Float32Array>();
  const levelsOf = (cell: Assignment): Float32Array => {
    // A pool lies between the conditions, and is the same material wherever it is measured.
    if (isReference(cell))
      return Float32Array.from(proteins, ({ abundance, change }) => abundance + change / 2);
    const dose = conditions.indexOf(cell.condition) / (conditions.length - 1);
    const own =
      cell.subject === undefined
        ? undefined
        : subjectEffects(cell.subject, () =>
            Float32Array.from(proteins, ({ biologicalSpread }) =>
              random.normal(0, SUBJECT_SPREADS * biologicalSpread),
            ),
          );
    return Float32Array.from(proteins, (protein, at) =>
      random.normal(protein.abundance + dose * protein.change + (own?.[at] ?? 0), protein.biologicalSpread),
    );
  };
  return [...groupBy(assignments, ({ rawFile }) => rawFile).values()].map((cells) => ({
    fraction: cells[0].fraction,
    mixtureEffects: mixtureEffects(
      type === 'LF' ? '' : compoundKey(...unique(cells.map(sampleKey)).sort()),
      () => Float32Array.from(proteins, () => (type === 'LF' ? 0 : random.normal(0, 0.6))),
    ),
    channels: (labels.length > 0 ? labels : ['']).map((label) => {
      const cell = cells.find((entry) => entry.label === label);
      if (!cell) return undefined;
      return {
        levels: sampleLevels(sampleKey(cell), () => levelsOf(cell)),
        loading: loadings(
          isReference(cell) ? compoundKey(label, ...cells.map(assayKey)) : assayKey(cell),
          () => random.normal(0, 0.2),
        ),
        isBackground: cell.condition === backgroundCondition,
      };
    }),
  }));
}

export function rawFilesOf({ assignments }: Pick<Study, 'assignments'>): Assignment[] {
  return [...groupBy(assignments, ({ rawFile }) => rawFile).values()].map(([first]) => first);
}

/** Every 25th unchanged protein comes from the medium where there is a background condition. */
const isFromMedium = ({ proteins }: Proteome, protein: number): boolean =>
  protein % 25 === 0 && proteins[protein].change === 0;

/** MaxQuant lists rows by peptide; Proteome Discoverer by raw file, and within it in no order of peptide. */
export function* measure(study: Study, order: 'byPeptide' | 'byRawFile'): Generator<Observation> {
  const { proteome, type } = study;
  const random = new Random(study.seed);
  const runs = prepareRuns(study, random);
  const limit = identificationLimit(study);
  const fractions = largest(runs.map(({ fraction }) => fraction));
  const values = new Float64Array(runs[0].channels.length);

  const observe = (index: number, { fraction, channels, mixtureEffects }: Run): boolean => {
    const { protein, response, elution } = proteome.precursors[index];
    // A peptide elutes in one fraction, and near its edge also, more weakly, in the next.
    const distance = Math.abs(elution * fractions - (fraction - 0.5));
    if (distance > 0.58) return false;
    const common = response + mixtureEffects[protein] - (distance > 0.5 ? 1.5 : 0);
    let strongest = 0;
    for (const channel of channels)
      if (channel) strongest = Math.max(strongest, channel.levels[protein] + channel.loading);
    if (random.uniform() > identification(strongest + common, limit)) return false;
    // Labels share the luck of one injection or spectrum; a label-free run has its own.
    const luck = random.normal(0, type === 'LF' ? 0.15 : 0.8);
    const isBackgroundOnly = study.backgroundCondition !== undefined && isFromMedium(proteome, protein);
    channels.forEach((channel, at) => {
      const level = channel ? channel.levels[protein] + channel.loading + common + luck : MEAN_ABUNDANCE - 6;
      const isLost =
        type !== 'LF' &&
        (random.uniform() > logistic((level - MEAN_ABUNDANCE + 4.5) / 0.7) ||
          (isBackgroundOnly && !channel?.isBackground));
      const error = random.normal(0, random.uniform() < OUTLIER_SHARE ? 1.5 : noiseSpread(level));
      values[at] = isLost ? 0 : 2 ** (level + error - (type === 'IL' ? 10 : 0));
    });
    return true;
  };

  const precursors = range(proteome.precursors.length);
  if (order === 'byPeptide') {
    for (const precursor of precursors) {
      for (let rawFile = 0; rawFile < runs.length; rawFile++)
        if (observe(precursor, runs[rawFile])) yield { precursor, rawFile, values };
    }
    return;
  }
  const retention = precursors.map(() => random.uniform());
  precursors.sort((a, b) => retention[a] - retention[b]);
  for (const [rawFile, run] of runs.entries()) {
    for (const precursor of precursors) if (observe(precursor, run)) yield { precursor, rawFile, values };
  }
}
