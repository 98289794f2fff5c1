import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { writeSheet } from '../../src/core/input/sheets/sheet.ts';
import { labelFreeDesign } from '../../tools/simulator/designs.ts';
import { scratch } from '../support/command.ts';
import { serving } from '../support/serving.ts';
import { simulatedEvidence } from '../support/simulated.ts';
import { designOf } from '../support/tables.ts';

// What `npm test` tells its children about this project must not steer the installs.
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^npm_(config_local_prefix|package_|lifecycle_|command)|^NODE_ENV$/.test(name),
  ),
);
const runIn = (cwd, command, ...args) =>
  execFileSync(command, args, { cwd, env, encoding: 'utf8', stdio: 'pipe' });

function tarball() {
  const folder = scratch();
  return join(folder, runIn('.', 'npm', 'pack', '--pack-destination', folder).trim().split('\n').at(-1));
}

/** The working tree as a repository of its own, so that edits not yet committed are tested too. */
function gitUrl() {
  const folder = scratch();
  const files = runIn('.', 'git', 'ls-files', '--cached', '--others', '--exclude-standard')
    .trim()
    .split('\n');
  for (const file of files.filter((path) => existsSync(path))) cpSync(file, join(folder, file));
  runIn(folder, 'git', 'init');
  runIn(folder, 'git', 'add', '.');
  runIn(
    folder,
    'git',
    '-c',
    'user.name=test',
    '-c',
    'user.email=test@example.invalid',
    'commit',
    '-m',
    'test',
  );
  return `git+${pathToFileURL(folder)}`;
}

test.for([
  ["npm pack's tarball", tarball],
  ['a git URL', gitUrl],
])(
  'installed from %s, proteosign serves the app and analyses a dataset',
  { timeout: 1_200_000 },
  async ([, origin], { skip }) => {
    skip(origin === gitUrl && !existsSync('.git'), 'This is not a git checkout.');
    const assignments = labelFreeDesign(['A', 'B'], 3);
    const folder = scratch({
      'package.json': '{}',
      'evidence.txt': simulatedEvidence({ type: 'LF', assignments }).text,
      'design.tsv': writeSheet(designOf(assignments)),
    });
    runIn(folder, 'npm', 'install', '--no-audit', '--no-fund', '--prefer-offline', origin());
    const command = join(folder, 'node_modules', '.bin', 'proteosign');

    expect(runIn(folder, command, 'run', 'evidence.txt', '--design', 'design.tsv', '--out', 'out')).toMatch(
      /^B vs A: \d+ tested, [1-9]\d* up/,
    );
    expect(readFileSync(join(folder, 'out', 'r', 'analysis.R'), 'utf8')).toContain('library(limma)');
    expect(runIn(folder, command, 'db', 'list')).toContain('(simulated)');
    const url = await serving(command);
    const script = /src="([^"]+\.js)"/.exec(await (await fetch(url)).text())[1];
    expect((await fetch(new URL(script, url))).headers.get('content-type')).toContain('javascript');
  },
);
