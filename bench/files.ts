// Large simulated files for the speed benchmark. They are kept between runs, because making one takes a while.

import { createReadStream, existsSync } from 'node:fs';
import { mkdir, rename, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { finished } from 'node:stream/promises';
import { range, unique } from '../src/common/collections.ts';
import { identifySamples } from '../src/core/design/identify.ts';
import { writeSheet } from '../src/core/input/sheets/sheet.ts';
import { plainTsv } from '../src/core/output/files/tsv.ts';
import { simulateCohort } from '../tools/simulator/cohort.ts';
import { TMT_PRO_TAGS, fromOne, isobaricDesign, labelFreeDesign } from '../tools/simulator/designs.ts';
import { reportText, writeReportParquet } from '../tools/simulator/diann-writer.ts';
import { psmText } from '../tools/simulator/discoverer-writer.ts';
import { evidenceText } from '../tools/simulator/maxquant-writer.ts';
import type { Study } from '../tools/simulator/measure.ts';
import { simulateProteome } from '../tools/simulator/proteome.ts';
import { type SiteStudy, simulateSites } from '../tools/simulator/site-study.ts';

export const FOLDER = join(tmpdir(), 'proteosign-bench');
const VARIETY = 4096;

export interface BenchFile {
  readonly title: string;
  readonly study: Pick<Study, 'type' | 'labels' | 'assignments' | 'identifiedShare'>;
  readonly write: (study: Study) => Iterable<string>;
}

const TWO = ['A', 'B'];
const ALTERNATING = range(16).map((at) => TWO[at % 2]);
const REPORTERS = fromOne(16).map(String);
const asEvidence = (study: Study): Iterable<string> => evidenceText(study, { variety: VARIETY });

// The identified shares are those that bring each file to its size.
export const FILES = {
  'label-free': {
    title: 'MaxQuant label-free',
    study: { type: 'LF', labels: [], assignments: labelFreeDesign(TWO, 81), identifiedShare: 0.143 },
    write: asEvidence,
  },
  tmt: {
    title: 'MaxQuant TMT 16-plex',
    study: {
      type: 'IL',
      labels: REPORTERS,
      assignments: isobaricDesign(REPORTERS, ALTERNATING, 18, { fractions: 9 }),
      identifiedShare: 0.74,
    },
    write: asEvidence,
  },
  'pd-tmt': {
    title: 'Proteome Discoverer TMT 16-plex, quoted',
    study: {
      type: 'IL',
      labels: TMT_PRO_TAGS,
      assignments: isobaricDesign(TMT_PRO_TAGS, ALTERNATING, 20, { fractions: 8, extension: '.raw' }),
      identifiedShare: 0.89,
    },
    write: (study) => psmText(study, { variety: VARIETY, version: 2, tag: 'TMTpro' }),
  },
  'label-free-10': {
    title: 'MaxQuant label-free, tenfold',
    study: { type: 'LF', labels: [], assignments: labelFreeDesign(TWO, 810), identifiedShare: 0.143 },
    write: asEvidence,
  },
} satisfies Record<string, BenchFile>;
export type FileName = keyof typeof FILES;

export async function benchFile(name: FileName): Promise<{ data: string; sheet: string }> {
  const { study, write }: BenchFile = FILES[name];
  const [data, sheet] = [join(FOLDER, `simulated-${name}.txt`), join(FOLDER, `simulated-${name}-design.tsv`)];
  if (!existsSync(data)) {
    console.error(`Simulating ${data}…`);
    const { assignments } = study;
    const proteome = simulateProteome({
      seed: 1,
      proteins: 7400,
      meanPeptides: 10.5,
      changedShare: 0.1,
      upShare: 0.5,
    });
    await mkdir(FOLDER, { recursive: true });
    await writeFile(
      sheet,
      writeSheet({
        assignments: identifySamples(assignments).cells,
        conditions: unique(assignments.map(({ condition }) => condition)),
        paired: false,
      }),
    );
    await writeFile(`${data}.part`, write({ ...study, seed: 2, proteome }));
    await rename(`${data}.part`, data);
  }
  return { data, sheet };
}

/** Reads a file once, so that whichever program is timed first does not wait for the disk. */
export const intoCache = (path: string): Promise<void> => finished(createReadStream(path).resume());

/** Makes the file unless it is there. `write` gets a temporary path. */
async function kept(name: string, write: (path: string) => Promise<void>): Promise<string> {
  const path = join(FOLDER, `simulated-${name}`);
  if (existsSync(path)) return path;
  console.error(`Simulating ${path}…`);
  await mkdir(FOLDER, { recursive: true });
  await write(`${path}.part`);
  await rename(`${path}.part`, path);
  return path;
}

const REPORT = { runs: 120, proteins: 7400 };
export const PARQUET_FORMS = (['ZSTD', 'SNAPPY'] as const).flatMap((codec) =>
  [2 ** 13, 2 ** 20].map((groupRows) => ({ codec, groupRows })),
);

/** A DIA-NN report of ten million rows, as text unless a form is given. */
export function reportFile(form?: (typeof PARQUET_FORMS)[number]): Promise<string> {
  return form
    ? kept(`report-${form.codec}-${form.groupRows}.parquet`, (path) => writeReportParquet(path, REPORT, form))
    : kept('report.tsv', (path) => writeFile(path, reportText(REPORT)));
}

export async function cohortFiles(
  samples: number,
  proteins = 10_000,
): Promise<{ data: string; sheet: string }> {
  const { table, sheet } = simulateCohort(proteins, samples);
  return {
    data: await kept(`cohort-${proteins}x${samples}.tsv`, (path) => writeFile(path, table)),
    sheet: await kept(`cohort-${samples}-design.tsv`, (path) => writeFile(path, sheet)),
  };
}

/** About 100,000 sites with 9,200 proteins beside them, and a table of proteins with as many rows as the two together. */
export async function siteFiles(): Promise<
  Record<'sites' | 'proteins', { data: string; sheet: string; proteome?: string }>
> {
  const cells = labelFreeDesign(TWO, 50);
  const study = (proteins: number, sitesPerProtein: number): SiteStudy =>
    simulateSites({ seed: 1, proteins, sitesPerProtein, samples: cells.map(({ rawFile }) => rawFile) });
  const sheet = await kept('sites-design.tsv', (path) =>
    writeFile(
      path,
      plainTsv([['sample', 'condition'], ...cells.map(({ rawFile, condition }) => [rawFile, condition])]),
    ),
  );
  const data = await kept('Sites.txt', (path) => writeFile(path, study(10_000, 10).siteTable()));
  const proteome = await kept('proteinGroups.txt', (path) =>
    writeFile(path, study(10_000, 10).proteinGroups()),
  );
  const many = await kept('many-proteinGroups.txt', (path) =>
    writeFile(path, study(118_700, 1).proteinGroups()),
  );
  return { sites: { data, sheet, proteome }, proteins: { data: many, sheet } };
}
