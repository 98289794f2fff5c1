// Overlaps of quantified proteins: a Venn diagram for few sets, UpSet for more, and a plain count for very many.

import { largest } from '../common/collections.ts';
import { formatCount } from '../common/text.ts';
import { MOST_COMBINED_SETS, type Overlap } from '../core/explore/quality/overlap.ts';
import { type Rows, rowsHeading } from '../core/model/rows.ts';
import { blankSvg, fitText, label, line, node, rect, uprightLabel, widest } from './canvas.ts';
import { bars, categoryChart } from './category-chart.ts';
import { PLAIN } from './colours.ts';
import type { Drawing, Figure } from './figure.ts';
import { wholeTicks } from './histograms.ts';

const MOST_VENN_SETS = 3;

/** In units of the radius. Areas are not to scale: replicates overlap so nearly that the slivers could hold no number. */
const VENN: Record<
  number,
  { centres: number[][]; names: number[][]; regions: Record<string, number[]>; top: number; bottom: number }
> = {
  2: {
    centres: [
      [-0.5, 0],
      [0.5, 0],
    ],
    names: [
      [-0.85, -1.16],
      [0.85, -1.16],
    ],
    regions: { '0': [-1, 0], '1': [1, 0], '0,1': [0, 0] },
    top: -1.35,
    bottom: 1.1,
  },
  3: {
    centres: [
      [-0.5, -0.3],
      [0.5, -0.3],
      [0, 0.57],
    ],
    names: [
      [-0.85, -1.46],
      [0.85, -1.46],
      [0, 1.74],
    ],
    regions: {
      '0': [-1, -0.55],
      '1': [1, -0.55],
      '2': [0, 1.15],
      '0,1': [0, -0.78],
      '0,2': [-0.66, 0.38],
      '1,2': [0.66, 0.38],
      '0,1,2': [0, 0],
    },
    top: -1.65,
    bottom: 1.92,
  },
};

function venn({ sets, combinations }: Overlap, width: number, colours: readonly string[]): Drawing {
  const { centres, names, regions, top, bottom } = VENN[sets.length];
  const radius = Math.min(88, width / 3.5);
  const place = ([x, y]: number[]): [number, number] => [width / 2 + x * radius, (y - top) * radius];
  const circles = centres.map(place).map(([cx, cy], set) =>
    node('circle', {
      cx,
      cy,
      r: radius,
      fill: colours[set],
      'fill-opacity': 0.16,
      stroke: colours[set],
      'stroke-width': 1.5,
    }),
  );
  const counts = Object.entries(regions).map(([members, at]) =>
    label(
      formatCount(combinations.find((entry) => String(entry.members) === members)?.count ?? 0),
      ...place(at),
      'middle',
      { 'font-size': 14, 'data-sets': members },
    ),
  );
  const titles = names.map((at, set) => label(fitText(sets[set], radius * 1.62), ...place(at), 'middle'));
  return { svg: blankSvg(width, Math.ceil((bottom - top) * radius), ...circles, ...counts, ...titles) };
}

function upset({ sets, combinations: all }: Overlap, width: number, colours: readonly string[]): Drawing {
  const left = Math.max(30, Math.min(widest(sets), width * 0.3)) + 12;
  const combinations = all.slice(0, Math.floor((width - left) / 26));
  const step = Math.min(46, (width - left - 4) / combinations.length);
  const [baseline, rowHeight] = [190, 20];
  const tallest = largest(
    combinations.map(({ count }) => count),
    1,
  );
  const rowY = (set: number): number => baseline + 18 + set * rowHeight;
  const columns = combinations.flatMap(({ members, count }, at) => {
    const x = left + (at + 0.5) * step;
    const height = Math.max(1, ((baseline - 22) * count) / tallest);
    return [
      rect(x - step * 0.32, baseline - height, step * 0.64, height, { fill: PLAIN }),
      label(formatCount(count), x, baseline - height - 9, 'middle', {
        'font-size': 10,
        'data-sets': String(members),
      }),
      line(x, rowY(members[0]), x, rowY(members[members.length - 1]), {
        'stroke-opacity': 0.6,
        'stroke-width': 1.5,
      }),
      ...sets.map((_, set) =>
        node('circle', {
          cx: x,
          cy: rowY(set),
          r: 5.5,
          ...(members.includes(set) ? { fill: colours[set] } : { fill: 'currentColor', 'fill-opacity': 0.1 }),
        }),
      ),
    ];
  });
  const axis = line(left, baseline, left + step * combinations.length, baseline);
  const names = sets.map((name, set) => label(fitText(name, left - 10), left - 6, rowY(set), 'end'));
  return {
    svg: blankSvg(
      width,
      rowY(sets.length),
      ...columns,
      axis,
      ...names,
      uprightLabel('In exactly these', left - 14, baseline / 2 + 8, 'middle'),
    ),
  };
}

function setCounts({ sets, bySetCount }: Overlap, width: number, heading: string): Drawing {
  const colours = sets.map(() => PLAIN);
  const categories = {
    names: sets.map((_, at) => `in ${at + 1}`),
    colours,
    summary: `Found in 1 (left) to all ${sets.length} (right)`,
    legend: [],
  };
  return categoryChart(
    categories,
    { label: heading, tickFormat: wholeTicks },
    [bars(bySetCount.slice(1), colours)],
    width,
  );
}

/** None for a single set. `what` names the sets, as in "conditions". */
export function overlapFigures(
  rows: Pick<Rows, 'kind'>,
  id: string,
  what: string,
  overlap: Overlap,
  colours: readonly string[],
  members = `${rowsHeading(rows)} with an intensity from at least one peptide.`,
): Figure[] {
  const { length } = overlap.sets;
  if (length < 2) return [];
  const [draw, key] =
    length <= MOST_VENN_SETS
      ? [venn, 'Areas are not to scale.']
      : length <= MOST_COMBINED_SETS
        ? [
            upset,
            `Each bar counts the ${rows.kind}s in exactly the marked sets; the commonest combinations are shown.`,
          ]
        : [
            (counted: Overlap, width: number): Drawing => setCounts(counted, width, rowsHeading(rows)),
            `Each bar counts the ${rows.kind}s found in that many of the ${length}.`,
          ];
  return [
    {
      id,
      title: `Overlap of ${what}`,
      caption: `${members} ${key}`,
      draw: (width) => draw(overlap, width, colours),
    },
  ];
}
