// Makes the archives, one at a time, with progress and a way to cancel.

import { proxy } from 'comlink';
import type { Results, Thresholds } from '../core/analysis/results.ts';
import { scriptRefusal } from '../core/handover/script-limits.ts';
import { type Problem, problemsOf } from '../core/problems.ts';
import type { Quality } from '../core/quality/quality.ts';
import type { NamedText } from '../core/table/output.ts';
import { safeFileName } from '../core/text.ts';
import { download } from '../exports/download.ts';
import type { Scene } from '../figures/figure.ts';
import { isAbort } from '../workers/bridge.ts';
import { withPacker } from '../workers/clients.ts';
import type { PackRequest } from '../workers/pack.worker.ts';
import type { Analysis } from './analysis.ts';
import type { Enrichment } from './enrichment.ts';
import { Observable } from './observable.ts';
import type { Study, Workspace } from './workspace.ts';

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

  /** The data files that the hand-over would copy, but that were last seen before the page was loaded. */
  absentFiles(study: Study): string[] {
    if (scriptRefusal(study, study.dataset)) return [];
    return this.workspace.project.files
      .filter(({ id }) => !this.workspace.sources.has(id))
      .map(({ summary }) => summary.name);
  }

  handover(study: Study, results: Results | undefined): Promise<void> {
    const request = { ...this.request(study), results };
    return this.make(study, 'R.zip', (signal) =>
      withPacker((packer) => packer.packHandover(request, this.copyProgress(request)), signal),
    );
  }

  resultsTable(study: Study, thresholds: Thresholds): Promise<void> {
    return this.make(study, 'results.tsv', () =>
      this.analysis.ask((worker) => worker.resultsTable(thresholds)),
    );
  }

  everything(
    study: Study,
    scene: Scene,
    quality: Promise<Quality>,
    thresholds: Thresholds,
    labelled: ReadonlySet<number>,
  ): Promise<void> {
    const request = { ...this.request(study), results: scene.results };
    return this.make(study, 'results.zip', async (signal) => {
      // The worker must still hold these results and no later ones.
      const unsubscribe = this.analysis.subscribe(() => this.job?.cancel.abort());
      const draw = async (): Promise<NamedText[]> => {
        const { drawnFiles } = await import('../exports/bundle.ts');
        const terms = await this.enrichment.ask((worker) => worker.termsTable(thresholds));
        const files = await drawnFiles({
          scene,
          thresholds,
          labelled,
          signal,
          dataset: study.dataset,
          quality: await quality,
          clusters: await this.analysis.ask((worker) => worker.profileClusters(thresholds)),
          enrichment: await this.enrichment.ask((worker) => worker.enrichmentOverview(thresholds)),
          onProgress: (share) => this.report('Drawing the figures', share),
        });
        return terms ? [...files, ['enrichment.tsv', await terms.text()]] : files;
      };
      const drawn = await draw().finally(unsubscribe);
      this.report('Packing');
      return withPacker(
        (packer) => packer.packAll(request, thresholds, drawn, this.copyProgress(request)),
        signal,
      );
    });
  }

  private request({ layout, settings, dataset }: Study): PackRequest {
    return {
      plan: { layout, settings },
      dataset,
      files: this.workspace.project.files.map(({ id }) => this.workspace.sources.get(id)),
    };
  }

  private copyProgress({ files }: PackRequest): (bytes: number) => void {
    const total = files.reduce((sum, file) => sum + (file?.size ?? 0), 0);
    return proxy((bytes: number) =>
      this.report('Copying the data files', bytes < total ? bytes / total : undefined),
    );
  }

  private report(stage: string, share?: number): void {
    this.job &&= { ...this.job, stage, share };
    this.notify();
  }

  private async make(
    { settings }: Study,
    suffix: string,
    build: (signal: AbortSignal) => Promise<Blob>,
  ): Promise<void> {
    if (this.job) return;
    const cancel = new AbortController();
    this.job = { stage: 'Preparing the download', cancel };
    this.problems = [];
    this.notify();
    try {
      const blob = await build(cancel.signal);
      if (!cancel.signal.aborted) download(`${safeFileName(settings.id)}_${suffix}`, blob);
    } catch (error) {
      if (!isAbort(error)) this.problems = problemsOf(error, 'The download');
    }
    this.job = undefined;
    this.notify();
  }
}
