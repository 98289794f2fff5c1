// What is under the pointer in a drawing, and the box that is dragged over it.

import { node, rect } from '../../figures/canvas.ts';
import { type Drawing, type Frame, type Points, type SampleRegion, contains } from '../../figures/figure.ts';
import type { FramedDrawing, Framing } from '../../figures/framing.ts';

/** In pixels: how near the pointer must be to a dot, how far it may stray from a sample's tip, and the least drag. */
const REACH = 14;
const LINGER = 40;
const LEAST_DRAG = 6;

interface Place {
  readonly x: number;
  readonly y: number;
}
type Sized = FramedDrawing & { readonly width: number };

export function placeOf({ clientX, clientY }: MouseEvent, { svg, width }: Sized): Place {
  const box = svg.getBoundingClientRect();
  return { x: ((clientX - box.left) * width) / box.width, y: ((clientY - box.top) * width) / box.width };
}

export function rowAt({ rows, x, y }: Points, place: Place): number | undefined {
  let [nearest, least] = [-1, REACH];
  for (let at = 0; at < rows.length; at++) {
    const distance = Math.hypot(x[at] - place.x, y[at] - place.y);
    if (distance < least) [nearest, least] = [at, distance];
  }
  return rows[nearest];
}

export interface SampleAtPointer extends Place {
  readonly region: SampleRegion;
}

/** A tip stays where it first appeared, so that the pointer can reach its button. */
export function sampleAt(
  { samples = [] }: Drawing,
  { x, y }: Place,
  shown?: SampleAtPointer,
): SampleAtPointer | undefined {
  const distance = ({ left, right, top, bottom }: SampleRegion): number =>
    Math.hypot(x - (left + right) / 2, y - (top + bottom) / 2);
  const region = samples
    .filter((region) => contains(region, x, y))
    .sort((a, b) => distance(a) - distance(b))
    .at(0);
  if (region) return region.sample === shown?.region.sample ? shown : { region, x, y };
  return shown && Math.hypot(x - shown.x, y - shown.y) < LINGER ? shown : undefined;
}

/** The CSS that puts a tooltip below a point, on the side that has room. */
export const tipPlace = (x: number, y: number, width: number, gap: number): string =>
  `top:${y + gap + 4}px;${x > width / 2 ? `right:${width - x + gap - 12}` : `left:${x + gap - 12}`}px`;

/** Rings the two proteins without drawing the figure again, and gives the place of the hovered one. */
export function ringProteins(
  { svg, points }: Drawing,
  selected?: number,
  hovered?: number,
): (Place & { row: number }) | undefined {
  for (const ring of svg.querySelectorAll('[data-ring]')) ring.remove();
  const [, place] = Object.entries({ selected, hovered }).map(([kind, row]) => {
    const at = row === undefined ? -1 : (points?.rows.indexOf(row) ?? -1);
    if (!points || at < 0) return undefined;
    const [x, y] = [points.x[at], points.y[at]];
    svg.append(
      node('circle', {
        cx: x,
        cy: y,
        r: 6.5,
        fill: 'none',
        stroke: 'currentColor',
        'stroke-width': kind === 'selected' ? 2.5 : 1.2,
        'data-ring': kind,
      }),
    );
    return { x, y, row: points.rows[at] };
  });
  return place;
}

interface Drag {
  readonly drawing: Sized;
  readonly from: Place;
  outline?: SVGElement;
}

function boxOf({ drawing, from }: Drag, event: PointerEvent): Frame {
  const to = placeOf(event, drawing);
  const [left, right] = [from.x, to.x].sort((a, b) => a - b);
  const [top, bottom] = [from.y, to.y].sort((a, b) => a - b);
  return { left, right, top, bottom };
}

/** Selects the dots in a box dragged with a mouse or a pen. A finger's drag scrolls the page instead. */
export class BoxSelection {
  private drag?: Drag;

  constructor(private readonly onSelect: (rows: number[], box: Framing) => void) {}

  start(event: PointerEvent, drawing?: Sized): void {
    if (!drawing?.points || event.button !== 0 || event.pointerType === 'touch') return;
    this.drag?.outline?.remove();
    this.drag = { drawing, from: placeOf(event, drawing) };
    (event.currentTarget as Element).setPointerCapture(event.pointerId);
  }

  /** Whether a box is being dragged. */
  move(event: PointerEvent): boolean {
    const { drag } = this;
    if (!drag) return false;
    const { left, right, top, bottom } = boxOf(drag, event);
    if (!drag.outline && Math.min(right - left, bottom - top) < LEAST_DRAG) return false;
    drag.outline?.remove();
    drag.outline = rect(left, top, right - left, bottom - top, {
      fill: 'currentColor',
      'fill-opacity': 0.08,
      stroke: 'currentColor',
      'stroke-dasharray': '4 3',
    });
    drag.drawing.svg.append(drag.outline);
    return true;
  }

  /** Whether the gesture was a drag rather than a click. */
  end(event: PointerEvent): boolean {
    const { drag } = this;
    this.drag = undefined;
    if (!drag?.outline) return false;
    drag.outline.remove();
    const { points, axes } = drag.drawing;
    const box = boxOf(drag, event);
    const { left, right, top, bottom } = box;
    if (!points || !axes?.x || !axes.y || left === right || top === bottom) return true;
    this.onSelect(
      points.rows.filter((_, at) => contains(box, points.x[at], points.y[at])),
      { x: [axes.x.valueAt(left), axes.x.valueAt(right)], y: [axes.y.valueAt(bottom), axes.y.valueAt(top)] },
    );
    return true;
  }
}
