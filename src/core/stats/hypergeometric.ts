import gammaln from '@stdlib/math-base-special-gammaln';
import { exp } from './elementary.ts';

const logChoose = (n: number, k: number): number => gammaln(n + 1) - gammaln(k + 1) - gammaln(n - k + 1);

/** The chance of `hits` or more members of a set among `drawn` of `total`: R's `phyper(hits - 1, …, lower.tail = FALSE)`. */
export function hypergeometricUpperTail(hits: number, members: number, total: number, drawn: number): number {
  if (hits <= Math.max(0, drawn + members - total)) return 1;
  const all = logChoose(total, drawn);
  let sum = 0;
  for (let count = Math.min(members, drawn); count >= hits; count--) {
    sum += exp(logChoose(members, count) + logChoose(total - members, drawn - count) - all);
  }
  return Math.min(1, sum);
}
