// Several baits side by side, after the dot plots of ProHits-viz. The colour here is the fold change, and not the amount.

import { largest, range, sumOf, unique } from '../common/collections.ts';
import { plural } from '../common/text.ts';
import { baitCondition } from '../core/explore/baits.ts';
import { samplesOf } from '../core/explore/quality/views.ts';
import { type Thresholds, direction, presentSide } from '../core/model/calls.ts';
import type { Comparison, Results } from '../core/model/results.ts';
import { proteinLabel } from '../core/output/wording.ts';
import { meanOver } from '../core/stats/matrix.ts';
import { blankSvg, fitText, label, legend, node, notice, uprightLabel, widest } from './canvas.ts';
import { MISSING, SEQUENTIAL, ramp } from './colours.ts';
import type { Figure, Scene } from './figure.ts';

const MOST_PREYS = 60;
/** In pixels. */
const CELL = 20;
/** In log2 units: the darkest colour. */
const FULL_CHANGE = 6;
const ONLY_COLOUR = '#7b3294';

const baitComparisons = (results: Results): Comparison[] =>
  results.comparisons.filter(
    (comparison) => baitCondition(results, comparison) === results.conditions[comparison.numerator],
  );

/** How much more of each protein a bait holds than the control, on the linear scale. */
function excessOf(results: Results, { numerator, denominator }: Comparison): number[] {
  const sides = [numerator, denominator].map((condition) => samplesOf(results, condition));
  return range(results.matrix.rows).map((row) => {
    const [inBait, inControl] = sides.map((samples) => 2 ** meanOver(results.matrix, row, samples) || 0);
    return Math.max(0, inBait - inControl);
  });
}

/** None unless a pull-down has several baits. */
export function preyDots({ results }: Scene, thresholds: Thresholds): Figure[] {
  const baits = baitComparisons(results);
  if (baits.length < 2 || results.isDescriptive) return [];
  const excesses = baits.map((comparison) => excessOf(results, comparison));
  const called = baits.map((comparison, bait) =>
    range(results.matrix.rows)
      .filter((row) => direction(comparison, row, thresholds) > 0)
      .sort((a, b) => excesses[bait][b] - excesses[bait][a]),
  );
  // The baits take turns, so that a weak one is not crowded out.
  const all = unique(
    range(largest(called.map(({ length }) => length))).flatMap((place) =>
      called.flatMap((rows) => rows.at(place) ?? []),
    ),
  );
  const sharesOf = (row: number): number[] => {
    const most = largest(excesses.map((excess) => excess[row]));
    return excesses.map((excess) => excess[row] / most || 0);
  };
  const preys = all.slice(0, MOST_PREYS).map((row) => ({ row, shares: sharesOf(row) }));
  preys.sort((a, b) => a.shares.indexOf(1) - b.shares.indexOf(1) || sumOf(a.shares) - sumOf(b.shares));
  const which =
    all.length > MOST_PREYS
      ? `The ${MOST_PREYS} most abundant of ${plural(all.length, results.rows.kind)}`
      : `The ${results.rows.kind}s`;

  const dot = (comparison: Comparison, row: number, share: number, cx: number, cy: number): Node => {
    const change = comparison.log2fc[row];
    const isCalled = direction(comparison, row, thresholds) > 0;
    const untested = presentSide(comparison, row, thresholds) > 0 ? ONLY_COLOUR : MISSING;
    return node('circle', {
      cx,
      cy,
      r: 1.5 + (CELL / 2 - 3) * Math.sqrt(share),
      fill: Number.isNaN(change)
        ? untested
        : ramp(SEQUENTIAL, Math.max(0, Math.min(1, change / FULL_CHANGE))),
      stroke: 'currentColor',
      'stroke-width': isCalled ? 1.8 : 0.6,
      'stroke-opacity': isCalled ? 1 : 0.4,
      'data-called': String(isCalled),
    });
  };
  const draw: Figure['draw'] = (width) => {
    if (preys.length === 0) return notice(width, `No ${results.rows.kind} is enriched at these thresholds.`);
    const baitNames = baits.map(({ sides }) => fitText(sides[0].name, 110));
    const preyNames = preys.map(({ row }) => fitText(proteinLabel(results, row), 90));
    const key = legend(
      [
        ...[0, 0.5, 1].map((share) => ({
          text: `${share === 0 ? 'log2 fold change ' : ''}${share * FULL_CHANGE}${share === 1 ? ' or more' : ''}`,
          colour: ramp(SEQUENTIAL, share),
        })),
        { text: 'Missing in the control', colour: ONLY_COLOUR },
        { text: 'Too few values', colour: MISSING },
      ],
      0,
      width,
    );
    // The preys run across, in as many bands as the width needs.
    const left = widest(baitNames) + 10;
    const perBand = Math.max(1, Math.floor((width - left) / CELL));
    const namesHeight = widest(preyNames) + 12;
    const bandHeight = namesHeight + baits.length * CELL + 12;
    const topOf = (at: number): number => key.height + Math.floor(at / perBand) * bandHeight + namesHeight;
    const marks = preys.flatMap(({ row, shares }, at) => {
      const x = left + ((at % perBand) + 0.5) * CELL;
      const yOf = (bait: number): number => topOf(at) + (bait + 0.5) * CELL;
      return [
        uprightLabel(preyNames[at], x, topOf(at) - 4, 'start'),
        ...(at % perBand === 0 ? baitNames.map((name, bait) => label(name, left - 6, yOf(bait), 'end')) : []),
        ...baits.flatMap((comparison, bait) =>
          shares[bait] > 0 ? dot(comparison, row, shares[bait], x, yOf(bait)) : [],
        ),
      ];
    });
    return { svg: blankSvg(width, topOf(preys.length - 1) + baits.length * CELL + 6, key.group, ...marks) };
  };
  return [
    {
      id: 'baits-and-preys',
      title: 'Baits and their preys',
      caption: `${which} that a bait enriches. A dot's area is the amount above the control, relative to the bait that has most. A strong edge marks a call.`,
      isWide: true,
      draw,
    },
  ];
}
