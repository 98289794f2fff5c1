import { type TemplateResult, html, nothing } from 'lit';
import { customElement, property, state } from 'lit/decorators.js';
import { formatCount } from '../../common/text.ts';
import { tally } from '../../core/model/calls.ts';
import { isDifference } from '../../core/model/questions.ts';
import { comparisonName, outcomeText, proteinLabel, shownEffectName } from '../../core/output/wording.ts';
import { formatEffect, formatP } from '../../exports/number-format.ts';
import type { ComparisonScene, Figure } from '../../figures/figure.ts';
import { maPlot, volcano } from '../../figures/protein-scatters.ts';
import { sideColours } from '../../figures/sample-colours.ts';
import { siteAgainstProtein } from '../../figures/site-figures.ts';
import { memoised } from '../../state/observable.ts';
import { PageElement } from '../shared/element.ts';
import { countNotes } from './count-notes.ts';
import './figure-card.ts';
import './protein-panel.ts';
import type { Subset } from './protein-rows.ts';
import './protein-table.ts';

/** A figure whose dots are proteins, and follow the hovered and the selected one. */
export function proteinFigureCard(
  scene: ComparisonScene,
  figure: Figure,
  subject: string,
  { hovered, selected }: { hovered?: number; selected?: number },
): TemplateResult {
  const { results, comparison } = scene;
  const describe = (row: number): string =>
    Number.isNaN(comparison.log2fc[row])
      ? `${proteinLabel(results, row)}\n${outcomeText(results, comparison, row, scene.thresholds)}`
      : `${proteinLabel(results, row)}\n${shownEffectName(comparison)} ${formatEffect(comparison, comparison.log2fc[row])}${results.isDescriptive ? '' : `, adjusted p ${formatP(comparison.adjP[row])}`}`;
  return html`<figure-card
    class="card"
    subject=${subject}
    .figure=${figure}
    .hovered=${hovered}
    .selected=${selected}
    .describe=${describe}
  ></figure-card>`;
}

/** The first tab: the counts, the volcano, one protein and the table, linked to each other. */
@customElement('results-overview')
export class Overview extends PageElement {
  @property({ attribute: false }) scene!: ComparisonScene;
  @property({ attribute: false }) hovered?: number;
  @property({ attribute: false }) selected?: number;
  @state() private subset: Subset = 'all';
  private readonly figure = memoised((scene: ComparisonScene) =>
    (scene.results.isDescriptive ? maPlot : volcano)(scene),
  );
  private readonly againstProteins = memoised(siteAgainstProtein);
  private readonly notes = memoised(countNotes);
  private readonly counts = memoised(tally);

  override render(): TemplateResult {
    const { scene, hovered, selected } = this;
    const { results, comparison, thresholds } = scene;
    const [up, down] = comparison.sides;
    const counts = this.counts(comparison, thresholds);
    const tile = (subset: Subset & keyof typeof counts, text: string, side?: number): TemplateResult =>
      html`<button
        type="button"
        class="tile"
        aria-pressed=${this.subset === subset}
        .style=${side === undefined ? nothing : `--colour:${sideColours(scene)[side]}`}
        @click=${() => (this.subset = this.subset === subset ? 'all' : subset)}
      >
        <strong>${formatCount(counts[subset])}</strong>
        <span>${text}</span>
      </button>`;
    return html`<div class="tiles">
        ${results.isDescriptive ? nothing : [tile('up', up.outcome, 0), tile('down', down.outcome, 1)]}
        ${counts.marginal > 0 ? tile('marginal', 'marginal') : nothing}
        ${isDifference(comparison) ? [tile('onlyInNumerator', `only in ${up.name}`, 0), tile('onlyInDenominator', `only in ${down.name}`, 1)] : nothing}
        ${results.isDescriptive ? nothing : tile('tested', 'tested')}
      </div>
      ${this.notes(scene, counts)}
      <div class="answer ${comparison.correction ? 'with-correction' : ''}">
        ${proteinFigureCard(scene, this.figure(scene), comparisonName(comparison), this)}
        <protein-panel class="card" .scene=${scene} .row=${selected}></protein-panel>
        ${comparison.correction ? proteinFigureCard(scene, this.againstProteins(scene), comparisonName(comparison), this) : nothing}
      </div>
      <protein-table
        class="card"
        .scene=${scene}
        .subset=${this.subset}
        .hovered=${hovered}
        .selected=${selected}
        @subset=${({ detail }: CustomEvent<Subset>) => (this.subset = detail)}
      ></protein-table>`;
  }
}
