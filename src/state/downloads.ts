// Makes the downloads, one at a time, with progress and a way to cancel.

import { proxy } from 'comlink';
import { sumOf } from '../common/collections.ts';
import { type Problem, problemsOf } from '../common/problems.ts';
import { safeFileName } from '../common/text.ts';
import { type Thresholds, thresholdsOf } from '../core/model/calls.ts';
import type { Results } from '../core/model/results.ts';
import { rowKeys } from '../core/model/rows.ts';
import type { NamedText } from '../core/output/files/output-file.ts';
import { labelledRows } from '../core/output/project/display.ts';
import { PROJECT_EXTENSION } from '../core/output/project/names.ts';
import type { WorkbookContent } from '../core/output/workbook.ts';
import { download } from '../exports/download.ts';
import { conditionColours } from '../figures/colours.ts';
import type { View } from '../figures/figure.ts';
import { projectTitle } from '../storage/project.ts';
import { isAbort } from '../workers/bridge.ts';
import { withPacker } from '../workers/clients.ts';
import type { PackRequest } from '../workers/pack.worker.ts';
import type { Analysis, DoneState } from './analysis.ts';
import type { Enrichment } from './enrichment.ts';
import { Observable } from './observable.ts';
import type { Study, Workspace } from './workspace.ts';

const fileName = ({ settings }: Study, suffix: string): string => `${safeFileName(settings.id)}_${suffix}`;

export class Downloads extends Observable {
  job?: { readonly stage: string; readonly share?: number; readonly cancel: AbortController };
  problems: readonly Problem[] = [];

  constructor(
    private readonly workspace: Workspace,
    private readonly analysis: Analysis,
    private readonly enrichment: Enrichment,
  ) {
    super();
  }

  /** The data files that the hand-over cannot copy, because a reload has lost the originals. */
  absentFiles(): string[] {
    return this.workspace.files
      .filter(({ id }) => !this.workspace.sources.has(id))
      .map(({ summary }) => summary.name);
  }

  handover(study: Study, results: Results | undefined): Promise<void> {
    const request = { ...this.request(study), results };
    return this.make(fileName(study, 'R.zip'), (signal) =>
      withPacker((packer) => packer.packHandover(request, this.copyProgress(request)), signal),
    );
  }

  resultsTable(study: Study, thresholds: Thresholds): Promise<void> {
    return this.make(fileName(study, 'results.tsv'), () =>
      this.analysis.call((worker) => worker.resultsTable(thresholds)),
    );
  }

  project(study: Study): Promise<void> {
    const { project } = this.workspace;
    const name = `${safeFileName(projectTitle(project).replace(/\.\w+(\.gz)?(, .*)?$/, ''))}${PROJECT_EXTENSION}`;
    return this.make(name, async (signal) => {
      const geneSets = await this.enrichment.loadedLibrary();
      const plan = { layout: study.layout, settings: study.settings };
      const saved = { ...project, plan, library: geneSets?.name ?? project.library };
      const blob = await withPacker((packer) => packer.packProject({ project: saved, geneSets }), signal);
      // With the zip MIME type, a browser would add .zip to the name or unpack the file.
      return blob.slice(0, blob.size, 'application/x-proteosign');
    });
  }

  workbook(study: Study): Promise<void> {
    return this.make(fileName(study, 'results.xlsx'), async (signal) => {
      const done = await this.corrected();
      const content = await this.whileCurrent(() => this.workbookContent(study, done));
      return withPacker((packer) => packer.packWorkbook(content), signal);
    });
  }

  everything(study: Study, view?: View): Promise<void> {
    const request = this.request(study);
    return this.make(fileName(study, 'results.zip'), async (signal) => {
      const done = await this.corrected();
      const { display } = this.workspace.project;
      const [results, thresholds] = [
        { ...done.results, settings: study.settings },
        thresholdsOf(study.settings),
      ];
      const colours = conditionColours(results.conditions, study.design.conditions, display.colours);
      const draw = async (): Promise<[WorkbookContent, NamedText[]]> => {
        const content = await this.workbookContent(study, done);
        const { drawnFiles } = await import('../exports/bundle.ts');
        const terms = await this.enrichment.call((worker) => worker.termsTable(thresholds));
        const files = await drawnFiles({
          scene: { results, colours, view },
          thresholds,
          labelled: labelledRows(display, rowKeys(results.rows)),
          signal,
          dataset: study.dataset,
          quality: await done.quality,
          clusters: await this.analysis.call((worker) => worker.profileClusters(thresholds)),
          enrichment: content.enrichment,
          display,
          onProgress: (share) => this.report('Drawing the figures', share),
        });
        return [content, terms ? [...files, ['enrichment.tsv', await terms.text()]] : files];
      };
      const [content, drawn] = await this.whileCurrent(draw);
      this.report('Packing');
      return withPacker(
        (packer) => packer.packAll(request, content, drawn, this.copyProgress(request)),
        signal,
      );
    });
  }

  /** Cancels the download if the analysis changes during `work`, which would otherwise mix two sets of results. */
  private whileCurrent<Value>(work: () => Promise<Value>): Promise<Value> {
    return work().finally(this.analysis.subscribe(() => this.job?.cancel.abort()));
  }

  /** Downloads hold all results. Their figures and gene sets are of the corrected sites, whichever view was shown. */
  private async corrected(): Promise<DoneState> {
    await this.analysis.show('corrected');
    const { state } = this.analysis;
    if (state.kind !== 'done') throw new DOMException('The results are outdated.', 'AbortError');
    return state;
  }

  private async workbookContent(
    { design, dataset, settings }: Study,
    { whole, quality }: DoneState,
  ): Promise<WorkbookContent> {
    const [results, thresholds] = [{ ...whole, settings }, thresholdsOf(settings)];
    const advice = [...results.warnings, ...(await quality).advice];
    const enrichment = await this.enrichment.call((worker) => worker.enrichmentOverview(thresholds));
    return { results, design, dataset, thresholds, advice, enrichment };
  }

  private request({ layout, settings, dataset }: Study): PackRequest {
    return {
      plan: { layout, settings },
      dataset,
      files: this.workspace.files.map(({ id }) => this.workspace.sources.get(id)),
    };
  }

  private copyProgress({ files }: PackRequest): (bytes: number) => void {
    const total = sumOf(files.map((file) => file?.size ?? 0));
    return proxy((bytes: number) =>
      this.report('Copying the data files', bytes < total ? bytes / total : undefined),
    );
  }

  private report(stage: string, share?: number): void {
    this.job &&= { ...this.job, stage, share };
    this.notify();
  }

  private async make(name: string, build: (signal: AbortSignal) => Promise<Blob>): Promise<void> {
    if (this.job) return;
    const cancel = new AbortController();
    this.job = { stage: 'Preparing the download', cancel };
    this.problems = [];
    this.notify();
    try {
      const blob = await build(cancel.signal);
      if (!cancel.signal.aborted) download(name, blob);
    } catch (error) {
      if (!isAbort(error) && !cancel.signal.aborted) this.problems = problemsOf(error, 'The download');
    }
    this.job = undefined;
    this.notify();
  }
}
