// The whole analysis, from a project's files to its results. The page and the command both call `Pipeline.analyse`.

import { ProblemError } from '../../common/problems.ts';
import { planProteome } from '../design/proteome.ts';
import { describeDataset } from '../input/dataset.ts';
import { type Settings, forProteome } from '../model/settings.ts';
import { type AnalysisRequest, Chain, type Analysis as ChainAnalysis, type OnProgress } from './chain.ts';
import { correctForProteins } from './steps/correct/index.ts';
import type { Sequences } from './steps/locate/index.ts';
import type { Data, DataFile } from './steps/read/index.ts';
import type { Threads } from './steps/summarise/fit-threads.ts';

export type { AnalysisRequest, OnProgress };

export interface Analysis extends ChainAnalysis {
  /** Set if sites were corrected by a total proteome. */
  readonly proteome?: ChainAnalysis;
}

/** Says of each problem that it is the total proteome's. */
async function inProteome<Value>(work: Promise<Value>): Promise<Value> {
  return work.catch((error: unknown) => {
    if (!(error instanceof ProblemError)) throw error;
    throw new ProblemError(
      error.problems.map((problem) => ({ ...problem, message: `In the total proteome: ${problem.message}` })),
    );
  });
}

/** Analyses a project any number of times. A step runs again only if its inputs or its settings have changed. */
export class Pipeline {
  private readonly main: Chain;
  private proteome?: Chain;

  constructor(
    files: readonly DataFile[],
    private readonly threads?: Threads,
    proteomeFiles: readonly DataFile[] = [],
  ) {
    this.main = new Chain(files, threads);
    this.useProteome(proteomeFiles);
  }

  /** Takes another total proteome, or none. The sites' own steps stay cached. */
  useProteome(files: readonly DataFile[]): void {
    this.proteome = files.length > 0 ? new Chain(files, this.threads) : undefined;
  }

  /** The first step alone, because a design can be made only once the raw files and labels are known. */
  read(settings: Settings, onBytes?: (count: number) => void): Promise<Data> {
    return this.main.read(settings, onBytes);
  }

  async readProteome(settings: Settings, onBytes?: (count: number) => void): Promise<Data | undefined> {
    return this.proteome?.read(forProteome(settings), onBytes);
  }

  /** The rows that will be tested, so that sites can be counted before there is a design. */
  rows(settings: Settings, sequences?: Sequences): Promise<Data> {
    return this.main.rows(settings, sequences);
  }

  async analyse(
    request: AnalysisRequest & { readonly sequences?: Sequences },
    onProgress?: OnProgress,
  ): Promise<Analysis> {
    const { design, settings } = request;
    const data = await this.rows(settings, request.sequences);
    const sites = data.measurements.facts?.sites;
    if (!sites || !this.proteome) return this.main.analyse(data, request, sites !== undefined, onProgress);

    const proteins = await this.proteome.unmodified(forProteome(settings), sites.modification);
    const dataset = describeDataset(proteins.summaries, settings.proteomeSheet?.experimentType);
    const plan = planProteome(
      design,
      settings,
      describeDataset(data.summaries, request.experimentType),
      dataset,
    );
    const analysis = await this.main.analyse(data, request, true, (stage, share) =>
      onProgress?.(stage, share / 2),
    );
    const proteome = await inProteome(
      this.proteome.analyse(proteins, { ...plan, experimentType: dataset.experimentType }, true, (_, share) =>
        onProgress?.('Analysing the total proteome', (1 + share) / 2),
      ),
    );
    const results = correctForProteins({ data, ...analysis }, { data: proteins, ...proteome }, plan.notes);
    return { ...analysis, results, proteome };
  }
}
