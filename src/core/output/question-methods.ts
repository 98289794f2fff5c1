// The methods paragraph's sentences on contrasts, trends and repeated measures.

import { groupBy, groupsOf, unique } from '../../common/collections.ts';
import { listed } from '../../common/text.ts';
import { CONDITION, type Question, type Trend } from '../model/questions.ts';
import type { Results } from '../model/results.ts';
import { comparisonName, trendNumbers } from './wording.ts';

function formulaOf({ sides, weights }: Question, conditions: readonly string[]): string {
  const terms = sides.flatMap((side, at) =>
    side.conditions.map((condition) => {
      const size = Number(Math.abs(weights[condition]).toPrecision(3));
      return `${at === 0 ? '+' : '−'} ${size === 1 ? '' : `${size} × `}${conditions[condition]}`;
    }),
  );
  return terms.join(' ').slice(2);
}

function describeTrend(trend: Trend, results: Results): string {
  const [{ attribute, unit, series }, { conditions, settings }] = [trend, results];
  const members = groupsOf(conditions.keys(), (at) => series[at]);
  const intercepts =
    members.length === 1
      ? 'one intercept'
      : members.length === conditions.length
        ? 'an intercept for each condition'
        : `an intercept for each series of conditions (${members.map((group) => group.map((at) => conditions[at]).join(', ')).join('; ')})`;
  return `The trend over ${attribute === CONDITION ? "the numbers in the conditions' names" : attribute} (${trendNumbers(results, trend)}) was the slope of log2 intensity per ${unit || 'unit'}, in a model of its own with ${intercepts} and the same other terms, for proteins with at least ${settings.minBioreps} values at lower and ${settings.minBioreps} at higher levels.`;
}

export function describeQuestions(results: Results): (string | false)[] {
  const { comparisons, conditions, settings } = results;
  const contrasts = comparisons
    .filter(({ kind }) => !['pair', 'trend', 'zero'].includes(kind))
    .map((question) => `${question.name} = ${formulaOf(question, conditions)}`);
  const pairs = comparisons.filter(({ kind }) => kind === 'pair').map(({ name }) => name);
  const isAllPairs = settings.asks.some(({ kind }) => kind === 'all-pairs');
  const correlated = groupBy(
    comparisons.filter((comparison) => comparison.correlated),
    (comparison) => comparison.correlated?.correlation,
  );
  return [
    !isAllPairs && pairs.length > 0 && `The pairs compared were ${listed(unique(pairs), 40)}.`,
    contrasts.length > 0 && `The contrasts of the conditions' means were: ${contrasts.join('; ')}.`,
    comparisons.some(({ kind }) => kind === 'zero') &&
      `Each condition's mean log2 ratio was tested against zero${results.normalisation === 'none' ? '' : ', after centring the ratios on the typical protein'}.`,
    settings.invertedRatios.length > 0 &&
      `The ratios of ${listed(settings.invertedRatios, 12)} were inverted.`,
    ...comparisons.flatMap(({ trend }) => (trend ? describeTrend(trend, results) : [])),
    ...[...correlated].map(([correlation = 0, group]) => {
      const block = group[0].correlated?.block ?? 'subject';
      const names = group.map((comparison) => comparisonName(comparison));
      return `For comparisons between groups of ${block}s (${listed(names, 12)}), the ${block}'s term was replaced by a consensus correlation of ${correlation.toFixed(3)} between the samples of one ${block} (Smyth, Michaud and Scott 2005), and ${block}s were counted as the replicates.`;
    }),
  ];
}
