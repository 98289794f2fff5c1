// The gene-set libraries that the user has loaded, which all projects share. Protein names from the same files, or from
// FASTA files, go into the open project.

import type { Problem } from '../common/problems.ts';
import type { GeneSetLibrary } from '../core/explore/enrichment/library.ts';
import { type Store, storageProblem } from '../storage/store.ts';
import { withLoader } from '../workers/clients.ts';
import { Observable } from './observable.ts';
import type { Workspace } from './workspace.ts';

export class GeneSets extends Observable {
  libraries: readonly GeneSetLibrary[] = [];
  private restored?: Promise<void>;

  constructor(
    private readonly store: Store,
    private readonly workspace: Workspace,
  ) {
    super();
  }

  /** Loads the stored libraries, once. A storage error is ignored here, because the autosave reports it. */
  restore(): Promise<void> {
    return (this.restored ??= this.store.geneSets().then(
      (stored) => {
        const added = stored.filter(({ name }) => !this.libraries.some((library) => library.name === name));
        if (added.length > 0) this.libraries = [...this.libraries, ...added];
        this.notify();
      },
      () => undefined,
    ));
  }

  /** The open project then uses the file's sets and names. Resolves to warnings. */
  async add(file: File): Promise<Problem[]> {
    const { id } = this.workspace.project;
    const { library, names, warnings } = await withLoader((loader) => loader.loadAnnotations(file));
    const storageWarnings = library ? await this.keep(library) : [];
    const { project } = this.workspace;
    if (project.id === id) {
      this.workspace.update({
        library: library?.name ?? project.library,
        nameFiles: names
          ? [...project.nameFiles.filter(({ name }) => name !== names.name), names]
          : project.nameFiles,
      });
    }
    return [...warnings, ...storageWarnings];
  }

  /** A library that cannot be stored is still usable until the page is closed. */
  keep(library: GeneSetLibrary): Promise<Problem[]> {
    this.libraries = [library, ...this.libraries.filter(({ name }) => name !== library.name)];
    this.notify();
    return this.store.saveGeneSets(library).then(
      () => [],
      (error: unknown) => [storageProblem(error)],
    );
  }

  async remove(name: string): Promise<void> {
    this.libraries = this.libraries.filter((library) => library.name !== name);
    this.notify();
    await this.store.removeGeneSets(name);
  }

  forget(): void {
    this.libraries = [];
    this.notify();
  }
}
