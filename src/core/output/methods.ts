// A methods paragraph for a paper, written from the settings that were used.

import { unique } from '../../common/collections.ts';
import { listed, plural } from '../../common/text.ts';
import { VERSION } from '../../common/version.ts';
import type { Dataset } from '../input/dataset.ts';
import { PROGRAM_NAMES } from '../input/programs/index.ts';
import type { Thresholds } from '../model/calls.ts';
import { type DropReason, isSummarised } from '../model/measurements.ts';
import type { Results } from '../model/results.ts';
import { inWordsOf } from '../model/rows.ts';
import type { Imputation, Normalisation, Summarisation } from '../model/settings.ts';
import { describeHistory } from '../pipeline/steps/call/input-advice.ts';
import { describeLeftOut } from '../pipeline/steps/group/left-out.ts';
import { describeQuestions } from './question-methods.ts';
import { describeCorrection, describeKinases, describeSites } from './site-methods.ts';
import { geneLabel } from './wording.ts';

/** Falsy where the sentence does not apply. */
type Sentence = string | false | undefined;

const REFERENCES = {
  'Ashburner et al. 2000': 'Ashburner M, Ball CA, Blake JA, et al. (2000). Nat Genet 25:25–29.',
  'Benjamini and Hochberg 1995': 'Benjamini Y, Hochberg Y (1995). J R Stat Soc B 57:289–300.',
  'Bolstad et al. 2003': 'Bolstad BM, Irizarry RA, Åstrand M, Speed TP (2003). Bioinformatics 19:185–193.',
  'Casado et al. 2013': 'Casado P, Rodriguez-Prados JC, Cosulich SC, et al. (2013). Sci Signal 6:rs6.',
  'Cox et al. 2014':
    'Cox J, Hein MY, Luber CA, Paron I, Nagaraj N, Mann M (2014). Mol Cell Proteomics 13:2513–2526.',
  'Efstathiou et al. 2017':
    'Efstathiou G, Antonakis AN, et al. (2017). ProteoSign: an end-user online differential proteomics statistical analysis platform. PMID 28520987.',
  'Kohler et al. 2023': 'Kohler D, Tsai TH, Verschueren E, et al. (2023). Mol Cell Proteomics 22:100477.',
  'Lange et al. 1989': 'Lange KL, Little RJA, Taylor JMG (1989). J Am Stat Assoc 84:881–896.',
  'Law et al. 2014': 'Law CW, Chen Y, Shi W, Smyth GK (2014). Genome Biol 15:R29.',
  'Li and Smyth 2023': 'Li M, Smyth GK (2023). Bioinformatics 39:btad200.',
  'Smyth 2004': 'Smyth GK (2004). Stat Appl Genet Mol Biol 3:Article 3.',
  'Smyth, Michaud and Scott 2005': 'Smyth GK, Michaud J, Scott HS (2005). Bioinformatics 21:2067–2075.',
  'Tukey 1977': 'Tukey JW (1977). Exploratory Data Analysis. Addison-Wesley.',
  'Wu and Smyth 2012': 'Wu D, Smyth GK (2012). Nucleic Acids Res 40:e133.',
  'Zhu et al. 2020': 'Zhu Y, Orre LM, Zhou Tran Y, et al. (2020). Mol Cell Proteomics 19:1047–1057.',
};

const SUMMARIES: Record<Summarisation, string> = {
  weighted: 'by a robust two-way fit that weighs each value by its precision (Lange et al. 1989)',
  'median-polish': 'by median polish (Tukey 1977)',
  maxlfq: 'by the MaxLFQ algorithm (Cox et al. 2014)',
  top3: 'as the mean of the three most intense peptides',
  sum: 'as the sum of all peptides',
};

const NORMALISED: Record<Normalisation, string> = {
  mode: "Samples were normalised by centring the mode of their log2 ratios to each protein's mean.",
  median: "Samples were normalised by centring the median of their log2 ratios to each protein's mean.",
  quantile: 'Samples were quantile-normalised (Bolstad et al. 2003).',
  none: 'No normalisation was applied.',
};

const IMPUTED: Record<Imputation, (seed: number) => string> = {
  none: () => 'Missing values were not imputed.',
  minimum: () => 'Missing values were replaced by the smallest measured value.',
  downshift: (seed) =>
    `Missing values were drawn from a normal distribution 1.8 standard deviations below each sample's mean and 0.3 wide (seed ${seed}).`,
};

