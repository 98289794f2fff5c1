// What the user has chosen about how results look. None of it changes a number.

export type Range = readonly [low: number, high: number];

export interface FigureStyle {
  readonly title?: string;
  /** Of the exported figure, in millimetres. */
  readonly width?: number;
  readonly height?: number;
  /** In points. */
  readonly fontSize?: number;
  readonly x?: Range;
  readonly y?: Range;
}

export const STYLE_LIMITS = { width: [50, 600], height: [40, 600], fontSize: [4, 24] } as const;

/** The key of the default size and font, which a figure's own style overrides. */
export const ALL_FIGURES = '*';

export interface Display {
  /** The ids of the proteins that are labelled in the figures. */
  readonly labelled: readonly string[];
  /** As `#rrggbb`. */
  readonly colours: readonly (readonly [condition: string, colour: string])[];
  readonly figures: readonly (readonly [key: string, style: FigureStyle])[];
}

export const PLAIN_DISPLAY: Display = { labelled: [], colours: [], figures: [] };

/** `subject` is the comparison, where the figure is of one. */
export const figureKey = (id: string, subject = ''): string => `${subject}/${id}`;

export function styleOf({ figures }: Display, key: string): FigureStyle {
  const styles = new Map(figures);
  return { ...styles.get(ALL_FIGURES), ...styles.get(key) };
}

/** Sets an entry or, with no value, removes it. */
export function withEntry<Value>(
  entries: readonly (readonly [string, Value])[],
  key: string,
  value?: Value,
): (readonly [string, Value])[] {
  const others = entries.filter(([other]) => other !== key);
  return value === undefined ? others : [...others, [key, value]];
}

export function withoutBlanks(style: FigureStyle): FigureStyle {
  return Object.fromEntries(Object.entries(style).filter(([, value]) => value !== undefined));
}

/** An undefined entry goes back to the automatic value. */
export function withStyle(display: Display, key: string, changes: FigureStyle): Display {
  const style = withoutBlanks({ ...new Map(display.figures).get(key), ...changes });
  return { ...display, figures: withEntry(display.figures, key, style) };
}

export function labelledRows({ labelled }: Pick<Display, 'labelled'>, ids: readonly string[]): Set<number> {
  const wanted = new Set(labelled);
  return new Set(wanted.size > 0 ? ids.flatMap((id, row) => (wanted.has(id) ? row : [])) : []);
}
