// The mends for ProteoSign's script, on the public datasets.

import { describe, expect, test } from 'vitest';
import { groupBy, unique } from '../../src/common/collections.ts';
import { expectRunnable, expectSameSamples, handOver, rowsOf } from '../support/handover.ts';
import { EXPECTED, WITH_DESIGN, filesOf, hasRealData, readTsv, real } from '../support/real-data.ts';

describe.skipIf(!hasRealData)('real data', () => {
  const cellsOf = (name) =>
    readTsv(real(name, 'design.tsv')).map((row) => ({ ...row, rawFile: row.raw_file }));
  const names = WITH_DESIGN.filter((name) => /^(MQ|PD)$/.test(EXPECTED[name].program));
  const LEFT_OUT = {
    'mq-proteingroups-ubilength': /needs MaxQuant's evidence/,
    'pd-tmt10-mouse': /as many labels in one raw file/,
  };

  test.each(names.filter((name) => name !== 'pd-silac-swap'))('%s', (name) => {
    const folder = handOver(filesOf(name), cellsOf(name));
    if (name in LEFT_OUT) return expect(folder.refusal).toMatch(LEFT_OUT[name]);
    expectRunnable(folder);
    expectSameSamples(folder, rowsOf(filesOf(name)[0]), cellsOf(name));
  });

  test('pd-silac-swap has a row for each precursor and raw file, and its enrichment in one label throughout', () => {
    const folder = handOver(filesOf('pd-silac-swap'), cellsOf('pd-silac-swap'));
    expectRunnable(folder);
    expect(unique(folder.peptides.map((row) => row['Quan Usage']))).toEqual(['Used']);
    const enriched = ['Light', 'Heavy'].sort((a) => (folder.ourName(a) === 'CL' ? -1 : 1));
    for (const rows of groupBy(folder.peptides, (row) => row['Spectrum File']).values()) {
      const pairs = rows.filter((row) => row.Light && row.Heavy);
      expect(pairs.length).toBeGreaterThan(200);
      expect(
        pairs.filter((row) => Number(row[enriched[0]]) > Number(row[enriched[1]])).length,
      ).toBeGreaterThan(0.65 * pairs.length);
    }
  });
});
