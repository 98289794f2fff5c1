// Where a parameters file, edited by hand, says two things that cannot both hold, and which of them counts.

import { compoundKey, duplicatesBy, unique } from '../../../common/collections.ts';
import type { Problem } from '../../../common/problems.ts';
import { listed, quoted } from '../../../common/text.ts';
import type { Layout } from '../../design/layout.ts';
import { type PairName, type ParametersText, splitRows, splitSwapList } from './pairs.ts';

/** The names that two rows give different values. */
const givenTwice = (rows: readonly string[][]): string[] =>
  duplicatesBy(rows, ([name]) => name)
    .filter((group) => unique(group.map(([, value]) => value)).length > 1)
    .map(([[name]]) => name);

export function contradictions({ pairs, lines }: ParametersText, layout: Layout): Problem[] {
  const found: Problem[] = [];
  const warn = (name: PairName, names: readonly string[], say: (list: string) => string): void => {
    if (names.length > 0)
      found.push({
        line: lines[name],
        message: say(listed(unique(names).map(quoted), 10)),
        remedy: 'Check the design.',
      });
  };
  const structure = splitRows(pairs.rawfiles_structure, '\t');
  const conditions = splitRows(pairs.LFQconditions, '\t');
  const swaps = splitRows(pairs['!LS_Array'], '|');
  const { multiplexing, merges } = layout;

  warn(
    'LFQconditions',
    givenTwice(conditions),
    (list) => `LFQconditions gives ${list} two conditions, and the last counts.`,
  );
  warn(
    '!Rename',
    givenTwice(splitRows(pairs['!Rename'], '|')),
    (list) => `!Rename gives ${list} two names, and the last counts.`,
  );
  if (multiplexing) {
    const tags = duplicatesBy(multiplexing.tags, ({ name }) => name).map(([{ name }]) => name);
    warn(
      '!RMtagsdata',
      tags,
      (list) => `!RMtagsdata lists ${list} more than once, and the last entry counts.`,
    );
    const used = new Set(multiplexing.rawFiles.flatMap((row) => (row.used ? row.name : [])));
    const unused = structure
      .filter(([name, , , , flag]) => flag === '0' && used.has(name))
      .map(([name]) => name);
    warn(
      'rawfiles_structure',
      unused,
      (list) => `rawfiles_structure leaves out ${list}, but !RMrawfilesdata does not, and that counts.`,
    );
  } else {
    const conditionOf = new Map(conditions.map(([name, condition]) => [name, condition]));
    const placed = structure.filter(
      ([, biorep, , fraction, flag]) => flag !== '0' && /^[1-9]/.test(biorep) && /^[1-9]/.test(fraction),
    );
    const together = duplicatesBy(placed, ([name, ...place]) =>
      compoundKey(conditionOf.get(name) ?? null, ...place),
    );
    warn(
      'rawfiles_structure',
      together.flat().map(([name]) => name),
      (list) => `${list} have the same numbers, so they are taken to be fractions of one sample.`,
    );
  }

  const again = duplicatesBy(swaps, ([rawFile, first, second]) =>
    compoundKey(rawFile, ...[first, second].sort()),
  );
  warn(
    '!LS_Array',
    again.map(([[rawFile]]) => rawFile),
    (list) => `A swap is listed twice for ${list}, and the second undoes the first.`,
  );
  const idle = swaps.filter(([, first, second]) => first === second).map(([, label]) => label);
  warn('!LS_Array', idle, (list) => `A swap of ${list} with itself does nothing.`);
  const keys = new Set(swaps.map(([, , , key]) => key));
  const lost = splitSwapList(pairs['!LS_c_p_Add'] ?? '')
    .filter(([, swapKeys = '']) => swapKeys.split('|').some((key) => !keys.has(key)))
    .map(([text]) => text);
  warn(
    '!LS_c_p_Add',
    lost,
    (list) => `The swap ${list} is not applied where !LS_Array names no raw file for it.`,
  );

  const selected = new Set((pairs['!Select_Labels'] ?? '').split('|').map((name) => name.trim()));
  const broughtAlong = merges
    .filter(({ name, members }) => !selected.has(name) && members.some((member) => selected.has(member)))
    .flatMap(({ members }) => members.filter((member) => !selected.has(member)));
  warn(
    '!Select_Labels',
    broughtAlong,
    (list) => `!Select_Labels leaves out ${list}, but a merged condition is compared as a whole.`,
  );
  return found;
}
