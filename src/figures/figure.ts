import type { Thresholds } from '../core/model/calls.ts';
import type { Comparison, Results } from '../core/model/results.ts';

/** Where each protein was drawn, for pointing at it. */
export interface Points {
  readonly rows: readonly number[];
  readonly x: readonly number[];
  readonly y: readonly number[];
}

/** A rectangle, in pixels. */
export type Frame = Readonly<Record<'left' | 'right' | 'top' | 'bottom', number>>;

export const contains = ({ left, right, top, bottom }: Frame, x: number, y: number): boolean =>
  x >= left && x <= right && y >= top && y <= bottom;

/** Where a sample was drawn, for pointing at it. */
export interface SampleRegion extends Frame {
  readonly sample: number;
  readonly name: string;
}

export interface Drawing {
  readonly samples?: readonly SampleRegion[];
  readonly svg: SVGSVGElement;
  readonly points?: Points;
}

/** Nothing is computed until `draw` is called. Ink is `currentColor`, so one drawing suits any background. */
export interface Figure {
  /** Safe as a file name. */
  readonly id: string;
  readonly title: string;
  readonly caption: string;
  /** Wants the page's full width. */
  readonly isWide?: boolean;
  /** The slow parts of `draw`, which a page may do ahead, each in a task of its own. */
  readonly steps?: readonly (() => unknown)[];
  draw(width: number): Drawing;
}

/** How figures of samples show them. */
export interface View {
  /** An attribute, `subject` or `mixture`. Without it, the condition. */
  readonly colourBy?: string;
  /** With the covariates' and subjects' effects removed. */
  readonly isAdjusted?: boolean;
}

export interface Scene {
  readonly view?: View;
  readonly results: Results;
  /** One for each of the results' conditions. */
  readonly colours: readonly string[];
}

export interface Highlight {
  readonly name: string;
  readonly rows: ReadonlySet<number>;
}

export interface ComparisonScene extends Scene {
  readonly comparison: Comparison;
  readonly thresholds: Thresholds;
  /** The proteins that the user chose to label. With none, the most significant are labelled. */
  readonly labelled: ReadonlySet<number>;
  /** Proteins that stand out from the rest: a gene set's, or those that the user selected. */
  readonly highlight?: Highlight;
}
