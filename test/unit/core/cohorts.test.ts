import { describe, expect, test } from 'vitest';
import { combineMeasurements, combineSummaries } from '../../../src/core/input/combine.ts';
import { Packer, unpackMeasurements } from '../../../src/core/input/pack.ts';
import { needsOnePass } from '../../../src/core/input/passes.ts';
import { readFile, splitFile, streamFile } from '../../../src/core/input/read.ts';
import { DEFAULT_SETTINGS } from '../../../src/core/model/settings.ts';
import { readProjectFile, writeProjectFile } from '../../../src/core/output/project/project-file.ts';
import { Pipeline } from '../../../src/core/pipeline/run.ts';
import { normalise } from '../../../src/core/pipeline/steps/normalise/loading.ts';
import { centredColumn, correlationTable } from '../../../src/core/stats/correlation-table.ts';
import { correlation, mean, standardDeviation } from '../../../src/core/stats/descriptive.ts';
import { Random } from '../../../src/core/stats/random.ts';
import { savedProject } from '../../support/projects.ts';
import { designOf, keptRows, read, source, tsv } from '../../support/tables.ts';

const upTo = (count) => Array.from({ length: count }, (_, at) => at);

/** Each intensity tells its place, and every seventh is missing. */
const intensity = (protein, sample) => ((protein + sample) % 7 === 0 ? 0 : 1000 * (protein + 1) + sample);
const tableOf = (ids, samples) =>
  tsv([
    ['Protein', ...upTo(samples).map((sample) => `S${sample}`)],
    ...ids.map((id, protein) => [id, ...upTo(samples).map((sample) => intensity(protein, sample) || '')]),
  ]);

function requestFor(samples) {
  const assignments = upTo(samples).map((at) => ({
    ...{ rawFile: `S${at}`, label: '', techrep: 1, fraction: 1 },
    ...{ condition: 'AB'[at % 2], biorep: 1 + (at >> 1) },
  }));
  const design = designOf(assignments);
  return { experimentType: 'LF', design, settings: { ...DEFAULT_SETTINGS, id: 'a' } };
}

describe('a table of proteins with more cells than one block', () => {
  const [ids, samples] = [upTo(700).map((at) => `P${at}`), 300];
  const text = tableOf(ids, samples);
  const expected = ids.flatMap((id, protein) =>
    upTo(samples).flatMap((sample) =>
      intensity(protein, sample) ? `${id} S${sample} ${intensity(protein, sample)}` : [],
    ),
  );
  const cellsOf = ({ blocks, rawFiles, precursors }) =>
    blocks.flatMap(({ rawFile, precursor, values }) =>
      upTo(rawFile.length).map(
        (row) => `${precursors.name[precursor[row]]} ${rawFiles[rawFile[row]]} ${values[row]}`,
      ),
    );

  test('has each value in its place, read whole or in ranges', async () => {
    const file = source(text);
    const ranges = await splitFile(file, 3);
    const parts = await Promise.all(ranges.map((range) => readFile(file, { range })));
    expect(ranges).toHaveLength(3);
    expect(needsOnePass(combineSummaries(parts.map(({ summary }) => summary)))).toBe(false);
    expect(String(cellsOf((await readFile(file)).measurements))).toBe(String(expected));
    expect(String(cellsOf(combineMeasurements(parts.map(({ measurements }) => measurements))))).toBe(
      String(expected),
    );
  });

  test('is read in one pass if two ranges share an identifier', async () => {
    const file = source(tableOf([...ids, 'P3'], samples));
    const parts = await Promise.all((await splitFile(file, 2)).map((range) => readFile(file, { range })));
    expect(needsOnePass(combineSummaries(parts.map(({ summary }) => summary)))).toBe(true);
  });

  test('is packed in little more than four bytes a cell, and comes back through a project file', async () => {
    const packer = new Packer();
    const { head, summary } = await streamFile(source(text), packer.add);
    const part = packer.finish(head);
    expect(part.size).toBeLessThan(4.5 * ids.length * samples);
    const saved = await writeProjectFile({
      project: {
        ...(await savedProject()),
        datasets: [{ chosenType: null, files: [{ summary, parts: [part] }] }],
      },
    });
    const { project } = await readProjectFile(
      source(new Uint8Array(await saved.arrayBuffer()), 'a.proteosign'),
    );
    expect(String(cellsOf(await unpackMeasurements(project.datasets[0].files[0].parts[0])))).toBe(
      String(expected),
    );
  });
});

