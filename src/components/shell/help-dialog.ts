import { type TemplateResult, html, nothing } from 'lit';
import { customElement, state } from 'lit/decorators.js';
import { unsafeHTML } from 'lit/directives/unsafe-html.js';
import { VERSION } from '../../common/version.ts';
import { PageElement } from '../shared/element.ts';
import { modal } from '../shared/parts.ts';

/** The HTML that the build makes of each page of docs/, without the two for maintainers. */
const PAGES = import.meta.glob<string>(['./*.md', '!./architecture.md', '!./performance.md'], {
  base: '../../../docs',
  import: 'default',
  eager: true,
});

const FIRST_PAGE = 'walk-through.md';

const CONTENTS = {
  'Walk-throughs': {
    [FIRST_PAGE]: 'Two groups',
    'tmt.md': 'TMT',
    'cohort.md': 'A cohort',
    'pull-downs.md': 'A pull-down',
    'sites.md': 'Sites',
  },
  Reference: {
    'input-files.md': 'Input files',
    'designs.md': 'Designs',
    'questions.md': 'Questions',
    'enrichment.md': 'Enrichment',
    'methods.md': 'Methods',
    'command-line.md': 'Command line',
    'parameters-and-r.md': 'Parameters and R',
    'coming-from-proteosign.md': 'From ProteoSign',
    'privacy-and-hosting.md': 'Privacy',
  },
};

/** As GitHub makes it, so that the same links work there and here. */
const anchorOf = (heading: Element): string =>
  heading.textContent
    .toLowerCase()
    .replace(/[^\w -]/g, '')
    .replaceAll(' ', '-');

/** The manual. No text of the user's goes in here. */
@customElement('help-dialog')
export class HelpDialog extends PageElement {
  @state() private page = FIRST_PAGE;

  override render(): TemplateResult {
    const link = ([page, title]: [string, string]): TemplateResult =>
      html`<a href=${page} aria-current=${page === this.page ? 'page' : nothing}>${title}</a>`;
    const body = html`<div @click=${this.follow} @auxclick=${this.follow}>
        ${Object.entries(CONTENTS).map(
          ([group, pages]) =>
            html`<nav class="help-pages" aria-label=${group}>
              <span class="muted">${group}:</span>${Object.entries(pages).map(link)}
            </nav>`,
        )}
        <div class="prose">${unsafeHTML(PAGES[`./${this.page}`])}</div>
      </div>
      <p class="muted">
        ProteoSign Local ${VERSION}, an independent implementation that is compatible with ProteoSign's files.
        <a href="./licences.txt" target="_blank">Licences of the libraries that it uses</a>
      </p>`;
    return modal('Help', body, () => this.emit('closed'), 'wide');
  }

  override updated(): void {
    // Following a link to another site in this tab would leave the user's project.
    for (const link of this.querySelectorAll<HTMLAnchorElement>('.prose a[href^="https:"]'))
      Object.assign(link, { target: '_blank', rel: 'noreferrer' });
    // These scroll sideways on a narrow screen, which the keyboard must be able to do too.
    for (const block of this.querySelectorAll<HTMLElement>('.prose :is(pre, table)')) block.tabIndex = 0;
  }

  /** The manual's pages are not files of the app, so their links are followed inside the dialog. */
  private readonly follow = (event: MouseEvent): void => {
    const link = (event.target as Element).closest('a');
    if (!link || link.target) return;
    event.preventDefault();
    const [page, anchor] = (link.getAttribute('href') ?? '').split('#');
    void this.show(page || this.page, anchor);
  };

  private async show(page: string, anchor?: string): Promise<void> {
    this.page = page;
    await this.updateComplete;
    const headings = [...this.querySelectorAll<HTMLElement>('.prose :is(h1, h2, h3)')];
    const section = headings.find((heading) => anchorOf(heading) === anchor);
    const heading = section ?? headings[0];
    heading.tabIndex = -1;
    heading.focus({ preventScroll: true });
    if (section) section.scrollIntoView();
    else this.querySelector('dialog')?.scrollTo(0, 0);
  }
}
