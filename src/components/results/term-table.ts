import { type TemplateResult, html, nothing } from 'lit';
import { customElement, property, state } from 'lit/decorators.js';
import { type Term, type TermGroup, termKey } from '../../core/explore/enrichment/terms.ts';
import { isDifference } from '../../core/model/questions.ts';
import { formatP } from '../../exports/number-format.ts';
import type { ComparisonScene } from '../../figures/figure.ts';
import { sideColours } from '../../figures/sample-colours.ts';
import { PageElement, toggled, valueOf } from '../shared/element.ts';
import { swatch } from '../shared/parts.ts';
import { RowWindow } from '../shared/row-window.ts';

interface Line {
  readonly term: Term;
  /** How many similar sets are folded under this one; −1 if it is itself folded under another. */
  readonly similar: number;
}

/** Gene sets, with the redundant ones folded. Fires `term-select` with the one clicked. */
@customElement('term-table')
export class TermTable extends PageElement {
  @property({ attribute: false }) scene!: ComparisonScene;
  @property({ attribute: false }) groups: readonly TermGroup[] = [];
  @state() private unfolded: ReadonlySet<number> = new Set();
  @state() private search = '';
  private readonly window = new RowWindow(this);

  override render(): TemplateResult {
    const wanted = this.search.trim().toLowerCase();
    const matches = ({ id, name }: Term): boolean => `${name} ${id}`.toLowerCase().includes(wanted);
    const lines = this.groups.flatMap((group): Line[] => {
      const under = wanted
        ? group.similar.filter(matches)
        : this.unfolded.has(termKey(group))
          ? group.similar
          : [];
      if (!matches(group) && under.length === 0) return [];
      return [
        { term: group, similar: wanted ? 0 : group.similar.length },
        ...under.map((term) => ({ term, similar: -1 })),
      ];
    });
    return html`<div class="toolbar">
        <input
          type="search"
          aria-label="Find a set"
          placeholder="Find a set"
          @input=${(event: Event) => (this.search = valueOf(event))}
        />
        <span class="muted">Click one to see its ${this.scene.results.rows.kind}s.</span>
      </div>
      <div class="table-scroll" @scroll=${this.window.onScroll}>
        <table class="grid sets" aria-label="Gene sets" aria-rowcount=${lines.length + 1}>
          <thead>
            <tr>
              <th scope="col">Gene set</th>
              <th scope="col" class="similar">Similar</th>
              <th scope="col" class="gene">
                ${isDifference(this.scene.comparison) ? 'Higher in' : 'Direction'}
              </th>
              <th scope="col" class="number">Called / tested</th>
              <th scope="col" class="number">Adjusted p</th>
            </tr>
          </thead>
          <tbody>
            ${this.window.rows(
              lines,
              ({ term }) => termKey(term),
              (line, index) => this.renderLine(line, index),
            )}
          </tbody>
        </table>
        ${lines.length === 0 ? html`<p class="empty">No set is listed.</p>` : nothing}
      </div>`;
  }

  private renderLine({ term, similar }: Line, index: number): TemplateResult {
    const { comparison, thresholds, highlight } = this.scene;
    const side = term.sign > 0 ? 0 : 1;
    const { name, outcome } = comparison.sides[side];
    const unfold = (event: Event): void => {
      event.stopPropagation();
      this.unfolded = toggled(this.unfolded, termKey(term));
    };
    return html`<tr
      class="${similar < 0 ? 'folded' : ''} ${highlight?.name === term.name ? 'selected' : ''} ${term.adjP < thresholds.p ? '' : 'muted'}"
      aria-rowindex=${index + 2}
      @click=${() => this.emit('term-select', term)}
    >
      <th scope="row" title=${term.kind ? `${term.name} (${term.kind}, ${term.id})` : term.name}>
        <button type="button" class="link">${term.name}</button>
      </th>
      <td class="similar">
        ${similar > 0 ? html`<button type="button" class="link" aria-label="${similar} sets like ${term.name}" aria-expanded=${this.unfolded.has(termKey(term))} @click=${unfold}>${similar}</button>` : nothing}
      </td>
      <td title=${outcome}>${swatch(sideColours(this.scene)[side])}${name || outcome}</td>
      <td class="number">${term.hits} / ${term.size}</td>
      <td class="number">${formatP(term.adjP)}</td>
    </tr>`;
  }
}
