// Sites beside their proteins: one change against the other, and a protein's sites along its sequence.

import { line as plotLine, ruleX, ruleY } from '@observablehq/plot';
import { largest, range } from '../common/collections.ts';
import { safeFileName } from '../common/text.ts';
import { direction } from '../core/model/calls.ts';
import { isCorrected } from '../core/model/correction.ts';
import { siteLabel } from '../core/model/sites.ts';
import { effectName, geneLabel, shownEffectName } from '../core/output/wording.ts';
import { GUIDE, chart, custom, dots, extent, line, notice, rect, rings } from './canvas.ts';
import { NEUTRAL, PLAIN } from './colours.ts';
import { dotLabels } from './dot-labels.ts';
import type { ComparisonScene, Figure, Points } from './figure.ts';
import { wholeTicks } from './histograms.ts';
import { proteinScatter, testedRows } from './protein-scatters.ts';
import { sideColours } from './sample-colours.ts';

const MOST_LABELLED = 10;

export function siteAgainstProtein(scene: ComparisonScene): Figure {
  const { comparison } = scene;
  const { correction } = comparison;
  return {
    id: 'site-against-protein',
    title: 'Sites against their proteins',
    caption: `A site on the diagonal only follows its protein. Its distance above or below it is the corrected change. The colours are the calls ${correction?.isApplied ? 'after' : 'before'} the correction.`,
    draw(width) {
      const rows = testedRows(scene).filter((row) => isCorrected(comparison, row));
      if (!correction || rows.length === 0) return notice(width, 'No site has a tested protein.');
      const { proteinLog2fc, siteLog2fc } = correction;
      const reach =
        1.06 *
        largest(
          rows.map((row) => Math.max(Math.abs(proteinLog2fc[row]), Math.abs(siteLog2fc[row]))),
          0.5,
        );
      const domain = [-reach, reach] as const;
      const axes = [
        { label: `Protein: ${effectName(comparison)}`, of: (row: number) => proteinLog2fc[row], domain },
        { label: `Site: ${effectName(comparison)}`, of: (row: number) => siteLog2fc[row], domain },
      ] as const;
      const faint = { strokeOpacity: 0.15 };
      const guides = [
        ruleX([0], faint),
        ruleY([0], faint),
        plotLine(
          domain.map((end) => [end, end]),
          GUIDE,
        ),
      ];
      return proteinScatter(scene, width, axes, guides, [], rows);
    },
  };
}

/** The sites of the protein that `chosen` belongs to. `undefined` if none of them has a position. */
export function sitesAlongSequence(scene: ComparisonScene, chosen: number): Figure | undefined {
  const { results, comparison, thresholds } = scene;
  const { id, sites } = results.rows;
  if (!sites) return undefined;
  const rows = range(id.length).filter((row) => id[row] === id[chosen] && sites.byRow[row].position > 0);
  if (rows.length === 0) return undefined;
  const positions = rows.map((row) => sites.byRow[row].position);
  const { proteinLength } = sites.byRow[chosen];
  const end = Math.max(proteinLength, largest(positions));
  const changes = rows.map((row) => comparison.log2fc[row]);
  const ofProtein = comparison.correction?.isApplied
    ? NaN
    : (comparison.correction?.proteinLog2fc[chosen] ?? NaN);
  const name = geneLabel(results, chosen);
  const caption = [
    'Coloured sites are called.',
    changes.some(Number.isNaN) && 'Hollow ones have no fold change.',
    !Number.isNaN(ofProtein) && "The dashed line is the protein's change.",
    proteinLength === 0 && "The protein's length is unknown without a FASTA file.",
  ];
  return {
    id: `${safeFileName(name, 'protein')}-sites`,
    title: `Sites of ${name}`,
    caption: caption.filter(Boolean).join(' '),
    draw(width) {
      let points: Points | undefined;
      const drawSites = custom((x, y, frame) => {
        const drawn = (points = { rows, x: positions.map(x), y: changes.map((change) => y(change || 0)) });
        const marks = rows.flatMap((row, at) => {
          const sign = direction(comparison, row, thresholds);
          const colour = sign === 0 ? NEUTRAL : sideColours(scene)[Number(sign < 0)];
          const dot = (Number.isNaN(changes[at]) ? rings : dots)([[drawn.x[at], drawn.y[at]]], colour, 8, {
            'data-part': 'site',
          });
          return [line(drawn.x[at], y(0), drawn.x[at], drawn.y[at], { stroke: colour }), dot];
        });
        const places = [...rows.keys()];
        const size = (at: number): number => (rows[at] === chosen ? Infinity : Math.abs(changes[at]) || 0);
        const labelled = places.toSorted((a, b) => size(b) - size(a)).slice(0, MOST_LABELLED);
        const textOf = (at: number): string => siteLabel(sites.byRow[rows[at]]);
        return [
          rect(x(0), y(0) - 3, x(end) - x(0), 6, { fill: PLAIN, 'fill-opacity': 0.35, rx: 3 }),
          ...marks,
          ...dotLabels(drawn, frame, { places, chosen: labelled, textOf, part: 'site-label' }),
        ];
      });
      const svg = chart({
        width,
        height: 210,
        x: { label: 'Position in the sequence', domain: [0, 1.03 * end], tickFormat: wholeTicks },
        y: { label: shownEffectName(comparison), domain: extent([-0.5, 0.5, ofProtein, ...changes], 0.15) },
        marks: [ruleY(Number.isNaN(ofProtein) ? [] : [ofProtein], GUIDE), drawSites],
      });
      return { svg, points };
    },
  };
}