const REMOVED: Record<DropReason, string> = {
  decoy: 'decoys',
  contaminant: 'contaminants',
  siteOnly: 'proteins identified only by a modification site',
  noProtein: 'peptides with no protein',
  notMaster: 'proteins that were not the master of their group',
  standard: 'spiked-in standards',
  unmodified: 'peptides without the modification',
  shared: 'peptides shared between protein groups',
  rejected: 'matches rejected by the search program',
  noLabel: 'precursors with no label or mixed labels',
  qValue: 'identifications with a q-value above 0.01',
  noValue: 'entries with no intensity',
};

const GUARD =
  "A call also had to pass a guard against cross-talk, which is ProteoSign Local's own rule: with d the log2 fold change, s its moderated standard error and k the number of peptides (infinite where unknown), each p-value was raised to 2Φ(−|d| / √(s² + τ²(1 + 1/k))) where that was larger, and adjusted again. Here τ is 0.2 times the root mean square of d over the tested proteins, with |d| capped at 3 and set to 0 unless the adjusted p-value was below 0.05. Proteins that failed only the guard were reported as marginal.";

const DETECTION =
  "Proteins with too few values in one condition were scored by how unlikely their gaps were under a curve of detection probability (after Li and Smyth 2023), and how low any value there was. P-values came from relabelling the samples, were raised where unchanged proteins had such gaps too, and were adjusted apart; this test is ProteoSign Local's own.";

const BACKGROUND =
  "Replicates were normalised by centring the mode of their log2 ratios. Each bait was then shifted to the control's background: the likeliest level under a mixture of unchanged and enriched proteins, which is ProteoSign Local's own rule.";

const LABELLING = {
  LF: 'Label-free',
  L: 'Metabolically or chemically labelled',
  IL: 'Isobarically labelled',
};

function describeReferences({ bridge, unusedReferences }: Results): string | false {
  if (!bridge) return unusedReferences.length > 0 && 'Reference channels were not needed, and were left out.';
  const variance =
    bridge.basis === 'assumed'
      ? 'with the weight of a sample for each channel'
      : `weighted by its technical variance, which was estimated over all proteins as a function of intensity (typically ${bridge.varianceRatio.toPrecision(2)} times a sample's variance for one channel)`;
  return `Mixtures were linked by their reference channels, whose mean entered the model as one further value in each mixture, ${variance}.`;
}

function describeSource({ program, format, hidesLabelling, experimentType }: Dataset): string {
  if (program === 'Table' || program === 'Perseus' || program === 'MSstats')
    return `Quantities from ${{ Table: format.startsWith('from ') ? `a table ${format}` : 'a table', Perseus: 'a Perseus matrix', MSstats: 'a table in MSstats format' }[program]}`;
  return `${hidesLabelling ? 'Quantitative' : LABELLING[experimentType]} data from ${PROGRAM_NAMES[program]}`;
}

function describeValues(dataset: Dataset, { settings, experimentType, rows: { kind } }: Results): Sentence[] {
  const { level, scale, isCentred, choices, offers } = dataset;
  const rows =
    level === 'peptide' || level === 'site' ? 'Peptide' : experimentType === 'IL' ? 'Reporter' : 'Precursor';
  return [
    choices.razor && offers.includes('razor') && 'Shared peptides counted for their razor protein.',
    offers.includes('requantified') && `Re-quantified values were ${choices.requantified ? '' : 'not '}used.`,
    scale !== 'linear' &&
      `The values were given on the ${scale} scale${isCentred ? ', centred on zero' : ''}.`,
    describeHistory(dataset),
    isSummarised(dataset)
      ? scale !== 'log2' && inWordsOf({ kind }, 'Protein intensities were expressed on the log2 scale.')
      : `${rows} intensities were summarised to ${kind}s ${SUMMARIES[settings.summarisation]} and expressed on the log2 scale.`,
  ];
}

function describeNormalisation(results: Results, dataset: Dataset): Sentence[] {
  const { normalisation, isOnBackground, standards, settings } = results;
  const usual =
    normalisation === 'none' && describeHistory(dataset)
      ? 'No further normalisation was applied.'
      : inWordsOf(results.rows, NORMALISED[normalisation]);
  return [
    settings.pullDownControl !== '' &&
      `The experiment was analysed as a pull-down, with ${settings.pullDownControl} as its control.`,
    isOnBackground ? BACKGROUND : (normalisation !== 'none' || standards.length === 0) && usual,
    standards.length > 0 &&
      `Samples were ${normalisation === 'none' ? '' : 'then '}normalised to ${listed(
        unique(standards.map((row) => geneLabel(results, row))),
        12,
      )}.`,
  ];
}

