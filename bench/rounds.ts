import { range } from '../src/common/collections.ts';
import { median } from '../src/core/stats/descriptive.ts';

export interface Run {
  readonly url: string;
  readonly rounds: number;
}

/** The median of a figure over the rounds. */
export type Medians<Round> = (pick: (round: Round) => number) => number;

/** A round has a turn of each method, so that a busy spell of the machine falls on all alike. */
export async function inRounds<Round>(
  title: string,
  { rounds }: Run,
  measure: () => Promise<Round>,
): Promise<Medians<Round>> {
  const all: Round[] = [];
  for (const round of range(rounds)) {
    console.error(`${title}, round ${round + 1}…`);
    all.push(await measure());
  }
  return (pick) => median(all.map(pick));
}
