// Labels beside the dots of a scatter plot, placed so that they cover neither each other nor many dots.

import { label, line } from './canvas.ts';
import type { Frame, Points } from './figure.ts';
import { textWidth } from './text-width.ts';

const LABEL_SIZE = 11;

const overlap = (a: Frame, b: Frame): boolean =>
  a.left < b.right + 3 && b.left < a.right + 3 && a.top < b.bottom && b.top < a.bottom;

interface Labels {
  /** The dots that are shown, and those of them to label, as indexes into `x` and `y`. */
  readonly places: readonly number[];
  readonly chosen: readonly number[];
  readonly textOf: (dot: number) => string;
  readonly part: string;
  /** Set if the user chose them. They are then drawn even where no place is free. */
  readonly areWanted?: boolean;
}

/** Tries places ever further from each dot. */
export function dotLabels(
  { x, y }: Pick<Points, 'x' | 'y'>,
  frame: Frame,
  { places, chosen, textOf, part, areWanted }: Labels,
): Node[] {
  const taken = chosen.map((at): Frame => ({
    left: x[at] - 3,
    right: x[at] + 3,
    top: y[at] - 3,
    bottom: y[at] + 3,
  }));
  return chosen.flatMap((at) => {
    const text = textOf(at);
    const width = textWidth(text, LABEL_SIZE);
    const candidates = [0, -12, 12, -24, 24, -36].flatMap((rise) =>
      [x[at] + 7, x[at] - 7 - width].map((left): Frame => ({
        left,
        right: left + width,
        top: y[at] + rise - 6,
        bottom: y[at] + rise + 6,
      })),
    );
    const inside = candidates.filter(
      (box) =>
        box.left >= frame.left &&
        box.right <= frame.right + 12 &&
        box.top >= frame.top - 8 &&
        box.bottom <= frame.bottom,
    );
    const free = inside.filter((box) => !taken.some((other) => overlap(box, other)));
    const near = places.filter(
      (dot) => Math.abs(y[dot] - y[at]) < 45 && Math.abs(x[dot] - x[at]) < width + 10,
    );
    const covered = (box: Frame): number =>
      near.filter(
        (dot) =>
          x[dot] > box.left - 2 && x[dot] < box.right + 2 && y[dot] > box.top - 2 && y[dot] < box.bottom + 2,
      ).length;
    const counts = free.map(covered);
    const fewest = Math.min(...counts);
    if (fewest >= 3 && !areWanted) return [];
    const box = free[counts.indexOf(fewest)] ?? inside[0] ?? candidates[0];
    taken.push(box);
    const middle = (box.top + box.bottom) / 2;
    return [
      line(x[at], y[at], box.left > x[at] ? box.left - 1 : box.right + 1, middle, { 'stroke-width': 0.6 }),
      label(text, box.left, middle, 'start', { 'font-size': LABEL_SIZE, 'data-part': part }),
    ];
  });
}
