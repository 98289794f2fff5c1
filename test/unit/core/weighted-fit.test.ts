import { describe, expect, test } from 'vitest';
import { range } from '../../../src/common/collections.ts';
import { FeatureTable } from '../../../src/core/pipeline/steps/summarise/feature-table.ts';
import { FitJob, answerInPlace, createFitter } from '../../../src/core/pipeline/steps/summarise/fit-job.ts';
import { runTasks } from '../../../src/core/pipeline/steps/summarise/fit-threads.ts';
import { fitNoiseCurve, flatCurve } from '../../../src/core/pipeline/steps/summarise/noise-curve.ts';
import { medianInPlace } from '../../../src/core/stats/descriptive.ts';
import { Random } from '../../../src/core/stats/random.ts';

const random = new Random(1);
const CURVE = fitNoiseCurve(
  Float64Array.from(range(4000).flatMap((at) => [15 + at / 400, random.normal(0, 0.4 - at / 12_000) ** 2])),
);

function tableOf(width, features, valueAt) {
  const table = new FeatureTable(width);
  for (const feature of range(features)) {
    for (const column of range(width).reverse()) {
      const value = valueAt(feature, column);
      if (value) table.add(column, 2 ** value);
    }
    table.endFeature(feature);
  }
  table.keepLinked();
  return table;
}

function jobOf(tables, curve = CURVE) {
  const job = new FitJob();
  job.clear();
  for (const table of tables) job.add(table, curve, 5);
  return job.bytes;
}

const noisy = () =>
  tableOf(
    2 + random.integer(18),
    2 + random.integer(30),
    (feature, column) =>
      (feature === 0 || random.uniform() < 0.7) && random.normal(17 + (feature % 6) + column / 9, 0.3),
  );

describe('the weighted fit', () => {
  test.each([true, false])(
    'recovers exact effects around gaps, and all but ignores an outlier (SIMD: %s)',
    (useSimd) => {
      const level = (feature, column) => (feature + column) % 4 > 0 && 18 + feature + column / 2;
      const tables = [
        tableOf(5, 8, level),
        tableOf(5, 8, (feature, column) => (feature === 1 && column === 2 ? 26 : level(feature, column))),
      ];
      const values = [...createFitter(useSimd)(jobOf(tables, flatCurve(0.01)))].filter(
        (_, at) => at % 2 === 0,
      );
      const summed = Math.log2(range(8).reduce((sum, feature) => sum + 2 ** (18 + feature), 0));
      range(5).forEach((column) => expect(values[column]).toBeCloseTo(summed + column / 2, 2));
      expect(values[7] - values[5]).toBeCloseTo(1, 1);
    },
  );

  test('is the same without SIMD', () => {
    const job = jobOf(range(300).map(noisy));
    const [fast, plain] = [createFitter(true)(job), createFitter(false)(job)];
    expect(fast.length).toBeGreaterThan(3000);
    fast.forEach((value, at) => expect(value).toBeCloseTo(plain[at], 10));
  });

  test.each(['answer', 'fail', 'fall silent', 'never start'])(
    'gives the same answers with threads that %s',
    async (kind) => {
      const jobs = range(20).map(() => jobOf(range(5).map(noisy)));
      function* tasks() {
        const answers = [];
        for (const [at, job] of jobs.entries())
          yield { job, finish: (answer) => (answers[at] = [...answer]) };
        return answers;
      }
      const start = (onMessage, onFailure) => {
        if (kind === 'never start') throw new Error('No workers here');
        setTimeout(() => onMessage(null));
        const reply = (job) =>
          kind === 'answer' ? onMessage(answerInPlace(job)) : kind === 'fail' && onFailure();
        return { post: (job) => setTimeout(() => reply(job), 3), stop() {} };
      };
      const pause = () => new Promise((resolve) => setTimeout(resolve, 1));
      expect(await runTasks(tasks(), { count: 2, start, pause })).toEqual(await runTasks(tasks()));
    },
  );
});

test.each([1e9, 1000, 7, 1])(
  'the median of long lists with %i distinct values is the middle of the sorted ones',
  (distinct) => {
    for (const length of [201, 202, 999, ...range(40).map((at) => 4000 + 77 * at)]) {
      const values = Float64Array.from(range(length), () => random.integer(distinct));
      const sorted = values.toSorted();
      expect(medianInPlace(values, length)).toBe((sorted[(length - 1) >> 1] + sorted[length >> 1]) / 2);
    }
  },
);
