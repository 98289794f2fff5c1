// Corrects each site's change for that of its protein, as MSstatsPTM does (Kohler et al. 2023), on moderated variances.

import { sameValue } from '../../../../common/collections.ts';
import { fail } from '../../../../common/problems.ts';
import { formatCount, quoted } from '../../../../common/text.ts';
import { isSameSearch } from '../../../input/dataset.ts';
import { type Advice, type Comparison, type Results, Status } from '../../../model/results.ts';
import { correlation } from '../../../stats/descriptive.ts';
import { testDifferences } from '../../../stats/difference.ts';
import type { Data } from '../read/index.ts';
import { matchProteins } from './match-proteins.ts';

export interface Analysed {
  readonly data: Data;
  readonly results: Results;
}

/** Even a shallow proteome has the proteins of a third of the sites. */
const FEW_MATCHED = 0.2;

const COMPRESSION: Advice = {
  message:
    'Isobaric labels compress fold changes, and by different amounts in enriched and in total samples. A site that only follows its protein can then be called after the correction.',
  remedy: 'Trust large corrected changes only: set a minimum log2 fold change, such as 1 (--min-log2fc).',
};

const SAME_RUNS: Advice = {
  message:
    'The proteins and the sites come from the same experiments of one search. If only enriched samples were measured in those, these proteins are no total proteome, and the correction takes real changes away.',
  remedy:
    'If the unenriched samples are other experiments of the search, name those in a sheet for the proteome (--proteome-design). If there are none, remove the proteome.',
};

function isOfSameRuns({ data, results }: Analysed, proteome: Analysed): boolean {
  const [sites] = data.summaries;
  const used = new Set(results.samples.flatMap(({ rawFiles }) => rawFiles));
  const names = new Set(
    sites.rawFiles.flatMap(({ name, experiment }) => (used.has(name) ? [name, experiment] : [])),
  );
  const isOneSearch = proteome.data.summaries.some(
    (proteins) =>
      (proteins.name === sites.name && proteins.size === sites.size) ||
      (sites.groups.length > 0 && proteins.groups.length > 0 && isSameSearch(sites, proteins)),
  );
  return (
    isOneSearch && proteome.results.samples.some(({ rawFiles }) => rawFiles.some((name) => names.has(name)))
  );
}

/** Sites follow their proteins, or at least do not oppose them. Among this many proteins, chance does not reach this correlation. */
const [LEAST_PAIRS, OPPOSED] = [200, -0.25];

function opposedAdvice({ name, correction }: Comparison, proteinRows: Int32Array): Advice[] {
  if (!correction) return [];
  const { siteLog2fc, proteinLog2fc, tests } = correction;
  const oneOfEach = new Map(
    [...proteinRows.keys()].flatMap((row) =>
      Number.isNaN(tests.log2fc[row]) ? [] : [[proteinRows[row], row] as const],
    ),
  );
  const rows = [...oneOfEach.values()];
  const { r } = correlation(
    rows.map((row) => siteLog2fc[row]),
    rows.map((row) => proteinLog2fc[row]),
  );
  const message = `In ${quoted(name)}, the sites change against their proteins (r = ${r.toFixed(2)}). The total proteome's conditions may be the wrong way round.`;
  return rows.length >= LEAST_PAIRS && r < OPPOSED
    ? [
        {
          message,
          remedy:
            'Check which sample is which there, and give it a design sheet of its own (--proteome-design).',
        },
      ]
    : [];
}

function correctionAdvice(sites: Analysed, proteome: Analysed, proteinRows: Int32Array): Advice[] {
  const modelled = proteinRows.filter((_, row) => sites.results.rows.status[row] === Status.tested);
  const matched = modelled.filter((row) => row >= 0).length;
  const advice: (Advice | false)[] = [
    matched < FEW_MATCHED * modelled.length && {
      message: `Only ${formatCount(matched)} of ${formatCount(modelled.length)} sites have their protein in the total proteome.`,
      remedy: 'Check that both tables name proteins alike, and were searched against the same database.',
    },
    isOfSameRuns(sites, proteome) && SAME_RUNS,
    [sites, proteome].some(({ results }) => results.experimentType === 'IL' || results.gapSets > 0) &&
      COMPRESSION,
  ];
  return advice.filter((entry) => entry !== false);
}

function sameComparison(comparison: Comparison, { comparisons }: Results): Comparison {
  const { name, weights, trend } = comparison;
  return (
    comparisons.find(
      (other) =>
        other.name === name && sameValue(other.weights, weights) && other.trend?.unit === trend?.unit,
    ) ??
    fail({
      message: `The total proteome's samples cannot give the comparison ${quoted(name)}.`,
      remedy: 'Its sheet must describe the conditions as that of the sites does.',
    })
  );
}

export function correctForProteins(sites: Analysed, proteome: Analysed, notes: readonly Advice[]): Results {
  const { results } = sites;
  const isModelled = (row: number): boolean => proteome.results.rows.status[row] === Status.tested;
  const proteinRows = matchProteins(sites.data.proteins, proteome.data.proteins, isModelled);
  const comparisons = results.comparisons.map((comparison) => {
    const ofProteins = sameComparison(comparison, proteome.results);
    const correction = {
      proteinLog2fc: Float64Array.from(proteinRows, (row) => (row < 0 ? NaN : ofProteins.log2fc[row])),
      siteLog2fc: comparison.log2fc,
      tests: testDifferences(comparison, ofProteins, proteinRows),
    };
    return { ...comparison, correction };
  });
  // What holds for both, such as a flaw of the design, is said once.
  const said = new Set(results.warnings.map(({ message }) => message));
  const ofProteome = proteome.results.warnings
    .filter(({ message }) => !said.has(message))
    .map(({ message, remedy }) => ({ message: `In the total proteome: ${message}`, remedy }));
  return {
    ...results,
    rows: { ...results.rows, sites: results.rows.sites && { ...results.rows.sites, proteinRows } },
    comparisons,
    proteome: proteome.results,
    warnings: [
      ...results.warnings,
      ...notes,
      ...correctionAdvice(sites, proteome, proteinRows),
      ...comparisons.flatMap((comparison) => opposedAdvice(comparison, proteinRows)).slice(0, 1),
      ...ofProteome,
    ],
  };
}
