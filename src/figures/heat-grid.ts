// A coloured grid with labels, condition stripes, dendrograms and a colour key.

import { range } from '../common/collections.ts';
import type { Tree } from '../core/explore/quality/clustering.ts';
import {
  type LegendEntry,
  blankSvg,
  fitText,
  label,
  legend,
  node,
  rect,
  uprightLabel,
  widest,
  withMinus,
} from './canvas.ts';
import { MISSING, ramp } from './colours.ts';
import type { Drawing } from './figure.ts';

interface Side {
  readonly names: readonly string[];
  /** Shown in place of the names when there is no room for them. */
  readonly summary: string;
  readonly colours?: readonly string[];
  readonly tree?: Tree;
  /** Which sample each is, if they are samples. */
  readonly samples?: readonly number[];
}

export interface HeatGrid {
  readonly rows: Side;
  readonly columns: Side;
  readonly valueAt: (row: number, column: number) => number;
  readonly key: {
    readonly label: string;
    readonly low: number;
    readonly high: number;
    readonly stops: readonly string[];
  };
  readonly legend: readonly LegendEntry[];
  readonly isSquare?: boolean;
}

const SHADES = 48;
const NAME_SIZE = 10;
const STRIPE = 9;
const TREE = 44;
const MOST_HEIGHT = 660;

function dendrogram(tree: Tree | undefined, position: (place: number, height: number) => number[]): Node[] {
  if (!tree) return [];
  const point = (place: number, height: number): string =>
    position(place, height)
      .map((value) => value.toFixed(1))
      .join(' ');
  const d = tree.joins.flatMap(({ places, from, height }) => [
    `M${point(places[0], height)}L${point(places[places.length - 1], height)}`,
    ...places.map((place, at) => `M${point(place, height)}L${point(place, from[at])}`),
  ]);
  return [node('path', { d: d.join(''), fill: 'none', stroke: 'currentColor', 'stroke-width': 0.7 })];
}

function colourKey(
  { label: text, low, high, stops }: HeatGrid['key'],
  left: number,
  top: number,
  hasMissing: boolean,
): SVGGElement {
  const width = 144;
  const format = (value: number): string => withMinus(Number(value.toFixed(3)));
  const shades = range(SHADES).map((shade) =>
    rect(left + shade * 3, top + 16, 3.3, 9, { fill: ramp(stops, shade / (SHADES - 1)) }),
  );
  const missing = [
    rect(left + width + 16, top + 16, 9, 9, { fill: MISSING }),
    label('no value', left + width + 29, top + 20.5),
  ];
  return node(
    'g',
    { 'font-size': 11 },
    label(text, left, top + 6),
    ...shades,
    label(format(low), left, top + 34),
    label(format(high), left + width, top + 34, 'end'),
    ...(hasMissing ? missing : []),
  );
}

