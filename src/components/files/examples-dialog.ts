import { type TemplateResult, html, nothing } from 'lit';
import { customElement, state } from 'lit/decorators.js';
import type { Example } from '../../core/proteosign/examples/examples.ts';
import { autosave, geneSets, readQueue, workspace } from '../../state/app.ts';
import { exampleUrl, fetchExamples, openExample } from '../../state/examples.ts';
import { PageElement } from '../shared/element.ts';
import { button, closeDialog, messages, modal, progress } from '../shared/parts.ts';

/** Examples that use the built-in Gene Ontology come first, because they show the most features. */
const withBuiltInSetsFirst = (a: Example, b: Example): number =>
  Number(Boolean(a.geneSetFile)) - Number(Boolean(b.geneSetFile));

@customElement('examples-dialog')
export class ExamplesDialog extends PageElement {
  @state() private examples?: readonly Example[];
  @state() private opening?: AbortController;

  override connectedCallback(): void {
    super.connectedCallback();
    void this.act('Listing the examples', async () => (this.examples = await fetchExamples()));
  }

  override render(): TemplateResult {
    const isLoading = !this.examples && this.problems.length === 0;
    const body = html`<p class="muted">
        Each opens as a project of its own, with the design and parameters filled in.
      </p>
      ${messages('error', this.problems)}
      ${isLoading ? html`<p class="empty" role="status">Loading…</p>` : nothing}
      ${this.opening ? progress('Opening the example', undefined, () => closeDialog(this)) : nothing}
      <ul class="item-list">
        ${this.examples?.toSorted(withBuiltInSetsFirst).map((example) => this.renderExample(example))}
      </ul>`;
    const onClose = (): void => {
      this.opening?.abort();
      this.emit('closed');
    };
    return modal('Try an example', body, onClose, 'wide');
  }

  private renderExample(example: Example): TemplateResult {
    const { description, files, truthFile, geneSetFile, preset } = example;
    const link = (file: string | undefined, text = file): unknown =>
      file ? html`<a href=${exampleUrl(file)} download=${file}>${text}</a>` : nothing;
    return html`<li>
      <div>
        <strong>${description}</strong>
        <small>${preset.pairs.exptpoint}</small>
        <small class="links"
          >Download: ${files.map((file) => link(file))} ${link(truthFile, 'planted changes')}
          ${link(geneSetFile, 'gene sets')}</small
        >
      </div>
      ${button('Open', () => this.open(example), { disabled: this.opening !== undefined, label: `Open ${description}` })}
    </li>`;
  }

  private async open(example: Example): Promise<void> {
    const { signal } = (this.opening = new AbortController());
    await this.act('Opening the example', () =>
      openExample(example, signal, { autosave, geneSets, readQueue, workspace }),
    );
    this.opening = undefined;
  }
}
