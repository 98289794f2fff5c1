// The weighted summary: collects tables into jobs for assembly/fit/, and hands on each table's answer.

import type { FeatureTable } from './feature-table.ts';
import { FitJob, runJob } from './fit-job.ts';
import { type NoiseCurve, fitNoiseCurve, flatCurve } from './noise-curve.ts';

const ROUNDS = 5;

/** A job, and what to do with its answer. Tasks may be finished in any order. */
export interface FitTask {
  readonly job: Uint8Array<ArrayBuffer>;
  readonly finish: (answer: Float64Array) => void;
}

/**
 * Estimates the noise curve from the residuals of an unweighted fit, and then again from those of a fit weighted by
 * that curve.
 */
export function learnNoise(tables: readonly FeatureTable[], job: FitJob): NoiseCurve {
  for (const table of tables) table.keepLinked();
  return [0, 1].reduce((noise, rounds) => {
    job.clear();
    for (const table of tables) job.add(table, noise, rounds, true);
    return fitNoiseCurve(runJob(job.bytes));
  }, flatCurve(1));
}

export class WeightedFit {
  private readonly idle: FitJob[] = [];
  private job = new FitJob();
  private places: { first: number; assays: readonly number[] }[] = [];

  /** Both are proteins × assays. */
  constructor(
    private readonly values: Float64Array,
    private readonly variances: Float32Array,
  ) {}

  get isFull(): boolean {
    return this.job.isFull;
  }

  /** The table's columns are these assays, of the protein whose cells start at `first`. */
  add(table: FeatureTable, noise: NoiseCurve, first: number, assays: readonly number[]): void {
    table.keepLinked();
    this.job.add(table, noise, table.features > 1 ? ROUNDS : 1);
    this.places.push({ first, assays });
  }

  /** Hands over the tables that were added since the last call. */
  takeTask(): FitTask {
    const { job, places, values, variances } = this;
    [this.job, this.places] = [this.idle.pop() ?? new FitJob(), []];
    const finish = (answer: Float64Array): void => {
      let at = 0;
      for (const { first, assays } of places) {
        for (let column = 0; column < assays.length; column++) {
          values[first + assays[column]] = answer[at++];
          variances[first + assays[column]] = answer[at++];
        }
      }
      job.clear();
      this.idle.push(job);
    };
    return { job: job.bytes, finish };
  }
}
