// From a table and its sheet to the numbers, against limma with a model that R makes from the same sheet.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { proteosign, scratch } from '../../support/command.ts';
import { expectFormulaAgrees, runStudy } from '../../support/formulas.ts';
import { expectLimmaAgrees, hasLimma } from '../../support/limma.ts';

describe.skipIf(!hasLimma)('simulated studies', () => {
  test('numbered batches are categories', () =>
    expectFormulaAgrees(
      runStudy('Uneven batches', '--covariate', 'batch'),
      'B vs A',
      '~ factor(batch) + condition',
      'conditionB',
    ));

  test('a time course, which its parameters file repeats', () => {
    const result = runStudy('Trend in two genotypes', '--trend', 'time');
    expectFormulaAgrees(result, 'time', '~ genotype + time', 'time');
    expectLimmaAgrees(result.out);
    const again = scratch();
    proteosign(
      'run',
      join(result.folder, 'table.tsv'),
      '--params',
      join(result.out, 'parameters.txt'),
      '--out',
      again,
    );
    expect(readFileSync(join(again, 'results.tsv'), 'utf8')).toBe(
      readFileSync(join(result.out, 'results.tsv'), 'utf8'),
    );
  });

  test('contrasts with imputation', () =>
    expectLimmaAgrees(
      runStudy(
        'Trend in two genotypes',
        '--imputation',
        'downshift',
        '--trend',
        'time',
        '--contrast',
        'x=(KO_8-KO_2)-(WT_8-WT_2)',
      ).out,
    ));
});
