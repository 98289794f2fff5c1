// How many rows and proteins are left after each filter.

import { plural } from '../../../common/text.ts';
import type { Dataset } from '../../input/dataset.ts';
import { DROP_REASONS, type DropReason } from '../../model/measurements.ts';
import { type Results, Status } from '../../model/results.ts';
import { inWordsOf } from '../../model/rows.ts';

export interface FilterStep {
  readonly name: string;
  readonly removed: number;
  readonly left: number;
}

function steps(start: string, total: number, removals: readonly (readonly [string, number])[]): FilterStep[] {
  let left = total;
  const effective = removals.filter(([, removed]) => removed > 0);
  return [
    { name: start, removed: 0, left },
    ...effective.map(([name, removed]) => ({ name, removed, left: (left -= removed) })),
  ];
}

export function rowSteps({ rows, dropped }: Dataset): FilterStep[] {
  return steps(
    'Rows in the files',
    rows,
    Object.entries(DROP_REASONS).map(([reason, name]) => [name, dropped[reason as DropReason] ?? 0]),
  );
}

export function proteinSteps({ rows, comparisons, settings, isDescriptive }: Results): FilterStep[] {
  const count = (status: number): number => rows.status.filter((code) => code === status).length;
  const untested = rows.status.filter(
    (code, row) =>
      code === Status.tested &&
      comparisons.every(
        ({ status }) => status[row] !== Status.tested && status[row] !== Status.foldChangeOnly,
      ),
  );
  return steps(inWordsOf(rows, 'Proteins (no decoys or contaminants)'), rows.id.length, [
    [`Localisation below ${settings.minLocalisation}`, count(Status.notLocalised)],
    [DROP_REASONS.siteOnly, count(Status.siteOnly)],
    ['Only shared peptides', count(Status.onlyShared)],
    [DROP_REASONS.rejected, count(Status.rejected)],
    [DROP_REASONS.qValue, count(Status.aboveQValue)],
    ['No usable intensity', count(Status.noIntensity)],
    ['Quantitation filtering', count(Status.filtered)],
    [`Fewer than ${plural(settings.minPeptides, 'peptide')}`, count(Status.tooFewPeptides)],
    [
      isDescriptive ? 'Missing in a condition' : 'Too few replicates for any test',
      untested.length + count(Status.tooFewReplicates),
    ],
  ]);
}
