// The results in words.

import { groupBy } from '../../common/collections.ts';
import { listed, plural } from '../../common/text.ts';
import { accessionOf } from '../input/identifiers.ts';
import { type Thresholds, callOf } from '../model/calls.ts';
import { CONDITION, type Question } from '../model/questions.ts';
import { type Comparison, type Results, Status } from '../model/results.ts';

export function statusText(results: Results, comparison: Question, status: number): string {
  switch (status as Status) {
    case Status.tested:
      return 'tested';
    case Status.onlyInNumerator:
      return `only in ${comparison.sides[0].name}`;
    case Status.onlyInDenominator:
      return `only in ${comparison.sides[1].name}`;
    case Status.tooFewReplicates:
      return 'too few replicates';
    case Status.notEstimable:
      return 'not measured side by side';
    case Status.confounded:
      return 'conditions are confounded with the design';
    case Status.tooFewPeptides:
      return 'too few peptides';
    case Status.filtered:
      return `filtered: identified only by ${results.settings.filterLabel}`;
    case Status.noIntensity:
      return 'no usable intensity';
    case Status.siteOnly:
      return 'only identified by site';
    case Status.onlyShared:
      return 'only shared peptides';
    case Status.aboveQValue:
      return 'q-value above 1%';
    case Status.rejected:
      return 'rejected by the search program';
    case Status.foldChangeOnly:
      return 'no replicates: fold change only';
  }
}

/** Empty where the file does not say. */
export function peptideCount({ rows: proteins, countsPeptides }: Results, row: number): number | '' {
  return countsPeptides ? proteins.peptides[row] : '';
}

/** As a heading. The tables have its plain `name`. */
export function comparisonName(_: Results, { name, trend }: Question): string {
  if (!trend) return name;
  return name === CONDITION ? 'Trend over the conditions' : `Trend over ${name}`;
}

/** What its estimate, which the tables call `log2fc`, is. */
export function effectName({ kind, trend }: Question): string {
  if (trend) return `log2 change per ${trend.unit || 'unit'}`;
  return kind === 'interaction'
    ? 'Difference of log2 fold changes'
    : kind === 'contrast'
      ? 'log2 contrast'
      : 'log2 fold change';
}

/** What became of a protein, in a few words. */
export function outcomeText(
  results: Results,
  comparison: Comparison,
  row: number,
  thresholds: Thresholds,
): string {
  const [call, status] = [callOf(comparison, row, thresholds), comparison.status[row]];
  if (call === 'up' || call === 'down')
    return `${comparison.sides[Number(call === 'down')].outcome}${status === Status.tested ? '' : ', by detection'}`;
  return call || (status === Status.tested ? 'not significant' : statusText(results, comparison, status));
}

/** A protein's shortest familiar name: its gene, or else its accession. */
export function proteinLabel({ rows: proteins }: Pick<Results, 'rows'>, row: number): string {
  return proteins.gene[row].split(';', 1)[0] || accessionOf(proteins.id[row]);
}

/** A sentence for each side that was measured less deeply than the other. */
export function depthNotes({ conditions }: Results, { shallow }: Comparison): string[] {
  return shallow.map(
    ({ condition, proteins }) =>
      `Even unchanged proteins have more gaps in ${conditions[condition]}, so the detection test leaves out ${plural(proteins, 'weak protein')} missing there.`,
  );
}

/** What a reader of the counts should know of the comparison's model. */
export function modelNotes({ conditions }: Results, { trend, correlated }: Comparison): string[] {
  const series = [...groupBy(conditions, (name) => trend?.series[conditions.indexOf(name)]).values()].map(
    (own) => listed(own, 4),
  );
  return [
    ...(trend && conditions.length > 1
      ? [
          series.length > 1
            ? `The trend is the common slope of a line for each of: ${series.slice(0, 8).join('; ')}${series.length > 8 ? '; …' : '.'}`
            : 'The trend is one line through all conditions.',
        ]
      : []),
    ...(correlated
      ? [
          `This compares groups of ${correlated.block}s, whose own samples correlate at ${correlated.correlation.toFixed(2)}. The test allows for that.`,
        ]
      : []),
  ];
}
