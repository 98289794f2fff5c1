import { SaveConflict } from '../../../src/storage/store.ts';
import { evidence, read } from '../../support/tables.ts';

/** Lets everything that is not waiting for the test run to its end. */
export const settle = () => new Promise((resolve) => setTimeout(resolve));

/** A file as the reader hands it over. */
export async function packedFile(rows = ['a1', 'a2', 'b1', 'b2'].map((name) => ({ 'Raw file': name }))) {
  return { summary: (await read(evidence(rows))).summaries[0], parts: [] };
}

/** Makes calls wait until the test lets them through, each by its name. */
export class Gates {
  waiting = [];
  isOpen = true;

  pass(name) {
    return this.isOpen ? Promise.resolve() : new Promise((resume) => this.waiting.push({ name, resume }));
  }

  /** Lets calls through until none waits, those of this name first. */
  async releaseAll(first) {
    for (await settle(); this.waiting.length > 0; await settle()) {
      const at = Math.max(
        0,
        this.waiting.findIndex(({ name }) => name === first),
      );
      this.waiting.splice(at, 1)[0].resume();
    }
    this.isOpen = true;
  }
}

/** Keeps the real store's rule on revisions, which test/unit/components/store.test.ts holds it to. */
export class MemoryStore extends Gates {
  projects = new Map();
  failure;

  async list() {
    return [...this.projects.values()].map(({ project }) => project).reverse();
  }

  async load(id) {
    const stored = this.projects.get(id);
    await this.pass('load');
    return stored;
  }

  async save(project, revision) {
    await this.pass('save');
    if (this.failure) throw this.failure;
    if ((this.projects.get(project.id)?.revision ?? 0) !== revision) throw new SaveConflict();
    this.projects.set(project.id, { project, revision: revision + 1 });
    return revision + 1;
  }
}
