// Decides whether search results are what is tested, or the total proteome beside sites, and queues them.

import { withLoader } from '../workers/clients.ts';
import type { ReadQueue } from './read-queue.ts';
import type { Workspace } from './workspace.ts';

/** Beside sites, every file that is no site table is the total proteome. Resolves once all are read. */
export async function addData(
  files: readonly File[],
  workspace: Workspace,
  readQueue: ReadQueue,
): Promise<void> {
  if (files.length === 0 || files.length + workspace.files.length + readQueue.jobs.length === 1)
    return readQueue.add(files);
  const { id } = workspace.project;
  const areSites = await withLoader((loader) => loader.holdSites(files));
  if (areSites.includes(true)) await readQueue.whenIdle();
  if (workspace.project.id !== id) return;
  const hasSites = workspace.files.some(({ summary }) => summary.sites);
  // A reload loses the original files, and the user adds them again.
  const isKnown = ({ name, size }: File): boolean =>
    workspace.files.some(({ summary }) => summary.name === name && summary.size === size);
  const bringsSites = files.some((file, at) => areSites[at] && !isKnown(file));
  if (!hasSites && !bringsSites) return readQueue.add(files);
  if (!hasSites && workspace.files.length > 0 && workspace.proteomeFiles.length === 0)
    workspace.moveToProteome();
  const tested = files.filter((file, at) => areSites[at] || isKnown(file));
  const proteome = files.filter((file) => !tested.includes(file));
  await Promise.all([readQueue.add(tested), readQueue.add(proteome, 'proteome')]);
}
