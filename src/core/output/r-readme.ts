// The hand-over's README, which has to get a user from nothing to both scripts' results.

import { listed, quoted } from '../../common/text.ts';
import type { Plan } from '../design/layout.ts';
import type { Dataset } from '../input/dataset.ts';
import type { Refusal, ScriptDesign } from '../proteosign/script/design.ts';
import { parameterLimits, renamedConditions, scriptLimits } from '../proteosign/script/limits.ts';

const CRAN_PACKAGES =
  'statmod stringr reshape plyr ggplot2 labeling gtools data.table VennDiagram outliers pryr gprofiler2'.split(
    ' ',
  );

interface ReadmeFacts {
  readonly plan: Plan;
  readonly dataset: Dataset;
  readonly design: ScriptDesign | Refusal;
  readonly hasResults: boolean;
  /** How the copies of the data differ from the files. */
  readonly copyNotes: readonly string[];
  /** The data files that could not be copied. */
  readonly absent: readonly string[];
}

const list = (heading: string, items: readonly string[]): string[] =>
  items.length > 0 ? ['', heading, ...items.map((item) => `- ${item}`)] : [];

const SETUP = [
  'Install R from https://cran.r-project.org. Start it, and install limma:',
  '',
  '    install.packages("BiocManager")',
  '    BiocManager::install("limma")',
  '',
  'The commands that start with Rscript are for a terminal that is open in this folder.',
];

const OUR_ANALYSIS = [
  '    Rscript analysis.R',
  '',
  'It fits the same model as the app to proteins.tsv and samples.tsv, and writes',
  'results-limma.tsv and plots.pdf. status.tsv says which proteins each comparison tests,',
  'comparisons.tsv has their contrasts, and terms.tsv any covariates and trends.',
];

const OF_SITES = [
  '',
  'The rows of proteins.tsv are sites. Sites that share all their values have one row there, which',
  'the column fitted_as of status.tsv names. If there is a folder proteome, it holds the same files',
  "for the total proteome, and each site's change is then corrected for its protein's.",
];

const NO_RESULTS =
  'analysis.R and its inputs are here only once the analysis has run in the app, with replicates to test.';

function scriptInstructions({ plan, dataset, design, copyNotes, absent }: ReadmeFacts): string[] {
  if ('reason' in design) return [design.reason];
  const lacking = `This folder lacks its copy of ${listed(absent.map(quoted), 50)}, which has to be prepared for the script. Add the files again in the app's Files step, and download the folder again; or give them to proteosign run, without --no-data-copy.`;
  return [
    ...(absent.length > 0 ? [lacking, ''] : []),
    '1. Download cgi-bin/MSdiffexp.R from https://github.com/ananas14/ProteoSign into this folder.',
    '   These files are made for its commit 268e9f9.',
    '2. In R, install the packages that it loads besides limma:',
    '',
    `       install.packages(c(${CRAN_PACKAGES.map((name) => `"${name}"`).join(', ')}))`,
    '',
    '3. In MSdiffexp.R, change get(conditions) to get(conditions[1]). On R 4.2 it otherwise stops with',
    '   "Error in get(conditions)".',
    '4. Run it:',
    '',
    '       Rscript MSdiffexp.R',
    '',
    'It summarises, normalises and counts replicates in its own way, so its numbers differ from ours.',
    'They differ most where values are missing: it fills gaps with the smallest intensity, and sums labels that were seen alone.',
    'It may rewrite the msdiffexp_*.txt files, which are copies.',
    ...list('In its results, conditions have these names:', renamedConditions(design)),
    ...list('The copies differ from your files:', copyNotes),
    ...list('Its known limits with this experiment:', scriptLimits(plan, dataset, design)),
  ];
}

export function readmeText(facts: ReadmeFacts): string {
  const sections = [
    [
      'ProteoSign Local: hand-over to R',
      '',
      'parameters.txt holds the design and all settings. ProteoSign Local and ProteoSign both load it.',
      ...parameterLimits(facts.plan, facts.dataset).map((limit) => `- ${limit}`),
    ],
    ['BEFORE YOU START', '', ...SETUP],
    [
      'OUR ANALYSIS',
      '',
      ...(facts.hasResults ? OUR_ANALYSIS : [NO_RESULTS]),
      ...(facts.hasResults && facts.dataset.sites ? OF_SITES : []),
    ],
    ["PROTEOSIGN'S SCRIPT", '', ...scriptInstructions(facts)],
  ];
  return `${sections.map((lines) => lines.join('\n')).join('\n\n')}\n`;
}
