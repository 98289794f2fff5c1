import { type TemplateResult, html, nothing } from 'lit';
import { customElement, property, state } from 'lit/decorators.js';
import { comparisonName, proteinLabel, tally } from '../../core/analysis/results.ts';
import { formatCount } from '../../core/text.ts';
import { formatFixed, formatP } from '../../exports/number-format.ts';
import type { ComparisonScene } from '../../figures/figure.ts';
import { volcano } from '../../figures/protein-scatters.ts';
import { memoised } from '../../state/observable.ts';
import { PageElement } from '../shared/element.ts';
import { countNotes } from './count-notes.ts';
import './figure-card.ts';
import './protein-panel.ts';
import type { Subset } from './protein-rows.ts';
import './protein-table.ts';

export function describeProtein({ results, comparison }: ComparisonScene): (row: number) => string {
  return (row) =>
    `${proteinLabel(results, row)}\nlog2 fold change ${formatFixed(comparison.log2fc[row])}, adjusted p ${formatP(comparison.adjP[row])}`;
}

/** The answer: the counts, the volcano, one protein and the table, linked to each other. */
@customElement('results-overview')
export class Overview extends PageElement {
  @property({ attribute: false }) scene!: ComparisonScene;
  @property({ attribute: false }) hovered?: number;
  @property({ attribute: false }) selected?: number;
  @state() private subset: Subset = 'all';
  private readonly figure = memoised(volcano);
  private readonly notes = memoised(countNotes);
  private readonly counts = memoised(tally);

  override render(): TemplateResult {
    const { scene, hovered, selected } = this;
    const { results, comparison, thresholds, colours } = scene;
    const { numerator, denominator } = comparison;
    const counts = this.counts(comparison, thresholds);
    const tile = (subset: Subset & keyof typeof counts, text: string, condition?: number): TemplateResult =>
      html`<button
        type="button"
        class="tile"
        aria-pressed=${this.subset === subset}
        .style=${condition === undefined ? nothing : `--colour:${colours[condition]}`}
        @click=${() => (this.subset = this.subset === subset ? 'all' : subset)}
      >
        <strong>${formatCount(counts[subset])}</strong>
        <span>${text} ${condition === undefined ? '' : results.conditions[condition]}</span>
      </button>`;
    return html`<div class="tiles">
        ${tile('up', 'higher in', numerator)} ${tile('down', 'higher in', denominator)}
        ${counts.marginal > 0 ? tile('marginal', 'marginal') : nothing}
        ${tile('onlyInNumerator', 'only in', numerator)} ${tile('onlyInDenominator', 'only in', denominator)}
        ${tile('tested', 'tested')}
      </div>
      ${this.notes(scene, counts)}
      <div class="answer">
        <figure-card
          class="card"
          subject=${comparisonName(results, comparison)}
          .figure=${this.figure(scene)}
          .hovered=${hovered}
          .selected=${selected}
          .describe=${describeProtein(scene)}
        ></figure-card>
        <protein-panel class="card" .scene=${scene} .row=${selected}></protein-panel>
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
