// The first stage: which cells take part, the columns that they make, and the model over those.

import { groupBy, unique } from '../collections.ts';
import { checkSettings } from '../design/checks.ts';
import { type Design, cellsBySample, isReference, sampleName } from '../design/design.ts';
import { isInSeveralMixtures } from '../design/mixtures.ts';
import type { Settings } from '../design/settings.ts';
import {
  type ExperimentType,
  type Facts,
  type Measurements,
  type MeasurementsHead,
  TYPE_NAMES,
} from '../formats/measurements.ts';
import { type Problem, fail, failIfAny } from '../problems.ts';
import { channelSignals } from '../quant/channel-signals.ts';
import type { ChannelTotals } from '../quant/channel-totals.ts';
import { samplesByMixture } from '../quant/collapse.ts';
import { type Sampling, planSampling } from '../quant/sampling.ts';
import type { SummaryRequest } from '../quant/summarise.ts';
import { listed, plural, quoted } from '../text.ts';
import { type LeftOut, findLeftOut } from './left-out.ts';
import { type Modelling, planModels } from './modelling.ts';

export interface AnalysisRequest {
  readonly experimentType: ExperimentType;
  readonly design: Design;
  readonly settings: Settings;
}

export interface Selection extends Sampling, Modelling {
  readonly experimentType: ExperimentType;
  readonly settings: Settings;
  readonly facts?: Facts;
  readonly leftOut: LeftOut;
  readonly toSummarise: SummaryRequest;
  /** The index of the quantitation filter's condition, or −1. */
  readonly filterCondition: number;
}

/** By raw file and channel: the index of the cell's sample, which is none for a reference or an unused cell. */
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
    .map(([cell]) => quoted(sampleName(cell)));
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
    return unique(
      faint.map(
        (cell) => `${quoted(isReference(cell) ? cell.condition : sampleName(cell))} (channel ${cell.label})`,
      ),
    );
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
  if (
    alone.length === 0 ||
    models.tests.some(
      ({ isEstimable, model }) => !isEstimable || model.correlated === 'mixture' || model.trend,
    )
  )
    return [];
  return [
    {
      message: `${plural(alone.length, 'sample')} (${listed(alone.map(({ name }) => quoted(name)))}) ${alone.length > 1 ? 'share' : 'shares'} no mixture with another selected condition.`,
      remedy:
        'Conditions are compared within mixtures wherever most of their samples allow it, so these add nothing to a fold change.',
    },
  ];
}

export function select(
  measurements: MeasurementsHead & Pick<Measurements, 'facts'>,
  totals: ChannelTotals,
  request: AnalysisRequest,
): Selection {
  const { experimentType, settings } = request;
  failIfAny(checkSettings(settings, request.design));
  const channels =
    measurements.channels.find(({ type }) => type === experimentType) ??
    fail({
      message: `The files hold no ${TYPE_NAMES[experimentType]} intensities.`,
      remedy: 'Choose another experiment type.',
    });
  const modelling = planModels(request.design, settings);
  const { design, conditions } = modelling;
  const sampling = planSampling(
    design,
    measurements.rawFiles,
    channels,
    settings.methodVersion === 1 ? undefined : totals,
  );
  const filterCondition = settings.filterOn ? conditions.indexOf(settings.filterLabel) : -1;
  const filtersPeptides = settings.filterOn && settings.filterLevel === 'peptide';
  return {
    ...modelling,
    ...sampling,
    experimentType,
    settings: modelling.isDescriptive
      ? { ...settings, minBioreps: 1, testsDetection: false, guardsCrossTalk: false }
      : settings,
    facts: measurements.facts,
    leftOut: findLeftOut(request.design, settings.excluded, measurements.rawFiles, channels.labels),
    filterCondition,
    toSummarise: {
      plexMap: sampling.plexMap,
      method: settings.summarisation,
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
