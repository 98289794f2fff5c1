// Lists the files of a drop, and picks the search results out of a dropped or chosen folder.

import { fail } from '../../common/problems.ts';
import { emptyFolder, mayBeSearchResult } from '../../core/input/wrong-picks.ts';
import { withLoader } from '../../workers/clients.ts';

/** Enough to reach combined/txt from a MaxQuant project's folder. */
const MOST_DEPTH = 2;

async function listFolder(folder: FileSystemDirectoryEntry): Promise<FileSystemEntry[]> {
  const reader = folder.createReader();
  const entries: FileSystemEntry[] = [];
  // The entries come in batches, and an empty one is the end.
  for (;;) {
    const batch = await new Promise<FileSystemEntry[]>((resolve, reject) =>
      reader.readEntries(resolve, reject),
    );
    if (batch.length === 0) return entries;
    entries.push(...batch);
  }
}

async function filesIn(folder: FileSystemDirectoryEntry, depth = 0): Promise<File[]> {
  const each = (await listFolder(folder)).map(async (entry) => {
    if (entry.isDirectory)
      return depth < MOST_DEPTH ? filesIn(entry as FileSystemDirectoryEntry, depth + 1) : [];
    if (!mayBeSearchResult(entry.name)) return [];
    return new Promise<File>((resolve, reject) => (entry as FileSystemFileEntry).file(resolve, reject));
  });
  return (await Promise.all(each)).flat();
}

async function searchResultsIn(folder: string, files: readonly File[]): Promise<File[]> {
  const picked = await withLoader((loader) => loader.pickFromFolder(files));
  return picked.length > 0 ? picked.map((at) => files[at]) : fail(emptyFolder(folder));
}

/** The dropped files, and the search results in dropped folders. Must be called during the drop event. */
export async function droppedFiles({ items }: DataTransfer): Promise<File[]> {
  const each = [...items].map(async (item) => {
    const entry = item.webkitGetAsEntry();
    if (!entry?.isDirectory) return item.getAsFile() ?? [];
    return searchResultsIn(entry.name, await filesIn(entry as FileSystemDirectoryEntry));
  });
  return (await Promise.all(each)).flat();
}

/** The search results among all the files of a chosen folder. */
export function chosenFolderFiles(files: readonly File[]): Promise<File[]> {
  return searchResultsIn(
    files[0].webkitRelativePath.split('/', 1)[0],
    files.filter(({ name }) => mayBeSearchResult(name)),
  );
}
