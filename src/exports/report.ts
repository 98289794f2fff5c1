// One HTML file that needs nothing else: each comparison's results, then the quality figures and the methods.

import { formatCount, listed, plural } from '../common/text.ts';
import { describeEnrichment } from '../core/explore/enrichment/methods.ts';
import type { LibraryInfo } from '../core/explore/enrichment/set-index.ts';
import type { Dataset } from '../core/input/dataset.ts';
import { shortId } from '../core/input/identifiers.ts';
import { type Thresholds, adjustedP, callOf, tally } from '../core/model/calls.ts';
import { changesBeside } from '../core/model/correction.ts';
import { type Advice, type Comparison, type Results, Status } from '../core/model/results.ts';
import { absenceNotes } from '../core/output/absence-notes.ts';
import { describeMethods } from '../core/output/methods.ts';
import { NOT_CORRECTED, correctionNotes, localisationNote } from '../core/output/site-notes.ts';
import { rankedRows } from '../core/output/tables.ts';
import {
  comparisonName,
  modelNotes,
  outcomeText,
  proteinLabel,
  shownEffectName,
} from '../core/output/wording.ts';
import type { Figure, Points } from '../figures/figure.ts';
import { Markup, jsonMarkup, markup, table } from './markup.ts';
import { formatEffect, formatP, formatShownEffect } from './number-format.ts';
import script from './report-script.js?raw';
import styles from './report.css?raw';

/** Rows of each table that are in the HTML itself, for a viewer that runs no scripts. */
const MOST_LISTED = 100;
/** Table rows over all comparisons. Beyond it, each comparison keeps only its top-ranked proteins. */
const MOST_LINES = 200_000;

export interface DrawnFigure {
  readonly figure: Figure;
  readonly svg: string;
  readonly points?: Points;
}

export interface ReportContent {
  readonly results: Results;
  readonly dataset: Dataset;
  readonly thresholds: Thresholds;
  readonly advice: readonly Advice[];
  readonly ofQuality: readonly DrawnFigure[];
  readonly overview: readonly DrawnFigure[];
  /** In the order of the results' comparisons. The first figure, a volcano or MA plot, is shown above the table. */
  readonly comparisons: readonly {
    readonly figures: readonly DrawnFigure[];
    readonly geneSets: readonly DrawnFigure[];
  }[];
  readonly library?: LibraryInfo;
}

const figureMarkup = ({ figure, svg }: DrawnFigure): Markup =>
  markup`<figure class="${figure.isWide ? 'wide' : ''}">${new Markup(svg)}<figcaption>${figure.caption}</figcaption></figure>\n`;

const figureGrid = (figures: readonly DrawnFigure[]): Markup =>
  markup`<div class="figures">${figures.map(figureMarkup)}</div>`;

/** A comparison's table, each line starting with its protein's row. */
function linesOf({ results, thresholds }: ReportContent, comparison: Comparison): [number, ...string[]][] {
  return rankedRows(comparison, thresholds)
    .slice(0, MOST_LINES / results.comparisons.length)
    .map((row) => [
      row,
      ...changesBeside(comparison).map(({ values }) => formatEffect(comparison, values[row])),
      formatShownEffect(comparison, row),
      ...(results.isDescriptive
        ? []
        : [formatP(callOf(comparison, row, thresholds) ? adjustedP(comparison, row) : comparison.adjP[row])]),
      ...(results.countsPeptides ? [String(results.rows.peptides[row])] : []),
      outcomeText(results, comparison, row, thresholds),
    ]);
}

function headline({ results, thresholds }: ReportContent, comparison: Comparison): string {
  const { kind } = results.rows;
  const { tested, up, down, marginal, byDetection } = tally(comparison, thresholds);
  if (results.isDescriptive) {
    const count = comparison.status.filter((status) => status === Status.foldChangeOnly).length;
    return `${plural(count, `${kind} has`, `${kind}s have`)} a fold change. Without replicates there are no p-values.`;
  }
  const counts = [
    `${formatCount(up)} ${comparison.sides[0].outcome}`,
    `${formatCount(down)} ${comparison.sides[1].outcome}`,
  ];
  return `Of ${plural(tested, `tested ${kind}`)}${byDetection > 0 ? ' and those that one side lacks' : ''}: ${listed([...counts, ...(marginal > 0 ? [`${formatCount(marginal)} marginal`] : [])])}, at an adjusted p-value below ${thresholds.p}${thresholds.log2fc > 0 ? ` and a log2 fold change of at least ${thresholds.log2fc}` : ''}.`;
}

