// Tables of ratios: turns label-swapped replicates round, and finds the level that stands for no change.

import { range, thinned } from '../../../common/collections.ts';
import { type Problem, fail } from '../../../common/problems.ts';
import { listed, quoted } from '../../../common/text.ts';
import { LARGEST_TYPICAL_RATIO } from '../../guess/scale.ts';
import type { Matrix } from '../../model/columns.ts';
import { correlation, median, withoutMissing } from '../../stats/descriptive.ts';
import { log2 } from '../../stats/elementary.ts';
import { columnOf, rowMean } from '../../stats/matrix.ts';
import { step } from '../cache.ts';
import type { Grouping } from './group/index.ts';
import type { Data } from './read/index.ts';
import type { AssayValues } from './summarise/values.ts';

/** Replicates that correlate below this run against each other. */
const OPPOSED = -0.2;
const MOST_CORRELATED = 24;

/** Fails unless the values can be log2 ratios. */
export function checkRatios(matrix: Matrix): void {
  const typical = median(withoutMissing(range(matrix.rows).map((row) => rowMean(matrix, row))));
  if (Math.abs(typical) < log2(LARGEST_TYPICAL_RATIO)) return;
  fail({
    message: `These values are no ratios: on the log2 scale they lie around ${typical.toFixed(1)}, and not around 0.`,
    remedy: 'Compare conditions with each other instead, or read the columns of ratios.',
  });
}

export const invertStep = step(
  ['invertedRatios'],
  ({ data, summarised }: { data: Data; summarised: AssayValues }, { invertedRatios }): AssayValues => {
    if (invertedRatios.length === 0) return summarised;
    const { matrix, request } = summarised;
    const { plexes, columnOf: placeOf } = request.plexMap;
    const { rawFiles } = data.measurements;
    const unknown = invertedRatios.filter((name) => !rawFiles.includes(name));
    if (unknown.length > 0)
      fail({
        message: `There is no sample ${listed(unknown.map(quoted))} to invert.`,
        remedy: `The samples are ${listed(rawFiles.map(quoted), 20)}.`,
      });
    checkRatios(matrix);
    const assays = new Set(invertedRatios.map((name) => plexes[0][placeOf[rawFiles.indexOf(name)]]));
    const values = matrix.values.map((value, cell) => (assays.has(cell % matrix.columns) ? -value : value));
    return { ...summarised, matrix: { ...matrix, values } };
  },
);

/** A replicate with swapped labels has its ratios the other way up, and would cancel the others out. */
export function opposedReplicates({ samples, conditions, models }: Grouping, matrix: Matrix): Problem[] {
  if (!models.tests.some(({ question }) => question.kind === 'zero')) return [];
  return conditions.flatMap((name, condition) => {
    const members = thinned(
      range(samples.length).filter((at) => samples[at].condition === condition),
      MOST_CORRELATED,
    );
    const columns = members.map((sample) => columnOf(matrix, sample));
    const opposed = members.filter((_, at) => correlation(columns[0], columns[at]).r < OPPOSED);
    const fewer =
      opposed.length * 2 > members.length ? members.filter((sample) => !opposed.includes(sample)) : opposed;
    if (fewer.length === 0) return [];
    return {
      message: `The ratios of ${listed(fewer.map((sample) => quoted(samples[sample].name)))} run against the other replicates of ${quoted(name)}, as they do after a label swap.`,
      remedy: 'If the labels were swapped, invert those ratios under Questions (--invert-ratio).',
    };
  });
}
