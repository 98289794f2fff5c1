import type { Results, Thresholds } from '../core/analysis/results.ts';
import { significantTable } from '../core/analysis/tables.ts';
import { resolveDesign } from '../core/design/resolve.ts';
import { writeSheet } from '../core/design/sheet.ts';
import { type Handover, handoverFiles, runFiles } from '../core/handover/handover.ts';
import { attempt } from '../core/problems.ts';
import { type NamedText, type OutputFile, textFile } from '../core/table/output.ts';
import { blobSource } from '../core/table/source.ts';
import { byteCounter, exposeWorker } from './endpoint.ts';

export type PackRequest = Omit<Handover, 'sources'> & { readonly files: readonly (File | undefined)[] };

const withSources = <Request extends PackRequest>(request: Request): Request & Handover => ({
  ...request,
  sources: request.files.map((file) => file && blobSource(file, file.name)),
});

async function pack(files: readonly OutputFile[], onProgress: (bytes: number) => void): Promise<Blob> {
  const { zip } = await import('../core/table/archive.ts');
  return zip(files, byteCounter(onProgress));
}

const api = {
  packHandover: (request: PackRequest, onProgress: (bytes: number) => void) =>
    attempt('Packing', () => pack(handoverFiles(withSources(request)), onProgress)),

  /** `drawn` has what only the page can make: the figures and the report. */
  packAll: (
    request: PackRequest & { results: Results },
    thresholds: Thresholds,
    drawn: readonly NamedText[],
    onProgress: (bytes: number) => void,
  ) =>
    attempt('Packing', () => {
      const files = [
        ...drawn.map(([path, text]) => textFile(path, text)),
        { path: 'significant.tsv', content: () => significantTable(request.results, thresholds) },
        textFile('design.tsv', writeSheet(resolveDesign(request.plan.layout, request.dataset))),
        ...runFiles(withSources(request), thresholds),
      ];
      return pack(files, onProgress);
    }),
};

export type PackApi = typeof api;
exposeWorker(api);
