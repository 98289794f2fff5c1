// Simulated tables of proteins by samples, with known changes, and the ways from such a file to what the app makes of it.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { resolveDesign } from '../../src/core/design/resolve.ts';
import { suggestDesign } from '../../src/core/guess/design.ts';
import { sketchOf } from '../../src/core/guess/sketch.ts';
import { describeDataset, rawFileNames } from '../../src/core/input/dataset.ts';
import { replicatesOf } from '../../src/core/model/samples.ts';
import { DEFAULT_SETTINGS } from '../../src/core/model/settings.ts';
import { Pipeline } from '../../src/core/pipeline/run.ts';
import { Random } from '../../src/core/stats/random.ts';
import { proteosign, scratch } from './command.ts';
import { parseTsv } from './real-data.ts';
import { keptRows, source, tsv } from './tables.ts';

export const SIX = ['WT_1', 'WT_2', 'WT_3', 'KO_1', 'KO_2', 'KO_3'];
export const CHANGED = 20;
export const accession = (protein) => `P${10000 + protein}`;

/**
 * log2 values, proteins × names. The first `CHANGED` proteins rise by `change(name)`. Runs with the same `sampleOf`
 * share their biological variation, and `extra` adds anything else.
 */
export function log2Values(names, options = {}) {
  const { proteins = 200, centre = 22, spread = 2.5, biological = 0.25, technical = 0.05 } = options;
  const { change = (name) => Number(name.startsWith('KO')), sampleOf = String, extra = () => 0 } = options;
  const random = new Random(options.seed ?? 1);
  return Array.from({ length: proteins }, (_, protein) => {
    const level = random.normal(centre, spread);
    const shared = new Map();
    const effect = (key, size) => shared.get(key) ?? shared.set(key, random.normal(0, size)).get(key);
    return names.map(
      (name) =>
        level +
        (protein < CHANGED ? change(name) : 0) +
        effect(`sample ${sampleOf(name)}`, biological) +
        extra(name, protein, effect) +
        random.normal(0, technical),
    );
  });
}

export const linear = (value) => Math.round(2 ** value);
export const rounded = (value) => Number(value.toFixed(3));

export const matrixRows = (names, values = log2Values(names), written = linear) => [
  ['Accession', ...names],
  ...values.map((row, protein) => [accession(protein), ...row.map(written)]),
];
export const matrixText = (names, options, written) =>
  tsv(matrixRows(names, log2Values(names, options), written));

/** What the app makes of a file. `valueOf` gives a value as it was read, on the linear scale. */
export async function opened(file, { reading, ...changes } = {}) {
  const settings = { ...DEFAULT_SETTINGS, ...changes, reading: { ...DEFAULT_SETTINGS.reading, ...reading } };
  const { summaries, measurements } = await new Pipeline([file.chunks ? file : source(file)]).read(settings);
  const dataset = describeDataset(summaries);
  const suggestion = suggestDesign(dataset, sketchOf(measurements));
  const design = suggestion?.isSure ? resolveDesign(suggestion.layout, dataset) : undefined;
  return {
    dataset,
    suggestion,
    design,
    samples: rawFileNames(dataset),
    said: dataset.warnings.map(({ message }) => message).join('\n'),
    proposed:
      design && [...replicatesOf(design)].map(([name, { length }]) => `${name} × ${length}`).join(', '),
    valueOf: (sample, id) =>
      keptRows(measurements).find(([name, protein]) => name === sample && protein === id)?.[3],
  };
}

/** Runs the command among these files, which its arguments name as they are. */
export function commandIn(files) {
  const folder = scratch(files);
  const command = (...args) => proteosign(...args.map((arg) => (arg in files ? join(folder, arg) : arg)));
  const run = (...args) => {
    const out = scratch();
    const text = (name) => readFileSync(join(out, name), 'utf8');
    return {
      ...command('run', ...args, '--out', out),
      out,
      text,
      table: (name = 'results.tsv') => parseTsv(text(name)),
    };
  };
  return { folder, command, run };
}

export const meanOf = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
/** The mean effect of the changed proteins in a results table. */
export const plantedEffect = (rows) =>
  meanOf(rows.filter(({ protein }) => protein < accession(CHANGED)).map(({ log2fc }) => Number(log2fc)));
