import { describe, expect, test } from 'vitest';
import { combineMeasurements, combineSummaries } from '../../../src/core/input/combine.ts';
import { Packer, unpackMeasurements } from '../../../src/core/input/pack.ts';
import { readFile, splitFile, streamFile } from '../../../src/core/input/read.ts';
import { blobSource } from '../../../src/core/input/table/source.ts';
import { labelFreeDesign } from '../../../tools/simulator/designs.ts';
import { SCANNERS, agreesWithPapa } from '../../support/random-tables.ts';
import { simulatedEvidence } from '../../support/simulated.ts';
import { keptRows, source } from '../../support/tables.ts';

describe.each(SCANNERS)('the scanner %s', (_, useSimd) => {
  test('gives the cells that Papa Parse gives for a few tables', () => agreesWithPapa(useSimd, 60));
});

describe('a file of more rows than one block', () => {
  const { text: content } = simulatedEvidence({ type: 'LF', assignments: labelFreeDesign(['A', 'B'], 16) });

  test.each([2, 5])('read in %i byte ranges gives what one pass gives', async (count) => {
    const file = source(`\ufeff${content}`);
    const whole = await readFile(file);
    const ranges = await splitFile(file, count);
    const parts = await Promise.all(ranges.map((range) => readFile(file, { range })));
    expect(ranges).toHaveLength(count);
    expect(whole.measurements.blocks.length).toBeGreaterThan(1);
    expect(combineSummaries(parts.map(({ summary }) => summary))).toEqual(whole.summary);
    const joined = combineMeasurements(parts.map(({ measurements }) => measurements));
    expect({ ...joined, blocks: null }).toEqual({ ...whole.measurements, blocks: null });
    expect(String(keptRows(joined))).toBe(String(keptRows(whole.measurements)));
  });

  test('survives being packed into a Blob', async () => {
    const packer = new Packer();
    const { head } = await streamFile(blobSource(new Blob([content]), 'evidence.txt'), packer.add);
    const unpacked = await unpackMeasurements(packer.finish(head));
    expect(String(keptRows(unpacked))).toBe(String(keptRows((await readFile(source(content))).measurements)));
  });
});
