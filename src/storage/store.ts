// Projects and gene sets in IndexedDB.

import { type DBSchema, type IDBPDatabase, deleteDB, openDB } from 'idb';
import { type Problem, ProblemError, fail } from '../common/problems.ts';
import type { GeneSetLibrary } from '../core/explore/enrichment/library.ts';
import { withBlobs, withBytes } from './blobs.ts';
import {
  type Project,
  type ProjectFile,
  type ProjectRecord,
  STORED_VERSION,
  filesOf,
  migrate,
  newId,
  projectOf,
  projectTitle,
} from './project.ts';

interface Schema extends DBSchema {
  projects: { key: string; value: ProjectRecord };
  files: { key: [project: string, file: string]; value: ProjectFile };
  geneSets: { key: string; value: GeneSetLibrary };
}

/** Another tab has saved or deleted the project since this one last saw it. */
export class SaveConflict extends Error {}

export function storageProblem(error: unknown): Problem {
  if (error instanceof ProblemError) return error.problems[0];
  const keepWork = 'Until then you can go on working; use “Save project” to keep your work in a file.';
  if (error instanceof DOMException && error.name === 'QuotaExceededError') {
    return {
      message: "The browser's storage is full, so your latest changes are not saved.",
      remedy: `Delete old projects or free some disk space. ${keepWork}`,
    };
  }
  if (error instanceof DOMException && error.name === 'VersionError') {
    return {
      message: 'A newer version of this app has taken over the stored projects.',
      remedy: `Reload the page to update. ${keepWork}`,
    };
  }
  return {
    message: 'This browser does not let the app store anything, so your work is not saved.',
    remedy: `Allow site data for this address, or leave private browsing. ${keepWork}`,
  };
}

/** Reads a value that outlasts a reload of this tab, after storing `value` if one is given. `null` if storage is blocked. */
export function tabValue(key: string, value?: string): string | null {
  try {
    if (value) sessionStorage.setItem(key, value);
    return sessionStorage.getItem(key);
  } catch {
    return null;
  }
}

const keysOfFiles = (project: string): IDBKeyRange => IDBKeyRange.bound([project], [project, []]);

export class Store {
  private connection?: Promise<IDBPDatabase<Schema>>;

  /** Set once a save has worked only with bytes in place of Blobs: see blobs.ts. */
  private refusesBlobs = false;

  constructor(private readonly name = 'proteosign-local') {}

  /** The most recently saved first. */
  async list(): Promise<ProjectRecord[]> {
    return (await (await this.open()).getAll('projects')).sort((a, b) => b.saved - a.saved);
  }

  async load(id: string): Promise<{ project: Project; revision: number }> {
    const transaction = (await this.open()).transaction(['projects', 'files']);
    const [found, foundFiles] = await Promise.all([
      transaction.objectStore('projects').get(id),
      transaction.objectStore('files').getAll(keysOfFiles(id)),
    ]);
    if (!found)
      fail({ message: 'This project has been deleted.', remedy: 'Open another, or start a new one.' });
    const stored = await migrate({ record: found, files: foundFiles });
    return { project: await withBlobs(projectOf(stored)), revision: found.revision };
  }

  /** Saves all or nothing, on top of `revision` (0 for a new project), and returns the next revision. */
  async save(project: Project, revision: number): Promise<number> {
    if (!this.refusesBlobs) {
      try {
        return await this.write(project, revision);
      } catch (error) {
        if (!(error instanceof DOMException && ['UnknownError', 'DataCloneError'].includes(error.name)))
          throw error;
      }
    }
    const next = await this.write(await withBytes(project), revision);
    this.refusesBlobs = true;
    return next;
  }

  private async write(project: Project, revision: number): Promise<number> {
    const files = filesOf(project);
    const transaction = (await this.open()).transaction(['projects', 'files'], 'readwrite');
    const [projects, fileStore] = [transaction.objectStore('projects'), transaction.objectStore('files')];
    const write = async (): Promise<void> => {
      const stored = await projects.get(project.id);
      if ((stored?.revision ?? 0) !== revision) throw new SaveConflict();
      const fileIds = files.map(({ id }) => id);
      // Files stored in an older form were migrated in memory, and are written again with the record that says so.
      const present = stored?.version === STORED_VERSION ? stored.fileIds : [];
      for (const id of stored?.fileIds.filter((old) => !fileIds.includes(old)) ?? [])
        await fileStore.delete([project.id, id]);
      for (const file of files.filter(({ id }) => !present.includes(id)))
        await fileStore.put(file, [project.id, file.id]);
      await projects.put({
        ...project,
        datasets: project.datasets.map((dataset) => ({
          chosenType: dataset.chosenType,
          fileCount: dataset.files.length,
        })),
        fileIds,
        version: STORED_VERSION,
        revision: revision + 1,
        saved: Date.now(),
        title: projectTitle(project),
      });
    };
    try {
      await Promise.all([write(), transaction.done]);
    } catch (error) {
      try {
        transaction.abort();
      } catch {
        // The browser has aborted it already.
      }
      throw transaction.error ?? error;
    }
    return revision + 1;
  }

  async rename(id: string, name: string): Promise<void> {
    const { project, revision } = await this.load(id);
    await this.save({ ...project, name }, revision);
  }

  async duplicate(id: string): Promise<void> {
    await this.save(copyOf((await this.load(id)).project), 0);
  }

  async remove(id: string): Promise<void> {
    const transaction = (await this.open()).transaction(['projects', 'files'], 'readwrite');
    await Promise.all([
      transaction.objectStore('projects').delete(id),
      transaction.objectStore('files').delete(keysOfFiles(id)),
      transaction.done,
    ]);
  }

  async geneSets(): Promise<GeneSetLibrary[]> {
    return (await this.open()).getAll('geneSets');
  }

  async saveGeneSets(library: GeneSetLibrary): Promise<void> {
    await (await this.open()).put('geneSets', library);
  }

  async removeGeneSets(name: string): Promise<void> {
    await (await this.open()).delete('geneSets', name);
  }

  /** Every open connection, in any tab, closes itself when asked, so this does not wait for them. */
  eraseEverything(): Promise<void> {
    return deleteDB(this.name);
  }

  private async open(): Promise<IDBPDatabase<Schema>> {
    const forget = (): void => (this.connection = undefined);
    this.connection ??= openDB<Schema>(this.name, 1, {
      upgrade(database) {
        database.createObjectStore('projects', { keyPath: 'id' });
        database.createObjectStore('files');
        database.createObjectStore('geneSets', { keyPath: 'name' });
      },
      blocking(_current, _wanted, event) {
        (event.target as IDBDatabase).close();
        forget();
      },
      terminated: forget,
    });
    this.connection.catch(forget);
    return this.connection;
  }
}

export function copyOf(project: Project): Project {
  return { ...project, id: newId(), name: `${projectTitle(project)} (copy)` };
}
