// Safari's engine, as WebKitGTK. Its driver speaks plain WebDriver, and browses privately.

import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { findOnPath } from '../../scripts/browser.js';
import { serveFolder } from '../../src/cli/server.ts';
import { proteosign, scratch } from '../support/command.ts';
import { SHEET, TWO_BY_THREE } from '../support/projects.ts';
import { unzip } from './wizard.ts';

const PATIENCE = { timeout: 120_000, interval: 250 };

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

async function openWebKit() {
  const port = await freePort();
  const driver = spawn('xvfb-run', ['-a', 'WebKitWebDriver', `--port=${port}`], {
    detached: true,
    stdio: 'ignore',
    env: { ...process.env, WEBKIT_DISABLE_COMPOSITING_MODE: '1' },
  });
  onTestFinished(() => process.kill(-driver.pid));
  const send = async (path, body) => {
    const { value } = await (
      await fetch(`http://127.0.0.1:${port}${path}`, body && { method: 'POST', body: JSON.stringify(body) })
    ).json();
    if (value?.error) throw new Error(`${value.error}: ${value.message}`);
    return value;
  };
  await expect.poll(() => send('/status'), PATIENCE).toBeTruthy();
  const { sessionId } = await send('/session', { capabilities: {} });
  return (path, body = {}) => send(`/session/${sessionId}/${path}`, body);
}

/** Runs in the page. The driver has no way to a download, so the file is taken from its link. */
function watchPage() {
  Object.assign(window, { saved: {}, errors: [] });
  addEventListener('error', ({ message }) => window.errors.push(message));
  addEventListener('unhandledrejection', ({ reason }) => window.errors.push(String(reason)));
  const blobs = new Map();
  const create = URL.createObjectURL;
  URL.createObjectURL = (blob) => {
    const url = create(blob);
    blobs.set(url, blob);
    return url;
  };
  HTMLAnchorElement.prototype.click = function () {
    const reader = new FileReader();
    reader.onload = () => (window.saved[this.download] = reader.result.split(',').pop());
    reader.readAsDataURL(blobs.get(this.href));
  };
}

test.skipIf(!findOnPath('WebKitWebDriver') || !findOnPath('xvfb-run'))(
  "in WebKit, a drop gives the command's results, which are stored and exported",
  async () => {
    const folder = scratch({ 'evidence.txt': TWO_BY_THREE, 'design.tsv': SHEET });
    proteosign('run', join(folder, 'evidence.txt'), join(folder, 'design.tsv'), '--out', folder);
    const { server, url } = await serveFolder('dist/app', 0);
    onTestFinished(() => server.close());
    const command = await openWebKit();
    const inPage = (work, ...args) =>
      command('execute/sync', { script: `return (${work})(...arguments)`, args });
    const pageText = () => inPage(() => document.body.innerText);
    const see = (text) => expect.poll(pageText, PATIENCE).toContain(text);
    const press = (wanted) => {
      const button = [...document.querySelectorAll('button:enabled')].find(
        (own) => (own.getAttribute('aria-label') ?? own.textContent).trim() === wanted,
      );
      button?.click();
      return Boolean(button) || document.body.innerText;
    };
    const click = (text) => expect.poll(() => inPage(press, text), PATIENCE).toBe(true);
    const download = async (button, name) => {
      await click(button);
      await expect
        .poll(() => inPage((own) => own in window.saved || document.body.innerText, name), PATIENCE)
        .toBe(true);
      return Buffer.from(await inPage((own) => window.saved[own], name), 'base64');
    };
    const drop = (name, bytes) =>
      inPage(
        (own, base64) => {
          const dataTransfer = new DataTransfer();
          dataTransfer.items.add(
            new File([Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0))], own),
          );
          document
            .querySelector('main')
            .dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true, cancelable: true }));
        },
        name,
        Buffer.from(bytes).toString('base64'),
      );

    await command('url', { url });
    await see('Drop files');
    await drop('evidence.txt', TWO_BY_THREE);
    await click('Run analysis');
    await see('Volcano plot');
    await see('Saved on this computer');
    await command('refresh');
    await see('Volcano plot');
    await inPage(watchPage);

    const members = await unzip(await download('Download all', 'Experiment_results.zip'));
    expect(String(members['results.tsv'])).toBe(readFileSync(join(folder, 'results.tsv'), 'utf8'));
    expect(Object.keys(members)).toEqual(expect.arrayContaining(['report.html', 'results.xlsx']));
    const png = await download('Save Volcano plot as PNG', 'B_vs_A_volcano.png');
    expect([png.toString('latin1', 1, 4), png.length > 50_000]).toEqual(['PNG', true]);
    expect((await download('Save Volcano plot as PDF', 'B_vs_A_volcano.pdf')).toString('latin1', 0, 4)).toBe(
      '%PDF',
    );
    await drop('again.proteosign', await download('Save project', 'evidence.proteosign'));
    const countProjects = async () => {
      await inPage(() => document.querySelector('dialog')?.close());
      await click('Projects');
      await expect
        .poll(() => inPage(() => document.querySelector('dialog .item-list li') !== null), PATIENCE)
        .toBe(true);
      return inPage(() => document.querySelectorAll('dialog .item-list li').length);
    };
    await expect.poll(countProjects, PATIENCE).toBe(2);
    expect(await inPage(() => window.errors)).toEqual([]);
  },
);