export function drawHeatGrid(
  { rows, columns, valueAt, key, legend: entries, isSquare }: HeatGrid,
  width: number,
): Drawing {
  const top = legend(entries, 4, width);
  const left = 4 + (rows.tree ? TREE : 0) + (rows.colours ? STRIPE + 2 : 0);
  const gridTop = top.height + 4 + (columns.tree ? TREE : 0) + STRIPE + 2;
  const nameWidth = Math.min(widest(rows.names, NAME_SIZE), width * 0.28);
  const cellFor = (room: number): [number, number] => {
    const across = Math.min((width - left - room - 10) / columns.names.length, 64);
    return [across, isSquare ? across : Math.min(16, MOST_HEIGHT / rows.names.length)];
  };
  const namesRows = cellFor(nameWidth)[1] >= NAME_SIZE - 1;
  const [across, down] = cellFor(namesRows ? nameWidth : 14);
  const [right, bottom] = [left + across * columns.names.length, gridTop + down * rows.names.length];
  const namesColumns = across >= NAME_SIZE - 1;
  const keyTop = bottom + 14 + (namesColumns ? Math.min(widest(columns.names, NAME_SIZE), 130) : 14);

  // One path for each shade: a rectangle for each cell would be tens of thousands of elements.
  const shadeOf = (value: number): number =>
    Math.round(Math.max(0, Math.min(1, (value - key.low) / (key.high - key.low))) * (SHADES - 1));
  const box = `h${(across + 0.15).toFixed(2)}v${(down + 0.15).toFixed(2)}h-${(across + 0.15).toFixed(2)}z`;
  const lefts = columns.names.map((_, column) => `M${(left + column * across).toFixed(2)} `);
  const shaded = new Map<number, string>();
  rows.names.forEach((_, row) => {
    const rest = `${(gridTop + row * down).toFixed(2)}${box}`;
    lefts.forEach((start, column) => {
      const shade = shadeOf(valueAt(row, column));
      shaded.set(shade, (shaded.get(shade) ?? '') + start + rest);
    });
  });
  const paths = [...shaded].map(([shade, d]) =>
    node('path', { d, fill: Number.isNaN(shade) ? MISSING : ramp(key.stops, shade / (SHADES - 1)) }),
  );
  const figures = (isSquare && across >= 32 ? rows.names : []).flatMap((_, row) =>
    columns.names.flatMap((_, column) => {
      const value = valueAt(row, column);
      if (Number.isNaN(value)) return [];
      return label(
        value.toFixed(across >= 44 ? 3 : 2),
        left + (column + 0.5) * across,
        gridTop + (row + 0.5) * down,
        'middle',
        { fill: shadeOf(value) > SHADES * 0.6 ? '#fff' : '#000' },
      );
    }),
  );
  const stripes = [
    ...(columns.colours ?? []).map((fill, at) =>
      rect(left + at * across, gridTop - STRIPE - 2, across + 0.15, STRIPE, { fill }),
    ),
    ...(rows.colours ?? []).map((fill, at) =>
      rect(left - STRIPE - 2, gridTop + at * down, STRIPE, down + 0.15, { fill }),
    ),
  ];
  const rowNames = namesRows
    ? rows.names.map((name, at) =>
        label(fitText(name, nameWidth + 1, NAME_SIZE), right + 5, gridTop + (at + 0.5) * down),
      )
    : [uprightLabel(rows.summary, right + 12, (gridTop + bottom) / 2, 'middle')];
  const columnNames = namesColumns
    ? columns.names.map((name, at) =>
        uprightLabel(fitText(name, 130, NAME_SIZE), left + (at + 0.5) * across, bottom + 5, 'end'),
      )
    : [label(columns.summary, (left + right) / 2, bottom + 12, 'middle')];
  const trees = [
    ...dendrogram(rows.tree, (place, height) => [
      left - 2 - height * (TREE - 4),
      gridTop + (place + 0.5) * down,
    ]),
    ...dendrogram(columns.tree, (place, height) => [
      left + (place + 0.5) * across,
      gridTop - STRIPE - 4 - height * (TREE - 4),
    ]),
  ];
  return {
    samples: columns.samples?.map((sample, place) => ({
      sample,
      name: columns.names[place],
      left: left + place * across,
      right: left + (place + 1) * across,
      top: gridTop - STRIPE - 2,
      bottom: keyTop,
    })),
    svg: blankSvg(
      width,
      Math.ceil(keyTop + 44),
      top.group,
      node('g', { 'data-part': 'cells' }, ...paths),
      ...stripes,
      ...trees,
      node('g', { 'font-size': NAME_SIZE, 'data-part': 'values' }, ...figures),
      node('g', { 'font-size': NAME_SIZE, 'data-part': 'rows' }, ...rowNames),
      node('g', { 'font-size': NAME_SIZE, 'data-part': 'columns' }, ...columnNames),
      colourKey(key, left, keyTop, shaded.has(NaN)),
    ),
  };
}
