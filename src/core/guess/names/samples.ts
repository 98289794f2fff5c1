// From the parts of the runs' names, and what each part means, to conditions and samples.

import { compoundKey, groupBy, groupsOf, largest, range, unique } from '../../../common/collections.ts';
import { naturalOrder } from '../../../common/text.ts';
import type { Part } from './parts.ts';

export const MEANINGS = [
  'condition',
  'replicate',
  'subject',
  'injection',
  'fraction',
  'batch',
  'nothing',
] as const;
export type Meaning = (typeof MEANINGS)[number];

/** The parts of some runs' names, with a meaning for each part. */
export interface Naming {
  readonly runs: number;
  readonly parts: readonly Part[];
  readonly meanings: readonly Meaning[];
}

export const partsMeaning = ({ parts, meanings }: Naming, ...wanted: Meaning[]): Part[] =>
  parts.filter((_, at) => wanted.includes(meanings[at]));

/** For each run, a key that is equal where these parts are. */
export const keysOf = (runs: number, parts: readonly Part[]): string[] =>
  range(runs).map((run) => parts.map(({ values }) => values[run]).join('\n'));

/** For each run, the rank of its value from 1 among the values of the runs with the same scope. */
function ranksWithin(values: readonly string[], scopes: readonly string[]): number[] {
  const ranks = new Map(
    [...groupBy(values.keys(), (run) => scopes[run])].map(([scope, runs]) => {
      const sorted = unique(runs.map((run) => values[run])).sort(naturalOrder);
      return [scope, new Map(sorted.map((value, at) => [value, at + 1]))];
    }),
  );
  return values.map((value, run) => ranks.get(scopes[run])?.get(value) ?? 0);
}

const zip = (...columns: readonly (readonly (string | number)[])[]): string[] =>
  columns[0].map((_, run) => compoundKey(...columns.map((column) => column[run])));

/** For each run: how many runs up to it have its key. */
const occurrences = (keys: readonly string[]): number[] =>
  ranksWithin(
    keys.map((_, run) => String(run)),
    keys,
  );

export interface RunPlace {
  /** Equal within a condition. */
  readonly condition: string;
  readonly biorep: number;
  readonly techrep: number;
  readonly fraction: number;
  /** Whether an earlier run has the same meaningful parts, so that this one is taken for another injection of it. */
  readonly isRepeat: boolean;
}

/** Keeps the numbers in the names if they count from 1 in most conditions, so that equal numbers can be paired. */
function givenNumbers(parts: readonly Part[], conditions: readonly string[]): number[] | undefined {
  if (parts.length !== 1 || !parts[0].values.every((text) => /^\D*0?[1-9]\d?$/.test(text))) return undefined;
  const numbers = parts[0].values.map((text) => Number(text.replace(/^\D*/, '')));
  const distinct = unique(numbers).length;
  const recur = unique(zip(conditions, numbers)).length >= 1.5 * distinct;
  return recur && distinct === unique(parts[0].values).length && largest(numbers) <= 2 * distinct
    ? numbers
    : undefined;
}

/** Without a part for the replicate, each run is a sample of its own: runs are joined only where a part says so. */
export function placeRuns(naming: Naming): RunPlace[] {
  const keys = (...wanted: Meaning[]): string[] => keysOf(naming.runs, partsMeaning(naming, ...wanted));
  const [conditions, injections, fractions] = [keys('condition'), keys('injection'), keys('fraction')];
  const named = keys('subject', 'batch', 'replicate');
  const counted = occurrences(zip(conditions, named, injections, fractions));
  const hasReplicates = naming.meanings.includes('replicate');
  const isCounted = !hasReplicates && counted.some((count) => count > 1);
  const bioreps =
    (isCounted
      ? undefined
      : givenNumbers(partsMeaning(naming, 'subject', 'batch', 'replicate'), conditions)) ??
    ranksWithin(isCounted ? zip(named, counted) : named, conditions);
  const samples = zip(conditions, bioreps);
  const techreps = ranksWithin(hasReplicates ? zip(injections, counted) : injections, samples);
  const fractionRanks = ranksWithin(fractions, zip(samples, techreps));
  return conditions.map((condition, run) => ({
    condition,
    biorep: bioreps[run],
    techrep: techreps[run],
    fraction: fractionRanks[run],
    isRepeat: hasReplicates && counted[run] > 1,
  }));
}

/** The number of biological samples in each condition. */
export const conditionSizes = (places: readonly RunPlace[]): number[] =>
  groupsOf(places, ({ condition }) => condition).map(
    (runs) => unique(runs.map(({ biorep }) => biorep)).length,
  );

const REPLICATED_SHARE = 0.75;

export const areReplicated = (sizes: readonly number[]): boolean =>
  sizes.filter((size) => size > 1).length >= REPLICATED_SHARE * sizes.length;
