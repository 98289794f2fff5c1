// The residues around the changed sites against those around all tested sites, as letters whose height is the difference.

import { ruleY } from '@observablehq/plot';
import { groupsOf, largest, range, sumOf } from '../common/collections.ts';
import { formatCount, plural } from '../common/text.ts';
import { MOTIF_FLANK, type MotifResidue, motifOf } from '../core/explore/motif.ts';
import { chart, custom, node, notice, textWidth, withMinus } from './canvas.ts';
import { PLAIN } from './colours.ts';
import type { ComparisonScene, Figure } from './figure.ts';
import { FONT_SIZE } from './text-width.ts';

/** With fewer sites, the letters would be those of single peptides. */
const LEAST_CHANGED = 10;
/** A difference of fewer percentage points is drawn only if it is significant. */
const LEAST_EXCESS = 0.04;
/** Of Arial's capitals, as a share of the font size. */
const CAP_HEIGHT = 0.716;
/** Basic, acidic, proline, and the residues that take a phosphate. */
const CLASS_COLOURS = { KRH: '#0072b2', DE: '#d55e00', P: '#cc79a7', STY: '#009e73' };

const colourOf = (residue: string): string =>
  Object.entries(CLASS_COLOURS).find(([letters]) => letters.includes(residue))?.[1] ?? PLAIN;

/** Fills the box from `top` to `bottom`. A narrow letter such as I is not stretched into a block. */
function letter(
  { residue }: MotifResidue,
  centre: number,
  width: number,
  [top, bottom]: readonly number[],
  opacity: number,
): Node {
  const across = width / Math.max(textWidth(residue), textWidth('S'));
  const up = (bottom - top) / (CAP_HEIGHT * FONT_SIZE);
  const transform = `translate(${centre.toFixed(1)},${bottom.toFixed(1)}) scale(${across.toFixed(3)},${up.toFixed(3)})`;
  return node(
    'text',
    {
      transform,
      'text-anchor': 'middle',
      fill: colourOf(residue),
      'fill-opacity': opacity,
      'data-part': opacity < 1 ? 'chance' : 'residue',
    },
    residue,
  );
}

function motifFigure(scene: ComparisonScene, side: 0 | 1): Figure {
  const { results, comparison, thresholds } = scene;
  const { outcome } = comparison.sides[side];
  const { changed, tested, residues } = motifOf(results, comparison, thresholds, side === 0 ? 1 : -1);
  return {
    id: `motif-${side === 0 ? 'up' : 'down'}`,
    title: `Residues around the sites that are ${outcome}`,
    caption: `${plural(changed, 'site')} against all ${formatCount(tested)} tested. Letters above the line are more frequent there, and those below it rarer. Faint ones could be chance (Fisher's test, adjusted p not below ${thresholds.p}).`,
    draw(width) {
      if (changed < LEAST_CHANGED) return notice(width, `This takes at least ${LEAST_CHANGED} such sites.`);
      const shown = residues.filter(
        ({ excess, adjP }) => adjP < thresholds.p || Math.abs(excess) >= LEAST_EXCESS,
      );
      const stacks = groupsOf(shown, ({ offset, excess }) => `${offset} ${Math.sign(excess)}`).map((stack) =>
        stack.toSorted((a, b) => Math.abs(b.excess) - Math.abs(a.excess)),
      );
      const reach =
        105 *
        largest(
          stacks.map((stack) => Math.abs(sumOf(stack.map(({ excess }) => excess)))),
          0.1,
        );
      const drawLetters = custom((x, y) =>
        stacks.flatMap((stack) => {
          let reached = 0;
          return stack.map((entry) => {
            const ends = [y(reached), y((reached += 100 * entry.excess))].sort((a, b) => a - b);
            return letter(
              entry,
              x(entry.offset),
              0.9 * (x(1) - x(0)),
              ends,
              entry.adjP < thresholds.p ? 1 : 0.25,
            );
          });
        }),
      );
      const x = {
        label: 'Position from the site',
        domain: [-MOTIF_FLANK - 0.6, MOTIF_FLANK + 0.6],
        ticks: range(2 * MOTIF_FLANK + 1).map((at) => at - MOTIF_FLANK),
        tickFormat: (offset: number) => (offset > 0 ? `+${offset}` : withMinus(offset)),
      };
      const y = { label: 'Difference in frequency (% points)', domain: [-reach, reach] };
      return { svg: chart({ width, x, y, marks: [ruleY([0], { strokeOpacity: 0.4 }), drawLetters] }) };
    },
  };
}

/** None unless the sites' surroundings are known, and there are calls. */
export function motifFigures(scene: ComparisonScene): Figure[] {
  const { rows, isDescriptive } = scene.results;
  return !isDescriptive && rows.sites?.byRow.some(({ window }) => window !== '')
    ? [motifFigure(scene, 0), motifFigure(scene, 1)]
    : [];
}
