// Lists the example datasets that ship with the app, and opens one as a project.

import { fail, problemsOf } from '../common/problems.ts';
import type { Example } from '../core/proteosign/examples/examples.ts';
import { withLoader } from '../workers/clients.ts';
import { addData } from './add-data.ts';
import type { Autosave } from './autosave.ts';
import type { GeneSets } from './gene-sets.ts';
import type { ReadQueue } from './read-queue.ts';
import type { Workspace } from './workspace.ts';

export const exampleUrl = (name: string): string => `./test-data/${encodeURIComponent(name)}`;

async function fetchFile(name: string, signal?: AbortSignal): Promise<File> {
  const blob = await fetch(exampleUrl(name), { signal })
    .then((response) => (response.ok ? response.blob() : undefined))
    .catch(() => undefined);
  signal?.throwIfAborted();
  if (!blob)
    fail({
      file: name,
      message: 'This example file is not available.',
      remedy: 'Connect to where the app is hosted, reload the page and try again.',
    });
  return new File([blob], name);
}

export async function fetchExamples(): Promise<Example[]> {
  const database = await fetchFile('testdatadb');
  return withLoader((loader) => loader.listExamples(database));
}

/** Starts a new project from the example's files, through the ordinary reader, with its design and parameters. */
export async function openExample(
  example: Example,
  signal: AbortSignal,
  {
    autosave,
    geneSets,
    readQueue,
    workspace,
  }: { autosave: Autosave; geneSets: GeneSets; readQueue: ReadQueue; workspace: Workspace },
): Promise<void> {
  const files = await Promise.all(example.files.map((name) => fetchFile(name, signal)));
  const sets = example.geneSetFile && (await fetchFile(example.geneSetFile, signal));
  signal.throwIfAborted();
  await autosave.startNew();
  const { id } = workspace.project;
  workspace.update({ name: example.description });
  if (sets) await geneSets.add(sets);
  await addData(files, workspace, readQueue);
  const summaries = workspace.files.map(({ summary }) => summary);
  // The Files step shows why, if a file was turned away.
  if (summaries.length + workspace.proteomeFiles.length < files.length) return;
  try {
    const { plan, correctedType } = await withLoader((loader) => loader.loadPreset(example, summaries));
    if (workspace.project.id !== id) return;
    workspace.updateDataset({ chosenType: correctedType }, { plan });
    await readQueue.whenIdle();
    if (workspace.project.id === id) workspace.update({ step: 'results' });
  } catch (error) {
    readQueue.report(problemsOf(error, 'Loading the example'));
  }
}