test('a table that was stored with a row for each cell gives the same results, each time that it is analysed', async () => {
  const { measurements, summaries, pipeline } = await read(
    tableOf(
      upTo(60).map((at) => `P${at}`),
      8,
    ),
  );
  const packer = new Packer();
  for (const { rawFile, precursor, values } of measurements.blocks)
    packer.add({ rawFile, precursor, values });
  const part = packer.finish({ ...measurements, blocks: undefined });
  const stored = await unpackMeasurements(part);
  expect(stored.blocks[0].grid).toBeUndefined();
  expect(keptRows(stored)).toEqual(keptRows(measurements));
  const request = requestFor(8);
  const { results: first, byAssay } = await pipeline.analyse(request);
  const unnormalised = [...byAssay.values].filter((value) => !Number.isNaN(value));
  expect(unnormalised.map((value) => Math.round(2 ** value)).sort()).toEqual(
    upTo(60)
      .flatMap((protein) => upTo(8).flatMap((sample) => intensity(protein, sample) || []))
      .sort(),
  );
  expect((await pipeline.analyse(request)).results).toEqual(first);
  expect((await new Pipeline([{ summary: summaries[0], parts: [part] }]).analyse(request)).results).toEqual(
    first,
  );
});

test('with hundreds of samples, the quicker normalisation finds the planted loadings as closely', () => {
  const random = new Random(5);
  const [rows, columns] = [3000, 240];
  const loadings = upTo(columns).map(() => random.normal(0, 0.7));
  const values = Float64Array.from(
    upTo(rows).flatMap((row) => {
      const level = random.normal(22, 2);
      return loadings.map((loading, column) => {
        const value = random.normal(level + loading + (row % 5 === 0 ? column % 2 : 0), 0.3);
        return value < random.normal(19.5, 1) ? NaN : value;
      });
    }),
  );
  const [quick, full] = [true, false].map((mayThin) => {
    const { shifts } = normalise({ rows, columns, values }, [upTo(columns)], 'mode', false, mayThin);
    return shifts.map((shift, column) => shift - mean(shifts) - loadings[column] + mean(loadings));
  });
  expect(quick).not.toEqual(full);
  expect(standardDeviation(quick)).toBeLessThan(1.05 * standardDeviation(full));
  expect(standardDeviation(quick.map((error, column) => error - full[column]))).toBeLessThan(0.01);
});

test('a table of correlations has those of each pair, however many gaps they have', () => {
  const random = new Random(2);
  const levels = upTo(203).map(() => random.normal(25, 2));
  const columns = [0, 0.1, 0.45, 0.55, 0.9, 0.995, 1].map((gaps) =>
    Float64Array.from(levels, (level) => (random.uniform() < gaps ? NaN : random.normal(level, 1))),
  );
  expect(correlationTable(columns.map(centredColumn))).toEqual(
    columns.map((a) =>
      columns.map((b) => {
        const { r } = correlation(a, b);
        return Number.isNaN(r) ? NaN : expect.closeTo(r, 9);
      }),
    ),
  );
});

test('many pairs of copies make a few warnings, which count the rest', async () => {
  const random = new Random(8);
  const rows = upTo(80).map((protein) => [
    `P${protein}`,
    ...upTo(10).flatMap(() => Array(2).fill(Math.round(2 ** random.normal(20, 1)))),
  ]);
  const { pipeline } = await read(tsv([['Protein', ...upTo(20).map((at) => `S${at}`)], ...rows]));
  const { warnings } = (await pipeline.analyse(requestFor(20))).results;
  const copies = warnings.filter(({ message }) => message.includes('have the same values'));
  expect(copies).toHaveLength(4);
  expect(copies[3].message).toContain('there are 6 more such groups');
});
