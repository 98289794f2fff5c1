// The built command, as a user runs it.

import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { afterAll } from 'vitest';
import { filesOf, real } from './real-data.ts';

export const COMMAND = resolve('bin/proteosign.js');

export function proteosign(...args) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [COMMAND, ...args], {
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
  });
  return { status, stdout, stderr };
}

const folders = [];
afterAll(() => folders.splice(0).forEach((folder) => rmSync(folder, { recursive: true, force: true })));

/** A new folder with these files in it, which is deleted after the tests. */
export function scratch(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'proteosign-'));
  folders.push(folder);
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  return folder;
}

/** Analyses a real dataset with its design, and returns the output folder with the command's result. */
export function runReal(name, ...options) {
  const out = scratch();
  return {
    out,
    ...proteosign('run', ...filesOf(name), '--design', real(name, 'design.tsv'), '--out', out, ...options),
  };
}
