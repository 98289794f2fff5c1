// Small search results and experiments, written out in the tests that use them.

import { expect } from 'vitest';
import { ProblemError } from '../../src/common/problems.ts';
import { identifySamples } from '../../src/core/design/identify.ts';
import { describeDataset } from '../../src/core/input/dataset.ts';
import { DEFAULT_SETTINGS } from '../../src/core/model/settings.ts';
import { statusText } from '../../src/core/output/wording.ts';
import { Pipeline } from '../../src/core/pipeline/run.ts';

/** A file in memory. With `cuts`, it arrives in chunks of these sizes, over and over. */
export function source(content, name = 'table.txt', cuts = [65_536]) {
  const bytes = typeof content === 'string' ? new TextEncoder().encode(content) : content;
  return {
    name,
    size: bytes.length,
    async *chunks(start, end) {
      for (let at = start, turn = 0; at < end;)
        yield bytes.subarray(at, (at = Math.min(end, at + cuts[turn++ % cuts.length])));
    },
  };
}

export const tsv = (rows, delimiter = '\t') => rows.map((cells) => `${cells.join(delimiter)}\n`).join('');

/** Each row is the defaults with its own cells over them. */
export function table(defaults, rows) {
  const names = [...new Set([defaults, ...rows].flatMap(Object.keys))];
  return [names, ...rows.map((row) => names.map((name) => ({ ...defaults, ...row })[name] ?? ''))];
}

export function evidenceRows(rows) {
  const defaults = {
    Sequence: 'PEPTIDEK',
    'Modified sequence': '',
    Charge: 2,
    'Leading razor protein': 'P1',
    'Raw file': 'run1',
    'Protein group IDs': 0,
    Intensity: 1000,
    Reverse: '',
    'Potential contaminant': '',
    id: 0,
  };
  return table(defaults, rows);
}
export const evidence = (rows) => tsv(evidenceRows(rows));

export function psms(rows) {
  return tsv(
    table(
      {
        'Annotated Sequence': '[K].PEPTIDEK.[A]',
        Modifications: '',
        Charge: 2,
        'Master Protein Accessions': 'P1',
        'Spectrum File': 'run1.raw',
        'Quan Info': '',
      },
      rows,
    ),
  );
}

export async function read(...contents) {
  const pipeline = new Pipeline(
    contents.map((content, index) => (content.chunks ? content : source(content, `file${index + 1}.txt`))),
  );
  const { summaries, measurements } = await pipeline.read(DEFAULT_SETTINGS);
  return { dataset: describeDataset(summaries), measurements, summaries, pipeline };
}

/** Every kept row as [raw file, protein, precursor, ...values]. */
export function keptRows({ blocks, rawFiles, proteins, precursors, width }) {
  return blocks.flatMap((block) =>
    Array.from(block.precursor, (precursor, row) => [
      rawFiles[block.rawFile[row]],
      proteins[precursors.protein[precursor]].id,
      precursors.name[precursor],
      ...block.values.subarray(row * width, (row + 1) * width),
    ]),
  );
}

/** The problems that the work fails with. */
export async function problemsFrom(work) {
  const error = await Promise.resolve()
    .then(typeof work === 'function' ? work : () => work)
    .then(
      () => undefined,
      (thrown) => thrown,
    );
  expect(error).toBeInstanceOf(ProblemError);
  return error.problems;
}
export const problemFrom = async (work) => (await problemsFrom(work))[0];

export function experiment(experimentType, names, labels = []) {
  const rawFiles = names.map((name) => ({ name, experiment: '', fraction: '' }));
  return {
    program: 'MQ',
    kind: 'evidence',
    experimentType,
    possibleTypes: [experimentType],
    labels,
    rawFiles,
    files: [],
  };
}

/** From "raw file, label, condition, biorep, techrep, fraction", of which the last two may be left out. */
export const assignments = (...lines) =>
  lines.map((line) => {
    const [rawFile, label, condition, biorep, techrep = 1, fraction = 1] = line.split(',');
    return {
      rawFile,
      label,
      condition,
      biorep: Number(biorep),
      techrep: Number(techrep),
      fraction: Number(fraction),
    };
  });

/** The same for labelled data in which each raw file is a mixture, named by the digit in its name. */
export const mixed = (...lines) =>
  assignments(...lines).map((cell) => ({ ...cell, mixture: /\d/.exec(cell.rawFile)[0] }));

export const designOf = (cells, paired = false) => ({
  assignments: identifySamples(cells).cells,
  conditions: [...new Set(cells.map(({ condition }) => condition))],
  paired,
});

export async function analyse(content, cells, settings = {}, paired = false) {
  const { dataset, pipeline } = await read(content);
  const { results, byAssay, peptidesOf } = await pipeline.analyse({
    experimentType: dataset.experimentType,
    design: designOf(cells, paired),
    settings: { ...DEFAULT_SETTINGS, ...settings },
  });
  const of = (id, at = 0) => {
    const row = results.rows.id.indexOf(id);
    const comparison = results.comparisons[at];
    const values = [
      ...results.matrix.values.subarray(row * results.samples.length, (row + 1) * results.samples.length),
    ];
    return {
      log2fc: comparison.log2fc[row],
      p: comparison.p[row],
      status: statusText(results, comparison, comparison.status[row]),
      peptides: results.rows.peptides[row],
      values,
    };
  };
  return { results, of, byAssay, peptidesOf, dataset };
}
