// A small study in a folder, and the command run there with its writing open to interruption.

import { spawnSync } from 'node:child_process';
import { cpSync, lstatSync, mkdirSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { expect } from 'vitest';
import { COMMAND, scratch } from './command.ts';
import { cellsOf } from './projects.ts';
import { OWN_COLUMNS, plantedEvidence, sheetWith } from './studies.ts';

const cells = cellsOf(['A', 'B'], 3);
export const STUDY = {
  'evidence.txt': plantedEvidence(cells, { proteins: 40, changed: 5 }),
  'design.tsv': sheetWith(cells, OWN_COLUMNS),
};

export function folderWith(files) {
  const folder = scratch();
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content, 'latin1');
  }
  return folder;
}

export const contents = (folder) =>
  Object.fromEntries(
    readdirSync(folder, { recursive: true })
      .filter((path) => lstatSync(join(folder, path)).isFile())
      .map((path) => [path, readFileSync(join(folder, path), 'latin1')]),
  );

export function command(folder, args, env = {}) {
  const preload = ['--import', resolve('test/support/stop-writing.js')];
  const options = { cwd: folder, encoding: 'utf8', env: { ...process.env, ...env } };
  return spawnSync(process.execPath, [...preload, COMMAND, ...args], options);
}
export const run = (folder, flags = [], env = {}) =>
  command(folder, ['run', 'evidence.txt', 'design.tsv', '--out', 'out', ...flags], env);

let first;
/** A folder with a completed run in it, which no test changes. */
export function finished() {
  if (first) return first;
  const folder = folderWith({ ...STUDY, 'out/notes.txt': 'mine', 'out/r/mine.R': 'mine' });
  expect(run(folder).status).toBe(0);
  return (first = folder);
}

export function afterARun() {
  const folder = scratch();
  cpSync(finished(), folder, { recursive: true, preserveTimestamps: true });
  return folder;
}

export function expectRefusal(folder, attempt, ...messages) {
  const before = contents(folder);
  const { status, stderr } = attempt();
  expect(status).toBe(1);
  for (const message of messages) expect(stderr).toMatch(message);
  expect(contents(folder)).toEqual(before);
}

export const releaseFolder = (release) =>
  JSON.parse(gunzipSync(readFileSync(`test/fixtures/run-folders/${release}.json.gz`)));