function describeMinima({ settings, countsPeptides, comparisons }: Results): string {
  const arePairs = comparisons.every(({ kind }) => kind === 'pair');
  const replicates = plural(settings.minBioreps, 'biological replicate');
  if (settings.counting === 'proteosign')
    return `Proteins were tested if, over all conditions together, they were measured in at least ${replicates}${countsPeptides ? ` whose numbers of peptides added up to at least ${settings.minPeptides}` : ''}.`;
  return `Proteins ${countsPeptides ? `with at least ${plural(settings.minPeptides, 'distinct peptide')} ` : ''}that were measured in at least ${replicates} of ${settings.imputation === 'none' ? (arePairs ? 'both' : 'each of the compared') : `one of the ${arePairs ? 'two' : 'compared'}`} conditions were tested.`;
}

const DESCRIPTIVE =
  'There were too few biological replicates for a test, so log2 fold changes are given without p-values.';

function describeTests(results: Results, dataset: Dataset, thresholds: Thresholds): Sentence[] {
  const { settings, samples, paired } = results;
  const worded = (sentence: string): string => inWordsOf(results.rows, sentence);
  const terms = [
    ...(results.comparisons.every(({ trend }) => trend) ? ['the trend'] : ['condition']),
    ...(samples.some(({ mixture }) => mixture > 1) ? ['mixture'] : []),
    ...(paired ? ['subject (paired samples)'] : []),
    ...results.covariates.map(
      ({ attribute, kind }) => `${attribute} (${kind === 'number' ? 'linear' : 'categorical'})`,
    ),
  ];
  return [
    worded(describeMinima(results)),
    `A linear model with ${terms.length > 1 ? 'terms' : 'a term'} for ${listed(terms, terms.length)} was fitted to each ${results.rows.kind} (${plural(samples.length, 'sample')}), and variances were moderated by empirical Bayes ${results.varianceTrend ? 'towards a prior that follows intensity and technical variance (Smyth 2004; Zhu et al. 2020)' : results.prior?.hasTrend === false ? 'towards a common prior (Smyth 2004)' : 'with an intensity trend (Smyth 2004; Law et al. 2014)'}, as limma 3.54 does.`,
    ...describeQuestions(results),
    results.varianceTrend &&
      !isSummarised(dataset) &&
      'Values were weighted by a power of their technical variance (after Law et al. 2014).',
    `P-values were adjusted within each comparison (Benjamini and Hochberg 1995), and ${results.rows.kind}s with an adjusted p-value below ${thresholds.p}${thresholds.log2fc > 0 ? ` and an absolute log2 fold change of at least ${thresholds.log2fc}` : ''} were called significant.`,
    settings.guardsCrossTalk && worded(GUARD),
    results.comparisons.some(({ detections }) => detections.size > 0) && worded(DETECTION),
    results.gapSets > 0 &&
      'Gaps that a whole set of samples shared, as the channels of a plex do, did not count as absences.',
  ];
}

export function describeMethods(
  results: Results,
  dataset: Dataset,
  thresholds: Thresholds,
  enrichment = '',
): { paragraph: string; references: string[] } {
  const { settings, samples, assays } = results;
  const reasons = (Object.keys(REMOVED) as DropReason[]).filter((reason) => dataset.dropped[reason]);
  const runLimit =
    dataset.program === 'DIANN' && dataset.level === 'precursor'
      ? ' (0.05 for a protein in a single run)'
      : '';
  const removed = reasons.map((reason) => REMOVED[reason] + (reason === 'qValue' ? runLimit : ''));
  const counted = assays.filter(({ sample }) => sample >= 0);
  const hasTechreps = counted.length > samples.length;
  const paragraph = [
    `${describeSource(dataset)} were analysed with ProteoSign Local ${VERSION}, an independent implementation compatible with ProteoSign (Efstathiou et al. 2017).`,
    removed.length > 0 && `The analysis excluded ${listed(removed, removed.length)}.`,
    settings.filterOn &&
      `${settings.filterLevel === 'peptide' ? 'Peptides' : 'Proteins'} seen only in ${settings.filterLabel} were removed.`,
    ...describeLeftOut(results.leftOut, dataset.level === 'precursor' ? 'raw file' : 'sample'),
    ...describeSites(results),
    ...describeValues(dataset, results),
    ...describeNormalisation(results, dataset),
    hasTechreps && 'Technical replicates were averaged within each biological sample.',
    IMPUTED[settings.imputation](settings.seed),
    settings.imputation !== 'none' &&
      results.conditions.length > 2 &&
      'Each comparison used the imputed values of its own conditions only.',
    describeReferences(results),
    ...(results.isDescriptive ? [DESCRIPTIVE] : describeTests(results, dataset, thresholds)),
    ...describeCorrection(results),
    describeKinases(results),
    enrichment,
  ]
    .filter(Boolean)
    .join(' ');
  return {
    paragraph,
    references: Object.entries(REFERENCES)
      .filter(([key]) => paragraph.includes(key))
      .map(([, reference]) => reference),
  };
}
