// Samples that do not look like their replicates.

import { discard } from '../../../common/buffers.ts';
import { range, thinned } from '../../../common/collections.ts';
import { listed, quoted } from '../../../common/text.ts';
import type { Matrix } from '../../model/columns.ts';
import type { Advice, Results } from '../../model/results.ts';
import { median, withoutMissing } from '../../stats/descriptive.ts';
import { mapColumns, rowOf } from '../../stats/matrix.ts';
import { countPresent, samplesOf } from './views.ts';

/** These two keep the work proportional to the number of samples. */
const MOST_PROTEINS = 1500;
const MOST_PEERS = 7;
const LEAST_SHARED = 30;
/** How many times the usual distance between replicates makes an outlier. */
const OUTLYING = 2;
/** How much nearer a sample must be to another condition's typical sample than to its own nearest replicate. */
const NEARER = 0.85;
const SPARSE_SHARE = 0.5;

/** The standard deviation of two samples' log ratios, which an overall shift leaves unchanged. */
function distance(a: Float64Array, b: Float64Array): number {
  let count = 0;
  let sum = 0;
  let squares = 0;
  for (let at = 0; at < a.length; at++) {
    const difference = a[at] - b[at];
    if (Number.isNaN(difference)) continue;
    count++;
    sum += difference;
    squares += difference * difference;
  }
  return count < LEAST_SHARED ? NaN : Math.sqrt(Math.max(0, squares - (sum * sum) / count) / (count - 1));
}

export function checkSamples(results: Results, matrix: Matrix, quantified: readonly number[]): Advice[] {
  const { samples, conditions } = results;
  const counts = range(matrix.rows).map((row) => countPresent(rowOf(matrix, row)));
  const rows = range(matrix.rows)
    .sort((a, b) => counts[b] - counts[a])
    .slice(0, MOST_PROTEINS);
  const columns = mapColumns(matrix, rows, (column) => column.slice());
  const members = conditions.map((_, condition) => samplesOf(results, condition));
  const distances = (sample: number, condition: number): Float64Array =>
    withoutMissing(
      thinned(
        members[condition].filter((other) => other !== sample),
        MOST_PEERS,
      ).map((other) => distance(columns[sample], columns[other])),
    );
  const nearest = samples.map(({ condition }, sample) => distances(sample, condition).sort()[0] ?? NaN);
  const usual = median(withoutMissing(nearest));
  const usualCounts = members.map((group) => median(group.map((sample) => quantified[sample])));

  const [misplaced, outlying, sparse]: string[][] = [[], [], []];
  samples.forEach(({ name, condition }, sample) => {
    const toOthers = conditions.map((_, other) =>
      other === condition ? NaN : median(distances(sample, other)),
    );
    const closest = toOthers.indexOf(withoutMissing(toOthers).sort()[0]);
    if (toOthers[closest] < NEARER * nearest[sample] && nearest[sample] > usual)
      misplaced.push(`${quoted(name)} clusters with ${quoted(conditions[closest])}`);
    else if (nearest[sample] > OUTLYING * usual) outlying.push(quoted(name));
    else if (
      quantified[sample] > 0 &&
      quantified[sample] < SPARSE_SHARE * usualCounts[condition] &&
      usualCounts[condition] >= LEAST_SHARED
    )
      sparse.push(quoted(name));
  });
  discard(...columns);
  const advise = (found: readonly string[], message: string, remedy: string): Advice[] =>
    found.length > 0 ? [{ message, remedy, action: 'design' }] : [];
  return [
    ...advise(
      misplaced,
      `${listed(misplaced, 4)}, not with the replicates of its own condition.`,
      'Check for a mix-up of samples, or a wrong condition in the design.',
    ),
    ...advise(
      outlying,
      `${listed(outlying)} ${outlying.length > 1 ? 'are outliers' : 'is an outlier'}: more than twice as far from the nearest replicate as is usual here.`,
      'If the preparation or the run failed, mark it as unused.',
    ),
    ...advise(
      sparse,
      `${listed(sparse)} ${sparse.length > 1 ? 'have' : 'has'} fewer than half as many proteins as the other replicates.`,
      'If the run failed, mark it as unused.',
    ),
  ];
}
