// Runs that are named as QC pools, blanks or library runs, and the order in which all were measured.

import { unique } from '../../../common/collections.ts';
import type { QualityRole } from '../../model/samples.ts';
import { hasControlWord } from './order.ts';
import { cutInstrumentEnd } from './parts.ts';

/** A run for a spectral library holds no one sample, and is unused. */
export type RunRole = QualityRole | 'unused';

const WORDS: readonly (readonly [RunRole, RegExp])[] = [
  ['blank', /^(blanks?|blk|wash)$/],
  ['qc', /^(qcs?|qcpool|poolqc|pooledqc|spqc|pqc|pool(ed)?|bridge)$/],
  ['unused', /^(library|lib|gpf|unused)$/],
];
/** Words that may stand beside a role's. Any other makes the name a sample's, as in `siRNA_pool`. */
const BESIDE_ROLE =
  /^(.|samples?|run|rep|inj|mix|all|total|study|batch|plate|plex|set|start|mid|end|before|after|std)$/;
/** These may stand beside a pool's word too. A `blank control`, though, is an untreated sample. */
const BESIDE_POOL = /^(ref(erence)?|standard|internal|global|common|master|quality)$/;
const CONTROL = /^(control|ctrl)$/;

const lettersOf = (name: string): string[] =>
  cutInstrumentEnd(name)
    .rest.replace(/(?<=[a-z])(?=[A-Z])/g, ' ')
    .toLowerCase()
    .match(/\p{L}+/gu) ?? [];

const roleAmong = (words: readonly string[]): RunRole | undefined =>
  WORDS.find(([, pattern]) => words.some((word) => pattern.test(word)))?.[0];

const isOfRole = (word: string): boolean => BESIDE_ROLE.test(word) || roleAmong([word]) !== undefined;

/**
 * A `Control pool` may be the control condition, as a pool of siRNAs is, or stand beside a `Patient pool`. It is a QC
 * pool if it is the only kind of pool, and the other runs are called samples, as Proteome Discoverer calls them, or have
 * a control of their own.
 */
function isControlPoolQc(names: readonly (readonly string[])[]): boolean {
  const pools = names.filter((words) => roleAmong(words) === 'qc');
  const others = names.filter((words) => roleAmong(words) === undefined);
  return (
    pools.flat().every((word) => isOfRole(word) || BESIDE_POOL.test(word) || CONTROL.test(word)) &&
    (others.every((words) => words.includes('sample')) ||
      others.some((words) => hasControlWord(words.join(' '))))
  );
}

/** For each name, the role that it shows. Words that all names have show nothing. */
export function rolesInNames(names: readonly string[]): (RunRole | undefined)[] {
  const all = names.map(lettersOf);
  const shared = new Set(all.at(0)?.filter((word) => all.every((words) => words.includes(word))));
  const distinct = all.map((words) => words.filter((word) => !shared.has(word)));
  const allowsControl = isControlPoolQc(distinct);
  return distinct.map((own) => {
    const role = roleAmong(own);
    const isPlain = own.every(
      (word) =>
        isOfRole(word) ||
        (role === 'qc' && (BESIDE_POOL.test(word) || (allowsControl && CONTROL.test(word)))),
    );
    return isPlain || own.some((word) => word.includes('qc')) ? role : undefined;
  });
}

/** Each run's place in the sequence, if the names have a running number in which the pools lie among the samples. */
export function runOrderInNames(
  names: readonly string[],
  isPool: (run: number) => boolean,
): number[] | undefined {
  const digits = names.map((name) => name.match(/\d+/g) ?? []);
  for (const place of [-1, 0, 1, -2]) {
    const numbers = digits.map((found) => Number(found.at(place)));
    if (numbers.some(Number.isNaN) || unique(numbers).length < names.length) continue;
    const order = [...names.keys()].sort((a, b) => numbers[a] - numbers[b]);
    const changes = order.filter((run, at) => at > 0 && isPool(run) !== isPool(order[at - 1])).length;
    const ranks = new Map(order.map((run, at) => [run, at + 1]));
    if (changes > 2) return names.map((_, run) => ranks.get(run) ?? 0);
  }
  return undefined;
}
