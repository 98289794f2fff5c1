// Loads the small files: design sheets, parameters, gene sets and the list of examples.

import { attempt } from '../common/problems.ts';
import { packNames } from '../core/explore/annotation/naming.ts';
import { readAnnotations } from '../core/explore/enrichment/annotation-files.ts';
import { type Dataset, describeDataset } from '../core/input/dataset.ts';
import { useOf } from '../core/file-uses.ts';
import { pickFromFolder } from '../core/input/folder.ts';
import { readSheet } from '../core/input/sheets/sheet.ts';
import { blobSource } from '../core/input/table/source.ts';
import type { FileSummary } from '../core/model/measurements.ts';
import { DatasetDatabase } from '../core/proteosign/examples/database.ts';
import { type Example, listExamples, loadPreset } from '../core/proteosign/examples/examples.ts';
import { readParameters, readSettings } from '../core/proteosign/parameters/parameters.ts';
import { exposeWorker } from './endpoint.ts';

const api = {
  /** The indexes of the files that are needed. */
  pickFromFolder: (files: readonly File[]) =>
    attempt('Looking through the folder', async () => {
      const sources = files.map((file) => blobSource(file, file.name));
      return (await pickFromFolder(sources)).map((source) => sources.indexOf(source));
    }),

  usesOf: (files: readonly File[]) =>
    attempt('Looking at the files', () =>
      Promise.all(files.map((file) => useOf(blobSource(file, file.name)))),
    ),

  loadProject: (file: File) =>
    attempt(
      'Opening the project',
      async () =>
        (await import('../core/output/project/project-file.ts')).readProjectFile(blobSource(file, file.name)),
      file.name,
    ),

  loadSettings: (file: File) =>
    attempt('Loading', () => readSettings(blobSource(file, file.name)), file.name),

  loadSheet: (file: File, dataset: Dataset) =>
    attempt('Loading', () => readSheet(blobSource(file, file.name), dataset), file.name),

  loadParameters: (
    file: File,
    summaries: readonly FileSummary[],
    chosenType: Dataset['experimentType'] | null,
  ) =>
    attempt(
      'Loading',
      () =>
        readParameters(blobSource(file, file.name), (type) => describeDataset(summaries, type ?? chosenType)),
      file.name,
    ),

  loadAnnotations: (file: File) =>
    attempt(
      'Loading',
      async () => {
        const { names, ...rest } = await readAnnotations(blobSource(file, file.name));
        return { ...rest, names: names.length > 0 ? packNames(file.name, names) : undefined };
      },
      file.name,
    ),

  listExamples: (database: File) =>
    attempt('Listing the examples', async () => {
      const [{ default: initSqlJs }, { default: binaryUrl }] = await Promise.all([
        import('sql.js'),
        import('sql.js/dist/sql-wasm-browser.wasm?url'),
      ]);
      return listExamples(
        new DatasetDatabase(
          await initSqlJs({ locateFile: () => binaryUrl }),
          new Uint8Array(await database.arrayBuffer()),
        ),
      );
    }),

  loadPreset: (example: Example, summaries: readonly FileSummary[]) =>
    attempt('Loading the example', () => loadPreset(example, (type) => describeDataset(summaries, type))),
};

export type LoadApi = typeof api;
exposeWorker(api);
