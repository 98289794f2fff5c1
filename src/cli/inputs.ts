// The command's files: search results or a project, and what came along with them.

import { sumOf } from '../common/collections.ts';
import { type FileUse, useOf } from '../core/file-uses.ts';
import { type PackedFile, packFile } from '../core/input/pack.ts';
import type { FileSummary } from '../core/model/measurements.ts';
import { type Settings, forProteome, readChoices } from '../core/model/settings.ts';
import type { ProjectContent } from '../core/output/project/project-file.ts';
import { Pipeline } from '../core/pipeline/run.ts';
import { readFiles } from '../core/pipeline/steps/read/index.ts';
import type { Threads } from '../core/pipeline/steps/summarise/fit-threads.ts';
import type { Annotation } from './annotation.ts';
import { usageError } from './arguments.ts';
import { type DiskFile, openDataFiles } from './files.ts';
import type { Progress } from './progress.ts';

export interface Inputs extends Readonly<Record<FileUse, readonly DiskFile[]>> {
  /** The total proteome beside sites. */
  readonly proteome?: readonly DiskFile[];
  /** What the project file holds, if there is one. */
  readonly saved?: ProjectContent & { readonly annotation: Annotation };
}

export async function openInputs(paths: readonly string[]): Promise<Inputs> {
  const inputs: Record<FileUse, DiskFile[]> = {
    data: [],
    sheet: [],
    parameters: [],
    annotation: [],
    project: [],
  };
  for (const file of await openDataFiles(paths)) inputs[await useOf(file)].push(file);
  if (inputs.project.length === 0) {
    if (inputs.data.length === 0) usageError('None of the files holds search results.');
    return inputs;
  }
  if (inputs.project.length + inputs.data.length > 1)
    usageError('A project file holds its own measurements, and goes with no other data.');
  const { readProjectFile } = await import('../core/output/project/project-file.ts');
  const { project, geneSets } = await readProjectFile(inputs.project[0]);
  const annotation = {
    nameFiles: project.nameFiles,
    libraries: geneSets ? [geneSets] : [],
    library: project.library,
  };
  return { ...inputs, saved: { ...project, annotation } };
}

export interface ReadInputs {
  readonly pipeline: Pipeline;
  readonly summaries: readonly FileSummary[];
  /** Empty without a total proteome. */
  readonly proteomeSummaries: readonly FileSummary[];
  readonly packed?: readonly PackedFile[];
  readonly packedProteome?: readonly PackedFile[];
}

/** With `packs`, the files are first brought into the form that a project holds. */
export async function readInputs(
  { data, proteome = [], saved }: Inputs,
  settings: Settings,
  progress: Progress,
  { threads, packs }: { threads?: Threads; packs?: boolean } = {},
): Promise<ReadInputs> {
  const total = sumOf([...data, ...proteome].map(({ size }) => size));
  let done = 0;
  const onBytes = (count: number): void => progress.show('Reading', (done += count) / total);
  const pack = async (files: readonly DiskFile[], chosen: Settings): Promise<PackedFile[] | undefined> =>
    packs ? (await readFiles(files, readChoices(chosen), { onBytes })).map(packFile) : undefined;
  return progress.during(async () => {
    const packed = saved?.datasets[0].files ?? (await pack(data, settings));
    const packedProteome =
      proteome.length > 0 ? await pack(proteome, forProteome(settings)) : saved?.datasets.at(1)?.files;
    const pipeline = new Pipeline(packed ?? data, threads, packedProteome ?? proteome);
    const { summaries } = await pipeline.read(settings, onBytes);
    const proteomeSummaries = (await pipeline.readProteome(settings, onBytes))?.summaries ?? [];
    return { pipeline, packed, packedProteome, summaries, proteomeSummaries };
  });
}
