import type { PresetName } from '../../core/design/presets.ts';
import type { Imputation, Normalisation, Settings, Summarisation } from '../../core/design/settings.ts';
import type { Choice } from '../shared/parts.ts';

export const PRESET_CHOICES: readonly Choice<PresetName | undefined>[] = [
  { value: 'default', text: 'Default', help: 'The most accurate on real spike-ins.' },
  { value: 'limma', text: 'Plain limma', help: 'Median polish and an unweighted test, with no guard.' },
  {
    value: 'proteosign',
    text: 'Like ProteoSign',
    help: 'The nearest to the original. It gives many more false calls.',
  },
];

export const TEST_SWITCHES = {
  weighsPrecision: [
    'Weigh values by their precision',
    'A value from many intense peptides counts more than one from a single weak one.',
  ],
  guardsCrossTalk: [
    'Guard against cross-talk',
    'Where much changes, unchanged proteins shift a little too. Changes of that size are marginal, and no calls.',
  ],
  testsDetection: ['Test what one condition lacks', 'By how unlikely the gaps are. Not with imputation.'],
} as const;

export const SUMMARISATION_CHOICES: readonly Choice<Summarisation>[] = [
  {
    value: 'weighted',
    text: 'Weighted fit (recommended)',
    help: 'Trusts intense, well-behaved peptides most, and knows how precise each result is.',
  },
  {
    value: 'median-polish',
    text: 'Median polish',
    help: 'Follows what most peptides agree on, so one bad peptide does no harm.',
  },
  {
    value: 'maxlfq',
    text: 'MaxLFQ',
    help: "MaxQuant's method of pairwise ratios. As accurate, but slower with many samples.",
  },
  {
    value: 'top3',
    text: 'Top 3',
    help: 'The mean of the three most intense peptides. Noisier when peptides are missing.',
  },
  { value: 'sum', text: 'Sum', help: 'Adds all peptides up. Noisier when peptides are missing.' },
];

export const NORMALISATION_CHOICES: readonly Choice<Normalisation>[] = [
  {
    value: 'mode',
    text: 'Centre the unchanged proteins (recommended)',
    help: 'Holds even when many proteins change in one direction.',
  },
  { value: 'median', text: 'Median', help: 'Assumes that about as many proteins go up as down.' },
  {
    value: 'quantile',
    text: 'Quantile',
    help: 'Makes all distributions equal, as ProteoSign does. Gives false hits when many proteins change.',
  },
  {
    value: 'none',
    text: 'None',
    help: 'For pull-downs and enrichments, where an overall difference is the result.',
  },
];

export const IMPUTATION_CHOICES: readonly Choice<Imputation>[] = [
  {
    value: 'none',
    text: 'Leave them missing (recommended)',
    help: 'Proteins seen in one condition only are listed as such, without an invented fold change.',
  },
  {
    value: 'minimum',
    text: 'Use the smallest intensity',
    help: 'As ProteoSign does. Fold changes that rest on such values are arbitrary.',
  },
  {
    value: 'downshift',
    text: 'Draw low values at random',
    help: 'As Perseus does. The seed makes it repeatable.',
  },
];

export const COUNTING_CHOICES: readonly Choice<Settings['counting']>[] = [
  {
    value: 'per-condition',
    text: 'In each condition (recommended)',
    help: 'A peptide counts once, and both conditions must have enough replicates.',
  },
  {
    value: 'proteosign',
    text: 'Over all conditions together',
    help: 'As ProteoSign does. A peptide counts again in each replicate, so far more proteins pass, some on one value in a condition.',
  },
];
