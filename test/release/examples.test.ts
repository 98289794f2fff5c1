import { execFileSync } from 'node:child_process';
import { readFileSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { proteosign, scratch } from '../support/command.ts';
import { examplesIn } from '../support/databases.ts';
import { parseTsv } from '../support/real-data.ts';

test('the shipped examples are what the simulator builds, marked as simulated, in at most 5 MB', () => {
  const [shipped, rebuilt] = ['public/test-data', join(scratch(), 'test-data')];
  execFileSync(process.execPath, ['--import', 'tsx', 'tools/build-examples.ts', rebuilt]);
  const files = readdirSync(shipped).filter((name) => name !== 'testdatadb');
  const content = (folder, name) =>
    (name.endsWith('.gz') ? gunzipSync : Buffer.from)(readFileSync(join(folder, name)));
  expect(
    files.filter(
      (name) => !name.startsWith('simulated_') || !content(shipped, name).equals(content(rebuilt, name)),
    ),
  ).toEqual([]);
  expect(examplesIn(join(shipped, 'testdatadb'))).toEqual(examplesIn(join(rebuilt, 'testdatadb')));
  expect(
    parseTsv(proteosign('db', 'list').stdout).filter(({ description }) =>
      description.endsWith('(simulated)'),
    ),
  ).toHaveLength(11);
  expect(
    readdirSync(shipped).reduce((sum, name) => sum + statSync(join(shipped, name)).size, 0),
  ).toBeLessThanOrEqual(5e6);
});
