// Loads the small files: design sheets, parameters, gene sets and the list of examples.

import { attempt } from '../common/problems.ts';
import { packNames } from '../core/explore/annotation/name-files.ts';
import { readAnnotations } from '../core/explore/enrichment/annotation-files.ts';
import { type Dataset, describeDataset } from '../core/input/dataset.ts';
import { useOf } from '../core/file-uses.ts';
import { pickFromFolder } from '../core/input/folder.ts';
import { outlinesOf } from '../core/input/outline.ts';
import { readSheet } from '../core/input/sheets/sheet.ts';
import { holdsSites } from '../core/input/site-tables.ts';
import { type ByteSource, blobSource } from '../core/input/table/source.ts';
import type { ExperimentType, FileSummary } from '../core/model/measurements.ts';
import { readProteomeSheet } from '../core/proteome-sheet.ts';
import { DatasetDatabase } from '../core/proteosign/examples/database.ts';
import { type Example, listExamples, loadPreset } from '../core/proteosign/examples/examples.ts';
import { readParameters, readSettings } from '../core/proteosign/parameters/parameters.ts';
import { exposeWorker } from './endpoint.ts';

const sourceOf = (file: File): ByteSource => blobSource(file, file.name);

/** Runs a reader of `file`, whose problems then name that file. */
const load = <Value>(file: File, read: (source: ByteSource) => Promise<Value>, stage = 'Loading') =>
  attempt(stage, () => read(sourceOf(file)), file.name);

const api = {
  /** The indexes of the files that are needed. */
  pickFromFolder: (files: readonly File[]) =>
    attempt('Looking through the folder', async () => {
      const sources = files.map(sourceOf);
      return (await pickFromFolder(sources)).map((source) => sources.indexOf(source));
    }),

  usesOf: (files: readonly File[]) =>
    attempt('Looking at the files', () => Promise.all(files.map((file) => useOf(sourceOf(file))))),

  holdSites: (files: readonly File[]) =>
    attempt('Looking at the files', () => Promise.all(files.map((file) => holdsSites(sourceOf(file))))),

  loadProteomeSheet: (file: File, summaries: readonly FileSummary[]) =>
    load(file, (source) => readProteomeSheet(source, summaries)),

  loadProject: (file: File) =>
    load(
      file,
      async (source) => (await import('../core/output/project/project-file.ts')).readProjectFile(source),
      'Opening the project',
    ),

  outlinesOf: (file: File) => load(file, outlinesOf, 'Looking at the file'),

  loadSettings: (file: File) => load(file, readSettings),

  loadSheet: (file: File, dataset: Dataset) => load(file, (source) => readSheet(source, dataset)),

  loadParameters: (file: File, summaries: readonly FileSummary[], chosenType: ExperimentType | null) =>
    load(file, (source) => readParameters(source, (type) => describeDataset(summaries, type ?? chosenType))),

  loadAnnotations: (file: File) =>
    load(file, async (source) => {
      const content = await readAnnotations(source);
      const hasNames = content.names.length > 0 || content.substrates !== undefined;
      const { library, warnings } = content;
      return { library, warnings, names: hasNames ? packNames(file.name, content) : undefined };
    }),

  listExamples: (database: File) =>
    attempt('Listing the examples', async () => {
      const [{ default: initSqlJs }, { default: binaryUrl }] = await Promise.all([
        import('sql.js'),
        import('sql.js/dist/sql-wasm-browser.wasm?url'),
      ]);
      const sqlite = await initSqlJs({ locateFile: () => binaryUrl });
      return listExamples(new DatasetDatabase(sqlite, new Uint8Array(await database.arrayBuffer())));
    }),

  loadPreset: (example: Example, summaries: readonly FileSummary[]) =>
    attempt('Loading the example', () => loadPreset(example, (type) => describeDataset(summaries, type))),
};

export type LoadApi = typeof api;
exposeWorker(api);
