// Times the command and its yardsticks, each in a process of its own.

import { spawnSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import type { Files } from './app-timing.ts';
import { FOLDER } from './files.ts';

/** In seconds and MB. */
export interface ProcessTiming {
  readonly seconds: number;
  readonly memory: number;
}

const REPORT_MEMORY =
  "data:text/javascript,process.on('exit', () => console.log(process.resourceUsage().maxRSS))";

/** From the start of Node to its end. */
function timeNode(...args: string[]): ProcessTiming {
  const start = performance.now();
  const { status, stdout, stderr } = spawnSync(process.execPath, ['--import', REPORT_MEMORY, ...args], {
    encoding: 'utf8',
  });
  if (status !== 0) throw new Error(stderr);
  return {
    seconds: (performance.now() - start) / 1000,
    memory: Number(stdout.trim().split('\n').at(-1)) / 1024,
  };
}

/** Into an empty folder. */
export function timeCommand({ data, sheet, proteome }: Files, ...flags: string[]): ProcessTiming {
  const out = join(FOLDER, 'output');
  rmSync(out, { recursive: true, force: true });
  const beside = proteome ? ['--proteome', proteome] : [];
  return timeNode('bin/proteosign.js', 'run', data, ...beside, '--design', sheet, '--out', out, ...flags);
}

export function timePapaInNode(path: string): number {
  const script =
    "require('papaparse').parse(require('fs').createReadStream(process.argv[1], 'utf8'), { delimiter: '\\t', chunk() {} })";
  return timeNode('-e', script, path).seconds;
}

/** In seconds; NaN without R, limma or data.table. `work` leaves out starting R and loading its packages. */
interface RTiming {
  readonly whole: number;
  readonly work: number;
}

function timeInR(
  packages: readonly string[],
  statements: readonly string[],
  paths: readonly string[],
): RTiming {
  const setUp = [
    ...packages.map((name) => `library(${name})`),
    'setDTthreads(0)',
    'paths <- commandArgs(TRUE)',
  ];
  const script = `${setUp.join('; ')}; cat(system.time({ ${statements.join('; ')} })[["elapsed"]])`;
  const start = performance.now();
  const { status, stdout } = spawnSync('Rscript', ['-e', script, ...paths], { encoding: 'utf8' });
  return status === 0
    ? { whole: (performance.now() - start) / 1000, work: Number(stdout) }
    : { whole: NaN, work: NaN };
}

/** Of a cohort, adjusted for age and sex. It writes only the table of tests. */
export const timeLimma = ({ data, sheet }: Files): RTiming =>
  timeInR(
    ['data.table', 'limma'],
    [
      'values <- as.matrix(fread(paths[1]), rownames = 1)',
      'fit <- eBayes(lmFit(values, model.matrix(~ condition + age + sex, fread(paths[2]))))',
      'fwrite(topTable(fit, 2, number = Inf), paths[3], row.names = TRUE)',
    ],
    [data, sheet, join(FOLDER, 'from-r.csv')],
  );

const NEEDED_OF_EVIDENCE = [
  'Modified sequence',
  'Charge',
  'Leading razor protein',
  'Raw file',
  'Intensity',
  'Reverse',
  'Potential contaminant',
];

export const timeFread = (evidence: string): RTiming =>
  timeInR(
    ['data.table'],
    [
      `fread(paths[1], select = c(${NEEDED_OF_EVIDENCE.map((name) => `"${name}"`).join()}), showProgress = FALSE)`,
    ],
    [evidence],
  );
