// The results as an Excel workbook: a sheet for each comparison, then the gene sets, the design and the methods.

import type { Problem } from '../../common/problems.ts';
import { capitalised } from '../../common/text.ts';
import { attributeNames, attributeOf } from '../design/attributes.ts';
import { describeEnrichment } from '../explore/enrichment/methods.ts';
import type { EnrichmentOverview } from '../explore/enrichment/overview.ts';
import { kinaseRows } from '../explore/kinases/scores.ts';
import { samplesOf } from '../explore/quality/views.ts';
import type { Dataset } from '../input/dataset.ts';
import { accessionOf } from '../input/identifiers.ts';
import { type Thresholds, callOf } from '../model/calls.ts';
import { correctedCall, correctedComparison } from '../model/correction.ts';
import { conditionsIn } from '../model/questions.ts';
import { type Comparison, type Results, Status } from '../model/results.ts';
import { rowKeys } from '../model/rows.ts';
import { type Design, type SampleCell, allCells, isReference, sampleHeading } from '../model/samples.ts';
import { rowOf } from '../stats/matrix.ts';
import { type OutputFile, blobFile } from './files/output-file.ts';
import type { Cell } from './files/tsv.ts';
import { type Worksheet, writeWorkbook } from './files/xlsx.ts';
import { describeMethods } from './methods.ts';
import { rankedRows } from './tables.ts';
import { comparisonName, correctionText, effectName, peptideCount, statusText } from './wording.ts';

export interface WorkbookContent {
  readonly results: Results;
  readonly design: Design;
  readonly dataset: Dataset;
  readonly thresholds: Thresholds;
  readonly advice: readonly Problem[];
  readonly enrichment?: EnrichmentOverview;
}

type Column<Item> = readonly [heading: string, cellOf: (item: Item) => Cell];

/** The headings, then a row for each item. */
function* tableRows<Item>(columns: readonly Column<Item>[], items: readonly Item[]): Generator<Cell[]> {
  yield columns.map(([heading]) => heading);
  for (const item of items) yield columns.map(([, cellOf]) => cellOf(item));
}

/** The corrected result comes first, since it is the one to read. */
function correctedColumns(
  { results, thresholds }: WorkbookContent,
  comparison: Comparison,
): Column<number>[] {
  const { correction, sides } = comparison;
  if (!correction) return [];
  const outcome = (row: number): string => {
    const call = correctedCall(comparison, row, thresholds);
    return call && sides[Number(call === 'down')].outcome;
  };
  return [
    ['Corrected result', outcome],
    [`Corrected: ${effectName(comparison)}`, (row) => correction.tests.log2fc[row]],
    ['Corrected: p-value', (row) => correction.tests.p[row]],
    ['Corrected: adjusted p-value', (row) => correction.tests.adjP[row]],
    ['Correction', (row) => correctionText(results, comparison, row)],
    [`Protein: ${effectName(comparison)}`, (row) => correction.proteinLog2fc[row]],
  ];
}

function comparisonSheet(content: WorkbookContent, comparison: Comparison): Worksheet {
  const { results, thresholds } = content;
  const sites = results.rows.sites?.byRow;
  const { rows, matrix, imputed } = results;
  const { log2fc, margin, p, adjP, guard, detections, status, sides } = comparison;
  const samples = samplesOf(results, ...conditionsIn(comparison));
  const isTested = !results.isDescriptive;
  const columns: (Column<number> | false)[] = [
    ['Gene', (row) => rows.gene[row]],
    ['Accession', (row) => accessionOf(rows.id[row])],
    ['Description', (row) => rows.description[row]],
    sites !== undefined && ['Site', (row) => sites[row].name || sites[row].form],
    sites !== undefined && ['Multiplicity', (row) => sites[row].multiplicity || ''],
    ...correctedColumns(content, comparison),
    isTested && [
      comparison.correction ? 'Result as measured' : 'Result',
      (row) => {
        const call = callOf(comparison, row, thresholds);
        return call === 'up' || call === 'down' ? sides[Number(call === 'down')].outcome : call;
      },
    ],
    [`${effectName(comparison)}: ${comparisonName(comparison)}`, (row) => log2fc[row]],
    isTested && ['95% interval from', (row) => log2fc[row] - margin[row]],
    isTested && ['95% interval to', (row) => log2fc[row] + margin[row]],
    isTested && ['P-value', (row) => p[row]],
    isTested && ['Adjusted p-value', (row) => adjP[row]],
    guard !== undefined && ['With the cross-talk guard', (row) => guard.adjP[row]],
    detections.size > 0 && ['Detection test, adjusted', (row) => detections.get(row)?.adjP ?? NaN],
    comparison.detectionScores.size > 0 && [
      'Detection score',
      (row) => comparison.detectionScores.get(row) ?? NaN,
    ],
    results.countsPeptides && ['Peptides', (row) => peptideCount(results, row)],
    ['Status', (row) => statusText(results, comparison, status[row])],
    ['Protein group', (row) => rows.id[row]],
    sites !== undefined && ['Localisation', (row) => sites[row].localisation],
    sites !== undefined && ['Sequence window', (row) => sites[row].window],
    imputed.length > 0 && [
      'Imputed in',
      (row) =>
        samples
          .flatMap((sample) => (imputed[row * matrix.columns + sample] ? results.samples[sample].name : []))
          .join(', '),
    ],
    ...samples.map((sample): Column<number> => [
      results.samples[sample].heading,
      (row) => matrix.values[row * matrix.columns + sample],
    ]),
  ];
  const present = columns.filter((column) => column !== false);
  return {
    name: comparisonName(comparison),
    widths: [14, 14, 44, ...(sites ? [10, 12] : []), 20, 24, 18, 16, 12, 18],
    rows: () => tableRows(present, rankedRows(correctedComparison(comparison), thresholds)),
  };
}

