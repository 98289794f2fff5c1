import { expect, test } from 'vitest';
import { writeProjectFile } from '../../src/core/output/project/project-file.ts';
import { savedProject } from '../support/projects.ts';
import { openApp } from './browser.ts';

test('a project file that the app is launched with opens once, however often the page is reloaded', async () => {
  const blob = await writeProjectFile({ project: await savedProject() });
  const bytes = Buffer.from(await blob.arrayBuffer()).toString('base64');
  // As Chrome before version 146, which has the launch waiting at every load.
  const app = await openApp({
    before: `
      window.reads = 0;
      const file = new File([Uint8Array.from(atob('${bytes}'), (own) => own.charCodeAt(0))], 'study.proteosign');
      const files = [{ name: file.name, getFile: async () => (window.reads++, file) }];
      const setConsumer = (consume) => (window.launch = () => consume({ files }))();
      Object.defineProperty(window, 'launchQueue', { value: { setConsumer } });`,
  });
  const projects = () =>
    app.page
      .evaluate(`new Promise((resolve) => (indexedDB.open('proteosign-local').onsuccess = ({ target: { result } }) =>
      (result.transaction('projects').objectStore('projects').count().onsuccess = ({ target }) => resolve(target.result))))`);
  await app.results();
  await app.saved();
  for (let reloads = 0; reloads < 2; reloads++) {
    await app.page.reload();
    await app.results();
    expect([await app.page.evaluate('window.reads'), await projects()]).toEqual([0, 1]);
  }
  await app.page.evaluate('window.launch()');
  await expect.poll(projects).toBe(2);
});
