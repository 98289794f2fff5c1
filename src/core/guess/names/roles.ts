// Runs that are named as QC pools, blanks or library runs, and the order in which all were measured.

import { unique } from '../../../common/collections.ts';
import type { QualityRole } from '../../model/samples.ts';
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

const lettersOf = (name: string): string[] =>
  cutInstrumentEnd(name)
    .rest.replace(/(?<=[a-z])(?=[A-Z])/g, ' ')
    .toLowerCase()
    .match(/\p{L}+/gu) ?? [];

/** For each name, the role that it shows. Words that all names have show nothing. */
export function rolesInNames(names: readonly string[]): (RunRole | undefined)[] {
  const all = names.map(lettersOf);
  const shared = new Set(all.at(0)?.filter((word) => all.every((words) => words.includes(word))));
  return all.map((words) => {
    const own = words.filter((word) => !shared.has(word));
    const role = WORDS.find(([, pattern]) => own.some((word) => pattern.test(word)))?.[0];
    const isPlain = own.every(
      (word) => BESIDE_ROLE.test(word) || WORDS.some(([, pattern]) => pattern.test(word)),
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