function geneSetSheet({ comparisons }: Results, enrichment: EnrichmentOverview): Worksheet {
  const sets = enrichment.comparisons.flatMap(({ lists }, at) =>
    lists.flatMap(({ method, groups }) =>
      groups.map((set) => ({ ...set, method, comparison: comparisons[at] })),
    ),
  );
  const columns: Column<(typeof sets)[number]>[] = [
    ['Leading gene set', (set) => set.name],
    ['Id', (set) => set.id],
    ['Comparison', (set) => set.comparison.name],
    ['Test', (set) => set.method],
    ['Direction', (set) => set.comparison.sides[Number(set.sign < 0)].outcome],
    ['Tested genes', (set) => set.size],
    ['Called', (set) => set.hits],
    ['P-value', (set) => set.p],
    ['Adjusted p-value', (set) => set.adjP],
  ];
  return { name: 'Gene sets', widths: [50, 14, 20, 20, 20], rows: () => tableRows(columns, sets) };
}

const kinaseSheet = (results: Results): Worksheet => ({
  name: 'Kinases',
  widths: [24, 18, 10, 12, 12, 18],
  rows: () => [
    ['Comparison', 'Kinase', 'Sites', 'Score', 'P-value', 'Adjusted p-value'],
    ...kinaseRows(results),
  ],
});

function proteomeSheets(content: WorkbookContent): Worksheet[] {
  const results = content.results.proteome;
  return (results?.comparisons ?? []).flatMap((comparison) =>
    results
      ? {
          ...comparisonSheet({ ...content, results }, comparison),
          name: `Proteins, ${comparisonName(comparison)}`,
        }
      : [],
  );
}

function designSheet({ design, results }: WorkbookContent): Worksheet {
  const assignments = allCells(design);
  const analysed = new Set([
    ...results.samples.map(({ heading }) => heading),
    ...(results.bridge?.references ?? []).map(({ pool }) => pool),
  ]);
  const headingOf = (cell: SampleCell): string => (isReference(cell) ? cell.condition : sampleHeading(cell));
  const columns: Column<SampleCell>[] = [
    ['Raw file', (cell) => cell.rawFile],
    ['Label', (cell) => cell.label],
    ['Sample', headingOf],
    ['Condition', (cell) => cell.condition],
    ['Biological replicate', (cell) => cell.biorep],
    ['Technical replicate', (cell) => cell.techrep],
    ['Fraction', (cell) => cell.fraction],
    ['Mixture', (cell) => cell.mixture ?? ''],
    ['Subject', (cell) => cell.subject ?? ''],
    ['Role', (cell) => `${cell.role ?? 'sample'}${analysed.has(headingOf(cell)) ? '' : ', left out'}`],
    ...attributeNames(assignments).map((name): Column<SampleCell> => [
      name,
      (cell) => attributeOf(cell, name),
    ]),
    ['Sample name', (cell) => cell.name],
  ];
  return { name: 'Design', widths: [36, 8, 18, 18, 20, 20], rows: () => tableRows(columns, assignments) };
}

/** The comparisons' sheets head a sample by its condition and number. This one has the user's names. */
function valuesSheet({ rows, samples, matrix }: Results): Worksheet {
  return {
    name: 'Values by sample name',
    widths: [14, 14],
    *rows() {
      yield [rows.sites ? 'Site' : 'Protein group', 'Gene', ...samples.map(({ name }) => name)];
      for (const [row, id] of rowKeys(rows).entries())
        if (rows.status[row] === Status.tested) yield [id, rows.gene[row], ...rowOf(matrix, row)];
    },
  };
}

function methodsSheet({ results, dataset, thresholds, advice, enrichment }: WorkbookContent): Worksheet {
  const { paragraph, references } = describeMethods(
    results,
    dataset,
    thresholds,
    enrichment && describeEnrichment(enrichment.library),
  );
  const lines = [
    capitalised(results.settings.id),
    ...advice.map(({ message, remedy }) => `Warning: ${message} ${remedy}`),
    "The samples' columns hold normalised log2 intensities, as the model saw them: before any offset of a mixture, subject or covariate.",
    // A cell shows only so much text, so each sentence has its own.
    ...paragraph.split(/(?<=[a-z)\d]{2}\.)(?<!et al\.) (?=[A-Z])/),
    ...references,
  ];
  return { name: 'Methods', widths: [130], isProse: true, rows: () => lines.map((line) => [line]) };
}

export function resultsWorkbook(content: WorkbookContent): Promise<Blob> {
  const { results, enrichment } = content;
  return writeWorkbook([
    ...results.comparisons.map((comparison) => comparisonSheet(content, comparison)),
    ...proteomeSheets(content),
    ...(results.rows.sites?.kinases ? [kinaseSheet(results)] : []),
    ...(enrichment ? [geneSetSheet(results, enrichment)] : []),
    designSheet(content),
    methodsSheet(content),
    ...(results.samples.some(({ name, heading }) => name !== heading) ? [valuesSheet(results)] : []),
  ]);
}

export const workbookFile = (content: WorkbookContent): OutputFile => ({
  path: 'results.xlsx',
  async *content() {
    yield* blobFile('results.xlsx', await resultsWorkbook(content)).content();
  },
});
