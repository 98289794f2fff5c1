// The folder that takes an experiment to R: for our analysis.R, and for ProteoSign's script where that can take it.

import analysisScript from '../../../r/analysis.R?raw';
import type { Results } from '../analysis/results.ts';
import {
  fTestTable,
  imputedTable,
  proteinsTable,
  resultsTable,
  samplesTable,
  statusTable,
  weightsTable,
} from '../analysis/tables.ts';
import type { Plan } from '../design/settings.ts';
import type { Dataset } from '../formats/dataset.ts';
import { writeParameters } from '../params/parameters.ts';
import { type OutputFile, inFolder, textFile } from '../table/output.ts';
import type { ByteSource } from '../table/source.ts';
import { listed, quoted } from '../text.ts';
import { dataCopy } from './data-copy.ts';
import { DEFINITIONS_FILE, SCRIPT_FILES, scriptFiles } from './script-files.ts';
import { parameterLimits, scriptLimits, scriptRefusal } from './script-limits.ts';

export interface Handover {
  readonly plan: Plan;
  readonly dataset: Dataset;
  /** In the order of `dataset.files`; `undefined` for a file that is no longer at hand. */
  readonly sources: readonly (ByteSource | undefined)[];
  /** Without results, analysis.R has nothing to read and is left out. */
  readonly results?: Results;
}

function dataFiles({ dataset, sources }: Handover): { copies: OutputFile[]; toCopy: string[] } {
  const copies: OutputFile[] = [];
  const toCopy: string[] = [];
  for (const path of [SCRIPT_FILES.evidence_fname, SCRIPT_FILES.pgroups_fname]) {
    const wanted = [...dataset.files.entries()].filter(
      ([, { kind }]) => (kind === 'proteinGroups') === (path === SCRIPT_FILES.pgroups_fname),
    );
    const atHand = wanted.flatMap(([index]) => sources[index] ?? []);
    if (atHand.length < wanted.length) {
      const joined = wanted.length > 1 ? ', joined under one header line,' : '';
      toCopy.push(
        `Put a copy of ${listed(
          wanted.map(([, { name }]) => quoted(name)),
          50,
        )}${joined} into this folder as ${path}.`,
      );
    } else if (wanted.length > 0) copies.push({ path, isLarge: true, content: () => dataCopy(atHand) });
  }
  return { copies, toCopy };
}

function readme(
  { plan, dataset, results }: Handover,
  refusal: string | undefined,
  toCopy: readonly string[],
): string {
  const bullets = (items: readonly string[]): string[] => items.map((item) => `- ${item}`);
  const ours = results
    ? [
        'In this folder, with R and the Bioconductor package limma installed, run',
        '',
        '    Rscript analysis.R',
        '',
        'It fits the same model as the app to proteins.tsv and samples.tsv, and writes',
        'results-limma.tsv and plots.pdf. status.tsv says which proteins each comparison tests.',
      ]
    : ['Run the analysis in the app and download this folder again to get analysis.R and its inputs.'];
  const theirs = refusal
    ? [refusal]
    : [
        'Copy MSdiffexp.R from https://github.com/ananas14/ProteoSign into this folder and run',
        '',
        '    Rscript MSdiffexp.R',
        '',
        'It summarises and normalises in its own way, so its numbers differ from ours.',
        'It may rewrite the msdiffexp_*.txt files, so they must be copies.',
        ...toCopy,
        '',
        'Its known limits with this experiment:',
        ...bullets(scriptLimits(plan, dataset)),
      ];
  const parameters = [
    'parameters.txt holds the design and all settings. ProteoSign Local and ProteoSign both load it.',
    ...bullets(parameterLimits(plan, dataset)),
  ];
  const sections = [
    ['ProteoSign Local: hand-over to R', '', ...parameters],
    ['OUR ANALYSIS', '', ...ours],
    ["PROTEOSIGN'S SCRIPT", '', ...theirs],
  ];
  return `${sections.map((lines) => lines.join('\n')).join('\n\n')}\n`;
}

function modelFiles(results: Results): OutputFile[] {
  return [
    { path: 'proteins.tsv', content: () => proteinsTable(results) },
    { path: 'samples.tsv', content: () => samplesTable(results) },
  ];
}

/** What analysis.R needs besides the matrix and its samples. */
function testFiles(results: Results): OutputFile[] {
  const { bridge, imputed } = results;
  return [
    { path: 'status.tsv', content: () => statusTable(results) },
    ...(bridge ? [{ path: 'weights.tsv', content: () => weightsTable(results, bridge) }] : []),
    ...(imputed.length > 0 ? [{ path: 'imputed.tsv', content: () => imputedTable(results) }] : []),
  ];
}

export function handoverFiles(handover: Handover): OutputFile[] {
  const { plan, dataset, results } = handover;
  const refusal = scriptRefusal(plan, dataset);
  const { copies, toCopy } = dataFiles(handover);
  return [
    textFile('README.txt', readme(handover, refusal, toCopy)),
    textFile('parameters.txt', writeParameters(plan, dataset)),
    ...(results
      ? [textFile('analysis.R', analysisScript), ...modelFiles(results), ...testFiles(results)]
      : []),
    ...(refusal ? [] : [...scriptFiles(plan, dataset), ...copies]),
  ];
}

/** What `proteosign run` writes. */
export function runFiles(handover: Handover & { readonly results: Results }): OutputFile[] {
  const { plan, dataset, results } = handover;
  return [
    textFile('parameters.txt', writeParameters(plan, dataset)),
    { path: 'results.tsv', content: () => resultsTable(results) },
    { path: 'f-test.tsv', content: () => fTestTable(results) },
    ...modelFiles(results),
    ...inFolder('r', handoverFiles(handover)),
  ];
}

/** Files that one run writes and the next may not, and that would mislead if they stayed. */
export const OPTIONAL_RUN_FILES = [
  DEFINITIONS_FILE,
  ...Object.values(SCRIPT_FILES),
  'weights.tsv',
  'imputed.tsv',
  'results-limma.tsv',
  'plots.pdf',
].map((name) => `r/${name}`);
