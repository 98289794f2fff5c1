// The models as analysis.R reads them.

import { attributeOf } from '../design/attributes.ts';
import type { Covariate, Trend } from '../model/questions.ts';
import type { Results } from '../model/results.ts';
import { centred, numbersOf } from '../pipeline/steps/group/models.ts';
import { type Cell, spreadsheetTsv } from './files/tsv.ts';

/** A row for each comparison, in the order of status.tsv: how its model differs from the plain one, and its contrast. */
export function comparisonsTable({ comparisons, conditions }: Results): string {
  return spreadsheetTsv([
    ['comparison', 'trend', 'correlated', 'correlation', ...conditions],
    ...comparisons.map(({ name, trend, correlated, weights }) => [
      name,
      trend ? `trend: ${trend.attribute}` : '',
      correlated?.block ?? '',
      correlated?.correlation ?? '',
      ...weights,
    ]),
  ]);
}

/** A row for each of samples.tsv, with the covariates and the trends. Numbers are centred; a reference has 0. */
export function modelTermsTable({ samples, bridge, covariates, comparisons }: Results): string {
  const references = bridge?.references ?? [];
  const column = (heading: string, cells: readonly Cell[], ofReference: Cell): Cell[] => [
    heading,
    ...cells,
    ...references.map(() => ofReference),
  ];
  const covariateColumn = ({ attribute, kind }: Covariate): Cell[] => {
    if (kind === 'number')
      return column(`number: ${attribute}`, numbersOf({ samples, references }, attribute), 0);
    const levels = samples.map((sample) => attributeOf(sample, attribute));
    return column(`category: ${attribute}`, levels, '');
  };
  const trendColumns = ({ attribute, values, series }: Trend): Cell[][] => {
    const numbers = centred(values).map((value, at) => (Number.isNaN(values[at]) ? '' : value));
    const lines = samples.map(({ condition }) => series[condition] + 1);
    return [column(`trend: ${attribute}`, numbers, 0), column(`series: ${attribute}`, lines, '')];
  };
  const columns = [
    ['sample', ...[...samples, ...references].map(({ heading }) => heading)],
    ...covariates.map(covariateColumn),
    ...comparisons.flatMap(({ trend }) => (trend ? trendColumns(trend) : [])),
  ];
  return spreadsheetTsv(columns[0].map((_, row) => columns.map((cells) => cells[row])));
}

/** For sites and their total proteome, which may differ in these. */
export const modelChoicesTable = ({ paired, prior }: Results): string =>
  spreadsheetTsv([
    ['paired', 'prior_trend'],
    [String(paired), String(prior?.hasTrend ?? true)],
  ]);