export function reportHtml(content: ReportContent): string {
  const { results, dataset, thresholds, advice, ofQuality, overview, comparisons, library } = content;
  const { id, description } = results.settings;
  const { kind, sites } = results.rows;
  const ofSites = sites && [
    localisationNote(sites.counts, sites, results.settings.minLocalisation),
    ...(results.proteome ? [] : [NOT_CORRECTED]),
  ];
  const enrichment = library && describeEnrichment(library);
  const { paragraph, references } = describeMethods(results, dataset, thresholds, enrichment);
  const proteins = results.rows.id.map((accession, row) => [
    results.rows.sites ? proteinLabel(results, row) : results.rows.gene[row],
    shortId(accession),
    results.rows.description[row],
  ]);
  const data = results.comparisons.map((comparison, at) => {
    const rows = linesOf(content, comparison);
    const lineOfRow = new Map(rows.map(([row], line) => [row, line]));
    const { rows: drawn = [], x = [], y = [] } = comparisons[at].figures.at(0)?.points ?? {};
    return {
      rows,
      points: drawn.flatMap((row, dot) =>
        lineOfRow.has(row) ? [[lineOfRow.get(row), Math.round(x[dot]), Math.round(y[dot])]] : [],
      ),
    };
  });
  const summary = results.comparisons.map((comparison, at) => {
    const { tested, up, down, marginal, onlyInNumerator, onlyInDenominator } = tally(comparison, thresholds);
    return [
      markup`<a href="#comparison-${at + 1}">${comparisonName(comparison)}</a>`,
      ...[tested, up, down, marginal, onlyInNumerator, onlyInDenominator].map(formatCount),
    ];
  });
  const sections = results.comparisons.map((comparison, at) => {
    const { figures, geneSets } = comparisons[at];
    const [{ rows }, beside] = [data[at], changesBeside(comparison)];
    const listing = table(
      'proteins',
      [
        kind === 'site' ? 'Site' : 'Gene',
        'Accession',
        'Description',
        ...beside.map(({ name }) => name),
        shownEffectName(comparison),
        ...(results.isDescriptive ? [] : ['Adjusted p']),
        ...(results.countsPeptides ? ['Peptides'] : []),
        'Result',
      ],
      rows.slice(0, MOST_LISTED).map(([row, ...cells]) => [...proteins[row], ...cells]),
      [3, 4, 5, 6].slice(
        0,
        1 + beside.length + Number(!results.isDescriptive) + Number(results.countsPeptides),
      ),
    );
    const isCut = rows.length < proteins.length;
    return markup`<section class="comparison"><h2 id="comparison-${at + 1}">${comparisonName(comparison)}</h2>
<p>${headline(content, comparison)} ${[...modelNotes(results, comparison), ...absenceNotes(results, comparison, thresholds), ...correctionNotes(results, comparison, thresholds)].join(' ')}</p>
<div class="answer">${figures.slice(0, 1).map(figureMarkup)}<div class="tip" hidden></div></div>
<p><input type="search" hidden aria-label="Search" placeholder="Gene, accession or description"> <span class="count" role="status">The first ${Math.min(MOST_LISTED, rows.length)} ${kind}s</span>${isCut ? `. Only the leading ${formatCount(rows.length)} are in this report; results.tsv has all.` : ''}</p>
${listing}${figureGrid(geneSets)}<details><summary>More figures</summary>${figureGrid(figures.slice(1))}</details></section>`;
  });
  const counts = table(
    '',
    ['Comparison', 'Tested', 'Up', 'Down', 'Marginal', 'Only in the first', 'Only in the second'],
    summary,
    [1, 2, 3, 4, 5, 6],
  );
  return markup`<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'">
<title>${id}</title><style>${new Markup(styles)}</style></head>
<body><main><h1>${id}</h1><p>${description}</p>
<p class="source">${dataset.files.map(({ name }) => name).join(', ')}: ${plural(dataset.rows, 'row')}, ${plural(dataset.rawFiles.length, 'raw file')}, ${plural(results.samples.length, 'sample')} analysed. <a href="#quality">Quality</a> · <a href="#methods">Methods</a></p>
${ofSites ? markup`<p>${ofSites.join(' ')}</p>` : ''}${advice.map(({ message, remedy }) => markup`<p class="advice">${message} ${remedy}</p>`)}
${summary.length > 1 && !results.isDescriptive ? counts : ''}
${sections}
${overview.length > 0 ? markup`<h2>All comparisons</h2>${figureGrid(overview)}` : ''}
<h2 id="quality">Quality</h2>${figureGrid(ofQuality)}
<h2 id="methods">Methods</h2><p>${paragraph}</p><ul>${references.map((reference) => markup`<li>${reference}</li>`)}</ul></main>
<script type="application/json" id="data">${jsonMarkup({ proteins, comparisons: data, kind, hasP: !results.isDescriptive, effectColumn: 3 + changesBeside(results.comparisons[0]).length })}</script>
<script type="module">${new Markup(script)}</script></body></html>
`.text;
}
