// Which protein is the bait of each of a pull-down's conditions.

import { range } from '../../common/collections.ts';
import { isNamed } from '../input/identifiers.ts';
import type { Comparison, Results } from '../model/results.ts';

export interface Bait {
  readonly condition: string;
  /** As the user stated it, or else empty. */
  readonly stated: string;
  /** Absent if no protein has the stated name, or a word of the condition's name. */
  readonly row?: number;
}

/** Words of conditions' names that are also genes, or tags that a search database lists. */
const NO_BAIT =
  /^(wt|ko|ip|ab|[ey]?gfp|bir[a*]*|turbo(id)?|apex2?|flag|ha|myc|strep|his|rep\d*|min|mut|tag|cat|set|[nc]|\d+)$/i;

/** Whether a comparison is of one bait with the pull-down's control, in either direction. */
export function baitCondition(
  { conditions, settings }: Results,
  { kind, numerator, denominator }: Comparison,
): string | undefined {
  const names = kind === 'pair' ? [conditions[numerator], conditions[denominator]] : [];
  return names.includes(settings.pullDownControl)
    ? names.find((name) => name !== settings.pullDownControl)
    : undefined;
}

export function baitOf(results: Results, comparison: Comparison): Bait | undefined {
  const condition = baitCondition(results, comparison);
  if (condition === undefined) return undefined;
  const { id, gene, peptides } = results.rows;
  const stated = results.settings.baits.find(([name]) => name === condition)?.[1].trim() ?? '';
  const names = stated
    ? [stated]
    : [condition, ...condition.split(/[^\p{L}\p{N}]+/u).filter((word) => word && !NO_BAIT.test(word))];
  const rows = names
    .map((name) => range(id.length).filter((row) => isNamed({ id: id[row], gene: gene[row] }, name)))
    .find(({ length }) => length > 0);
  return { condition, stated, row: rows?.sort((a, b) => peptides[b] - peptides[a])[0] };
}
