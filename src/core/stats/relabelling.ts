// Permutations of two conditions' labels among their samples, which give a score's distribution under no change.

import { groupsOf } from '../../common/collections.ts';
import { Random } from './random.ts';

const TRIES_PER_SPLIT = 20;

/**
 * Up to `most` of them, each marking the samples of the first condition. Labels move only within a block, and at
 * least a quarter of them do, so that little of a real difference is left. A split and its mirror image count as one.
 */
export function relabellings(
  isFirst: readonly boolean[],
  blocks: readonly string[],
  most: number,
): boolean[][] {
  const random = new Random(1);
  const groups = groupsOf(blocks.keys(), (sample) => blocks[sample]);
  const found = new Map<string, boolean[]>();
  for (let tries = 0; tries < TRIES_PER_SPLIT * most && found.size < most; tries++) {
    const split = [...isFirst];
    for (const members of groups) {
      for (let at = members.length - 1; at > 0; at--) {
        const [a, b] = [members[at], members[random.integer(at + 1)]];
        [split[a], split[b]] = [split[b], split[a]];
      }
    }
    const moved = split.filter((mark, sample) => mark !== isFirst[sample]).length;
    if (Math.min(moved, split.length - moved) >= split.length / 4)
      found.set(split.map((mark) => Number(mark === split[0])).join(''), split);
  }
  return [...found.values()];
}
