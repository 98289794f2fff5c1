import { describe, expect, test } from 'vitest';
import { Autosave } from '../../../src/state/autosave.ts';
import { Workspace } from '../../../src/state/workspace.ts';
import { MemoryStore, packedFile, settle } from './support.ts';

function tab(store) {
  const workspace = new Workspace();
  return { workspace, autosave: new Autosave(workspace, store) };
}

/** Starts a project and saves it this many times. */
async function begin({ workspace, autosave }, name, saves = 1) {
  await autosave.startNew();
  workspace.addFile(await packedFile(), {});
  for (let save = 1; save <= saves; save++) {
    workspace.update({ name: `${name} ${save}` });
    await autosave.save();
  }
  return workspace.project.id;
}

const nameIn = (store, id) => store.projects.get(id).project.name;

describe.each(['load', 'save'])(
  'a change that lands while a project is opening, with the %s done first',
  (first) => {
    async function openWhileEditing(pickTarget) {
      const store = new MemoryStore();
      const own = tab(store);
      const [other, current] = [await begin(own, 'other', 1), await begin(own, 'current', 5)];
      const target = pickTarget({ other, current });
      store.isOpen = false;
      const opening = own.autosave.open(target);
      await settle();
      own.workspace.update({ name: 'late' });
      await store.releaseAll(first);
      await opening;
      const shown = own.workspace.project.name;
      const kept = nameIn(store, current);
      own.workspace.update({ name: 'next' });
      await own.autosave.save();
      return { shown, kept, next: nameIn(store, target), state: own.autosave.state.kind };
    }

    test('is saved to the project that is left, and raises no conflict', async () => {
      expect(await openWhileEditing(({ other }) => other)).toEqual({
        shown: 'other 1',
        kept: 'late',
        next: 'next',
        state: 'saved',
      });
    });

    test('is not lost if that is the same project', async () => {
      expect(await openWhileEditing(({ current }) => current)).toEqual({
        shown: 'late',
        kept: 'late',
        next: 'next',
        state: 'saved',
      });
    });
  },
);

test("another tab's work is never overwritten, and a copy keeps this one's", async () => {
  const store = new MemoryStore();
  const [first, second] = [tab(store), tab(store)];
  const id = await begin(first, 'shared');
  await second.autosave.resume();
  second.workspace.update({ name: 'newer' });
  await second.autosave.save();
  first.workspace.update({ name: 'older' });
  await first.autosave.save();
  expect(first.autosave).toMatchObject({ state: { kind: 'conflict' }, hasUnsavedWork: true });
  await first.autosave.keepAsCopy();
  expect([nameIn(store, id), nameIn(store, first.workspace.project.id)]).toEqual(['newer', 'older (copy)']);
});

test('a failed save is reported, does not stop another project from opening, and can be tried again', async () => {
  const store = new MemoryStore();
  const own = tab(store);
  const [other, current] = [await begin(own, 'other'), await begin(own, 'current')];
  store.failure = new DOMException('', 'QuotaExceededError');
  own.workspace.update({ name: 'big' });
  await own.autosave.save();
  expect(own.autosave.state.problem.message).toMatch(/storage is full/);
  store.failure = undefined;
  await own.autosave.save();
  expect(nameIn(store, current)).toBe('big');

  store.failure = new DOMException('', 'QuotaExceededError');
  own.workspace.update({ name: 'bigger' });
  await own.autosave.open(other);
  expect(own.workspace.project.name).toBe('other 1');
});

test('a project with no files is not stored', async () => {
  const store = new MemoryStore();
  const { workspace, autosave } = tab(store);
  workspace.update({ name: 'empty' });
  await autosave.save();
  expect([store.projects.size, autosave.state.kind]).toEqual([0, 'nothingToSave']);
});
