// Decides which cells take part, how they combine into the columns of the protein matrix, and the models over those.

import { groupBy, unique } from '../../../../common/collections.ts';
import { type Problem, fail } from '../../../../common/problems.ts';
import { listed, plural, quoted } from '../../../../common/text.ts';
import { isInSeveralMixtures } from '../../../design/mixtures.ts';
import { type ExperimentType, type ValueInfo, TYPE_NAMES } from '../../../model/measurements.ts';
import type { LeftOut } from '../../../model/results.ts';
import { type Design, cellsBySample } from '../../../model/samples.ts';
import type { SettingKey, Settings } from '../../../model/settings.ts';
import { step } from '../../cache.ts';
import { samplesByMixture } from '../collapse/technical-replicates.ts';
import type { ChannelTotals } from '../read/channel-totals.ts';
import type { Data } from '../read/index.ts';
import type { SummaryCells } from '../summarise/values.ts';
import { channelSignals } from './channel-signals.ts';
import { findLeftOut } from './left-out.ts';
import { MODEL_SETTINGS, type ModelSettings, type Modelling, planModels } from './modelling.ts';
import { type Sampling, planSampling } from './sampling.ts';

export interface Grouping extends Sampling, Modelling {
  readonly experimentType: ExperimentType;
  readonly facts?: ValueInfo;
  readonly leftOut: LeftOut;
  readonly cells: SummaryCells;
  /** The index of the quantitation filter's condition, or −1. */
  readonly filterCondition: number;
}

/** The grouping, with the settings that a later step depends on. */
export type Selection<Key extends SettingKey> = Grouping & { readonly settings: Pick<Settings, Key> };

/** By raw file and channel: the index of the cell's sample, or −1 for a reference or an unused cell. */
function samplesOfCells({ plexMap, assays, samples }: Sampling): number[] {
  const { plexes, plexOf, columnOf } = plexMap;
  const channelCount = columnOf.length / plexOf.length;
  return columnOf.map((column, cell) => {
    const sample = assays[plexes[plexOf[Math.floor(cell / channelCount)]]?.[column]]?.sample;
    return sample < samples.length ? sample : -1;
  });
}

/** ProteoSign's replicate is a whole mixture where that has one sample of each condition, and otherwise a sample. */
function replicatesOfCells(sampling: Sampling): number[] {
  const { samples } = sampling;
  const replicateOf = samples.map((_, sample) => sample);
  for (const members of samplesByMixture(samples)) {
    if (unique(members.map((sample) => samples[sample].condition)).length < members.length) continue;
    for (const sample of members) replicateOf[sample] = members[0];
  }
  return samplesOfCells(sampling).map((sample) => replicateOf[sample] ?? -1);
}

function repeatedSamples({ assignments }: Design): Problem[] {
  const names = cellsBySample(assignments)
    .filter(isInSeveralMixtures)
    .map(([cell]) => quoted(cell.name));
  if (names.length === 0) return [];
  return [
    {
      message: `${listed(names)} ${names.length > 1 ? 'are' : 'is'} in several mixtures. A sample counts once, so only its first mixture is used.`,
      remedy:
        'If it is there to link the mixtures, mark it as a reference channel. If these are different samples, give each its own biological replicate number.',
    },
  ];
}

function emptyChannels({ assignments }: Design, labels: readonly string[], totals: ChannelTotals): Problem[] {
  const names = [...groupBy(assignments, ({ mixture }) => mixture).values()].flatMap((cells) => {
    const signals = channelSignals(totals, unique(cells.map(({ rawFile }) => rawFile)), labels);
    const faint = cells.filter(({ label }) => signals.get(label)?.looksEmpty);
    return unique(faint.map((cell) => `${quoted(cell.name)} (channel ${cell.label})`));
  });
  if (names.length === 0) return [];
  return [
    {
      message: `${listed(names, 4)} ${names.length > 1 ? 'have' : 'has'} little signal beside the other channels of the mixture.`,
      remedy: 'If a channel is empty, mark it as unused.',
    },
  ];
}

function uncomparedSamples({ samples, references, models }: Modelling): Problem[] {
  const alone = samplesByMixture(samples)
    .map((members) => members.map((sample) => samples[sample]))
    .filter((mixed) => mixed.every(({ condition }) => condition === mixed[0].condition))
    .filter(([{ mixture }]) => !references.some((reference) => reference.mixture === mixture))
    .flat();
  const comparesWithinMixtures = models.tests.every(
    ({ isEstimable, model }) =>
      isEstimable && model.correlated !== 'mixture' && !model.trend && !model.keepsLevel,
  );
  if (alone.length === 0 || !comparesWithinMixtures) return [];
  return [
    {
      message: `${plural(alone.length, 'sample')} (${listed(alone.map(({ name }) => quoted(name)))}) ${alone.length > 1 ? 'share' : 'shares'} no mixture with another selected condition.`,
      remedy:
        'Conditions are compared within mixtures wherever most of their samples allow it, so these add nothing to a fold change.',
    },
  ];
}

export const groupStep = step([...MODEL_SETTINGS, 'filterOn', 'filterLabel', 'filterLevel'], group);

function group(
  request: { data: Data; experimentType: ExperimentType; design: Design },
  settings: ModelSettings & Pick<Settings, 'filterOn' | 'filterLabel' | 'filterLevel'>,
): Grouping {
  const { data, experimentType } = request;
  const { measurements } = data;
  const totals: ChannelTotals = data.totals.get(experimentType) ?? new Map();
  const channels =
    measurements.channels.find(({ type }) => type === experimentType) ??
    fail({
      message: `The files hold no ${TYPE_NAMES[experimentType]} intensities.`,
      remedy: 'Choose another experiment type.',
    });
  const modelling = planModels(request.design, settings);
  const { design, conditions } = modelling;
  const orderBy = settings.methodVersion === 1 ? undefined : totals;
  const sampling = planSampling(design, measurements.rawFiles, channels, orderBy);
  const filterCondition = settings.filterOn ? conditions.indexOf(settings.filterLabel) : -1;
  const filtersPeptides = settings.filterOn && settings.filterLevel === 'peptide';
  return {
    ...modelling,
    ...sampling,
    experimentType,
    facts: measurements.facts,
    leftOut: findLeftOut(request.design, settings.excluded, measurements.rawFiles, channels.labels),
    filterCondition,
    cells: {
      plexMap: sampling.plexMap,
      filterCells: filtersPeptides
        ? samplesOfCells(sampling).map((sample) => sampling.samples[sample]?.condition === filterCondition)
        : null,
      replicateOf: settings.counting === 'proteosign' ? replicatesOfCells(sampling) : null,
    },
    warnings: [
      ...repeatedSamples(design),
      ...(experimentType === 'IL' ? emptyChannels(design, channels.labels, totals) : []),
      ...modelling.warnings,
      ...uncomparedSamples(modelling),
    ],
  };
}
