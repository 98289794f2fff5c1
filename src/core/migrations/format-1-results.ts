// Tells the user how the results of a plan saved in format 1 now differ from those that it first gave.

import { range, sumOf } from '../../common/collections.ts';
import type { Problem } from '../../common/problems.ts';
import { plural } from '../../common/text.ts';
import { conditionsIn } from '../model/questions.ts';
import { Status } from '../model/results.ts';
import type { SettingKey } from '../model/settings.ts';
import type { ProteinValues } from '../pipeline/steps/collapse/index.ts';
import { samplesByMixture } from '../pipeline/steps/collapse/technical-replicates.ts';
import type { Fit } from '../pipeline/steps/fit/index.ts';
import type { Grouping, Selection } from '../pipeline/steps/group/index.ts';
import { rowOf } from '../stats/matrix.ts';
import { correction } from './format-1.ts';

/** Counts the samples in which a protein was seen but got no value, though another sample of the mixture has one. */
function countUnlinked({ matrix, seen }: ProteinValues, { samples }: Grouping): number {
  const mixtures = samplesByMixture(samples);
  return sumOf(
    range(matrix.rows).flatMap((row) => {
      const values = rowOf(matrix, row);
      return mixtures.map((members) => {
        const missing = members.filter((sample) => Number.isNaN(values[sample]));
        const isEmpty = missing.length === members.length;
        return isEmpty ? 0 : missing.filter((sample) => seen[row * matrix.columns + sample]).length;
      });
    }),
  );
}

export function resultCorrections(
  values: ProteinValues,
  fit: Fit,
  selection: Selection<SettingKey>,
): Problem[] {
  const { settings, conditions, models } = selection;
  if (settings.methodVersion !== 1) return [];
  const isImputing = settings.imputation !== 'none';
  const unlinked = isImputing ? countUnlinked(values, selection) : 0;
  const countRows = (isAffected: (status: number, row: number, at: number) => boolean): number =>
    range(values.matrix.rows).filter((row) =>
      fit.eligibility.some((statuses, at) => isAffected(statuses[row], row, at)),
    ).length;
  const unobservable = countRows((status) => status === Status.notEstimable);
  const untested = countRows((status, row, at) => {
    const sides = conditionsIn(models.tests[at].question);
    const hasMeasured = sides.some(
      (side) => fit.counts.measured[row * conditions.length + side] >= settings.minBioreps,
    );
    return isImputing && status === Status.tooFewReplicates && hasMeasured;
  });
  return [
    unlinked > 0 && `imputation no longer replaces ${plural(unlinked, 'measured value')}.`,
    untested > 0 &&
      `too few values are left to test ${plural(untested, 'protein')} that imputation let through.`,
    conditions.length > 2 &&
      values.imputed.includes(1) &&
      'a value imputed in one condition no longer counts in the comparisons of other conditions.',
    unobservable > 0 &&
      `“only in” is withdrawn from ${plural(unobservable, 'protein')} that the other condition's mixtures missed altogether.`,
  ].flatMap((what) => (what ? [correction(what)] : []));
}
