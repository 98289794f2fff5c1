// Names for a workbook's tabs, within Excel's rules.

import { range, unique } from '../../../common/collections.ts';

const LONGEST_NAME = 31;
const VERSUS = ' vs ';
/** Names are cut between words and numbers or, where that is not enough, into ever shorter pieces. */
const PIECE_LENGTHS = [12, 6, 3, 1];

/** Shortens a name to the places where it first differs from each of the others, and what fits around those. */
function abbreviated(name: string, others: readonly string[], room: number): string {
  if (name.length <= room) return name;
  let shortest = name;
  for (const length of PIECE_LENGTHS) {
    const piece = new RegExp(`(?:\\p{L}{1,${length}}|[\\d.]{1,${length}}|\\S)[ _]?`, 'gu');
    const split = (text: string): string[] => text.match(piece) ?? [];
    const pieces = split(name);
    const differences = others
      .filter((other) => other !== name)
      .map(split)
      .map((other) => pieces.findIndex((text, at) => text.trim() !== other[at]?.trim()))
      // A name that is the start of another differs from it by where it ends.
      .map((at) => (at < 0 ? pieces.length - 1 : at));
    const kept = new Set(differences.length > 0 ? differences : [0]);
    const written = (): string =>
      pieces
        .map((text, at) => (kept.has(at) ? text : '…'))
        .join('')
        .replace(/[ _]?…+/g, '…');
    shortest = written();
    if (shortest.length > room) continue;
    // Spare room goes to the pieces nearest a difference, and first to one that follows it, such as a number's unit.
    const distances = pieces.map((_, at) =>
      Math.min(...[...kept].map((keptAt) => (at < keptAt ? keptAt - at + 0.5 : at - keptAt))),
    );
    for (const at of range(pieces.length).sort((a, b) => distances[a] - distances[b])) {
      if (kept.has(at) || !(kept.has(at - 1) || kept.has(at + 1))) continue;
      kept.add(at);
      if (written().length > room) kept.delete(at);
    }
    return written();
  }
  return shortest.slice(0, room);
}

/** The two sides of "A vs B" share the room, and each is told apart from the sides of all such names. */
function fitted(names: readonly string[]): string[] {
  const sides = names.map((name) => name.split(VERSUS));
  const allSides = unique(sides.filter(({ length }) => length === 2).flat());
  const longNames = names.filter(({ length }) => length > LONGEST_NAME);
  const room = LONGEST_NAME - VERSUS.length;
  const half = Math.floor(room / 2);
  return names.map((name, at) => {
    if (name.length <= LONGEST_NAME) return name;
    if (sides[at].length !== 2) return abbreviated(name, longNames, LONGEST_NAME);
    const [first, second] = sides[at];
    const short = abbreviated(first, allSides, Math.max(half, room - second.length));
    return short + VERSUS + abbreviated(second, allSides, Math.max(half, room - first.length));
  });
}

/** Excel allows neither some characters nor two names that differ only in capitals, and keeps "History" for itself. */
export function sheetNames(wanted: readonly string[]): string[] {
  const taken = new Set(['history']);
  return fitted(wanted.map((text) => text.replace(/[\\/?*[\]:\s]+/g, ' ').trim())).map((text) => {
    for (let count = 1; ; count++) {
      const suffix = count > 1 ? ` (${count})` : '';
      const name =
        (text.slice(0, LONGEST_NAME - suffix.length).replace(/^[' ]+|[' \p{Cs}]+$/gu, '') || 'Sheet') +
        suffix;
      if (taken.has(name.toLowerCase())) continue;
      taken.add(name.toLowerCase());
      return name;
    }
  });
}
