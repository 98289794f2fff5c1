import { type TemplateResult, html, nothing } from 'lit';
import { customElement, property, state } from 'lit/decorators.js';
import { unique } from '../../common/collections.ts';
import { listed, plural } from '../../common/text.ts';
import { addSwap, describeSwap, rawFilesAt, removeSwaps } from '../../core/design/edits/conditions.ts';
import type { Swap } from '../../core/design/layout.ts';
import { workspace } from '../../state/app.ts';
import type { Study } from '../../state/workspace.ts';
import { PageElement, toggled } from '../shared/element.ts';
import { type Choice, button, checkbox, closeDialog, messages, modal, select } from '../shared/parts.ts';

const numberChoices = (values: readonly (number | null)[]): Choice<number>[] =>
  unique(values)
    .filter((value) => value !== null)
    .sort((a, b) => a - b)
    .map((value) => ({ value, text: String(value) }));

/** Lists the label swaps, and edits them in a dialog. */
@customElement('swaps-panel')
export class SwapsPanel extends PageElement {
  @property({ attribute: false }) study!: Study;
  @state() private isOpen = false;
  @state() private draft: { first: number; second: number; biorep?: number; techrep: number | null } = {
    first: 0,
    second: 1,
    techrep: null,
  };
  @state() private selected: ReadonlySet<Swap> = new Set();

  override render(): TemplateResult {
    const { swaps } = this.study.layout;
    const { title, item } = this.words;
    const edit = html`${button(`Edit ${title.toLowerCase()}…`, () => (this.isOpen = true), { kind: 'small', disabled: this.study.conditions.length < 2 })}
    ${this.isOpen ? modal(title, this.renderDialog(), () => (this.isOpen = false)) : nothing}`;
    return html`<h2>${title}</h2>
      ${
        swaps.length > 0
          ? html`<ul class="plain">
              ${swaps.map((swap) => html`<li>${this.describe(swap)}</li>`)}
            </ul>`
          : html`<p class="muted">
              None. Add one for each replicate in which two ${item}s were the other way round.
            </p>`
      }
      ${edit}`;
  }

  private get words(): { title: string; item: string } {
    return this.study.dataset.labels.length > 0
      ? { title: 'Label swaps', item: 'label' }
      : { title: 'Swapped samples', item: 'condition' };
  }

  private describe(swap: Swap): string {
    return describeSwap(swap, this.study.layout.rows, this.study.conditions);
  }

  private renderDialog(): TemplateResult {
    const { layout, conditions } = this.study;
    const used = layout.rows.filter((row) => row.used);
    const bioreps = numberChoices(used.map((row) => row.biorep));
    const { biorep = bioreps[0]?.value, techrep } = this.draft;
    const [first, second] = [this.draft.first, this.draft.second].map((index) =>
      Math.min(index, conditions.length - 1),
    );
    const techreps: Choice<number | null>[] = [
      { value: null, text: 'All' },
      ...numberChoices(used.filter((row) => row.biorep === biorep).map((row) => row.techrep)),
    ];
    const labels = conditions.map(({ name }, value) => ({ value, text: name }));
    const members = [...conditions[first].members, ...conditions[second].members];
    const rows = layout.rows.filter(
      ({ condition }) => this.study.dataset.labels.length > 0 || members.includes(condition),
    );
    const affected = rawFilesAt(rows, biorep, techrep);
    const set = (changes: Partial<typeof this.draft>): void => {
      this.draft = { ...this.draft, ...changes };
      this.problems = [];
    };
    const add = (): unknown =>
      this.act('Adding the swap', () =>
        workspace.editLayout(
          'add a label swap',
          addSwap(layout, conditions[first], conditions[second], affected),
        ),
      );
    const chosen = layout.swaps.filter((swap) => this.selected.has(swap));
    return html`<div class="toolbar fields">
        ${select(`First ${this.words.item}`, labels, first, (value) => set({ first: value }))}
        ${select(`Second ${this.words.item}`, labels, second, (value) => set({ second: value }))}
        ${select('Biological replicate', bioreps, biorep, (value) => set({ biorep: value, techrep: null }))}
        ${select('Technical replicate', techreps, techrep, (value) => set({ techrep: value }))}
      </div>
      <p class="affected">
        <strong>${plural(affected.length, 'raw file')} affected${affected.length > 0 ? ':' : '.'}</strong>
        ${listed(affected, 24)}
      </p>
      ${messages('error', this.problems)} ${button('Add swap', add, { kind: 'primary' })}
      <h3>Swaps in the design</h3>
      ${layout.swaps.length === 0 ? html`<p class="muted">None yet.</p>` : nothing}
      ${layout.swaps.map((swap) => checkbox(this.describe(swap), this.selected.has(swap), () => (this.selected = toggled(this.selected, swap)), listed(swap.rawFiles, 3)))}
      <div class="actions spread">
        ${button('Remove selected', () => workspace.editLayout('remove label swaps', removeSwaps(layout, chosen)), { disabled: chosen.length === 0 })}
        ${button('Done', closeDialog)}
      </div>`;
  }
}
