// Where a parameters file, edited by hand, says two things that cannot both hold, and which of them counts.

import { compoundKey, groupBy, unique } from '../../../common/collections.ts';
import type { Problem } from '../../../common/problems.ts';
import { listed, quoted } from '../../../common/text.ts';
import type { Layout } from '../../design/layout.ts';
import { type PairName, type ParametersText, splitRows } from './pairs.ts';

type Cells = readonly string[];

/** The groups of entries that have one key. */
function repeated<Entry>(entries: readonly Entry[], keyOf: (entry: Entry) => string): Entry[][] {
  return [...groupBy(entries, keyOf).values()].filter((own) => own.length > 1);
}

const givenTwice = (rows: readonly Cells[]): string[] =>
  repeated(rows, ([name]) => name)
    .filter((own) => unique(own.map(([, value]) => value)).length > 1)
    .map(([[name]]) => name);

export function contradictions({ pairs, lines }: ParametersText, layout: Layout): Problem[] {
  const found: Problem[] = [];
  const note = (name: PairName, names: readonly string[], say: (list: string) => string): void => {
    if (names.length > 0)
      found.push({
        line: lines[name],
        message: say(listed(unique(names).map(quoted), 10)),
        remedy: 'Check the design.',
      });
  };
  const structure = splitRows(pairs.rawfiles_structure ?? '', '\t');
  const conditions = splitRows(pairs.LFQconditions ?? '', '\t');
  const swaps = splitRows(pairs['!LS_Array'] ?? '', '|');
  const { multiplexing, merges } = layout;

  note(
    'LFQconditions',
    givenTwice(conditions),
    (list) => `LFQconditions gives ${list} two conditions, and the last counts.`,
  );
  note(
    '!Rename',
    givenTwice(splitRows(pairs['!Rename'] ?? '', '|')),
    (list) => `!Rename gives ${list} two names, and the last counts.`,
  );
  if (multiplexing) {
    const tags = repeated(multiplexing.tags, ({ name }) => name).map(([{ name }]) => name);
    note(
      '!RMtagsdata',
      tags,
      (list) => `!RMtagsdata lists ${list} more than once, and the last entry counts.`,
    );
    const used = new Set(multiplexing.rawFiles.flatMap((row) => (row.used ? row.name : [])));
    const unused = structure
      .filter(([name, , , , flag]) => flag === '0' && used.has(name))
      .map(([name]) => name);
    note(
      'rawfiles_structure',
      unused,
      (list) => `rawfiles_structure leaves out ${list}, but !RMrawfilesdata does not, and that counts.`,
    );
  } else {
    const conditionOf = new Map(conditions.map(([name, condition]) => [name, condition]));
    const placed = structure.filter(
      ([, biorep, , fraction, flag]) => flag !== '0' && /^[1-9]/.test(biorep) && /^[1-9]/.test(fraction),
    );
    const together = repeated(placed, ([name, ...place]) =>
      compoundKey(conditionOf.get(name) ?? null, ...place),
    );
    note(
      'rawfiles_structure',
      together.flat().map(([name]) => name),
      (list) => `${list} have the same numbers, so they are taken to be fractions of one sample.`,
    );
  }

  const again = repeated(swaps, ([rawFile, first, second]) =>
    compoundKey(rawFile, ...[first, second].sort()),
  );
  note(
    '!LS_Array',
    again.map(([[rawFile]]) => rawFile),
    (list) => `A swap is listed twice for ${list}, and the second undoes the first.`,
  );
  const idle = swaps.filter(([, first, second]) => first === second).map(([, label]) => label);
  note('!LS_Array', idle, (list) => `A swap of ${list} with itself does nothing.`);
  const keys = new Set(swaps.map(([, , , key]) => key));
  const described = (pairs['!LS_c_p_Add'] ?? '')
    .split('|||')
    .filter(Boolean)
    .map((entry) => entry.split('||'));
  const lost = described
    .filter(([, own = '']) => own.split('|').some((key) => !keys.has(key)))
    .map(([text]) => text);
  note(
    '!LS_c_p_Add',
    lost,
    (list) => `The swap ${list} is not applied where !LS_Array names no raw file for it.`,
  );

  const selected = new Set((pairs['!Select_Labels'] ?? '').split('|').map((name) => name.trim()));
  const broughtAlong = merges
    .filter(({ name, members }) => !selected.has(name) && members.some((member) => selected.has(member)))
    .flatMap(({ members }) => members.filter((member) => !selected.has(member)));
  note(
    '!Select_Labels',
    broughtAlong,
    (list) => `!Select_Labels leaves out ${list}, but a merged condition is compared as a whole.`,
  );
  return found;
}
