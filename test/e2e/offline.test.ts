// The app on a plain static host, under a sub-path and with no special headers.

import { appendFileSync, cpSync, readFileSync, readdirSync } from 'node:fs';
import { createServer } from 'node:http';
import { extname, join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { writeSheet } from '../../src/core/input/sheets/sheet.ts';
import { EXAMPLES } from '../../tools/examples.ts';
import { labelFreeDesign } from '../../tools/simulator/designs.ts';
import { scratch } from '../support/command.ts';
import { simulatedEvidence } from '../support/simulated.ts';
import { designOf } from '../support/tables.ts';
import { openApp } from './browser.ts';
import { unzip } from './wizard.ts';

const TYPES = {
  '.html': 'text/html',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.svg': 'image/svg+xml',
  '.wasm': 'application/wasm',
};

async function staticHost() {
  const folder = scratch();
  cpSync('dist/app', folder, { recursive: true });
  const log = [];
  const server = createServer((request, response) => {
    log.push(`${request.method} ${request.url}`);
    try {
      const path = /^\/some-repo\/(.*)$/.exec(request.url)[1] || 'index.html';
      const content = readFileSync(join(folder, path));
      response
        .writeHead(200, { 'Content-Type': TYPES[extname(path)] ?? 'application/octet-stream' })
        .end(content);
    } catch {
      response.writeHead(404).end();
    }
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  const stop = () => void server.close().closeAllConnections();
  onTestFinished(stop);
  return { folder, log, stop, url: `http://127.0.0.1:${server.address().port}/some-repo/` };
}

const CELLS = labelFreeDesign(['A', 'B'], 3);
function ownData() {
  const folder = scratch({
    'evidence.txt': simulatedEvidence({ type: 'LF', assignments: CELLS }).text,
    'design.tsv': writeSheet(designOf(CELLS)),
    'sets.gmt': 'Mine\t\tSG1\tSG2\tSG3\tSG4\tSG5\n',
  });
  return ['evidence.txt', 'design.tsv', 'sets.gmt'].map((name) => join(folder, name));
}

/** Everything that loads code or data: own files, figures, enrichment, every export, help and an example. */
async function useEverything(app) {
  const [data, sheet, sets] = ownData();
  await app.analyse(data, sheet);
  for (const format of ['SVG', 'PNG', 'PDF'])
    expect((await app.download(`Save Volcano plot as ${format}`)).bytes.length).toBeGreaterThan(5000);
  for (const tab of ['Figures', 'Quality']) {
    await app.click(tab);
    await app.drawAll();
  }
  await app.click('Enrichment');
  await app.choose('Load gene sets', sets);
  await app.see('matched an identifier');
  expect(await unzip((await app.download('Download all')).bytes)).toHaveProperty(['report.html']);
  await app.download('Save parameters');
  await app.click('Help');
  await app.see('In real mixtures of known content');
  await app.click('Close');
  await app.click('Projects');
  await app.click('New project');
  await app.openExample(EXAMPLES[0].description);
  await app.run();
}

test('after one visit, with the server stopped, everything works', async () => {
  const host = await staticHost();
  const first = await openApp({ url: host.url, serviceWorkers: 'allow' });
  await first.see('ready offline');
  const session = await first.page.context().newCDPSession(first.page);
  const { errors, data } = await session.send('Page.getAppManifest');
  expect(errors).toEqual([]);
  expect(JSON.parse(data)).toMatchObject({
    display: 'standalone',
    start_url: './',
    icons: expect.arrayContaining([expect.objectContaining({ sizes: '512x512' })]),
  });
  host.stop();
  await expect(fetch(host.url)).rejects.toThrow();
  await useEverything(await openApp({ url: host.url, context: first.page.context() }));
});

test("every request of the page and its workers is a plain GET of one of the app's own files", async () => {
  const host = await staticHost();
  const app = await openApp({ url: host.url });
  const requests = [];
  app.page.context().on('request', (request) => requests.push(request));
  await app.page.reload();
  await useEverything(app);

  const own = new Set(['', ...readdirSync(host.folder, { recursive: true })].map((path) => host.url + path));
  const sent = requests.filter((request) => !request.url().startsWith('blob:'));
  expect(
    sent
      .filter(
        (request) =>
          request.method() !== 'GET' || request.postData() || !own.has(request.url().split('#')[0]),
      )
      .map((request) => request.url()),
  ).toEqual([]);
  expect(host.log.filter((line) => !own.has(new URL(line.replace('GET ', ''), host.url).href))).toEqual([]);
  // SQLite's binary is fetched inside a worker, so workers' requests are among those recorded.
  expect(sent.some((request) => request.url().endsWith('.wasm'))).toBe(true);
});

test('the security policy stops the page and its workers from reaching another origin', async () => {
  const [host, other] = [await staticHost(), await staticHost()];
  const app = await openApp({ url: host.url, serviceWorkers: 'allow' });
  await app.see('ready offline');
  await app.page.reload();
  await app.analyse(...ownData().slice(0, 2));
  const reach = (url) =>
    fetch(url, { mode: 'no-cors' }).then(
      () => 'reached',
      () => 'refused',
    );
  const [worker] = app.page.workers();
  expect([
    await app.page.evaluate(reach, other.url),
    await worker.evaluate(reach, other.url),
    await worker.evaluate(reach, host.url),
  ]).toEqual(['refused', 'refused', 'reached']);
  expect(other.log).toEqual([]);
  expect(app.errors.splice(0).filter((error) => !error.includes(other.url))).toEqual([]);
});

test('a new version is offered, not forced, and the project survives it', async () => {
  const host = await staticHost();
  const app = await openApp({ url: host.url, serviceWorkers: 'allow' });
  await app.see('ready offline');
  await app.page.reload();
  await app.analyse(...ownData().slice(0, 2));
  const counts = await app.text('.tiles');
  await app.page.evaluate('window.isOldPage = true');

  appendFileSync(join(host.folder, 'service-worker.js'), '\n// The next release.');
  await app.page.evaluate('navigator.serviceWorker.ready.then((registration) => void registration.update())');
  await app.see('A new version is available');
  expect(await app.page.evaluate('window.isOldPage')).toBe(true);
  await Promise.all([app.page.waitForEvent('load'), app.click('Update now')]);
  await app.results();
  expect(
    await app.page.evaluate(
      'navigator.serviceWorker.ready.then(({ waiting }) => [window.isOldPage, waiting])',
    ),
  ).toEqual([undefined, null]);
  expect(await app.text('.tiles')).toBe(counts);
});
