import { expect } from 'chai';
import { STORED_VERSION, migrate } from '../../../src/storage/project.ts';
import { SaveConflict, Store } from '../../../src/storage/store.ts';

const fileOf = (id) => ({ id, summary: { name: id }, parts: [new Blob([id])] });
const projectOf = (...fileIds) => ({
  id: 'p',
  name: '',
  step: 'design',
  plan: { settings: { id: '' } },
  wasAnalysed: false,
  nameFiles: [],
  datasets: [{ chosenType: null, files: fileIds.map(fileOf) }],
});
const failure = (promise) =>
  promise.then(
    () => undefined,
    (error) => error,
  );

describe('the store', () => {
  const store = new Store('test');
  const contents = async () =>
    Promise.all((await store.load('p')).project.datasets[0].files.map(({ parts }) => parts[0].text()));
  afterEach(() => store.eraseEverything());

  it('keeps files in their order, and drops those that were removed', async () => {
    await store.save(projectOf('c', 'a'), await store.save(projectOf('b', 'c'), 0));
    expect(await contents()).to.eql(['c', 'a']);
  });

  it('refuses to save on top of a revision that it has not seen, or of a deleted project', async () => {
    await store.save(projectOf('b'), await store.save(projectOf('a'), 0));
    expect(await failure(store.save(projectOf('c'), 1))).to.be.instanceOf(SaveConflict);
    expect(await contents()).to.eql(['b']);
    await store.remove('p');
    expect(await failure(store.save(projectOf('c'), 2))).to.be.instanceOf(SaveConflict);
  });

  it('saves all or nothing', async () => {
    await store.save(projectOf('a'), 0);
    expect(
      await failure(
        store.save({ ...projectOf('b'), plan: { settings: { id: '' }, cannotBeStored() {} } }, 1),
      ),
    ).to.be.instanceOf(DOMException);
    expect(await contents()).to.eql(['a']);
  });
});

describe('migration', () => {
  const stored = (version) => ({ record: { version, title: 'Old', steps: [] }, files: [] });
  const step =
    (name) =>
    ({ record, files }) => ({ record: { ...record, steps: [...record.steps, name] }, files });

  it('applies, in order, the steps that a project has not had', async () => {
    expect((await migrate(stored(2), ['1 to 2', '2 to 3', '3 to 4'].map(step))).record).to.deep.include({
      version: 4,
      steps: ['2 to 3', '3 to 4'],
    });
  });

  it('leaves a project of a newer version alone', async () => {
    expect((await failure(migrate(stored(STORED_VERSION + 1)))).message).to.contain(
      '“Old” was saved by a newer version',
    );
  });
});
