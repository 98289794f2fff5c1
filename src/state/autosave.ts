// Saves the open project after every change, one save at a time.

import type { Problem } from '../common/problems.ts';
import type { Project } from '../storage/project.ts';
import { SaveConflict, type Store, copyOf, storageProblem, tabValue } from '../storage/store.ts';
import { Stateful } from './observable.ts';
import { type Workspace, emptyProject } from './workspace.ts';

export type SaveState =
  | { readonly kind: 'nothingToSave' | 'saving' | 'saved' | 'conflict' }
  | { readonly kind: 'failed'; readonly problem: Problem };

/** Lets a reloaded tab come back to its own project, whichever was saved last. */
const TAB_KEY = 'proteosign-local project';

export class Autosave extends Stateful<SaveState> {
  state: SaveState = { kind: 'nothingToSave' };
  private lastSaved: Project;
  private revision = 0;
  private queue = Promise.resolve();

  constructor(
    private readonly workspace: Workspace,
    private readonly store: Pick<Store, 'list' | 'load' | 'save'>,
  ) {
    super();
    this.lastSaved = workspace.project;
    workspace.subscribe(() => void this.save());
  }

  get hasUnsavedWork(): boolean {
    return ['saving', 'conflict', 'failed'].includes(this.state.kind) && this.workspace.files.length > 0;
  }

  /** Opens this tab's project or, in a new tab, the one saved last. */
  async resume(): Promise<void> {
    try {
      const records = await this.store.list();
      const remembered = tabValue(TAB_KEY);
      const record = remembered ? records.find(({ id }) => id === remembered) : records[0];
      if (record) await this.open(record.id);
    } catch (error) {
      this.setState({ kind: 'failed', problem: storageProblem(error) });
    }
  }

  open(id: string): Promise<void> {
    return this.enqueue(async () => {
      let loaded;
      // An edit made during loading belongs to the project being left. That may be the one loaded, so save and load again.
      do {
        await this.write();
        loaded = await this.store.load(id);
      } while (this.needsSave() && this.state.kind !== 'failed');
      this.switchTo(loaded.project, loaded.revision);
    });
  }

  startNew(): Promise<void> {
    return this.enqueue(async () => {
      do await this.write();
      while (this.needsSave() && this.state.kind !== 'failed');
      this.switchTo(emptyProject(), 0);
    });
  }

  /** Resolves a conflict between two tabs by saving this tab's version as a new project. */
  keepAsCopy(): Promise<void> {
    return this.enqueue(() => {
      const { project } = this.workspace;
      this.switchTo(copyOf(project), 0, project);
      return this.write();
    });
  }

  /** Resolves when the project as it is now has been saved, or has failed to be. */
  save(): Promise<void> {
    if (this.needsSave() && this.state.kind !== 'failed') this.setState({ kind: 'saving' });
    return this.enqueue(() => this.write());
  }

  /** Saving and changing projects never overlap, or one project's revision would be taken for the other's. */
  private enqueue(work: () => Promise<void>): Promise<void> {
    const done = this.queue.then(work);
    this.queue = done.catch(() => undefined);
    return done;
  }

  /** Whether there are changes that should be saved. A new project is not stored until it has a file. */
  private needsSave(): boolean {
    const { project } = this.workspace;
    return (
      project !== this.lastSaved &&
      this.state.kind !== 'conflict' &&
      (this.workspace.files.length > 0 || this.revision > 0)
    );
  }

  private async write(): Promise<void> {
    if (!this.needsSave()) return;
    const { project } = this.workspace;
    try {
      this.revision = await this.store.save(project, this.revision);
      this.lastSaved = project;
      tabValue(TAB_KEY, project.id);
      this.setState({ kind: this.needsSave() ? 'saving' : 'saved' });
    } catch (error) {
      this.setState(
        error instanceof SaveConflict
          ? { kind: 'conflict' }
          : { kind: 'failed', problem: storageProblem(error) },
      );
    }
  }

  private switchTo(project: Project, revision: number, lastSaved = project): void {
    this.lastSaved = lastSaved;
    this.revision = revision;
    tabValue(TAB_KEY, project.id);
    this.setState({ kind: revision > 0 ? 'saved' : 'nothingToSave' });
    this.workspace.open(project);
  }
}
