// Writes the zip archives, the workbook and the project file.

import { attempt } from '../common/problems.ts';
import { resolveDesign } from '../core/design/resolve.ts';
import { writeSheet } from '../core/input/sheets/sheet.ts';
import { zip } from '../core/input/table/archive.ts';
import { blobSource } from '../core/input/table/source.ts';
import { type NamedText, textFile } from '../core/output/files/output-file.ts';
import { type OpenedProject, writeProjectFile } from '../core/output/project/project-file.ts';
import { type Handover, handoverFiles, runFiles } from '../core/output/r-folder.ts';
import { significantTable } from '../core/output/tables.ts';
import { type WorkbookContent, resultsWorkbook, workbookFile } from '../core/output/workbook.ts';
import { byteCounter, exposeWorker } from './endpoint.ts';

export type PackRequest = Omit<Handover, 'sources'> & { readonly files: readonly (File | undefined)[] };

const withSources = <Request extends PackRequest>(request: Request): Request & Handover => ({
  ...request,
  sources: request.files.map((file) => file && blobSource(file, file.name)),
});

const api = {
  packHandover: (request: PackRequest, onProgress: (bytes: number) => void) =>
    attempt('Packing', () => zip(handoverFiles(withSources(request)), byteCounter(onProgress))),

  packProject: (opened: OpenedProject) => attempt('Packing', () => writeProjectFile(opened)),

  packWorkbook: (content: WorkbookContent) => attempt('Writing the workbook', () => resultsWorkbook(content)),

  /** `drawn` has what only the page can make: the figures and the report. */
  packAll: (
    request: PackRequest,
    content: WorkbookContent,
    drawn: readonly NamedText[],
    onProgress: (bytes: number) => void,
  ) =>
    attempt('Packing', () => {
      const { results, thresholds } = content;
      const files = [
        workbookFile(content),
        ...drawn.map(([path, text]) => textFile(path, text)),
        { path: 'significant.tsv', content: () => significantTable(results, thresholds) },
        textFile('design.tsv', writeSheet(resolveDesign(request.plan.layout, request.dataset))),
        ...runFiles({ ...withSources(request), results }, thresholds),
      ];
      return zip(files, byteCounter(onProgress));
    }),
};

export type PackApi = typeof api;
exposeWorker(api);
