import { type TemplateResult, html } from 'lit';
import { customElement } from 'lit/decorators.js';
import { unsafeHTML } from 'lit/directives/unsafe-html.js';
import walkThrough from '../../../docs/walk-through.md';
import { VERSION } from '../../common/version.ts';
import { PageElement } from '../shared/element.ts';
import { modal } from '../shared/parts.ts';

/** The manual's walk-through, which the build turns into HTML. No text of the user's goes in here. */
@customElement('help-dialog')
export class HelpDialog extends PageElement {
  override render(): TemplateResult {
    const body = html`<div class="prose">${unsafeHTML(walkThrough)}</div>
      <p class="muted">
        ProteoSign Local ${VERSION}, an independent implementation that is compatible with ProteoSign's files.
        <a href="./licences.txt" target="_blank">Licences of the libraries that it uses</a>
      </p>`;
    return modal('Walk-through', body, () => this.emit('closed'), 'wide');
  }
}
