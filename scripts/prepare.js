// Gets a checkout ready: installs what is missing, and builds if the sources have changed. Needs nothing but Node.
import { execFileSync, execSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, readdirSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

const SOURCES = [
  'assembly',
  'docs',
  'index.html',
  'package.json',
  'package-lock.json',
  'public',
  'r',
  'scripts',
  'src',
  'tsconfig.json',
  'vite.config.ts',
  'vite.cli.config.ts',
];

/** @type {(path: string) => string[]} */
const filesIn = (path) =>
  statSync(path).isDirectory()
    ? readdirSync(path)
        .sort()
        .flatMap((name) => filesIn(join(path, name)))
    : [path];

/**
 * Does the work unless `stamp` says that it was done for these very files.
 * @param {string} stamp
 * @param {string[]} paths
 * @param {() => void} work
 */
function unlessCurrent(stamp, paths, work) {
  const digest = () => {
    const hash = createHash('sha256');
    for (const file of paths.filter(existsSync).flatMap(filesIn))
      hash.update(file).update(readFileSync(file));
    return hash.digest('hex');
  };
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === digest()) return;
  work();
  writeFileSync(stamp, digest());
}

/** Output goes to standard error, because `npm pack` prints its result on standard output. @param {string[]} args */
const node = (...args) => execFileSync(process.execPath, args, { stdio: ['ignore', 2, 2] });

unlessCurrent('node_modules/.installed', ['package-lock.json'], () => {
  // As npm's own `prepare` step after an install, this finds the packages there already.
  if (process.env.npm_lifecycle_event === 'prepare' && existsSync('node_modules/vite')) return;
  execSync('npm ci --include=dev --ignore-scripts --no-audit --no-fund --global=false --dry-run=false', {
    stdio: ['ignore', 2, 2],
  });
});

unlessCurrent('dist/.built', SOURCES, () => {
  console.error('Building ProteoSign Local…');
  node('scripts/build-wasm.js');
  for (const config of ['vite.config.ts', 'vite.cli.config.ts'])
    node('node_modules/vite/bin/vite.js', 'build', '--config', config, '--logLevel', 'warn');
});
