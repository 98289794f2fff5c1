// The design that the names and the values suggest. The values are in the analysis worker, so the guess takes a moment.

import { type Suggestion, suggestDesign } from '../core/guess/design.ts';
import { type Scheme, guessScheme } from '../core/guess/scheme.ts';
import type { Sketch } from '../core/guess/sketch.ts';
import type { Dataset } from '../core/input/dataset.ts';
import { isAbort } from '../workers/bridge.ts';
import type { Analysis } from './analysis.ts';
import { Observable, memoised } from './observable.ts';
import type { Workspace } from './workspace.ts';

export interface GuessedDesign {
  readonly scheme: Scheme;
  readonly suggestion?: Suggestion;
}

export class Guesses extends Observable {
  private sketched?: {
    readonly files: Workspace['files'];
    readonly isDone: boolean;
    readonly sketch?: Sketch;
  };
  private readonly guessed = memoised((dataset: Dataset, sketch?: Sketch): GuessedDesign => {
    const scheme = guessScheme(dataset);
    return { scheme, suggestion: suggestDesign(dataset, sketch, scheme) };
  });

  constructor(
    private readonly workspace: Workspace,
    private readonly analysis: Pick<Analysis, 'call'>,
  ) {
    super();
  }

  /** `undefined` until the values have been looked at, which the first call starts. */
  get design(): GuessedDesign | undefined {
    const { study, files } = this.workspace;
    if (study?.dataset.experimentType !== 'LF') return study && this.guessed(study.dataset, undefined);
    if (this.sketched?.files !== files) void this.loadSketch();
    return this.sketched?.isDone ? this.guessed(study.dataset, this.sketched.sketch) : undefined;
  }

  private async loadSketch(): Promise<void> {
    const { files, project } = this.workspace;
    const started = (this.sketched = { files, isDone: false });
    const outcome = await this.analysis
      .call((worker) => worker.sketch(files, project.plan.settings))
      .then(
        (sketch) => ({ files, isDone: true, sketch }),
        // The names must then do alone. What failed here fails again, and is reported, when the analysis runs.
        (error: unknown) => (isAbort(error) ? undefined : { files, isDone: true }),
      );
    if (this.sketched !== started) return;
    this.sketched = outcome;
    this.notify();
  }
}
