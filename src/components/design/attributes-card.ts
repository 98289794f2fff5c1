import { type TemplateResult, html, nothing } from 'lit';
import { customElement, property, state } from 'lit/decorators.js';
import type { Problem } from '../../common/problems.ts';
import {
  type SampleWithCells,
  attributeNames,
  attributeOf,
  describedSamples,
} from '../../core/design/attributes.ts';
import {
  addAttribute,
  conditionsFromAttributes,
  replaceAttribute,
  writeAttributes,
} from '../../core/design/edits/attributes.ts';
import { renameSamples } from '../../core/design/edits/samples.ts';
import { CONDITION } from '../../core/model/questions.ts';
import { workspace } from '../../state/app.ts';
import { memoised } from '../../state/observable.ts';
import type { Study } from '../../state/workspace.ts';
import { HeavyElement, submitted, valueOf } from '../shared/element.ts';
import { type Content, button, closeDialog, messages, modal, plainChoice, select } from '../shared/parts.ts';
import { RowWindow } from '../shared/row-window.ts';
import { pastedBlock } from './row-actions.ts';

/** A table of the samples' attributes, and a way to make the conditions from them. */
@customElement('attributes-card')
export class AttributesCard extends HeavyElement {
  @property({ attribute: false }) study!: Study;
  /** The attribute whose name is being typed; empty for a new one. */
  @state() private naming?: string;
  /** The one or two attributes to make the conditions from. */
  @state() private sources: readonly string[] = ['', ''];
  @state() private notes: readonly Problem[] = [];
  @state() private showsNames = false;
  private readonly samples = memoised(describedSamples);
  private readonly window = new RowWindow(this);

  override render(): Content {
    const samples = this.samples(this.study.design);
    const names = attributeNames(this.study.design.assignments);
    if (samples.length === 0) return nothing;
    return html`<section class="card" aria-label="Sample attributes">
      <div class="figure-head">
        <h2>Sample attributes</h2>
        <div class="buttons">
          ${this.showsNames ? nothing : button('Name the samples', () => (this.showsNames = true), { kind: 'small' })}
          ${button('Add an attribute…', () => this.openNaming(''), { kind: 'small' })}
        </div>
      </div>
      <p class="muted">
        ${names.length > 0 ? 'Type in the cells, or paste from a spreadsheet. The Parameters step can adjust for these, and ask about them.' : 'Optional: a batch, an age, a time or a second factor.'}
      </p>
      ${names.length > 0 || this.showsNames ? this.renderTable(samples, names) : nothing}
      ${names.length > 0 ? this.renderSources(names) : nothing}
      ${this.naming === undefined ? messages('error', this.problems) : this.renderNaming(samples, this.naming)}
      ${messages('warning', this.notes)}
    </section>`;
  }

  private renderTable(samples: readonly SampleWithCells[], names: readonly string[]): TemplateResult {
    const { layout } = this.study;
    // The column of the samples' names is `undefined`.
    const columns = this.showsNames ? [undefined, ...names] : names;
    const write = (index: number, column: number, block: string[][]): void =>
      void this.act('The edit', () => {
        const [rows, name] = [samples.slice(index), columns[column]];
        if (name === undefined) {
          const typed = block.map(([text]) => text);
          const rest = block.map((values) => values.slice(1));
          const named = renameSamples(layout, rows, typed);
          workspace.editLayout('name the samples', writeAttributes(named, rows, names, rest));
        } else {
          const attributes = names.slice(names.indexOf(name));
          workspace.editLayout('edit an attribute', writeAttributes(layout, rows, attributes, block));
        }
      });
    const paste = (event: ClipboardEvent, index: number, column: number): void => {
      const block = pastedBlock(event);
      if (block) write(index, column, block);
    };
    const row = (sample: SampleWithCells, index: number): TemplateResult => {
      const [{ rawFile, label }] = sample.cells;
      const source = label ? `${rawFile} (${label})` : rawFile;
      return html`<tr aria-rowindex=${index + 2}>
        <th scope="row" title="${sample.name}: ${source}">
          ${sample.name} <span class="muted">${source === sample.name ? sample.condition : source}</span>
        </th>
        ${columns.map(
          (name, column) =>
            html`<td class="subject">
              <input
                autocomplete="off"
                placeholder="–"
                aria-label="${name ?? 'Name'} of ${sample.name}"
                .value=${name === undefined ? sample.name : attributeOf(sample, name)}
                @change=${(event: Event) => write(index, column, [[valueOf(event)]])}
                @paste=${(event: ClipboardEvent) => paste(event, index, column)}
                @keydown=${(event: KeyboardEvent) => this.onKey(event, index, column)}
              />
            </td>`,
        )}
      </tr>`;
    };
    return html`<div class="table-scroll" @scroll=${this.window.onScroll}>
      <table
        class="grid editable attributes"
        aria-label="Sample attributes"
        aria-rowcount=${samples.length + 1}
        .style=${`min-width:${14 + 8 * columns.length}rem`}
      >
        <thead>
          <tr>
            <th scope="col">Sample</th>
            ${this.showsNames ? html`<th scope="col" class="sample-name">Name</th>` : nothing}
            ${names.map((name) => html`<th scope="col" class="subject">${button(name, () => this.openNaming(name), { kind: 'link', label: `Rename or remove ${name}` })}</th>`)}
          </tr>
        </thead>
        <tbody>
          ${this.window.rows(samples, ({ cells }) => String(cells[0].sampleId), row)}
        </tbody>
      </table>
    </div>`;
  }

