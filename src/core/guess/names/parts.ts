// Splits the names of samples into parts that stand in the same place in each, such as the condition and the replicate.

import { groupsOf, range, unique } from '../../../common/collections.ts';
import { LETTERED_TAG, UNIT, type Word, lineUp, wordsOfNames } from './words.ts';

export interface Part {
  /** For each run. Empty where its name lacks this part. */
  readonly values: readonly string[];
  /** What stands before each value in the name. */
  readonly joints: readonly string[];
  /** The word before it, if all names have the same. */
  readonly before?: string;
  /** Set if the instrument added it: the vial's place in the tray, or the run's number or time. */
  readonly added?: 'vial' | 'run';
  /** Set for what the file says of its samples beside their names: the heading of that row or column. */
  readonly heading?: string;
}

export const varies = (values: readonly unknown[]): boolean => values.some((value) => value !== values[0]);

/** Bruker's software ends a name with the vial, the injection and a running number. Thermo's adds the time to a name that is taken. */
const BRUKER_END = /_((?:Slot\d-\d+|S\d-[A-H]\d+|[A-Z][A-H]\d+))_\d{1,2}_(\d{3,})$/;
const THERMO_END = /_((?:20)?\d\d[01]\d[0-3]\d[0-2]\d[0-5]\d[0-5]\d)$/;

export function cutInstrumentEnd(name: string): { rest: string; vial: string; run: string } {
  const [bruker, thermo] = [BRUKER_END.exec(name), THERMO_END.exec(name)];
  return {
    rest: name.slice(0, (bruker ?? thermo)?.index),
    vial: bruker?.[1] ?? '',
    run: bruker?.[2] ?? thermo?.[1] ?? '',
  };
}

const ATOM = new RegExp(`\\d+(?:[.p]\\d+)?[ _]?${UNIT}(?![a-z])|\\d+(?:\\.\\d+)?|\\D+`, 'gi');
const isNumber = (text: string): boolean => /^\d/.test(text);

/** Splits a word that holds several parts, as `WT1` or `T0R1` does. A marker stays with its number, and so does `Sox` with `2`. */
function splitColumn(column: readonly (Word | undefined)[]): Part[] {
  const texts = column.map((word) => word?.text ?? '');
  const joints = column.map((word) => word?.joint ?? '');
  const whole = [{ values: texts, joints }];
  // `0p3` is a decimal number, written for a file's name.
  if (texts.every((text) => /^\d+(p\d+)?$/.test(text))) return whole;
  if (texts.filter((text) => LETTERED_TAG.test(text)).length > texts.length / 2) return whole;
  // Beside `1a` and `1c`, the d of `1d` is no unit.
  const letters = texts.map((text) => /\d([a-h])$/.exec(text)?.[1] ?? '');
  if (letters.every(Boolean) && letters.includes('a') && letters.includes('d'))
    return [
      { values: texts.map((text) => text.slice(0, -1)), joints },
      { values: letters, joints: joints.map(() => '') },
    ];
  const atomised = texts.map((text) => text.match(ATOM) ?? []);
  const isUniform = !varies(atomised.map((atoms) => atoms.map(isNumber).join()));
  const pieces = isUniform ? atomised : texts.map((text) => /^(.*[^\d.])(\d+)$/.exec(text)?.slice(1) ?? []);
  if (texts.some((text) => /^\d{4}-\d\d-\d\d$/.test(text)) || pieces.some(({ length }) => length < 2))
    return whole;
  const parts: string[][] = [];
  for (const at of range(pieces[0].length)) {
    const [values, before] = [pieces.map((atoms) => atoms[at]), parts.at(-1)];
    const followsFrom = (other: readonly string[]): boolean =>
      groupsOf(values.keys(), (row) => other[row]).every((rows) => !varies(rows.map((row) => values[row])));
    const startsPart = isNumber(values[0])
      ? before && varies(before) && !followsFrom(before)
      : before && varies(before)
        ? at + 1 < pieces[0].length ||
          (varies(values) && !followsFrom(before) && values.every((text) => /^\p{L}/u.test(text)))
        : false;
    if (before && !startsPart) parts[parts.length - 1] = before.map((text, row) => text + values[row]);
    else parts.push(values);
  }
  return parts.map((values, at) => ({ values, joints: at === 0 ? joints : joints.map(() => '') }));
}

/** Gives `WT1` the form of `KO_1`, where the names are of both kinds. */
function withNumbersApart(names: readonly Word[][]): readonly Word[][] {
  const ends = names.map((words) => /^(.*?\p{L}|)(\d{1,2})$/u.exec(words.at(-1)?.text ?? ''));
  if (names.some((words) => /^\d+p\d+$/.test(words.at(-1)?.text ?? ''))) return names;
  if (!ends.every((end) => end !== null) || !ends.some(([, letters]) => letters === '')) return names;
  return names.map((words, at) => {
    const [, text, number] = ends[at];
    return text
      ? [...words.slice(0, -1), { text, joint: words[words.length - 1].joint }, { text: number, joint: '' }]
      : words;
  });
}

/** The parts that differ between the names. `shared` is the word before the first of them, which all names have. */
export function splitNames(names: readonly string[]): { parts: Part[]; shared: string } {
  const cuts = names.map(cutInstrumentEnd);
  const all = lineUp(withNumbersApart(wordsOfNames(cuts.map(({ rest }) => rest)))).flatMap(splitColumn);
  const added = (['vial', 'run'] as const).map((kind): Part => ({
    values: cuts.map((cut) => cut[kind]),
    joints: cuts.map(() => '_'),
    added: kind,
  }));
  // Capitals are easily mistyped, so each value takes its first spelling.
  const respelt = all.map((part) => {
    const spellings = new Map(
      unique(part.values)
        .toReversed()
        .map((text) => [text.toLowerCase(), text]),
    );
    return part.values.some((text) => text.length > 1)
      ? { ...part, values: part.values.map((text) => spellings.get(text.toLowerCase()) ?? text) }
      : part;
  });
  const first = respelt.findIndex(({ values }) => varies(values));
  const placed = respelt.map((part, at) =>
    at > 0 && !varies(respelt[at - 1].values) ? { ...part, before: respelt[at - 1].values[0] } : part,
  );
  return {
    parts: [...placed, ...added].filter(({ values }) => varies(values)),
    shared: respelt[first - 1]?.values[0] ?? '',
  };
}
