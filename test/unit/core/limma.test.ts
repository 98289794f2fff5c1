// Against values that limma and phyper gave for simulated data. tools/limma-reference.R makes them.

import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { median } from '../../../src/core/stats/descriptive.ts';
import { allPairs, difference } from '../../../src/core/stats/design-matrix.ts';
import { testContrasts } from '../../../src/core/stats/differential.ts';
import { hypergeometricUpperTail } from '../../../src/core/stats/hypergeometric.ts';
import { worstRelativeError } from '../../support/agreement.ts';

const reference = JSON.parse(readFileSync('test/fixtures/limma-reference.json', 'utf8'));

describe.each(reference.cases)(
  '$name',
  ({ name, values, conditions, blocks, priorDf, comparisons, f, fP }) => {
    const matrix = {
      rows: values.length / conditions.length,
      columns: conditions.length,
      values: Float64Array.from(values, (value) => value ?? NaN),
    };
    const conditionCount = Math.max(...conditions) + 1;
    const indicators = {
      rows: conditions.length,
      columns: conditionCount,
      values: new Float64Array(conditions.length * conditionCount),
    };
    conditions.forEach((condition, sample) => (indicators.values[sample * conditionCount + condition] = 1));
    const tests = testContrasts({
      matrix,
      design: { matrix: indicators, firstTested: 0, blocks },
      contrasts: allPairs(conditionCount).map((pair) => difference(pair)),
      isEligible: () => true,
    });

    test('log2fc, its interval, t, p and adjusted p agree with limma to 1e-6', () => {
      expect(tests.tTests).toHaveLength(comparisons.length);
      tests.tTests.forEach((own, at) => {
        for (const column of ['log2fc', 't', 'p', 'adjP'])
          expect(worstRelativeError(own[column], comparisons[at][column]), column).toBeLessThan(1e-6);
        expect(
          worstRelativeError(
            own.log2fc.map((value, row) => value + own.margin[row]),
            comparisons[at].ciHigh,
          ),
        ).toBeLessThan(1e-6);
      });
      expect(worstRelativeError([tests.priorDf], priorDf)).toBeLessThan(1e-6);
      if (name.startsWith('infinite')) expect(tests.priorDf).toBe(Infinity);
    });

    if (f.length === 0) return;
    test('the moderated F agrees too', () => {
      expect(worstRelativeError(tests.fTests.f, f)).toBeLessThan(1e-6);
      expect(worstRelativeError(tests.fTests.p, fP)).toBeLessThan(1e-6);
    });
  },
);

test.each(reference.hypergeometric)(
  'phyper: of %i with %i in the set, %i drawn, %i hits',
  (total, members, drawn, hits, p) => {
    expect(worstRelativeError([hypergeometricUpperTail(hits, members, total, drawn)], [p])).toBeLessThan(
      1e-9,
    );
  },
);

test('the median by selection is the median by sorting', () => {
  const agrees = (values) => {
    const sorted = values.toSorted((a, b) => a - b);
    return median(values) === (sorted[(values.length - 1) >> 1] + sorted[values.length >> 1]) / 2;
  };
  const lists = fc
    .integer({ min: 1, max: 1000 })
    .chain((max) => fc.array(fc.integer({ min: 0, max }), { minLength: 1, maxLength: 200, size: 'max' }));
  fc.assert(fc.property(lists, agrees), { seed: 1, numRuns: 5000 });
});
