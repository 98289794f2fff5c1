import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratch } from '../support/command.ts';
import { storedProject } from '../support/format-1.ts';
import { evidence } from '../support/tables.ts';
import { openApp, openStored } from './browser.ts';

const file = () => join(scratch({ 'evidence.txt': evidence([{}, { 'Raw file': 'run2' }]) }), 'evidence.txt');
const condition = (app) => app.page.getByLabel('Condition of run1').inputValue();
const titles = (app) => app.page.locator('projects-dialog li strong').allInnerTexts();

async function started(options) {
  const app = await openApp(options);
  await app.addFiles(file());
  await app.goTo('Design');
  await app.type('Condition of run1', 'first');
  return app;
}

test('projects can be listed, renamed, duplicated, opened and deleted, and all can be erased', async () => {
  const app = await started();
  await app.click('Projects');
  await app.click('Rename');
  await app.page.getByLabel('Project name').fill('<b>Liver</b>');
  await app.click('Save name');
  await app.click('Duplicate');
  await expect.poll(() => titles(app)).toEqual(['<b>Liver</b> (copy)', '<b>Liver</b>']);
  await app.click('Open');
  await expect.poll(() => app.text('.project-bar .title')).toBe('<b>Liver</b> (copy)');
  expect(await condition(app)).toBe('first');

  await app.click('Projects');
  await app.button('Delete').last().click();
  await app.click('Delete for good');
  await expect.poll(() => titles(app)).toEqual(['<b>Liver</b> (copy)']);
  await app.click('Erase everything…');
  await app.click('Erase for good');
  await app.see('Nothing is stored yet');
  const stored = await app.page
    .evaluate(`new Promise((resolve) => (indexedDB.open('proteosign-local').onsuccess = async ({ target: { result } }) =>
    resolve(await Promise.all([...result.objectStoreNames].map((name) => new Promise((counted) => (result.transaction(name).objectStore(name).count().onsuccess = (event) => counted(event.target.result))))))))`);
  expect(stored).toEqual([0, 0, 0]);
});

test('a second tab never overwrites newer work, and neither loses its own', async () => {
  const first = await started();
  await first.saved();
  const second = await openApp({ context: first.page.context() });
  await second.type('Condition of run1', 'newer');
  await second.saved();
  await first.type('Condition of run1', 'older');
  expect(await first.text('[role=alert]')).toContain('changed or deleted in another tab');
  await first.click('Keep mine as a copy');
  await first.saved();
  for (const app of [first, second]) await app.page.reload();
  expect([await condition(first), await condition(second)]).toEqual(['older', 'newer']);
});

test('a full quota is reported, keeps what was saved, and saving resumes', async () => {
  const app = await started();
  await app.saved();
  await app.page.evaluate(
    `window.put = IDBObjectStore.prototype.put; IDBObjectStore.prototype.put = () => { throw new DOMException('', 'QuotaExceededError'); }; 0`,
  );
  await app.type('Condition of run1', 'unsaved');
  await app.see("The browser's storage is full");
  expect(await condition(await openApp({ context: app.page.context() }))).toBe('first');
  await app.page.evaluate('IDBObjectStore.prototype.put = put; 0');
  await app.click('Try again');
  await app.saved();
  expect(await condition(await openApp({ context: app.page.context() }))).toBe('unsaved');
});

test('with storage blocked the app says so, and still works', async () => {
  const app = await started({
    before: `for (const name of ['indexedDB', 'sessionStorage']) Object.defineProperty(window, name, { get() { throw new DOMException('', 'SecurityError'); } })`,
  });
  await app.see('does not let the app store anything');
  expect((await app.download('Save parameters')).text).toContain('run1\tfirst');
});

test('a stored project that a fault touched says what was corrected, until that is dismissed', async () => {
  const app = await openStored(storedProject('bridged'));
  expect(await app.text('app-banners')).toContain('“Norm” is now a reference channel');
  expect(await app.text('h1')).toBe('B vs A');
  await app.click('Dismiss');
  await app.saved();
  await app.page.reload();
  await app.results();
  expect([await app.text('app-banners'), await app.text('h1')]).toEqual(['', 'B vs A']);
});

test('a project stored in version 1 opens whole', async () => {
  const app = await openStored(JSON.parse(readFileSync('test/fixtures/project-version-1.json', 'utf8')));
  expect(await app.text('.project-bar .title')).toBe('Stored');
  // Its one protein has heavy-to-light ratios of 2, 4 and, with the labels swapped, 1/8.
  expect(await app.text('.facts')).toMatch(/^log2 fold change 2.00 /);
  expect(await app.text('h1')).toBe('KO vs WT');
});

test('a project of version 1 keeps its method, and is offered the present one', async () => {
  const app = await openStored(storedProject('mixtures'));
  await app.see('keeps the method that it was made with');
  await app.click('Use the present default');
  await app.page.getByText('keeps the method that it was made with').waitFor({ state: 'detached' });
  await app.results();
  await app.click('Methods and files');
  expect(await app.text('.methods')).toContain('cross-talk');
});
