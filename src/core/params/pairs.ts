// The parameters file as lines: a title, then pairs of a name and a value.

import { fail } from '../problems.ts';

/** ProteoSign's names, in its order. */
export const STANDARD_NAMES = [
  'isLabelFree',
  'isIsobaricLabel',
  'procprogram',
  'rawfiles_structure',
  'expid',
  '!Rename',
  'exptpoint',
  'conditions_to_compare',
  'quantitation_filtering',
  'filtering_label',
  'peptide_level_filtering',
  'GO_enrichment',
  'GO_organism',
  'LeastBRep',
  'LeastPep',
  'Pthreshold',
  'LFQconditions',
  '!LS_Array',
  '!LS_c_p_Add',
  '!Select_Labels',
  '!RMrawfilesdata',
  '!RMtagsdata',
  '!RMbrepsRepInRawFiles',
  '!RMtrepsRepInRawFiles',
  '!RMconditionsRepInRawFiles',
  '!RMisused',
] as const;

/** Ours, which ProteoSign skips. */
export const LOCAL_NAMES = [
  '!LocalFormat',
  '!LocalTypeCorrected',
  '!LocalPaired',
  '!LocalReferences',
  '!LocalSummarisation',
  '!LocalNormalisation',
  '!LocalImputation',
  '!LocalSeed',
  '!LocalMethodVersion',
  '!LocalExact',
] as const;

export type PairName = (typeof STANDARD_NAMES)[number] | (typeof LOCAL_NAMES)[number];
export type Pairs = Partial<Record<PairName, string>>;

export interface ParametersText {
  readonly pairs: Pairs;
  /** The line of each pair's value. */
  readonly lines: Partial<Record<PairName, number>>;
  readonly session: number;
}

export const TITLE = '#ProteoSign parameters files';
const USER_SECTION = '#User Parameters and commands:';
const NAMES: readonly PairName[] = [...STANDARD_NAMES, ...LOCAL_NAMES];

/** With CRLF, because ProteoSign's check drops the last character of each line. */
export function formatPairs(pairs: Pairs, session: number): string {
  const body = NAMES.flatMap((name) => {
    const value = pairs[name];
    return value === undefined ? [] : [...(name === 'rawfiles_structure' ? [USER_SECTION] : []), name, value];
  });
  return [
    `${TITLE} for ${pairs.expid} (session ID: ${session})`,
    '#',
    '#File Information:',
    ...body,
    '',
  ].join('\r\n');
}

export function parsePairs(text: string): ParametersText {
  const all = text.split(/\r\n?|\n/).map((line) => line.replaceAll('\u00a0', ' ').trim());
  const title = all.slice(0, 5).find((line) => line.startsWith(TITLE));
  if (!title) {
    fail({
      message: `This is not a ProteoSign parameters file: it does not start with “${TITLE}”.`,
      remedy:
        'Choose a parameters file saved here or by ProteoSign. A design sheet is loaded in the Design step, or with --design.',
    });
  }
  const nameOf = (line: string | undefined): PairName | undefined => NAMES.find((name) => name === line);
  const parsed: ParametersText = {
    pairs: {},
    lines: {},
    session: Number(/\(session ID: (\d{1,15})\)$/.exec(title)?.[1] ?? 0),
  };
  for (let index = 0; index < all.length; index++) {
    const name = nameOf(all[index]);
    if (!name) continue;
    if (name in parsed.pairs)
      fail({ line: index + 1, message: `${name} is given twice.`, remedy: 'Delete one of the two.' });
    parsed.lines[name] = index + 2;
    // An empty value's line can be missing, and an editor can put blank lines before a value.
    while (all[index + 1] === '') index++;
    const hasValue =
      index + 1 < all.length &&
      !nameOf(all[index + 1]) &&
      all[index + 1] !== USER_SECTION &&
      all[index + 1] !== '```';
    parsed.pairs[name] = hasValue ? all[++index].normalize('NFC') : '';
  }
  return parsed;
}

/** Text as one value. A value that is itself a name would be taken for the next pair. */
export function lineValue(text: string): string {
  const line = text.replace(/[\p{Cc}\p{Zl}\p{Zp}]+/gu, ' ').trim();
  return (NAMES as readonly string[]).includes(line) ? `${line}_` : line;
}

/** A name as one cell of a list. ProteoSign has no way to escape its separators. */
export function cellValue(name: string): string {
  return name.replace(/[|~\p{Cc}\p{Zl}\p{Zp}]/gu, '_');
}

/** Rows of cells, with `separator` after each cell and once more after each row. */
export function joinRows(rows: readonly (readonly string[])[], separator: string): string {
  return rows.map((cells) => cells.join(separator) + separator + separator).join('');
}

export function splitRows(value: string, separator: string): string[][] {
  return value
    .split(separator + separator)
    .map((row) =>
      row
        .split(separator)
        .map((cell) => cell.trim())
        .filter(Boolean),
    )
    .filter((cells) => cells.length > 0);
}
