// Guesses what each part of the names means, and says where the names could mean something else.

import { groupsOf, largest, unique } from '../../../common/collections.ts';
import { listed, quoted } from '../../../common/text.ts';
import { LIKE_A_SUBJECT, TAG, type PartKind, areIdentifiers, kindOfPart } from './part-kinds.ts';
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

export interface GuessedNaming extends Naming {
  readonly doubts: readonly Doubt[];
}

const examples = ({ values }: Part): string => listed(unique(values).filter(Boolean).map(quoted), 4);
/** More conditions than this, told apart only by a number, are likelier to be patients or vials. */
const MOST_NUMBERED_CONDITIONS = 6;
const LARGEST_LETTERED_GROUP = 12;
const MOSTLY = 0.8;

/** Settles the parts one kind at a time. A part has no meaning until it is settled. */
class Guesser {
  private readonly kinds: readonly PartKind[];
  private readonly settled: (Meaning | undefined)[];
  private readonly doubts: Doubt[] = [];

  constructor(
    private readonly runs: number,
    private readonly parts: readonly Part[],
    stated: readonly (Meaning | undefined)[],
  ) {
    this.kinds = parts.map(kindOfPart).map((found, at, all) => {
      // `T1` and `T2` after a replicate's number are as often technical replicates as times.
      const mayCount = found.marker === 't' && found.numbers[0] === 1 && largest(found.numbers) <= 3;
      return mayCount && all[at - 1]?.kind === 'count' ? { ...found, kind: 'count' } : found;
    });
    this.settled = parts.map((_, at) => stated.at(at));
  }

  guess(): GuessedNaming {
    this.settleByLooks();
    this.settleSubjects();
    if (!this.has('replicate') && !this.has('subject')) this.settleReplicate();
    for (const at of this.open('count', 'number')) this.settleOtherNumber(at);
    this.dropCodes();
    this.findLastReplicate();
    this.doubtConditions();
    return { ...this.naming(), doubts: this.doubts };
  }

  private naming(): Naming {
    return {
      runs: this.runs,
      parts: this.parts,
      meanings: this.settled.map((meaning) => meaning ?? 'nothing'),
    };
  }

  private has(meaning: Meaning): boolean {
    return this.settled.includes(meaning);
  }

  private open(...kinds: PartKind['kind'][]): number[] {
    return [...this.parts.keys()].filter((at) => !this.settled[at] && kinds.includes(this.kinds[at].kind));
  }

  private doubt(at: number, text: string, unless?: Doubt['unless']): void {
    this.doubts.push({ text: `${examples(this.parts[at])} ${text}`, unless });
  }

  /** For each value of a part: the conditions, as settled so far, that it occurs in. */
  private conditionsByValue(at: number): string[][] {
    const conditions = keysOf(this.runs, partsMeaning(this.naming(), 'condition'));
    const { values } = this.parts[at];
    return groupsOf(values.keys(), (run) => values[run]).map((runs) =>
      unique(runs.map((run) => conditions[run])),
    );
  }

  private recursAcrossConditions(at: number): boolean {
    const found = this.conditionsByValue(at);
    return found.filter(({ length }) => length > 1).length >= 0.75 * found.length;
  }

