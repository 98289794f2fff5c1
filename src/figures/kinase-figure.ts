import { ruleX } from '@observablehq/plot';
import { largest } from '../common/collections.ts';
import { type KinaseScore, LEAST_SUBSTRATES } from '../core/explore/kinases/scores.ts';
import { chart, custom, fitText, label, notice, rect, widest } from './canvas.ts';
import { NEUTRAL } from './colours.ts';
import type { ComparisonScene, Figure } from './figure.ts';
import { sideLegend } from './sample-colours.ts';

const MOST_KINASES = 20;
const ROW_HEIGHT = 20;
const NAME_SIZE = 11;

/** `scores` are in order of strength. */
export function kinaseBars(scene: ComparisonScene, scores: readonly KinaseScore[]): Figure {
  const { thresholds } = scene;
  const shown = scores.slice(0, MOST_KINASES).sort((a, b) => b.score - a.score);
  return {
    id: 'kinases',
    title: 'Kinase activity',
    caption: `How far each kinase's known substrates have shifted against all sites, with their number. Coloured bars have an adjusted p-value below ${thresholds.p}. Kinases that share substrates rise and fall together.`,
    draw(width) {
      if (shown.length === 0)
        return notice(width, `No kinase has ${LEAST_SUBSTRATES} substrates with a fold change.`);
      const [up, down] = sideLegend(scene);
      const names = shown.map(({ kinase, sites }) => `${kinase} (${sites})`);
      const marginLeft = Math.min(widest(names, NAME_SIZE), 0.4 * width) + 14;
      const drawBars = custom((x, y, { left }) =>
        shown.flatMap(({ score, adjP }, at) => [
          label(fitText(names[at], left - 12, NAME_SIZE), left - 8, y(at), 'end', {
            'font-size': NAME_SIZE,
            'data-part': 'kinase',
          }),
          rect(x(Math.min(0, score)), y(at) - 6, Math.abs(x(score) - x(0)), 12, {
            fill: adjP < thresholds.p ? (score > 0 ? up : down).colour : NEUTRAL,
          }),
        ]),
      );
      const reach =
        1.05 *
        largest(
          shown.map(({ score }) => Math.abs(score)),
          3,
        );
      const x = { label: 'Score (z)', domain: [-reach, reach] };
      const y = { domain: [shown.length - 0.4, -0.6], axis: null };
      const marks = [ruleX([0], { strokeOpacity: 0.4 }), drawBars];
      return {
        svg: chart({ width, height: 56 + shown.length * ROW_HEIGHT, marginLeft, x, y, marks }, [down, up]),
      };
    },
  };
}
