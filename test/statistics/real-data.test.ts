import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { median } from '../../src/core/stats/descriptive.ts';
import { proteosign, runReal, scratch } from '../support/command.ts';
import { STATISTICS, expectLimmaAgrees, hasLimma } from '../support/limma.ts';
import { EXPECTED, WITH_DESIGN, filesOf, hasRealData, readTsv, real } from '../support/real-data.ts';

describe.skipIf(!hasRealData)('the real datasets', () => {
  test.each(Object.keys(EXPECTED))('inspect finds in %s what expected.json says', (name) => {
    const { program, experimentType, labels, rows, rawFiles, warnings, scale } = JSON.parse(
      proteosign('inspect', ...filesOf(name), '--json').stdout,
    );
    expect({
      program,
      experimentType,
      labels,
      rows,
      files: EXPECTED[name].files,
      rawFileCount: rawFiles.length,
    }).toEqual(EXPECTED[name]);
    expect([scale, warnings]).toEqual(['linear', []]);
  });

  test("inspect reads DIA-NN's Parquet and a whole folder", () => {
    expect(
      JSON.parse(proteosign('inspect', real('diann-hye', 'other-run.parquet'), '--json').stdout),
    ).toMatchObject({ program: 'DIANN', rows: 100 });
    expect(proteosign('inspect', real('mq-lfq-yeast')).stdout).toContain('10,060');
  });

  test('a proteinGroups from another search is noticed', () => {
    expect(
      proteosign('inspect', real('mq-lfq-hye', 'evidence.txt'), real('mq-lfq-yeast', 'proteinGroups.txt')),
    ).toMatchObject({ status: 1, stderr: expect.stringContaining('another MaxQuant search') });
  });

  describe.each(WITH_DESIGN)('%s', (name) => {
    let first;
    const run = () => (first ??= runReal(name, '--min-peptides', '1'));

    test('runs with its design, and each protein has a result or a reason', () => {
      expect(run().status).toBe(0);
      const rows = readTsv(join(run().out, 'results.tsv'));
      expect(Object.keys(rows[0]).join(' ')).toBe(
        'protein gene description numerator denominator log2fc ci_low ci_high t p adj_p peptides status comparison adj_p_guarded call accession p_detection adj_p_detection detection_score',
      );
      expect(rows.some(({ status }) => status === 'tested')).toBe(true);
      const isSound = (row) =>
        row.status !== '' &&
        STATISTICS.every((column) =>
          row.status === 'tested' ? Number.isFinite(Number.parseFloat(row[column])) : row[column] === '',
        );
      expect(rows.filter((row) => !isSound(row) || /^(REV|CON)__/.test(row.protein))).toEqual([]);
    });

    test('its parameters file repeats the run to the byte', () => {
      const again = scratch();
      expect(
        proteosign('run', ...filesOf(name), '--params', join(run().out, 'parameters.txt'), '--out', again)
          .status,
      ).toBe(0);
      const contents = (folder) =>
        readdirSync(folder, { recursive: true })
          .filter((path) => path.includes('.'))
          .sort()
          .map((path) => `${path}\n${readFileSync(join(folder, path), 'latin1')}`)
          .join();
      expect(contents(again) === contents(run().out)).toBe(true);
    });

    test.skipIf(!hasLimma)('agrees with limma to 1e-6', () => expectLimmaAgrees(run().out));
  });

  test.skipIf(!hasLimma).each([
    ['pd-lfq-rnase', '--paired'],
    ['pd-tmt10-mouse', '--paired --min-bioreps 1'],
    ['mq-tmt16-sars2', '--imputation downshift --summarisation top3 --normalisation quantile --exclude Mock'],
  ])('%s with %s agrees with limma too', (name, options) =>
    expectLimmaAgrees(runReal(name, ...options.split(' ')).out),
  );

  test('pd-tmtpro-hye: at least 143 yeast and E. coli proteins are called, and at most 10% of calls are human', () => {
    const called = readTsv(join(runReal('pd-tmtpro-hye', '--min-peptides', '1').out, 'results.tsv')).filter(
      (row) => row.adj_p !== '' && row.adj_p < 0.05,
    );
    const count = (genus, sign) =>
      called.filter(
        ({ description, log2fc }) =>
          description.includes(`OS=${genus}`) && (!sign || Math.sign(log2fc) === sign),
      ).length;
    expect(count('Saccharomyces', 1) + count('Escherichia', -1)).toBeGreaterThanOrEqual(143);
    expect(count('Homo') / called.length).toBeLessThanOrEqual(0.1);
  });

  test('pd-silac-swap: CL is above NC in all four replicates, and the default warns that it removes this', () => {
    const { out, stderr } = runReal('pd-silac-swap', '--normalisation', 'none');
    const proteins = readTsv(join(out, 'proteins.tsv'));
    for (const biorep of [1, 2, 3, 4]) {
      const pairs = proteins
        .map((row) => [row[`CL_${biorep}`], row[`NC_${biorep}`]])
        .filter((values) => !values.includes(''));
      expect(median(pairs.map(([top, bottom]) => top - bottom))).toBeGreaterThan(0.5);
    }
    expect(stderr).not.toContain('follows the conditions');
    expect(runReal('pd-silac-swap').stderr).toMatch(/follows the conditions.*higher in “CL” than in “NC”/);
  });

  test('mq-tmt16-sars2: the viral proteins are higher in Infected than in Mock', () => {
    const rows = readTsv(join(runReal('mq-tmt16-sars2').out, 'results.tsv'));
    const viral = rows.filter(
      ({ protein, numerator, denominator, p }) =>
        protein.startsWith('SARS2') && numerator === 'Infected' && denominator === 'Mock' && p,
    );
    expect(viral.length).toBeGreaterThan(1);
    expect(viral.filter(({ log2fc }) => log2fc < 1)).toEqual([]);
  });

  test.each(['diann-hye', 'mq-proteingroups-ubilength', 'pd-tmt10-mouse'])(
    'the hand-over of %s says that only our analysis.R can take it',
    (name) => {
      const folder = join(runReal(name).out, 'r');
      expect(readFileSync(join(folder, 'README.txt'), 'utf8')).toContain('Only our analysis.R');
      expect(readdirSync(folder)).not.toContain('MSdiffexp_definitions.R');
    },
  );
});
