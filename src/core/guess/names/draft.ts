// A reading of the names while it is being guessed: which parts have a meaning so far, and how the parts relate.

import { groupsOf, largest, unique } from '../../../common/collections.ts';
import { listed, quoted } from '../../../common/text.ts';
import { areNumbering } from './numbering.ts';
import { type PartKind, kindOfPart } from './part-kinds.ts';
import type { Part } from './parts.ts';
import {
  type Meaning,
  type Naming,
  areReplicated,
  conditionSizes,
  keysOf,
  partsMeaning,
  placeRuns,
} from './samples.ts';

export interface Doubt {
  readonly text: string;
  /** What the values would have to show for the guess to stand. */
  readonly unless?: 'injections' | 'subjects';
}

/** More conditions than this, told apart only by a number, are likelier to be patients or vials. */
export const MOST_NUMBERED_CONDITIONS = 6;

const examples = ({ values }: Part): string => listed(unique(values).filter(Boolean).map(quoted), 4);

export class Draft {
  readonly kinds: readonly PartKind[];
  /** A part has no meaning until it is settled. */
  readonly settled: (Meaning | undefined)[];
  readonly doubts: Doubt[] = [];
  private readonly doubted = new Set<number>();

  constructor(
    readonly runs: number,
    readonly parts: readonly Part[],
    stated: readonly (Meaning | undefined)[],
  ) {
    this.kinds = parts.map(kindOfPart).map((found, at, all) => {
      // `T1` and `T2` after a replicate's number are as often technical replicates as times.
      const mayCount = found.marker === 't' && found.numbers[0] === 1 && largest(found.numbers) <= 3;
      return mayCount && all[at - 1]?.kind === 'count' ? { ...found, kind: 'count' } : found;
    });
    this.settled = parts.map((_, at) => stated.at(at));
  }

  naming(): Naming {
    return {
      runs: this.runs,
      parts: this.parts,
      meanings: this.settled.map((meaning) => meaning ?? 'nothing'),
    };
  }

  has(meaning: Meaning): boolean {
    return this.settled.includes(meaning);
  }

  open(...kinds: PartKind['kind'][]): number[] {
    return [...this.parts.keys()].filter((at) => !this.settled[at] && kinds.includes(this.kinds[at].kind));
  }

  doubt(at: number, text: string, unless?: Doubt['unless']): void {
    this.doubts.push({ text: `${examples(this.parts[at])} ${text}`, unless });
    if (!unless) this.doubted.add(at);
  }

  /** Whether the part has a doubt that no values can lift. */
  isDoubted(at: number): boolean {
    return this.doubted.has(at);
  }

  /** Whether a part's numbers count or identify the runs of the conditions, as settled so far. */
  isNumbering(at: number): boolean {
    const conditions = keysOf(this.runs, partsMeaning(this.naming(), 'condition'));
    return this.kinds[at].numbers.length === 0 || areNumbering(this.parts[at].values, conditions);
  }

  /** For each value of a part: the conditions, as settled so far, that it occurs in. */
  private conditionsByValue(at: number): string[][] {
    const conditions = keysOf(this.runs, partsMeaning(this.naming(), 'condition'));
    const { values } = this.parts[at];
    return groupsOf(values.keys(), (run) => values[run]).map((runs) =>
      unique(runs.map((run) => conditions[run])),
    );
  }

  recursAcrossConditions(at: number): boolean {
    const found = this.conditionsByValue(at);
    return found.filter(({ length }) => length > 1).length >= 0.75 * found.length;
  }

  isReplicatedWith(at: number, meaning: Meaning): boolean {
    const naming = this.naming();
    return areReplicated(
      conditionSizes(placeRuns({ ...naming, meanings: naming.meanings.with(at, meaning) })),
    );
  }

  /** The number of distinct combinations of these parts' values. */
  private countOf(...chosen: number[]): number {
    return unique(
      keysOf(
        this.runs,
        chosen.map((at) => this.parts[at]),
      ),
    ).length;
  }

  /** Whether two parts divide the runs in the same way. */
  areTwins(first: number, second: number): boolean {
    return !this.recursWithin(first, second) && !this.recursWithin(second, first);
  }

  /** Whether some value of `scope` goes with several values of the part. */
  recursWithin(at: number, scope: number): boolean {
    return this.countOf(at, scope) > this.countOf(scope);
  }

  /** Whether this is the number of a run, and some vials were injected more than once. */
  isRunOfVial(at: number): boolean {
    const others = this.parts.filter((_, other) => other !== at);
    return (
      this.parts[at].added === 'run' &&
      unique(keysOf(this.runs, others)).length < this.runs &&
      this.parts.some(({ added }) => added === 'vial')
    );
  }
}
