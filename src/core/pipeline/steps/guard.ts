// Applies the cross-talk guard to each comparison.

import type { Guard } from '../../model/tests.ts';
import { guardAgainstCrossTalk, shiftOfProtein } from '../../stats/cross-talk.ts';
import { step } from '../cache.ts';
import type { Fit } from './fit/index.ts';
import type { Grouping } from './group/index.ts';
import type { AssayValues } from './summarise/values.ts';

export interface Guards {
  /** Empty if the guard is off. */
  readonly byComparison: readonly Guard[];
  /** The standard deviation of the shift that cross-talk may cause in a row, in log2 units. */
  readonly shiftOf: (comparison: number, row: number) => number;
}

export const guardStep = step(
  ['guardsCrossTalk'],
  (
    { grouping, summarised, fitted }: { grouping: Grouping; summarised: AssayValues; fitted: Fit },
    settings,
  ): Guards => {
    const peptides = grouping.facts?.countsPeptides === false ? undefined : summarised.peptideCounts;
    const spans = grouping.models.tests.map(({ question }) => question.trend?.span);
    const peptidesOf = (row: number): number => peptides?.[row] ?? Infinity;
    const byComparison = settings.guardsCrossTalk
      ? fitted.tTests.map((tests, at) => guardAgainstCrossTalk(tests, peptidesOf, spans[at]))
      : [];
    return {
      byComparison,
      shiftOf: (at, row) => shiftOfProtein(byComparison[at]?.shift ?? 0, peptidesOf(row)),
    };
  },
);
