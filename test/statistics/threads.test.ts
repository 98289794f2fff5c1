import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { range } from '../../src/common/collections.ts';
import { proteosign, scratch } from '../support/command.ts';
import { OWN_COLUMNS, plantedEvidence, sheetWith } from '../support/studies.ts';

test("the command's files do not depend on the number of threads", () => {
  const labels = range(16).map((at) => String(at + 1));
  const cells = range(8).flatMap((run) =>
    labels.map((label, at) => ({
      rawFile: `run${run}`,
      label,
      condition: 'AB'[at % 2],
      biorep: 8 * run + (at >> 1) + 1,
      techrep: 1,
      fraction: 1,
    })),
  );
  const folder = scratch({
    'evidence.txt': plantedEvidence(cells, { labels, proteins: 2800, gaps: 0.02 }),
    'design.tsv': sheetWith(cells, OWN_COLUMNS),
  });
  const [one, four] = ['1', '4'].map((threads) => {
    const out = join(folder, threads);
    proteosign(
      'run',
      join(folder, 'evidence.txt'),
      join(folder, 'design.tsv'),
      '--out',
      out,
      '--threads',
      threads,
      '--no-data-copy',
    );
    return ['results.tsv', 'proteins.tsv'].map((name) => readFileSync(join(out, name), 'utf8')).join();
  });
  expect(one === four).toBe(true);
});
