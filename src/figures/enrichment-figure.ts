import { ruleX } from '@observablehq/plot';
import { largest } from '../common/collections.ts';
import type { TermList, TermsAcross } from '../core/explore/enrichment/terms.ts';
import type { Thresholds } from '../core/model/calls.ts';
import { comparisonName } from '../core/output/wording.ts';
import {
  DIRECTION_LEGEND,
  GUIDE,
  blankSvg,
  chart,
  custom,
  fitText,
  label,
  legend,
  line,
  node,
  notice,
  uprightLabel,
  widest,
} from './canvas.ts';
import { DOWN, UP } from './colours.ts';
import type { ComparisonScene, Figure, Scene } from './figure.ts';
import { sideLegend } from './sample-colours.ts';

const MOST_SETS = 20;
const ROW_HEIGHT = 24;
const NAME_SIZE = 11;

const strengthOf = ({ adjP }: { adjP: number }): number => -Math.log10(Math.max(adjP, 1e-300));

const namesWidth = (terms: readonly { name: string }[], width: number): number =>
  Math.min(
    widest(
      terms.map(({ name }) => name),
      NAME_SIZE,
    ),
    width * 0.5,
  ) + 14;

function termRow(name: string, left: number, right: number, y: number): Node[] {
  return [
    line(left, y, right, y, { 'stroke-opacity': 0.1 }),
    label(fitText(name, left - 12, NAME_SIZE), left - 8, y, 'end', {
      'font-size': NAME_SIZE,
      'data-part': 'set',
    }),
  ];
}

export function enrichmentDots(scene: ComparisonScene, { groups, method }: TermList): Figure {
  const { thresholds } = scene;
  const isOfHits = method === 'over-representation';
  const terms = groups.slice(0, MOST_SETS);
  const counts = terms.map(({ hits, size }) => (isOfHits ? hits : size));
  const cutOff = -Math.log10(thresholds.p);
  return {
    id: isOfHits ? 'enrichment' : 'enrichment-ranks',
    title: isOfHits ? 'Over-represented gene sets' : 'Gene sets that shift together',
    caption: `The sets with the smallest p-values, without those that say much the same. A dot's area and number are its ${isOfHits ? 'called' : 'tested'} genes; only those right of the dashed line have an adjusted p-value below ${thresholds.p}.`,
    isWide: true,
    draw(width) {
      if (terms.length === 0)
        return notice(
          width,
          isOfHits
            ? `No gene set holds a significant ${scene.results.rows.kind}.`
            : 'No gene set could be tested.',
        );
      const [up, down] = sideLegend(scene);
      const drawSets = custom((x, y, { left, right }) =>
        terms.flatMap((term, at) => {
          const [cx, cy] = [x(strengthOf(term)), y(at)];
          const r = Math.max(2, 10 * Math.sqrt(counts[at] / largest(counts)));
          return [
            ...termRow(term.name, left, right, cy),
            node('circle', { cx, cy, r, fill: term.sign > 0 ? up.colour : down.colour }),
            label(String(counts[at]), cx + r + 4, cy, 'start', { 'font-size': 10 }),
          ];
        }),
      );
      const x = {
        label: '−log10 adjusted p-value',
        domain: [0, 1.12 * largest(terms.map(strengthOf), Math.max(cutOff, 1))],
        insetLeft: 12,
      };
      const y = { domain: [terms.length - 0.4, -0.6], axis: null };
      const marks = [ruleX([cutOff], GUIDE), drawSets];
      const height = 56 + terms.length * ROW_HEIGHT;
      return { svg: chart({ width, height, marginLeft: namesWidth(terms, width), x, y, marks }, [down, up]) };
    },
  };
}

export function termsAcrossFigure(
  { results }: Scene,
  thresholds: Thresholds,
  { comparisons, terms }: TermsAcross,
): Figure {
  const subset =
    comparisons.length < results.comparisons.length
      ? ` The first ${comparisons.length} comparisons are shown.`
      : '';
  return {
    id: 'enrichment-across',
    title: 'Gene sets across the comparisons',
    caption: `The leading sets of each comparison. A larger dot has a smaller adjusted p-value, and a hollow one is not below ${thresholds.p}. Up means higher in what is named first.${subset}`,
    isWide: true,
    draw(width) {
      if (terms.length === 0) return notice(width, 'No gene set is significant in any comparison.');
      const names = comparisons.map((at) => comparisonName(results.comparisons[at]));
      const left = namesWidth(terms, width);
      const headingWidth = widest(names, NAME_SIZE);
      const step = Math.min((width - left - 4) / names.length, headingWidth + 16);
      const isFlat = headingWidth < step - 6;
      const key = legend(DIRECTION_LEGEND, left, width);
      const top = key.height + (isFlat ? 22 : Math.min(150, headingWidth) + 10);
      const strongest = largest(
        terms.flatMap(({ cells }) => cells.map((cell) => (cell ? strengthOf(cell) : 0))),
      );
      const x = (column: number): number => left + (column + 0.5) * step;
      const headings = names.map((name, at) =>
        isFlat
          ? label(name, x(at), top - 12, 'middle', { 'font-size': NAME_SIZE })
          : uprightLabel(fitText(name, 150, NAME_SIZE), x(at), top - 4, 'start', { 'font-size': NAME_SIZE }),
      );
      const rows = terms.flatMap(({ name, cells }, row) => {
        const cy = top + (row + 0.5) * ROW_HEIGHT;
        const marks = cells.flatMap((cell, column) => {
          if (!cell) return [];
          const colour = cell.sign > 0 ? UP : DOWN;
          const r = Math.min(step / 2, 2.5 + 8 * Math.sqrt(strengthOf(cell) / strongest));
          return node('circle', {
            cx: x(column),
            cy,
            r,
            stroke: colour,
            fill: cell.adjP < thresholds.p ? colour : 'none',
          });
        });
        return [...termRow(name, left, x(names.length - 0.5), cy), ...marks];
      });
      return { svg: blankSvg(width, top + terms.length * ROW_HEIGHT + 4, key.group, ...headings, ...rows) };
    },
  };
}
