// Gene-set queries to the analysis worker, which is first given the project's library.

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
  /**
   * New rows make the worker index the library again. They stand for the results, whose matrices would otherwise
   * stay in memory until the next query.
   */
  private readonly sendLibrary = memoised(
    (_: Results['rows'] | undefined, loaded: readonly GeneSetLibrary[], wanted: string) => {
      const named = loaded.filter(({ name }) => name === wanted);
      return this.analysis.call((worker) => worker.useLibrary(named.length > 0 ? named : loaded, wanted));
    },
  );

  constructor(
    private readonly workspace: Workspace,
    private readonly analysis: Analysis,
    private readonly geneSets: GeneSets,
  ) {}

  /** What every query depends on: the results, the loaded libraries, and the name of the chosen one. */
  get sources(): [Results | undefined, readonly GeneSetLibrary[], string] {
    const { state } = this.analysis;
    return [
      state.kind === 'done' ? state.results : undefined,
      this.geneSets.libraries,
      this.workspace.project.library,
    ];
  }

  /** The library in use; `undefined` if none fits the data. */
  async library(): Promise<LibraryInfo | undefined> {
    await this.geneSets.restore();
    const [results, loaded, wanted] = this.sources;
    return this.sendLibrary(results?.rows, loaded, wanted);
  }

  /** The loaded library that the project uses or, before any results, has chosen. */
  async loadedLibrary(): Promise<GeneSetLibrary | undefined> {
    await this.geneSets.restore();
    const [results, loaded, wanted] = this.sources;
    const key = wanted || (results && loaded.length > 0 && (await this.library())?.key);
    return loaded.find(({ name }) => name === key);
  }

  /** Calls the worker once it has the library. Resolves to `undefined` if there is none. */
  async call<Value>(
    work: (worker: Remote<AnalyseApi>) => Promise<Outcome<Value>>,
  ): Promise<Value | undefined> {
    return (await this.library()) && this.analysis.call(work);
  }
}
