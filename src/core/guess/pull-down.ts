// Whether names suggest a pull-down, and which condition is then the control.

import { wordsOf } from './columns/names.ts';
import { hasControlWord } from './names/order.ts';

/** What only a pull-down has for a control. */
const CONTROL = /\b(ig ?g|beads?|no ?(ab|antibody|bait|biotin|tag)|untagged|bir ?a)\d?\b/;
const METHOD =
  /\b((co ?)?ip\d*|ap ?ms|pull ?down|baits?|bio ?id\d?|(mini ?)?turbo ?(id)?|apex\d?|gfp ?trap)\b/;

/** `names` are further ones, of the samples or their files. */
export function controlOfPullDown(
  conditions: readonly string[],
  names: readonly string[] = [],
): string | undefined {
  const plain = conditions.find((name) => CONTROL.test(wordsOf(name)));
  if (conditions.length < 2) return undefined;
  const namesMethod = [...conditions, ...names].some((name) => METHOD.test(wordsOf(name)));
  return plain ?? (namesMethod ? conditions.find(hasControlWord) : undefined);
}
