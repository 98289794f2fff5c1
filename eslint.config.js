import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import tseslint from 'typescript-eslint';
import { noImportCycles } from './scripts/no-import-cycles.js';

const CORE = [
  'model',
  'stats',
  'input',
  'guess',
  'design',
  'migrations',
  'pipeline',
  'explore',
  'proteosign',
  'output',
];
const BEFORE_ANALYSIS = ['model', 'stats', 'input', 'guess', 'design'];
/** What each part of core may import besides itself. The parts that are not listed may import all others. */
const CORE_IMPORTS = {
  model: [],
  stats: ['model'],
  input: BEFORE_ANALYSIS,
  guess: BEFORE_ANALYSIS,
  design: BEFORE_ANALYSIS,
  pipeline: [...BEFORE_ANALYSIS, 'migrations'],
  explore: [...BEFORE_ANALYSIS, 'pipeline'],
  proteosign: [...BEFORE_ANALYSIS, 'migrations'],
};
/** Outside core, what each layer may import besides core. Types are no exception. */
const BELOW = {
  workers: [],
  storage: [],
  figures: [],
  exports: ['figures'],
  state: ['workers', 'storage', 'figures', 'exports'],
  components: ['workers', 'storage', 'figures', 'exports', 'state'],
};
const LAYERS = Object.keys(BELOW);

const folders = (names) => names.map((name) => `**/${name}/*`);
const forbid = (group, message) => ({
  '@typescript-eslint/no-restricted-imports': ['error', { patterns: [{ group, message }] }],
});
/** Writing a table, and the results' wording, which any part but the model may use. */
const WRITING = ['!**/output/files', '!**/output/wording.ts'];
const OUTSIDE_CORE = ['node:*', 'lit', 'lit/*', 'comlink', 'idb', ...folders([...LAYERS, 'cli', 'tools'])];

export default defineConfig(
  { ignores: ['dist', '**/*.generated.ts'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  { languageOptions: { globals: { ...globals.node, ...globals.browser } } },
  {
    files: ['src/**/*.ts', 'tools/**/*.ts', 'bench/**/*.ts'],
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
  },
  {
    files: ['src/{common,core}/**/*.ts'],
    rules: {
      ...forbid(OUTSIDE_CORE, 'core has no DOM, no Node and no I/O of its own.'),
      'no-restricted-globals': [
        'error',
        'window',
        'document',
        'navigator',
        'fetch',
        'indexedDB',
        'process',
        'Buffer',
        'console',
      ],
    },
  },
  {
    files: ['src/core/{stats,pipeline}/**/*.ts'],
    rules: {
      'no-restricted-properties': [
        'error',
        ...['log', 'log2', 'log10', 'log1p', 'exp', 'expm1', 'pow', 'cos', 'tanh', 'atanh', 'hypot'].map(
          (property) => ({
            object: 'Math',
            property,
            message: 'It differs between engines. Use stats/elementary.ts.',
          }),
        ),
      ],
    },
  },
  Object.entries(CORE_IMPORTS).map(([part, allowed]) => ({
    files: [`src/core/${part}/**/*.ts`],
    rules: forbid(
      [
        ...OUTSIDE_CORE,
        ...folders(CORE.filter((other) => other !== part && !allowed.includes(other))),
        ...(part === 'model' ? [] : WRITING),
      ],
      'Imports point against the flow of data, and never out of core.',
    ),
  })),
  {
    files: ['src/common/*.ts'],
    rules: forbid([...OUTSIDE_CORE, '**/core/*'], 'common knows nothing of the rest.'),
  },
  {
    files: ['{src,tools,bench,test}/**/*.ts'],
    plugins: { project: { rules: { 'no-import-cycles': noImportCycles } } },
    rules: { 'project/no-import-cycles': 'error' },
  },
  LAYERS.map((layer) => ({
    files: [`src/${layer}/**/*.ts`],
    rules: forbid(
      [
        'node:*',
        ...folders([
          ...LAYERS.filter((other) => other !== layer && !BELOW[layer].includes(other)),
          'cli',
          'tools',
        ]),
      ],
      'Imports point toward core.',
    ),
  })),
  {
    files: ['src/cli/**/*.ts'],
    rules: forbid(
      folders([...LAYERS.filter((layer) => !['figures', 'exports'].includes(layer)), 'tools']),
      'The command uses core, and for its report the figures and exports.',
    ),
  },
  // AssemblyScript has true 64-bit integers.
  { files: ['assembly/**/*.ts'], rules: { 'no-loss-of-precision': 'off' } },
);
