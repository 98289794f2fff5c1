// The steps that normalise: on all proteins, and then on a pull-down's background or on chosen proteins.

import { range } from '../../../../common/collections.ts';
import { mean, median, withoutMissing } from '../../../stats/descriptive.ts';
import { rowOf } from '../../../stats/matrix.ts';
import { step } from '../../cache.ts';
import type { Grouping } from '../group/index.ts';
import { checkRatios } from '../ratios.ts';
import type { Data } from '../read/index.ts';
import type { AssayValues } from '../summarise/values.ts';
import { normaliseOnBackground } from './background.ts';
import { LEAST_PROTEINS_TO_NORMALISE, type Normalised, countProteins, normalise } from './loading.ts';
import { mode } from './mode.ts';
import { normaliseToStandards } from './standards.ts';

/** Moves all assays alike, so that the typical protein's log2 ratio is zero. */
function centredOnZero(normalised: Normalised): Normalised {
  const { method, matrix, offsets } = normalised;
  checkRatios(matrix);
  if (method === 'none') return normalised;
  const means = range(matrix.rows).map((row) =>
    mean(withoutMissing(rowOf(matrix, row).map((value, assay) => value - offsets[assay]))),
  );
  const level = (method === 'mode' ? mode : median)(withoutMissing(means));
  return { ...normalised, offsets: offsets.map((offset) => offset + level) };
}

export const normaliseStep = step(
  ['normalisation', 'methodVersion'],
  (
    inputs: {
      summarised: AssayValues;
      comparesPlexes: boolean;
      testsAgainstZero: boolean;
      isOfSites: boolean;
    },
    settings,
  ) => {
    const { summarised } = inputs;
    const normalised = normalise(
      summarised.matrix,
      summarised.request.plexMap.plexes,
      countProteins(summarised) < LEAST_PROTEINS_TO_NORMALISE ? 'none' : settings.normalisation,
      inputs.comparesPlexes,
      settings.methodVersion > 1,
      inputs.isOfSites,
    );
    return inputs.testsAgainstZero ? centredOnZero(normalised) : normalised;
  },
);

/** Apart from the first step because it depends on the conditions, which that need not run again for. */
export const levelStep = step(
  ['pullDownControl', 'normaliseTo'],
  (
    inputs: { data: Data; grouping: Grouping; normalised: Normalised },
    { pullDownControl, normaliseTo },
  ): Normalised => {
    const { data, grouping, normalised } = inputs;
    const { conditions, models } = grouping;
    const control = conditions.indexOf(pullDownControl);
    const levelled =
      control >= 0 && normalised.method === 'mode'
        ? normaliseOnBackground(normalised.matrix, grouping, control, models.overall.correlated === 'mixture')
        : normalised;
    const areRatios = models.tests.some(({ model }) => model.keepsLevel);
    return normaliseTo.length > 0
      ? normaliseToStandards(levelled, normaliseTo, { data, grouping, control, areRatios })
      : levelled;
  },
);
