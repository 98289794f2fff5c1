import { proteinLabel } from '../core/analysis/results.ts';
import { mixtureRemover, samplesOf } from '../core/quality/views.ts';
import { mean, withoutMissing } from '../core/stats/descriptive.ts';
import { rowOf } from '../core/stats/matrix.ts';
import { safeFileName } from '../core/text.ts';
import { custom, extent, node, notice } from './canvas.ts';
import { byCondition, categoryChart } from './category-chart.ts';
import type { Figure, Scene } from './figure.ts';
import { mixtureNote } from './heat-maps.ts';

/** So that noise on an unchanged protein is not blown up into a difference. */
const LEAST_SPAN = 1;

export function proteinValues(scene: Scene, row: number): Figure {
  const { results, colours } = scene;
  const name = proteinLabel(results, row);
  const adjusted = rowOf(results.matrix, row).slice();
  mixtureRemover(results)(adjusted, row);
  // A protein seen with one label only has nothing to adjust by, and is shown as measured.
  const isAdjusted = !adjusted.every(Number.isNaN);
  const values = isAdjusted ? adjusted : rowOf(results.matrix, row);
  return {
    id: safeFileName(name, 'protein'),
    title: `${name} in each sample`,
    caption: `Dots are biological replicates, lines their means.${results.settings.imputation === 'none' ? '' : ' Open dots are imputed.'}${isAdjusted ? mixtureNote(scene) : ''}`,
    draw(width) {
      if (values.every(Number.isNaN)) return notice(width, 'This protein did not enter the model.');

      const [low, high] = extent(values, 0.1);
      const room = Math.max(0, LEAST_SPAN - (high - low)) / 2;
      const drawSamples = custom((x, y) =>
        results.conditions.flatMap((_, condition) => {
          const own = samplesOf(results, condition);
          const reach = Math.min(36, (x(1) - x(0)) * 0.3);
          const centre = y(mean(withoutMissing(own.map((sample) => values[sample]))));
          const marks = own.flatMap((sample, at) => {
            if (Number.isNaN(values[sample])) return [];
            const isImputed = results.imputed[row * values.length + sample] === 1;
            const cx = x(condition) + reach * 1.5 * ((at + 0.5) / own.length - 0.5);
            const title = node('title', {}, `${results.samples[sample].name}: ${values[sample].toFixed(2)}`);
            return node(
              'circle',
              {
                cx,
                cy: y(values[sample]),
                r: own.length > 20 ? 2.5 : 4.5,
                fill: isImputed ? 'none' : colours[condition],
                stroke: colours[condition],
                'data-part': 'sample',
              },
              title,
            );
          });
          return marks.length > 0
            ? [
                node('line', {
                  x1: x(condition) - reach,
                  x2: x(condition) + reach,
                  y1: centre,
                  y2: centre,
                  stroke: 'currentColor',
                  'stroke-width': 1.5,
                }),
                ...marks,
              ]
            : [];
        }),
      );
      return categoryChart(
        byCondition(scene),
        { label: 'log2 intensity', domain: [low - room, high + room] },
        [drawSamples],
        width,
        190,
      );
    },
  };
}
