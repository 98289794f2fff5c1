// Offers to analyse an experiment as a pull-down, where its names or its gaps suggest one.

import { plural, quoted } from '../../../../common/text.ts';
import { hasControlWord } from '../../../guess/names/order.ts';
import { controlOfPullDown } from '../../../guess/pull-down.ts';
import { type Advice, type Comparison, Status } from '../../../model/results.ts';
import type { Selection } from '../group/index.ts';

/** A control that lacks this share of the tested proteins, and so many times more than the other side does, is sparse. */
const SPARSE = { share: 0.1, times: 10 };
const REMEDY =
  "If it is one, analyse it as one: the control's gaps then count, and the samples are normalised on the background.";

function sparseControl(
  comparisons: readonly Comparison[],
  conditions: readonly string[],
): Advice | undefined {
  for (const { kind, status, denominator } of comparisons) {
    if (kind !== 'pair' || !hasControlWord(conditions[denominator])) continue;
    const [lacked, held, tested] = [Status.onlyInNumerator, Status.onlyInDenominator, Status.tested].map(
      (wanted) => status.filter((code) => code === wanted).length,
    );
    if (lacked > SPARSE.times * (held + 1) && lacked > SPARSE.share * tested)
      return {
        message: `${quoted(conditions[denominator])} lacks ${plural(lacked, 'protein')}, as the control of a pull-down would.`,
        remedy: REMEDY,
        pullDownControl: conditions[denominator],
      };
  }
  return undefined;
}

/** The advice on normalisation, with one offer at most, and none if the user has said so already. */
export function withPullDownOffer(
  advice: readonly Advice[],
  comparisons: readonly Comparison[],
  { settings, conditions, samples }: Selection<'pullDownControl'>,
): Advice[] {
  if (settings.pullDownControl) return advice.map((entry) => ({ ...entry, pullDownControl: undefined }));
  if (advice.some(({ pullDownControl }) => pullDownControl)) return [...advice];
  const control = controlOfPullDown(
    conditions,
    samples.map(({ name }) => name),
  );
  const offer =
    control === undefined
      ? sparseControl(comparisons, conditions)
      : {
          message: `The names suggest a pull-down, with ${quoted(control)} as its control.`,
          remedy: REMEDY,
          pullDownControl: control,
        };
  return offer ? [...advice, offer] : [...advice];
}
