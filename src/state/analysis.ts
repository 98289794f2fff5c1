// Runs the analysis in a worker that keeps the measurements, and drops results that no longer fit the project.

import { type Remote, proxy } from 'comlink';
import { sameValue } from '../common/collections.ts';
import { type Outcome, type Problem, problemsOf } from '../common/problems.ts';
import type { Quality } from '../core/explore/quality/quality.ts';
import { packedBytes } from '../core/input/pack.ts';
import type { Results } from '../core/model/results.ts';
import { type Settings, settingsFrom } from '../core/model/settings.ts';
import type { AnalyseApi } from '../workers/analyse.worker.ts';
import { type WorkerBridge, isAbort } from '../workers/bridge.ts';
import { Observable } from './observable.ts';
import type { ReadQueue } from './read-queue.ts';
import type { Study, Workspace } from './workspace.ts';

export type AnalysisState =
  | { readonly kind: 'idle' }
  | { readonly kind: 'running'; readonly stage: string; readonly share: number }
  | { readonly kind: 'failed'; readonly problems: readonly Problem[] }
  | { readonly kind: 'done'; readonly results: Results; readonly quality: Promise<Quality> };

/** The settings that the numbers depend on. */
const decisive = (settings: Settings): Partial<Settings> =>
  settingsFrom(({ isDisplayOnly }, key) => (isDisplayOnly ? undefined : settings[key]));

/** The page draws the answer before the quality check starts to compete with it for the processor. */
const FIRST_DRAWING_MS = 400;
/** Fewer packed measurements are ready too soon for a head start to show. */
const LEAST_BYTES_TO_PREPARE = 4 * 2 ** 20;

export class Analysis extends Observable {
  state: AnalysisState = { kind: 'idle' };
  /** What the state is about. */
  private subject?: Study;

  constructor(
    private readonly workspace: Workspace,
    private readonly worker: Pick<WorkerBridge<AnalyseApi>, 'call' | 'stop'>,
    private readonly reading?: Pick<ReadQueue, 'jobs' | 'whenIdle'>,
  ) {
    super();
    let { files } = workspace;
    let { nameFiles } = workspace.project;
    workspace.subscribe(() => {
      if (workspace.files !== files) {
        this.worker.stop();
        // What fails here fails again, and is reported, when the analysis runs.
        if (reading?.jobs.length) this.prepare().catch(() => undefined);
      }
      const hasNewNames = workspace.project.nameFiles !== nameFiles;
      [files, nameFiles] = [workspace.files, workspace.project.nameFiles];
      const { study } = workspace;
      if (
        this.subject &&
        (study?.design !== this.subject.design ||
          !sameValue(decisive(study.settings), decisive(this.subject.settings)))
      )
        this.cancel();
      if (hasNewNames) void this.rename();
    });
  }

  async run(): Promise<void> {
    if (this.reading?.jobs.length) await this.reading.whenIdle();
    const { study, project, files } = this.workspace;
    if (!study || this.state.kind === 'running') return;
    this.subject = study;
    this.setState({ kind: 'running', stage: 'Preparing', share: 0 });
    const onProgress = (stage: string, share: number): void => {
      if (this.subject === study && this.state.kind === 'running')
        this.setState({ kind: 'running', stage, share });
    };
    const request = {
      experimentType: study.dataset.experimentType,
      design: study.design,
      settings: study.settings,
    };
    try {
      const results = await this.worker.call((worker) =>
        worker.analyse(files, request, proxy(onProgress), project.nameFiles),
      );
      if (this.subject !== study) return;
      const quality = this.assessQuality(study);
      quality.catch(() => undefined);
      this.setState({ kind: 'done', results, quality });
      this.workspace.update({ wasAnalysed: true });
      if (this.workspace.project.nameFiles !== project.nameFiles) await this.rename();
    } catch (error) {
      if (!isAbort(error) && this.subject === study)
        this.setState({ kind: 'failed', problems: problemsOf(error, 'The analysis') });
    }
  }

  cancel(): void {
    if (this.state.kind === 'running') this.worker.stop();
    this.subject = undefined;
    this.setState({ kind: 'idle' });
  }

  /** Asks the worker about the results that it holds. */
  ask<Value>(question: (worker: Remote<AnalyseApi>) => Promise<Outcome<Value>>): Promise<Value> {
    return this.worker.call(question);
  }

  /** Once the last of the files has been read. */
  private async prepare(): Promise<void> {
    const { files } = this.workspace;
    if (packedBytes(files) < LEAST_BYTES_TO_PREPARE) return;
    await this.reading?.whenIdle();
    if (files === this.workspace.files && this.workspace.study)
      await this.worker.call((worker) => worker.prepare(files, this.workspace.project.plan.settings));
  }

  /** Names change no number, so the results stay. */
  private async rename(): Promise<void> {
    const { subject } = this;
    if (this.state.kind !== 'done') return;
    try {
      const names = await this.worker.call((worker) => worker.rename(this.workspace.project.nameFiles));
      if (this.subject === subject && this.state.kind === 'done')
        this.setState({ ...this.state, results: { ...this.state.results, ...names } });
    } catch (error) {
      if (!isAbort(error) && this.subject === subject)
        this.setState({ kind: 'failed', problems: problemsOf(error, 'Naming the proteins') });
    }
  }

  private async assessQuality(study: Study): Promise<Quality> {
    await new Promise((resolve) => setTimeout(resolve, FIRST_DRAWING_MS));
    if (this.subject !== study) throw new DOMException('The results are outdated.', 'AbortError');
    return this.worker.call((worker) => worker.assessQuality());
  }

  private setState(state: AnalysisState): void {
    this.state = state;
    this.notify();
  }
}
