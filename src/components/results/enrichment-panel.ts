import { Task } from '@lit/task';
import { type TemplateResult, html, nothing } from 'lit';
import { customElement, property, state } from 'lit/decorators.js';
import { type Problem, problemsOf } from '../../common/problems.ts';
import { formatCount, plural, safeFileName } from '../../common/text.ts';
import { FEW_MATCHED } from '../../core/explore/enrichment/library.ts';
import { BY_SYMBOL } from '../../core/explore/enrichment/methods.ts';
import type { Method } from '../../core/explore/enrichment/set-tests.ts';
import type { TermList } from '../../core/explore/enrichment/terms.ts';
import { comparisonName } from '../../core/output/wording.ts';
import { download } from '../../exports/download.ts';
import { enrichmentDots, termsAcrossFigure } from '../../figures/enrichment-figure.ts';
import type { ComparisonScene } from '../../figures/figure.ts';
import { volcano } from '../../figures/protein-scatters.ts';
import { enrichment, geneSets, workspace } from '../../state/app.ts';
import { memoised } from '../../state/observable.ts';
import { PageElement } from '../shared/element.ts';
import { type Choice, type Content, button, info, message, messages, select } from '../shared/parts.ts';
import './figure-card.ts';
import { libraryControls, noLibraryCard, sourceNote } from './library-controls.ts';
import { proteinFigureCard } from './overview.ts';
import './protein-table.ts';
import './term-table.ts';

const METHODS: readonly Choice<Method>[] = [
  { value: 'camera-ranks', text: 'Ranks of all proteins' },
  { value: 'over-representation', text: 'Over-representation of the calls' },
];

@customElement('enrichment-panel')
export class EnrichmentPanel extends PageElement {
  protected override readonly watched = [geneSets, workspace];
  @property({ attribute: false }) scene!: ComparisonScene;
  /** Which of the results' comparisons the scene shows, and in which direction. */
  @property({ attribute: false }) choice = { index: 0, isFlipped: false };
  @property({ attribute: false }) hovered?: number;
  @property({ attribute: false }) selected?: number;
  @state() private method: Method = 'camera-ranks';
  @state() private notes: readonly Problem[] = [];
  private readonly dots = memoised(enrichmentDots);
  private readonly volcano = memoised(volcano);
  private readonly acrossFigure = memoised(termsAcrossFigure);
  private readonly terms = new Task(this, {
    args: () => [this.choice, this.scene.thresholds, this.method, ...enrichment.sources] as const,
    task: ([{ index, isFlipped }, thresholds, method]) =>
      enrichment.call((worker) => worker.terms(index, isFlipped, thresholds, method)),
  });
  private readonly across = new Task(this, {
    args: () => [this.scene.thresholds, this.method, ...enrichment.sources] as const,
    task: async ([thresholds, method]) =>
      this.scene.results.comparisons.length > 1
        ? enrichment.call((worker) => worker.termsAcross(thresholds, method))
        : undefined,
  });

  override render(): TemplateResult {
    const actions = {
      load: ([file]: File[]) =>
        this.act('Loading the gene sets', async () => (this.notes = await geneSets.add(file))),
      remove: (name: string) => this.act('Removing the library', () => geneSets.remove(name)),
    };
    const { results } = this.scene;
    return html`${messages('error', this.problems)} ${messages('warning', this.notes)}
    ${this.terms.render({
      pending: () => html`<p class="empty" role="status">Testing the gene sets…</p>`,
      complete: (list) =>
        list
          ? html`<div class="toolbar fields view-controls">
                ${select('Test', METHODS, this.method, (method) => (this.method = method))}
                ${libraryControls(results, list.library, actions)}
              </div>
              ${this.renderTerms(list)}`
          : noLibraryCard(results, actions),
      error: (error) => messages('error', problemsOf(error, 'The enrichment test')),
    })}`;
  }

  private renderTerms(list: TermList): Content {
    const { scene, hovered, selected } = this;
    const { tested, matched, setsTested, significant, library } = list;
    const subject = comparisonName(scene.comparison);
    const matching = `${formatCount(matched)} of the ${plural(tested, 'tested gene')} matched an identifier in this library, and ${plural(setsTested, 'set')} ${setsTested === 1 ? 'was' : 'were'} tested.`;
    const isFew = matched < FEW_MATCHED * tested;
    const save = (): unknown =>
      this.act('Writing the table', async () => {
        const table = await enrichment.call((worker) => worker.termsTable(scene.thresholds));
        if (table) download(`${safeFileName(scene.results.settings.id)}_enrichment.tsv`, table);
      });
    return html`${library.isBySymbol ? info(BY_SYMBOL) : nothing}
      ${isFew ? message('warning', { message: matching, remedy: 'Check that the library is for your organism. If your files have no gene names, add the FASTA file in the Files step.' }) : nothing}
      <div class="answer">
        <section class="card">
          <div class="figure-head">
            <h2>${significant > 0 ? plural(significant, 'significant set') : 'No set is significant'}</h2>
            ${button('Save table', save, { kind: 'small quiet' })}
          </div>
          <term-table .scene=${scene} .groups=${list.groups}></term-table>
          <small>${isFew ? '' : matching} ${sourceNote(library)}</small>
        </section>
        ${proteinFigureCard(scene, this.volcano(scene), subject, this)}
      </div>
      ${scene.highlight ? html`<protein-table class="card" .scene=${scene} .hovered=${hovered} .selected=${selected}></protein-table>` : nothing}
      <figure-card class="card" subject=${subject} .figure=${this.dots(scene, list)}></figure-card>
      ${this.across.render({
        complete: (across) =>
          across &&
          html`<figure-card
            class="card"
            .figure=${this.acrossFigure(scene, scene.thresholds, across)}
          ></figure-card>`,
        error: (error) =>
          messages('error', problemsOf(error, 'Testing the gene sets across the comparisons')),
      })}`;
  }
}
