// The command's files: search results or a project, and what came along with them.

import { unpackNames } from '../core/annotation/naming.ts';
import { sumOf } from '../core/collections.ts';
import { type ReadChoices, unmetChoices } from '../core/formats/choices.ts';
import { joinFiles } from '../core/formats/dataset.ts';
import type { FileSummary, Measurements } from '../core/formats/measurements.ts';
import { unpackMeasurements } from '../core/formats/pack.ts';
import { readAll } from '../core/formats/read-all.ts';
import { fail } from '../core/problems.ts';
import { type FileUse, useOf } from '../core/project/file-uses.ts';
import type { ProjectContent } from '../core/project/project-file.ts';
import type { Annotation } from './annotation.ts';
import { usageError } from './arguments.ts';
import { type DiskFile, openDataFiles } from './files.ts';
import type { Progress } from './progress.ts';

export interface Inputs extends Readonly<Record<FileUse, readonly DiskFile[]>> {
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
  const { readProjectFile } = await import('../core/project/project-file.ts');
  const { project, geneSets } = await readProjectFile(inputs.project[0]);
  const annotation = {
    names: await unpackNames(project.nameFiles),
    libraries: geneSets ? [geneSets] : [],
    library: project.library,
  };
  return { ...inputs, saved: { ...project, annotation } };
}

export async function readInputs(
  { data, saved }: Inputs,
  choices: ReadChoices,
  progress: Progress,
): Promise<{ summaries: FileSummary[]; measurements: Measurements }> {
  if (!saved) {
    const total = sumOf(data.map(({ size }) => size));
    let done = 0;
    return progress.during(() =>
      readAll(data, choices, { onBytes: (count) => progress.show('Reading', (done += count) / total) }),
    );
  }
  const summaries = saved.files.map(({ summary }) => summary);
  // Another quantity is no bar: the results say so.
  if (summaries.some((summary) => unmetChoices(summary, choices).some((choice) => choice !== 'quantity')))
    fail({
      message:
        'A project file keeps the values as they were read, and these options would read them differently.',
      remedy: 'Give the search results themselves.',
    });
  const files = await Promise.all(
    saved.files.map(async ({ summary, parts }) => ({
      summary,
      parts: await Promise.all(parts.map(unpackMeasurements)),
    })),
  );
  return { summaries, measurements: joinFiles(files) };
}
