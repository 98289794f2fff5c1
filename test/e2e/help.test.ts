// The manual in the app's Help dialog.

import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { openApp } from './browser.ts';

const FOR_MAINTAINERS = ['architecture.md', 'performance.md'];
const WALK_THROUGHS = ['Two groups', 'TMT', 'A cohort', 'A pull-down', 'Sites'];

const contents = (app) => app.page.locator('.help-pages a');
const hrefsOf = (links) => links.evaluateAll((all) => all.map((link) => link.getAttribute('href')));

test("Help lists every user's page, and each link in them leads to a heading in the dialog", async () => {
  const app = await openApp();
  await app.click('Help');
  await contents(app).first().waitFor();
  const pages = await hrefsOf(contents(app));
  expect(pages.toSorted()).toEqual(
    readdirSync('docs').filter((name) => name.endsWith('.md') && !FOR_MAINTAINERS.includes(name)),
  );
  const address = app.page.url();
  for (const page of pages) {
    const open = () => app.page.locator(`.help-pages a[href="${page}"]`).click();
    await open();
    for (const href of new Set(await hrefsOf(app.page.locator('.prose a:not([target=_blank])')))) {
      await app.page.locator(`.prose a[href="${href}"]`).first().click();
      const [target, anchor] = href.split('#');
      expect(await hrefsOf(app.page.locator('.help-pages [aria-current]')), href).toEqual([target || page]);
      expect(await app.page.locator(`.prose ${anchor ? ':is(h2, h3)' : 'h1'}:focus`).count(), href).toBe(1);
      await open();
    }
  }
  expect(app.page.url()).toBe(address);
});

test('the first screen loads none of the manual', async () => {
  const app = await openApp();
  const loaded = () =>
    app.page.evaluate("performance.getEntriesByType('resource').map(({ name }) => name).join()");
  await app.button('Try an example').waitFor();
  expect(await loaded()).not.toMatch(/help-dialog|assets\/[^,]*\.png/);
  await app.click('Help');
  await expect.poll(loaded).toMatch(/help-dialog.*assets\/[^,]*\.png/);
});

test('each walk-through shows its pictures offline, though Help was never opened before', async () => {
  const app = await openApp({ serviceWorkers: 'allow' });
  await app.see('ready offline');
  await app.page.context().setOffline(true);
  await app.page.reload();
  await app.click('Help');
  for (const name of WALK_THROUGHS) {
    await contents(app).getByText(name, { exact: true }).click();
    const widths = await app.page
      .locator('.prose img')
      .evaluateAll((all) => Promise.all(all.map((image) => image.decode().then(() => image.naturalWidth))));
    expect(widths.length, name).toBeGreaterThan(0);
    expect(widths, name).not.toContain(0);
  }
});
