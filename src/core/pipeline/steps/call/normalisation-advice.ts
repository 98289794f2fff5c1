// Normalisation assumes that the unchanged proteins are the largest group. These are the signs that they are not.

import { plural, quoted } from '../../../../common/text.ts';
import { controlOfPullDown } from '../../../guess/pull-down.ts';
import type { Advice } from '../../../model/results.ts';
import { allPairs } from '../../../stats/design-matrix.ts';
import { tTwoSided } from '../../../stats/distributions.ts';
import { LinearModel } from '../../../stats/linear-model.ts';
import type { Grouping } from '../group/index.ts';
import { pairContrasts } from '../group/models.ts';
import { LEAST_PROTEINS_TO_NORMALISE, countProteins } from '../normalise/loading.ts';
import { LEAST_VALUES_FOR_MODE } from '../normalise/mode.ts';
import type { AssayValues } from '../summarise/values.ts';

/** In log2 units. Pipetting rarely puts all replicates of one condition 1.4 times above another's. */
const NOTABLE_SHIFT = 0.5;

/** `shifts` has one for each column of the protein matrix. */
export function normalisationAdvice(
  shifts: readonly number[],
  { conditions, models: { plain } }: Grouping,
  summarised: AssayValues,
): Advice[] {
  const proteinCount = countProteins(summarised);
  if (proteinCount < LEAST_PROTEINS_TO_NORMALISE) {
    return [
      {
        message: `No normalisation was applied: ${plural(proteinCount, 'protein')} cannot show how the samples' loading differs.`,
        remedy: 'The fold changes include any such difference.',
      },
    ];
  }
  const advice: Advice[] = [];
  const model = new LinearModel(plain.design).fit(Float64Array.from(shifts));
  const [pairs, contrasts] = [allPairs(conditions.length), pairContrasts(plain)];
  const [worst] = contrasts
    .map((contrast, at) => {
      const shift = model.estimate(contrast);
      const variance = (model.unscaledVariance(contrast) * model.residualSquares) / model.residualDf;
      return {
        ...pairs[at],
        shift,
        size: Math.abs(shift),
        p: variance === 0 ? 0 : tTwoSided(shift / Math.sqrt(variance), model.residualDf),
      };
    })
    .filter(
      ({ size, p }) => size >= NOTABLE_SHIFT && p < 0.05 / (size >= 2 * NOTABLE_SHIFT ? 1 : contrasts.length),
    )
    .sort((a, b) => b.size - a.size);
  if (worst) {
    const [high, low] =
      worst.shift > 0 ? [worst.numerator, worst.denominator] : [worst.denominator, worst.numerator];
    advice.push({
      message: `The shift that normalisation removed follows the conditions: most proteins were ${(2 ** worst.size).toFixed(1)} times higher in ${quoted(conditions[high])} than in ${quoted(conditions[low])}.`,
      remedy:
        'If this is a pull-down, analyse it as one. If the difference is biology of another kind, analyse with no normalisation.',
      action: 'noNormalisation',
      pullDownControl: controlOfPullDown(conditions) ?? conditions[low],
    });
  }
  if (proteinCount < LEAST_VALUES_FOR_MODE) {
    advice.push({
      message: `Normalisation rests on only ${plural(proteinCount, 'protein')}, and assumes that most of them are unchanged.`,
      remedy: 'If that may not hold, analyse with no normalisation.',
      action: 'noNormalisation',
    });
  }
  return advice;
}
