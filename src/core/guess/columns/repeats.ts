// Columns that only repeat the samples: their means, or a copy at another stage of processing.

import { groupBy, groupsOf, largest, unique } from '../../../common/collections.ts';
import { plural } from '../../../common/text.ts';
import { median } from '../../stats/descriptive.ts';
import { patternOf, stemOf, takeStages } from './names.ts';
import { type Profile, isCopy, isMeanOrSum, liesBetween } from './profile.ts';

export type Columns = readonly Profile[];

export interface SampleGuess {
  readonly samples: Columns;
  /** Set if the guess is not sure: why, and which other columns may be the samples. */
  readonly doubt?: { readonly evidence: string; readonly others: readonly Columns[] };
  /** There are no samples, because the table has only fold changes and p-values. */
  readonly holdsOnlyTests?: boolean;
}

/** Looking for means takes time with the cube of the columns. */
const MOST_SEARCHED_FOR_MEANS = 100;

export const inOrder = (columns: Columns): Profile[] => columns.toSorted((a, b) => a.column - b.column);

/** Leaves out the columns that summarise others: `WT` beside `WT_1` to `WT_3`, or the mean or sum of any run of them. */
function withoutMeans(all: Columns): Columns {
  const replicates = groupBy(all, ({ words }) => words.replace(/ ?(r|rep)? ?\d{1,2}$/, ''));
  const columns = all.filter((profile) => {
    const parts = (replicates.get(profile.words) ?? []).filter(({ words }) => words !== profile.words);
    return parts.length < 2 || !liesBetween(profile, parts);
  });
  if (columns.length > MOST_SEARCHED_FOR_MEANS) return columns;
  const runs = columns.flatMap((_, from) => columns.slice(from + 1).map((_, at) => [from, from + at + 2]));
  const isDerived = (profile: Profile, at: number): boolean =>
    runs.some(([from, to]) => (at < from || at >= to) && isMeanOrSum(profile, columns.slice(from, to)));
  return columns.filter((profile, at) => !isDerived(profile, at));
}

/** Doubts samples whose second half repeats the first in its values, although no word says what was done to it. */
function withoutRepeats(guess: SampleGuess): SampleGuess {
  const { samples } = guess;
  if (samples.length < 4 || samples.length % 2 === 1) return guess;
  const halves = [samples.slice(0, samples.length / 2), samples.slice(samples.length / 2)];
  const alternating = [0, 1].map((side) => samples.filter((_, at) => at % 2 === side));
  const copies = [halves, alternating].find(
    ([first, second]) =>
      first.every(
        (profile, at) =>
          isCopy(profile, second[at]) &&
          (first === halves[0] || stemOf(profile.words) !== stemOf(second[at].words)),
      ) && !isCopy(first[0], first[1]),
  );
  if (copies) {
    const evidence =
      'Half of the columns put the proteins in the very order of the other half, as normalised copies would.';
    return { samples: copies[0], doubt: { evidence, others: [copies[1], samples] } };
  }
  return guess;
}

/** Beyond this ratio of their typical values, two blocks are in different units. */
const OTHER_UNIT = 30;

/** Doubts samples whose names all come again. Replicates' numbers do so under each group, and are no doubt. */
function withoutRepeatedNames(guess: SampleGuess): SampleGuess {
  const { samples } = guess;
  const byName = groupsOf(samples, ({ name }) => name.replace(/\.{3}\d+$/, ''));
  const blocks = (byName.at(0) ?? []).map((_, at) => byName.map((same) => same[at]));
  const isRepeated =
    byName.length > 1 &&
    blocks.length > 1 &&
    byName.every(({ length }) => length === blocks.length) &&
    blocks[1].every(({ column }) => column > blocks[0][byName.length - 1].column);
  if (!isRepeated) return guess;
  const [first, second] = blocks.map((block) => median(block.map(({ size }) => size)));
  const inOneUnit = Math.max(first / second, second / first) < OTHER_UNIT;
  const areNumbered = unique(blocks[0].map(({ words }) => stemOf(words))).length === 1;
  if (inOneUnit && areNumbered && blocks[0][0].tierWords !== blocks[1][0].tierWords) return guess;
  const evidence = 'Later columns have the same names as the first ones.';
  return inOneUnit
    ? { samples, doubt: { evidence, others: blocks } }
    : { samples: blocks[0], doubt: { evidence, others: [...blocks.slice(1), samples] } };
}