  private isReplicatedWith(at: number, meaning: Meaning): boolean {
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
  private areTwins(first: number, second: number): boolean {
    return !this.recursWithin(first, second) && !this.recursWithin(second, first);
  }

  private settleByLooks(): void {
    const { kinds, settled } = this;
    kinds.forEach(({ kind, marked }, at) => {
      if (kind === 'word' || kind === 'quantity') settled[at] ??= 'condition';
      else if (kind === 'remark') settled[at] ??= 'nothing';
      else if (marked !== 'subject') settled[at] ??= marked;
    });
    // Of `bio1_rep2`, the second counts the injections.
    const replicates = [...settled.keys()].filter((at) => settled[at] === 'replicate' && kinds[at].marked);
    const biological = replicates.find((at) => kinds[at].marker.startsWith('b'));
    for (const at of replicates.filter((other) => other !== (biological ?? replicates[0]))) {
      settled[at] = 'injection';
      if (biological === undefined)
        this.doubt(at, 'may be injections or biological replicates.', 'injections');
    }
    // In `A_1, B_1`, nothing but the letters is left to be the condition.
    const lettered = this.open('count').filter((at) => kinds[at].isLettered);
    const naming = [...this.parts.keys()].filter(
      (at) => !this.parts[at].added && !['date', 'remark'].includes(kinds[at].kind),
    );
    for (const at of lettered) {
      const isLast = at === naming.at(-1);
      if (!isLast || !this.has('condition')) settled[at] = 'condition';
    }
    for (const at of this.open('count', 'number'))
      if (settled.some((meaning, other) => meaning && meaning !== 'nothing' && this.areTwins(at, other)))
        // Of `rpn-6` beside `ev`, the number is part of the name.
        settled[at] =
          this.parts[at].values.includes('') && settled[at - 1] === 'condition' ? 'condition' : 'nothing';
  }

  private settleSubjects(): void {
    for (const at of this.open('count', 'number', 'serial')) {
      const { kind, marker, marked, numbers } = this.kinds[at];
      if (marked !== 'subject' && !LIKE_A_SUBJECT.test(marker)) continue;
      const comesFirst = this.settled.indexOf('condition') > at;
      if (kind === 'serial') this.settled[at] = this.has('replicate') ? 'nothing' : 'replicate';
      else if (this.has('condition')) {
        // `WT_mouse1` and `KO_mouse1` are two mice. `mouse1_pre` and `mouse1_post` are one.
        const isOne = this.recursAcrossConditions(at) && (marked || comesFirst || areIdentifiers(numbers));
        this.settled[at] = isOne ? 'subject' : 'replicate';
        if (isOne && !comesFirst && kind === 'count')
          this.doubt(
            at,
            'may be the same subjects in every condition, or only number the samples of each.',
            'subjects',
          );
      } else if (
        marked ||
        kind === 'count' ||
        marker === 'sample' ||
        areIdentifiers(numbers) ||
        numbers.length > MOST_NUMBERED_CONDITIONS
      ) {
        this.settled[at] = 'subject';
        this.doubt(at, 'look like subjects, and no part names a condition.');
      } else continue;
      for (const other of this.settled.keys()) {
        if (other === at || kind === 'serial' || this.settled[other] !== 'replicate') continue;
        this.settled[other] = 'injection';
        this.doubt(other, 'may be repeated injections of one sample, or separate samples.', 'injections');
      }
      return;
    }
  }

  /** With no marker for it, the replicate is the last number that counts from 1, or else whatever tells the runs apart. */
  private settleReplicate(): void {
    const [counts, numbers] = [this.open('count'), this.open('number')];
    const serials = this.open('serial', 'date').filter((at) => !this.isRunOfVial(at));
    // A vial tells samples apart better than a run's number does, and that better than a date.
    const serial =
      serials.find((at) => this.parts[at].added === 'vial') ??
      serials.findLast((at) => this.kinds[at].kind === 'serial' && !this.parts[at].added) ??
      serials.at(-1);
    const [last, lastButOne] = counts.toReversed();
    if (counts.length > 1 && this.has('condition') && this.recursAcrossConditions(lastButOne)) {
      [this.settled[lastButOne], this.settled[last]] = ['replicate', 'injection'];
      return this.doubt(
        last,
        'may be repeated injections, or biological replicates of finer conditions.',
        'injections',
      );
    }
    if (counts.length > 0) {
      // In `1_run07, 1_run08, 2_run09`, nothing but the count is left to be the condition.
      const isCondition =
        !this.has('condition') &&
        counts.length + numbers.length === 1 &&
        serial !== undefined &&
        !this.parts[serial].added;
      this.settled[last] = isCondition ? 'condition' : 'replicate';
      if (isCondition) this.settled[serial] = 'replicate';
      return;
    }
    const number = numbers.at(-1);
    const hasVials = this.parts.some((_, at) => this.isRunOfVial(at));
    if (
      serial !== undefined &&
      (number === undefined || (!hasVials && this.isReplicatedWith(number, 'condition')))
    )
      this.settled[serial] = 'replicate';
    else if (number !== undefined) {
      const recurs = this.has('condition') && this.recursAcrossConditions(number);
      const { marker, numbers: found } = this.kinds[number];
      // With letters before them, they are as likely to be the instrument's numbers of runs.
      const areSubjects = recurs && marker === '' && areIdentifiers(found);
      this.settled[number] = areSubjects ? 'subject' : 'replicate';
      const isSeries = found[0] === 0 || largest(found) - found[0] >= 2 * found.length;
      if (areSubjects) this.doubtPrefixOf(number);
      else if (recurs && (isSeries || marker !== ''))
        this.doubt(number, 'may be replicates, injections, times, doses or subjects.');
    }
  }

  /** In `C3L-00079-T`, the code before the subject's number is part of the subject's name. In `KO-079-T` it is a condition. */
  private doubtPrefixOf(subject: number): void {
    const before = this.parts[subject - 1];
    const isCode =
      this.settled[subject - 1] === 'condition' &&
      before.values.every((text) => /^\p{Lu}+\d\w*$/u.test(text));
    if (!isCode || this.recursWithin(subject - 1, subject)) return;
    this.settled[subject - 1] = 'subject';
    this.doubt(subject - 1, "may be part of the subjects' names, or conditions.");
  }

  /** Whether some value of `scope` goes with several values of the part. */
  private recursWithin(at: number, scope: number): boolean {
    return this.countOf(at, scope) > this.countOf(scope);
  }

  /** Whether this is the number of a run, and some vials were injected more than once. */
  private isRunOfVial(at: number): boolean {
    const others = this.parts.filter((_, other) => other !== at);
    return (
      this.parts[at].added === 'run' &&
      unique(keysOf(this.runs, others)).length < this.runs &&
      this.parts.some(({ added }) => added === 'vial')
    );
  }

  private settleOtherNumber(at: number): void {
    const { kind, marker, isLettered } = this.kinds[at];
    const sampleAt = Math.max(this.settled.lastIndexOf('replicate'), this.settled.lastIndexOf('subject'));
    const isFewCounts = kind === 'count' && unique(this.parts[at].values).length <= 4;
    if (!this.has('condition') || !isFewCounts) {
      this.settled[at] = 'condition';
    } else if (at > sampleAt) {
      this.settled[at] = 'injection';
      if (marker !== '' || isLettered || !this.kinds[sampleAt].marked || this.settled[sampleAt] === 'subject')
        this.doubt(at, 'may be repeated injections, or conditions such as visits.', 'injections');
    } else {
      const isCrossed = this.recursAcrossConditions(at);
      this.settled[at] = 'condition';
      if (isCrossed) this.doubt(at, 'may be conditions, such as clones or doses, or may number the samples.');
    }
  }

  /** A code such as `D240` that splits otherwise equal conditions unevenly belongs to the preparation. */
  private dropCodes(): void {
    if (areReplicated(conditionSizes(placeRuns(this.naming())))) return;
    this.kinds.forEach(({ marker, numbers }, at) => {
      if (this.settled[at] !== 'condition' || marker === '' || !(numbers[0] >= 100)) return;
      const naming = this.naming();
      const sizes = conditionSizes(placeRuns({ ...naming, meanings: naming.meanings.with(at, 'nothing') }));
      if (sizes.length > 1 && sizes.every((size) => size > 2 && size === sizes[0]))
        this.settled[at] = 'nothing';
    });
  }

  /** With no replicates at all, numbers such as `2.1` and `3.2` after a group's name may number its samples. */
  private findLastReplicate(): void {
    const [first, last] = [this.settled.indexOf('condition'), this.settled.lastIndexOf('condition')];
    if (first === last || this.has('replicate') || this.has('subject') || this.has('batch')) return;
    if (
      this.kinds[last].numbers.length === 0 ||
      this.kinds[last].marker !== '' ||
      !this.isReplicatedWith(last, 'replicate')
    )
      return;
    this.settled[last] = 'replicate';
    this.doubt(last, 'may number the samples, or be times or doses.');
  }

  private doubtConditions(): void {
    const conditions = [...this.settled.keys()].filter((at) => this.settled[at] === 'condition');
    const places = placeRuns(this.naming());
    const sizes = conditionSizes(places);
    const areNumbers = conditions.every(
      (at) =>
        ['count', 'number'].includes(this.kinds[at].kind) &&
        !this.kinds[at].marked &&
        !this.kinds[at].isLettered,
    );
    const [first] = conditions;
    if (conditions.length === 0) return;
    const { kind, marker, numbers } = this.kinds[first];
    if (
      areNumbers &&
      (sizes.length > MOST_NUMBERED_CONDITIONS ||
        (marker === '' && (kind === 'count' || areIdentifiers(numbers))))
    )
      this.doubt(first, 'may be conditions, or samples that were each measured several times.');
    // In `2D1_1, 2D2_1, 3Y1_1`, the code's last character may number the samples of a group.
    const last = conditions[conditions.length - 1];
    const codes = unique(this.parts[last].values);
    const families = groupsOf(
      codes.filter((text) => /.[\p{Lu}\d]$/u.test(text)),
      (text) => text.slice(0, -1),
    ).filter(({ length }) => length > 2);
    if (this.kinds[last].kind === 'word' && families.length > 1 && families.flat().length > codes.length / 2)
      this.doubt(
        last,
        'may be conditions, or the samples of a few groups that were each injected several times.',
      );
    const areLetters =
      conditions.length === 1 && this.parts[first].values.every((text) => /^[A-H]$/.test(text));
    if (areLetters && (largest(sizes) > LARGEST_LETTERED_GROUP || (sizes.length > 3 && largest(sizes) > 6)))
      this.doubt(first, 'may be conditions, or only rows or plates.');
    const tags = this.parts.findIndex(({ values }) => values.every((text) => TAG.test(text)));
    if (tags >= 0 && (conditions.includes(tags) || conditions.every((at) => this.kinds[at].kind !== 'word')))
      this.doubt(tags, 'look like isobaric tags, which do not say what the channels hold.');
    const unnamed = this.parts[first].values.filter((text) => /^samples?$/i.test(text)).length;
    if (unnamed > MOSTLY * this.runs)
      this.doubt(first, 'may be conditions, or only tell the samples from the controls of the assay.');
    const isExplained =
      this.parts.some(({ added }) => added) || this.kinds.some((other) => other.kind === 'remark');
    if (places.some(({ isRepeat }) => isRepeat) && !(isExplained && this.differOnlyAsRuns()))
      this.doubts.push({
        text: 'Some runs have the same condition and replicate, and may be repeated injections or separate samples.',
        unless: 'injections',
      });
  }

  /** Whether the runs of each sample differ only in what the instrument or a remark added. */
  private differOnlyAsRuns(): boolean {
    const isOfRun = (at: number): boolean =>
      this.parts[at].added === 'run' || this.kinds[at].kind === 'remark';
    const count = (isCounted: (at: number) => boolean): number =>
      unique(
        keysOf(
          this.runs,
          this.parts.filter((_, at) => isCounted(at)),
        ),
      ).length;
    return count((at) => !isOfRun(at)) === count((at) => (this.settled[at] ?? 'nothing') !== 'nothing');
  }
}

/** `stated` has the meanings of the first parts, where those are known. */
export const guessMeanings = (
  runs: number,
  parts: readonly Part[],
  stated: readonly (Meaning | undefined)[] = [],
): GuessedNaming => new Guesser(runs, parts, stated).guess();
