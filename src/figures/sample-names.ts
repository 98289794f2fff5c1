import type { Results } from '../core/model/results.ts';

const SHORT_NAME = 14;

/** The samples' names for an axis. Long ones, such as raw files', lose the words at either end that all of them share. */
export const axisNames = ({ samples }: Results): string[] => shortNames(samples.map(({ name }) => name));

export function shortNames(names: readonly string[]): string[] {
  if (names.every(({ length }) => length <= SHORT_NAME)) return [...names];
  const words = names.map((name) => name.split(/(?<=[\s_./\\-])|(?=[\s_./\\-])/));
  const isShared = (at: number): boolean =>
    words.every((parts) => parts.length > 1 && parts.at(at) === words[0].at(at));
  while (isShared(0)) for (const parts of words) parts.shift();
  while (isShared(-1)) for (const parts of words) parts.pop();
  return words.map((parts, at) => (names[at].startsWith(parts.join('')) ? '' : '…') + parts.join(''));
}
