// One Chromium and one server for each test file, and a new profile for each test.

import { chromium } from 'playwright-core';
import { afterAll, afterEach, beforeAll, expect } from 'vitest';
import { CHROME_FLAGS, findChrome } from '../../scripts/browser.js';
import { serveFolder } from '../../src/cli/server.ts';
import { Wizard } from './wizard.ts';

let browser;
let served;
const wizards = [];

beforeAll(async () => {
  served = await serveFolder('dist/app', 0);
  browser = await chromium.launch({ executablePath: findChrome(), args: CHROME_FLAGS });
});

afterEach(async () => {
  const errors = wizards.flatMap((wizard) => wizard.errors);
  for (const { page } of wizards.splice(0)) await page.context().close();
  expect(errors, 'errors in the console').toEqual([]);
});

afterAll(async () => {
  await browser?.close();
  served?.server.close();
});

export const newContext = (options) =>
  browser.newContext({ viewport: { width: 1360, height: 900 }, serviceWorkers: 'block', ...options });

/** `before` runs in the page ahead of the app. */
export async function openApp({ context, url = served.url, before, ...options } = {}) {
  const page = await (context ?? (await newContext(options))).newPage();
  const wizard = new Wizard(page);
  wizards.push(wizard);
  if (before) await page.addInitScript(before);
  await page.goto(url);
  await page.locator('app-shell h1').waitFor();
  return wizard;
}

/** Opens the app on a project that was put straight into its database. */
export async function openStored(stored) {
  const app = await openApp();
  await app.page.evaluate(`(async ({ record, files }) => {
    const { result } = await new Promise((resolve) => (indexedDB.open('proteosign-local').onsuccess = ({ target }) => resolve(target)));
    const transaction = result.transaction(['projects', 'files'], 'readwrite');
    transaction.objectStore('projects').put(record);
    const blobOf = (base64) => new Blob([Uint8Array.from(atob(base64), (character) => character.charCodeAt(0))]);
    for (const file of files) transaction.objectStore('files').put({ ...file, parts: file.parts.map(blobOf) }, [record.id, file.id]);
    await new Promise((resolve) => (transaction.oncomplete = resolve));
  })(${JSON.stringify(stored)})`);
  await app.page.reload();
  await app.results();
  return app;
}
