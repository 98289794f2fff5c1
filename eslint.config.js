import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import tseslint from 'typescript-eslint';

/** Data flows from files to results, and a part of core imports only from the parts before it. */
const CORE_ORDER = [
  'table',
  'formats',
  'design',
  'stats',
  'quant',
  'analysis',
  'quality',
  'annotation',
  'enrichment',
  'params',
  'project',
  'handover',
  'datasets',
];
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
/** Plain functions of numbers, which any part may use. */
const EVERYWHERE = ['!**/stats/elementary.ts'];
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
    files: ['src/core/**/*.ts'],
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
    files: ['src/core/{stats,quant,analysis}/*.ts'],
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
  CORE_ORDER.map((part, index) => ({
    files: [`src/core/${part}/**/*.ts`],
    rules: forbid(
      [...OUTSIDE_CORE, ...folders(CORE_ORDER.slice(index + 1)), ...EVERYWHERE],
      'Imports point against the flow of data, and never out of core.',
    ),
  })),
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