  private renderSources(names: readonly string[]): TemplateResult {
    const sources = this.sources.map((name) => (name === CONDITION || names.includes(name) ? name : ''));
    const chosen = [...new Set(sources)].filter(Boolean);
    const choices = (none: string) => [
      { value: '', text: none },
      ...names.map(plainChoice),
      { value: CONDITION, text: 'the present condition' },
    ];
    const apply = (): void =>
      void this.act('Making the conditions', () => {
        const { plan, warnings } = conditionsFromAttributes(this.study, this.study.dataset, chosen);
        workspace.edit('make the conditions', plan);
        [this.notes, this.sources] = [warnings, ['', '']];
      });
    return html`<div class="toolbar fields">
      ${select('Make the conditions from', choices('Choose…'), sources[0], (name) => (this.sources = sources.with(0, name)))}
      ${select('Combined with', choices('nothing'), sources[1], (name) => (this.sources = sources.with(1, name)))}
      ${button('Make conditions', apply, { disabled: chosen.every((name) => name === CONDITION) })}
    </div>`;
  }

  private openNaming(attribute: string): void {
    this.problems = [];
    this.naming = attribute;
  }

  private renderNaming(samples: readonly SampleWithCells[], attribute: string): TemplateResult {
    const { study } = this;
    const submit = (event: SubmitEvent): void => {
      const typed = submitted(event)('name');
      void this.act('Naming the attribute', () => {
        if (!attribute) workspace.editLayout('add an attribute', addAttribute(study.layout, samples, typed));
        else if (typed !== attribute)
          workspace.edit('rename an attribute', replaceAttribute(study, attribute, typed));
        closeDialog(this);
      });
    };
    const remove = (event: Event): void => {
      closeDialog(event);
      workspace.edit('remove an attribute', replaceAttribute(study, attribute));
    };
    const body = html`<form class="stack" @submit=${submit}>
      <label class="field"
        ><span>Name of the attribute</span><input name="name" autocomplete="off" autofocus value=${attribute}
      /></label>
      ${messages('error', this.problems)}
      <div class="actions">
        <button class="primary">${attribute ? 'Rename' : 'Add'}</button>
        ${attribute ? button('Remove', remove, { kind: 'danger' }) : nothing} ${button('Cancel', closeDialog)}
      </div>
    </form>`;
    return modal(attribute ? 'Rename or remove' : 'Add an attribute', body, () => (this.naming = undefined));
  }

  private async onKey(event: KeyboardEvent, from: number, column: number): Promise<void> {
    const step = { ArrowDown: 1, ArrowUp: -1, Enter: 1 }[event.key];
    if (!step) return;
    event.preventDefault();
    const index = Math.max(0, Math.min(this.samples(this.study.design).length - 1, from + step));
    (event.target as HTMLElement).blur();
    await this.window.reveal(index);
    const input = this.querySelectorAll<HTMLInputElement>(`tr[aria-rowindex="${index + 2}"] input`)[column];
    input.focus();
    input.select();
  }
}
