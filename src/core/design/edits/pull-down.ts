// Makes an experiment a pull-down, or an ordinary one again.

import { ALL_PAIRS } from '../../model/questions.ts';
import type { Settings } from '../../model/settings.ts';

/** Each bait is compared with the control, in place of all pairs. Other questions stay. An empty control switches it off. */
export function withPullDown(
  { asks }: Settings,
  control: string,
): Pick<Settings, 'pullDownControl' | 'asks'> {
  const others = asks.filter(({ kind }) => kind !== 'all-pairs' && kind !== 'control');
  return { pullDownControl: control, asks: [control ? { kind: 'control', control } : ALL_PAIRS, ...others] };
}
