import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { serveFolder } from '../../../src/cli/server.ts';
import { COMMAND, proteosign, scratch } from '../../support/command.ts';
import { serving } from '../../support/serving.ts';

test('proteosign serves the built app, and says so if its port is taken', async () => {
  const url = await serving(COMMAND);
  expect(await (await fetch(url)).text()).toContain('<title>ProteoSign Local</title>');
  expect(proteosign('--port', new URL(url).port)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('is in use'),
  });
});

test('the server listens on loopback only, and serves nothing outside its folder', async () => {
  const folder = scratch({ 'secret.txt': 'secret', 'app-secret.txt': 'secret' });
  mkdirSync(join(folder, 'app'));
  writeFileSync(join(folder, 'app', 'index.html'), 'page');
  symlinkSync(join(folder, 'secret.txt'), join(folder, 'app', 'link.txt'));
  const { server, url } = await serveFolder(join(folder, 'app'), 0);
  onTestFinished(() => void server.close());
  const status = (path, options) =>
    new Promise((resolve, reject) =>
      request(url, { path, ...options }, (response) => resolve(response.resume().statusCode))
        .on('error', reject)
        .end(),
    );

  expect(server.address().address).toBe('127.0.0.1');
  expect(await status('/?x=1')).toBe(200);
  for (const path of [
    '/../secret.txt',
    '/%2e%2e%2fsecret.txt',
    '/../app-secret.txt',
    '/link.txt',
    '/%00',
    '/%zz',
  ])
    expect(await status(path), path).toBe(404);
  expect(await status('/', { method: 'POST' })).toBe(405);
  expect(await status('/', { headers: { Host: 'elsewhere.example' } })).toBe(403);
});
