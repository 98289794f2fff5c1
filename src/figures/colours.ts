// The first six are Okabe and Ito's, which stay distinct with the common kinds of colour blindness. No palette does
// that for many more, so figures also name their conditions.

const CONDITION_COLOURS = [
  '#0072b2',
  '#d55e00',
  '#009e73',
  '#cc79a7',
  '#e69f00',
  '#56b4e9',
  '#882255',
  '#999933',
  '#6f5bd0',
  '#44aa99',
];

export const NEUTRAL = '#9aa3ad';
export const MARGINAL = '#6b7684';
/** The colours of up and down, where a comparison's sides are not two conditions. */
export const UP = '#d1495b';
export const DOWN = '#3585c4';
export const PLAIN = '#5b7c99';
export const MISSING = '#8b9198';

function mix(from: string, to: string, share: number): string {
  const channel = (at: number): string => {
    const [a, b] = [from, to].map((colour) => Number.parseInt(colour.slice(at, at + 2), 16));
    return Math.round(a + (b - a) * share)
      .toString(16)
      .padStart(2, '0');
  };
  return `#${channel(1)}${channel(3)}${channel(5)}`;
}

/** By a condition's place in the design. Past the palette's end it comes round again, lighter and then darker. */
export function conditionColour(index: number): string {
  const round = Math.floor(index / CONDITION_COLOURS.length) % 3;
  return mix(
    CONDITION_COLOURS[index % CONDITION_COLOURS.length] ?? NEUTRAL,
    round === 1 ? '#ffffff' : '#000000',
    round === 0 ? 0 : 0.4,
  );
}

export const DIVERGING = ['#2166ac', '#92c5de', '#f7f7f7', '#f4a582', '#b2182b'];
/** Every stop shows on a light page and on a dark one. */
export const NUMBERS = ['#5e4fa2', '#21918c', '#e6b400'];
export const SEQUENTIAL = ['#ffffd9', '#c7e9b4', '#41b6c4', '#225ea8', '#081d58'];

/** `share` runs from 0 to 1. */
export function ramp(stops: readonly string[], share: number): string {
  const position = Math.max(0, Math.min(1, share)) * (stops.length - 1);
  const below = Math.min(Math.floor(position), stops.length - 2);
  return mix(stops[below], stops[below + 1], position - below);
}

/** References are no condition, and have no colour of their own. */
export const REFERENCE_COLOUR = '#8a8f98';

/** For each of `names`: the colour that the user chose, or else that of its place among `all`. */
export function conditionColours(
  names: readonly string[],
  all: readonly string[],
  chosen: readonly (readonly [string, string])[],
): string[] {
  const byCondition = new Map(chosen);
  return names.map((name) => byCondition.get(name) ?? conditionColour(all.indexOf(name)));
}
