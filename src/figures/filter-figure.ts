import { formatCount } from '../common/text.ts';
import type { FilterStep } from '../core/explore/quality/filter-steps.ts';
import { blankSvg, fitText, label, rect, textWidth } from './canvas.ts';
import { PLAIN } from './colours.ts';
import type { Figure } from './figure.ts';

const STEP_HEIGHT = 36;

export function filterFigure(what: string, steps: readonly FilterStep[]): Figure {
  return {
    id: `${what.toLowerCase()}-left`,
    title: `${what} left after each filter`,
    caption: `Each bar is what is left once the ${what.toLowerCase()} named above it are removed.`,
    draw(width) {
      const full = width - textWidth(formatCount(steps[0].left)) - 16;
      const parts = steps.flatMap(({ name, removed, left }, at) => {
        const [top, length] = [at * STEP_HEIGHT, (full * left) / Math.max(1, steps[0].left)];
        return [
          label(fitText(at === 0 ? name : `${name} (−${formatCount(removed)})`, width - 4), 2, top + 9),
          rect(2, top + 18, length, 11, { fill: PLAIN }),
          label(formatCount(left), length + 8, top + 23.5, 'start', { 'data-part': 'left' }),
        ];
      });
      return { svg: blankSvg(width, steps.length * STEP_HEIGHT, ...parts) };
    },
  };
}
