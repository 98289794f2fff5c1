// Tables as published studies have them. The right answers are model-labelled from each source.

import { existsSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { openFile } from '../../src/cli/files.ts';
import { commandIn, opened } from '../support/matrices.ts';
import { real } from '../support/real-data.ts';

const wild = (name) => real('../wild', name);
const each = (count, ...names) => names.map((name) => `${name} × ${count}`).join(', ');
const times = (group, ...hours) => hours.map((hour) => `${group}${hour}h`);

describe.skipIf(!existsSync(wild('README.md')))('published tables', () => {
  test.each([
    ['progenesis-ups.csv.gz', 12, 'linear', each(4, '25 fmol', '50 fmol', '100 fmol')],
    ['progenesis-times.csv.gz', 16, 'linear', each(4, 'R0', 'R15', 'R30', 'R60')],
    ['spectrum-mill.csv.gz', 6, 'log2', each(3, 'No_BirA', 'XBirA')],
    [
      'perseus-groups-as-headers.xlsx',
      18,
      'log2',
      each(3, 'PA14 (WT) 1', 'PA14 (WT) 3', 'PA14 (WT) 5', 'PA14△CbpD 2', 'PA14△CbpD 4', 'PA14△CbpD 6'),
    ],
    [
      'supplement-virus-time.xlsx',
      24,
      'linear',
      each(3, ...times('Control ', 2, 6, 10, 24), ...times('Virus ', 2, 6, 10, 24)),
    ],
    ['identifier-last.txt.gz', 6, 'log2', each(3, 'SCoV', 'M')],
    ['time-course.csv.gz', 15, 'linear', each(3, 'T0', 'T2', 'T4', 'T6', 'T8')],
    ['spectral-counts.txt.gz', 10, 'linear', each(5, 'HCEC', 'HREC'), true],
    ['counts-with-preamble.txt.gz', 10, 'linear', each(5, 'HCEC', 'HREC'), true],
    ['injected-twice.pg_matrix.tsv.gz', 40, 'linear', undefined],
    ['patients-and-visits.pg_matrix.tsv.gz', 186, 'linear', undefined],
    ['tags-and-injections.txt.gz', 33, 'linear', undefined],
    ['alphadia.pg_matrix.tsv.gz', 6, 'linear', each(3, 'before', 'after')],
    ['space-separated.txt', 16, 'linear', each(4, ...times('Au_', 4, 24), ...times('PEG_', 4, 24))],
    ['samples-in-rows.xlsx', 53, 'linear', 'T0 × 13, T10 × 14, T20 × 13, T30 × 13', true],
    ['olink-long.csv.gz', 63, 'log2', undefined],
    ['olink-wide.xlsx', 160, 'log2', undefined],
    ['somascan.adat.gz', 10, 'linear', 'F × 6, M × 3'],
    [
      'label-free.mzTab',
      6,
      'linear',
      each(3, 'heat shock response of control', 'heat shock response of treatment'),
    ],
  ])(
    '%s has %i samples on the %s scale, and the proposal %s',
    async (name, count, scale, wanted, isPaired = false) => {
      const { samples, dataset, proposed, design, said } = await opened(await openFile(wild(name)));
      expect([samples.length, dataset.scale, proposed, Boolean(design?.paired)]).toEqual([
        count,
        scale,
        wanted,
        isPaired,
      ]);
      expect(said.includes('spectral counts')).toBe(name.includes('counts'));
    },
  );

  test('the UPS proteins rise fourfold from 25 to 100 fmol', () => {
    const rows = commandIn({}).run(wild('progenesis-ups.csv.gz')).table();
    const changes = rows
      .filter(
        ({ protein, comparison, p }) => /ups/i.test(protein) && comparison === '100 fmol vs 25 fmol' && p,
      )
      .map(({ log2fc }) => Number(log2fc));
    expect(changes.length).toBeGreaterThan(20);
    expect(changes.sort((a, b) => a - b)[changes.length >> 1]).toBeCloseTo(1.9, 0.4);
  });
});
