// The user's axis ranges and height. Every figure with axes draws them through `chart`, so they apply there, and no
// figure needs to know of them.

import type { Range } from '../core/output/project/display.ts';
import type { Drawing, Figure } from './figure.ts';

export interface Framing {
  readonly x?: Range;
  readonly y?: Range;
  /** In pixels, with the legend. */
  readonly height?: number;
}

/** An axis of numbers, as it was drawn. */
export interface Axis {
  readonly domain: Range;
  readonly valueAt: (pixel: number) => number;
}

export interface FramedDrawing extends Drawing {
  /** Unless the figure has no axes, and so no height to set either. */
  readonly axes?: { readonly x?: Axis; readonly y?: Axis };
}

/** Set only during `drawFramed`, which is synchronous. */
let current: { wanted: Framing; axes?: FramedDrawing['axes'] } | undefined;

export const wantedFraming = (): Framing => current?.wanted ?? {};

export function reportAxes(axes: FramedDrawing['axes']): void {
  if (current) current.axes = axes;
}

export function drawFramed(figure: Figure, width: number, wanted: Framing): FramedDrawing {
  const drawing: NonNullable<typeof current> = (current = { wanted });
  try {
    return { ...figure.draw(width), axes: drawing.axes };
  } finally {
    current = undefined;
  }
}