/** Doubts that a column was rightly left out as a mean, if it is named like a replicate. */
export function withDoubtOfMeans(family: Columns): SampleGuess {
  const samples = withoutMeans(family);
  const isNamedAlike = ({ name }: Profile): boolean =>
    samples.some(
      (other) => other.name === name || (/\d/.test(name) && patternOf(other.name) === patternOf(name)),
    );
  const means = family.filter((profile) => !samples.includes(profile) && isNamedAlike(profile));
  if (means.length === 0) return { samples };
  const evidence = `${plural(means.length, 'column is', 'columns are')} named like a replicate, but ${means.length > 1 ? 'hold' : 'holds'} the mean or sum of others.`;
  return { samples, doubt: { evidence, others: [inOrder([...samples, ...means])] } };
}

/** Doubts samples of which many are copies of others, in whatever order and under whatever names. */
function withoutCopies(guess: SampleGuess): SampleGuess {
  const { samples } = guess;
  if (samples.length > MOST_SEARCHED_FOR_MEANS) return guess;
  const copiesEarlier = (profile: Profile): boolean =>
    samples.some((other) => other.column < profile.column && isCopy(other, profile));
  if (samples.length < 4 || !samples.slice(-2).every(copiesEarlier)) return guess;
  const copies = samples.filter(copiesEarlier);
  const originals = samples.filter((profile) => !copies.includes(profile));
  if (originals.length < 2 || copies.length < samples.length / 4) return guess;
  const evidence = `${plural(copies.length, 'column')} put the proteins in the very order of an earlier one, as normalised copies would.`;
  return { samples: originals, doubt: { evidence, others: [copies, samples] } };
}

/** Doubts samples that stand in separate blocks, each named after another stage of processing. */
function withoutStages(guess: SampleGuess): SampleGuess {
  const stageWords = ({ words }: Profile): string => {
    const rest = takeStages(words).rest.split(' ');
    return words
      .split(' ')
      .filter((word) => !rest.includes(word))
      .join(' ');
  };
  const blocks = groupsOf(guess.samples, stageWords);
  const standApart = blocks.every(
    (block, at) =>
      block.length > 2 && (at === 0 || block[0].column > (blocks[at - 1].at(-1)?.column ?? 0) + 1),
  );
  if (blocks.length < 2 || !standApart) return guess;
  const evidence =
    'The table has several sets of columns, which are named after different steps of processing.';
  return { samples: blocks[0], doubt: { evidence, others: [...blocks.slice(1), guess.samples] } };
}

const MOSTLY = 0.8;

/** Doubts samples whose names end in a few words, each with values of another kind: several measures of each run. */
function withoutMeasures(guess: SampleGuess): SampleGuess {
  const all = groupsOf(guess.samples, ({ words }) => /\p{L}{2,}$/u.exec(words)?.[0] ?? '');
  const least = Math.max(2, MOSTLY * largest(all.map(({ length }) => length)));
  const groups = all.filter(({ length }) => length > least);
  const areEven = groups.length > 2 && groups.flat().length > MOSTLY * guess.samples.length;
  const isCounted = (group: Columns): boolean => group.every(({ isWhole }) => isWhole);
  if (!areEven || unique(groups.map(isCounted)).length < 2) return guess;
  const sizeOf = (group: Columns): number =>
    isCounted(group) ? 0 : median(group.map(({ top }) => top || 0));
  const [best, ...others] = groups.toSorted((a, b) => sizeOf(b) - sizeOf(a));
  return {
    samples: best,
    doubt: { evidence: 'Each run has several columns, with values of different kinds.', others },
  };
}

const CHECKS = [withoutMeasures, withoutRepeats, withoutRepeatedNames, withoutCopies, withoutStages];

const keyOf = (columns: Columns): string => columns.map(({ column }) => column).join();

/** Checks the likeliest samples so far. An earlier doubt stays, and each set of columns is offered once. */
export function checkedBy(guess: SampleGuess, check: (guess: SampleGuess) => SampleGuess): SampleGuess {
  const { samples, doubt } = check({ samples: guess.samples });
  if (!doubt) return guess;
  const offered = [samples, ...doubt.others, guess.samples, ...(guess.doubt?.others ?? [])];
  const others = groupsOf(offered, keyOf)
    .slice(1)
    .map(([first]) => first)
    .filter(({ length }) => length > 1);
  return { samples, doubt: { evidence: [guess.doubt?.evidence, doubt.evidence].join(' ').trim(), others } };
}

export const withDoubtOfRepeats = (guess: SampleGuess): SampleGuess => CHECKS.reduce(checkedBy, guess);
