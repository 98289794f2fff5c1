// Asks the analysis worker about gene sets, once it has the project's library.

import type { Remote } from 'comlink';
import type { Outcome } from '../common/problems.ts';
import type { GeneSetLibrary } from '../core/explore/enrichment/library.ts';
import type { LibraryInfo } from '../core/explore/enrichment/set-index.ts';
import type { Results } from '../core/model/results.ts';
import type { AnalyseApi } from '../workers/analyse.worker.ts';
import type { Analysis } from './analysis.ts';
import type { GeneSets } from './gene-sets.ts';
import { memoised } from './observable.ts';
import type { Workspace } from './workspace.ts';

export class Enrichment {
  private readonly chosen = memoised(
    (_: Results | undefined, loaded: readonly GeneSetLibrary[], wanted: string) => {
      const named = loaded.filter(({ name }) => name === wanted);
      return this.analysis.ask((worker) => worker.useLibrary(named.length > 0 ? named : loaded, wanted));
    },
  );

  constructor(
    private readonly workspace: Workspace,
    private readonly analysis: Analysis,
    private readonly geneSets: GeneSets,
  ) {}

  /** What the answers depend on. */
  get sources(): [Results | undefined, readonly GeneSetLibrary[], string] {
    const { state } = this.analysis;
    return [
      state.kind === 'done' ? state.results : undefined,
      this.geneSets.libraries,
      this.workspace.project.library,
    ];
  }

  /** `undefined` if none fits the data. */
  async library(): Promise<LibraryInfo | undefined> {
    await this.geneSets.restore();
    return this.chosen(...this.sources);
  }

  /** The loaded library that the project uses or, before any results, has chosen. */
  async loadedLibrary(): Promise<GeneSetLibrary | undefined> {
    await this.geneSets.restore();
    const [results, loaded, wanted] = this.sources;
    const key = wanted || (results && loaded.length > 0 && (await this.library())?.key);
    return loaded.find(({ name }) => name === key);
  }

  async ask<Value>(
    question: (worker: Remote<AnalyseApi>) => Promise<Outcome<Value>>,
  ): Promise<Value | undefined> {
    return (await this.library()) && this.analysis.ask(question);
  }
}
