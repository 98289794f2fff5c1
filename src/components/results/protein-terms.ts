import { Task } from '@lit/task';
import { type TemplateResult, html, nothing } from 'lit';
import { customElement, property, state } from 'lit/decorators.js';
import { groupBy } from '../../common/collections.ts';
import { problemsOf } from '../../common/problems.ts';
import { capitalised } from '../../common/text.ts';
import { enrichment } from '../../state/app.ts';
import { PageElement } from '../shared/element.ts';
import { button, messages } from '../shared/parts.ts';

/** The gene sets that a protein is in. They are looked up once the list is opened. Fires `term-select`. */
@customElement('protein-terms')
export class ProteinTerms extends PageElement {
  @property({ attribute: false }) row = 0;
  @state() private isOpen = false;
  private readonly terms = new Task(this, {
    args: () => [this.row, this.isOpen, ...enrichment.sources] as const,
    task: async ([row, isOpen]) => (isOpen ? enrichment.call((worker) => worker.termsOfProtein(row)) : []),
  });

  override render(): TemplateResult {
    return html`<details
      @toggle=${(event: Event) => (this.isOpen = (event.target as HTMLDetailsElement).open)}
    >
      <summary>Terms and gene sets</summary>
      ${this.terms.render({
        pending: () => (this.isOpen ? html`<small role="status">Looking them up…</small>` : nothing),
        complete: (terms) =>
          terms?.length
            ? html`<div class="picture-scroll terms" tabindex="0" role="group" aria-label="Terms">
                ${[...groupBy(terms, ({ kind }) => kind)].map(
                  ([kind, ofKind]) =>
                    html`<p>
                      ${kind ? html`<strong>${capitalised(kind)}</strong>` : nothing}
                      ${ofKind.map((term) => button(term.name, () => this.emit('term-select', term), { kind: 'small quiet' }))}
                    </p>`,
                )}
              </div>`
            : html`<small
                >${terms ? 'It is in no set of this library.' : 'Choose a library under Enrichment first.'}</small
              >`,
        error: (error) => messages('error', problemsOf(error, 'Looking up the terms')),
      })}
    </details>`;
  }
}
