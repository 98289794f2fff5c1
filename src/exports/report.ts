// One HTML file that needs nothing else: all comparisons, their figures, and the methods.

import { describeMethods } from '../core/analysis/methods.ts';
import {
  type Advice,
  type Comparison,
  type Results,
  Status,
  type Thresholds,
  adjustedP,
  callOf,
  comparisonName,
  peptideCount,
  direction,
  effectName,
  statusText,
  tally,
} from '../core/analysis/results.ts';
import { rankedRows } from '../core/analysis/tables.ts';
import { describeEnrichment } from '../core/enrichment/methods.ts';
import type { LibraryInfo } from '../core/enrichment/set-index.ts';
import type { Dataset } from '../core/formats/dataset.ts';
import { formatCount, plural } from '../core/text.ts';
import type { Figure } from '../figures/figure.ts';
import { formatEffect, formatP } from './number-format.ts';
import styles from './report.css?raw';

const MOST_LISTED = 100;

/** Text that is already markup. Everything else that goes into `markup` is escaped. */
class Markup {
  constructor(readonly text: string) {}
}
type Part = string | number | Markup | readonly Part[];

function render(part: Part): string {
  if (part instanceof Markup) return part.text;
  return typeof part === 'object'
    ? part.map(render).join('')
    : String(part).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

const markup = (strings: TemplateStringsArray, ...parts: Part[]): Markup =>
  new Markup(strings.reduce((text, next, at) => text + render(parts[at - 1]) + next));

export interface DrawnFigure {
  readonly figure: Figure;
  readonly svg: string;
}

export interface ReportContent {
  readonly results: Results;
  readonly dataset: Dataset;
  readonly thresholds: Thresholds;
  readonly advice: readonly Advice[];
  readonly qualityFigures: readonly DrawnFigure[];
  readonly overview?: readonly DrawnFigure[];
  /** In the order of the results' comparisons. */
  readonly comparisons: readonly {
    readonly figures: readonly DrawnFigure[];
  }[];
  readonly library?: LibraryInfo;
}

function table(
  header: readonly string[],
  rows: readonly (readonly Part[])[],
  numberColumns: readonly number[],
): Markup {
  const cell = (value: Part, column: number): Markup =>
    numberColumns.includes(column) ? markup`<td class="number">${value}</td>` : markup`<td>${value}</td>`;
  return markup`<table><thead><tr>${header.map((name) => markup`<th>${name}</th>`)}</tr></thead><tbody>${rows.map((cells) => markup`<tr>${cells.map(cell)}</tr>\n`)}</tbody></table>`;
}

function figureGrid(figures: readonly DrawnFigure[]): Markup {
  const each = ({ figure, svg }: DrawnFigure): Markup =>
    markup`<figure class="${figure.isWide ? 'wide' : ''}">${new Markup(svg)}<figcaption>${figure.caption}</figcaption></figure>\n`;
  return markup`<div class="figures">${figures.map(each)}</div>`;
}

function hitTables(results: Results, comparison: Comparison, thresholds: Thresholds): Markup[] {
  const { id, gene, description } = results.proteins;
  const ranked = rankedRows(comparison);
  const groups = {
    'Significant proteins': ranked.filter((row) => direction(comparison, row, thresholds) !== 0),
    'Marginal: cross-talk could explain them': ranked.filter(
      (row) => callOf(comparison, row, thresholds) === 'marginal',
    ),
    'In one condition only': ranked.filter(
      (row) =>
        comparison.status[row] === Status.onlyInNumerator ||
        comparison.status[row] === Status.onlyInDenominator,
    ),
  };
  return Object.entries(groups)
    .filter(([, rows]) => rows.length > 0)
    .map(([title, rows]) => {
      const cells = rows
        .slice(0, MOST_LISTED)
        .map((row) => [
          gene[row],
          id[row],
          description[row],
          formatEffect(comparison, comparison.log2fc[row]),
          formatP(adjustedP(comparison, row)),
          peptideCount(results, row),
          `${statusText(results, comparison, comparison.status[row])}${comparison.detections.has(row) ? ' (detection test)' : ''}`,
        ]);
      const note =
        rows.length > MOST_LISTED ? markup`<p>The first ${MOST_LISTED}; results.tsv has all.</p>` : '';
      return markup`<details><summary>${title} (${formatCount(rows.length)})</summary>${note}${table(['Gene', 'Protein', 'Description', effectName(comparison), 'Adjusted p', 'Peptides', 'Status'], cells, [3, 4, 5])}</details>`;
    });
}

export function reportHtml({
  results,
  dataset,
  thresholds,
  advice,
  qualityFigures,
  overview = [],
  comparisons,
  library,
}: ReportContent): string {
  const { id, description } = results.settings;
  const { paragraph, references } = describeMethods(
    results,
    dataset,
    thresholds,
    library && describeEnrichment(library),
  );
  const summary = results.comparisons.map((comparison, at) => {
    const { tested, up, down, marginal, onlyInNumerator, onlyInDenominator } = tally(comparison, thresholds);
    return [
      markup`<a href="#comparison-${at + 1}">${comparisonName(results, comparison)}</a>`,
      ...[tested, up, down, marginal, onlyInNumerator, onlyInDenominator].map(formatCount),
    ];
  });
  const sections = results.comparisons.map(
    (comparison, at) =>
      markup`<h2 id="comparison-${at + 1}">${comparisonName(results, comparison)}</h2>${hitTables(results, comparison, thresholds)}${figureGrid(comparisons[at].figures)}`,
  );
  return markup`<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${id}</title><style>${new Markup(styles)}</style></head>
<body><main><h1>${id}</h1><p>${description}</p>
<p>${dataset.files.map(({ name }) => name).join(', ')}: ${plural(dataset.rows, 'row')}, ${plural(dataset.rawFiles.length, 'raw file')}, ${plural(results.samples.length, 'sample')} analysed.</p>
${advice.map(({ message, remedy }) => markup`<p class="advice">${message} ${remedy}</p>`)}
${table(['Comparison', 'Tested', 'Up', 'Down', 'Marginal', 'Only in the first', 'Only in the second'], summary, [1, 2, 3, 4, 5, 6])}
${figureGrid(overview)}
<h2>Methods</h2><p>${paragraph}</p><ul>${references.map((reference) => markup`<li>${reference}</li>`)}</ul>
<h2>Quality</h2>${figureGrid(qualityFigures)}
${sections}</main></body></html>
`.text;
}
