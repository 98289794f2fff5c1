// Saves the open project after every change, one save at a time.

import type { Problem } from '../common/problems.ts';
import type { Project } from '../storage/project.ts';
import { SaveConflict, type Store, copyOf, storageProblem } from '../storage/store.ts';
import { Observable } from './observable.ts';
import { type Workspace, emptyProject } from './workspace.ts';

export type SaveState =
  | { readonly kind: 'nothingToSave' | 'saving' | 'saved' | 'conflict' }
  | { readonly kind: 'failed'; readonly problem: Problem };

/** Lets a reloaded tab come back to its own project, whichever was saved last. */
const TAB_KEY = 'proteosign-local project';

function tabProject(id?: string): string | null {
  try {
    if (id) sessionStorage.setItem(TAB_KEY, id);
    return sessionStorage.getItem(TAB_KEY);
  } catch {
    // Storage is blocked, which saving reports.
    return null;
  }
}

export class Autosave extends Observable {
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
      const remembered = tabProject();
      const record = remembered ? records.find(({ id }) => id === remembered) : records[0];
      if (record) await this.open(record.id);
    } catch (error) {
      this.setState({ kind: 'failed', problem: storageProblem(error) });
    }
  }

  open(id: string): Promise<void> {
    return this.inTurn(async () => {
      let loaded;
      // A change that lands meanwhile belongs to the project that is being left, which may be this very one.
      do {
        await this.write();
        loaded = await this.store.load(id);
      } while (this.isBehind() && this.state.kind !== 'failed');
      this.adopt(loaded.project, loaded.revision);
    });
  }

  startNew(): Promise<void> {
    return this.inTurn(async () => {
      do await this.write();
      while (this.isBehind() && this.state.kind !== 'failed');
      this.adopt(emptyProject(), 0);
    });
  }

  /** The way out of a conflict that loses neither tab's work. */
  keepAsCopy(): Promise<void> {
    return this.inTurn(() => {
      const { project } = this.workspace;
      this.adopt(copyOf(project), 0, project);
      return this.write();
    });
  }

  /** Resolves when the project as it is now has been saved, or has failed to be. */
  save(): Promise<void> {
    if (this.isBehind() && this.state.kind !== 'failed') this.setState({ kind: 'saving' });
    return this.inTurn(() => this.write());
  }

  /** Saving and changing projects never overlap, or one project's revision would be taken for the other's. */
  private inTurn(work: () => Promise<void>): Promise<void> {
    const done = this.queue.then(work);
    this.queue = done.catch(() => undefined);
    return done;
  }

  private isBehind(): boolean {
    const { project } = this.workspace;
    return (
      project !== this.lastSaved &&
      this.state.kind !== 'conflict' &&
      (this.workspace.files.length > 0 || this.revision > 0)
    );
  }

  private async write(): Promise<void> {
    if (!this.isBehind()) return;
    const { project } = this.workspace;
    try {
      this.revision = await this.store.save(project, this.revision);
      this.lastSaved = project;
      tabProject(project.id);
      this.setState({ kind: this.isBehind() ? 'saving' : 'saved' });
    } catch (error) {
      this.setState(
        error instanceof SaveConflict
          ? { kind: 'conflict' }
          : { kind: 'failed', problem: storageProblem(error) },
      );
    }
  }

  private adopt(project: Project, revision: number, lastSaved = project): void {
    this.lastSaved = lastSaved;
    this.revision = revision;
    tabProject(project.id);
    this.setState({ kind: revision > 0 ? 'saved' : 'nothingToSave' });
    this.workspace.open(project);
  }

  private setState(state: SaveState): void {
    this.state = state;
    this.notify();
  }
}
