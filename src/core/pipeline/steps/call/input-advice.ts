// Where the settings ask for something that the file's values cannot give.

import { PROGRAM_NAMES } from '../../../input/programs/index.ts';
import type { ValueInfo } from '../../../model/measurements.ts';
import type { Advice } from '../../../model/results.ts';
import type { Settings } from '../../../model/settings.ts';

/** A sentence, if the values were normalised before they came here. */
export function describeHistory({ program, quantity: { name, normalised } }: ValueInfo): string | undefined {
  if (normalised === 'no' || normalised === 'unknown') return undefined;
  if (program === 'Table' || program === 'Perseus')
    return `The values (${name}) had already been normalised.`;
  return `${PROGRAM_NAMES[program]} had already normalised the values (${name})${normalised === 'byDefault' ? ', unless that was switched off' : ''}.`;
}

export function inputAdvice(facts: ValueInfo | undefined, settings: Settings): Advice[] {
  if (!facts) return [];
  const advice: Advice[] = [];
  const history = describeHistory(facts);
  if (settings.normalisation === 'none' && history) {
    advice.push({
      message: `No normalisation was applied here, but ${history.replace(/^The /, 'the ')}`,
      remedy: !facts.quantity.hasRaw
        ? 'The file has no raw quantity. If an overall difference is the result, export one, or switch normalisation off in the search.'
        : settings.methodVersion === 1
          ? 'These parameters keep the quantity that they were made with. A new project takes the raw one.'
          : 'Add the file again in the Files step, and its raw quantity is used.',
    });
  }
  if (facts.isCentred && settings.imputation !== 'none') {
    advice.push({
      message:
        'Imputation takes a missing value to be a low intensity, but centred values do not show what is low.',
      remedy: 'Analyse without imputation, or use the values from before centring.',
    });
  }
  return advice;
}
