import { Task } from '@lit/task';
import { type TemplateResult, html, nothing } from 'lit';
import { customElement, property } from 'lit/decorators.js';
import { problemsOf } from '../../common/problems.ts';
import { describeEnrichment } from '../../core/explore/enrichment/methods.ts';
import type { Dataset } from '../../core/input/dataset.ts';
import { describeMethods } from '../../core/output/methods.ts';
import type { ComparisonScene } from '../../figures/figure.ts';
import { enrichment } from '../../state/app.ts';
import { isAbort } from '../../workers/bridge.ts';
import { PageElement } from '../shared/element.ts';
import { messages } from '../shared/parts.ts';

@customElement('methods-card')
export class MethodsCard extends PageElement {
  @property({ attribute: false }) scene!: ComparisonScene;
  /** Not named `dataset`, which every HTML element has already. */
  @property({ attribute: false }) source!: Dataset;
  private readonly library = new Task(this, {
    args: () => enrichment.sources,
    task: () => enrichment.library(),
  });

  override render(): TemplateResult {
    const { value, error } = this.library;
    const { results, thresholds } = this.scene;
    const enrichmentText = value && describeEnrichment(value);
    const { paragraph, references } = describeMethods(results, this.source, thresholds, enrichmentText);
    return html`<section class="card">
      <h2>Methods, for your paper</h2>
      ${error && !isAbort(error) ? messages('error', problemsOf(error, 'Describing the enrichment')) : nothing}
      <p class="methods">${paragraph}</p>
      <ul class="limits muted">
        ${references.map((reference) => html`<li>${reference}</li>`)}
      </ul>
    </section>`;
  }
}
