import { type PropertyValues, type TemplateResult, html, nothing } from 'lit';
import { customElement, property, state } from 'lit/decorators.js';
import { unique } from '../../common/collections.ts';
import { capitalised, formatCount, naturalOrder } from '../../common/text.ts';
import { assignRows, fillDown, isTextField, setUsed, writeCells } from '../../core/design/edits/rows.ts';
import { FIELD_NAMES, type Field, type LayoutRow } from '../../core/design/layout.ts';
import { HeavyElement, isChecked, submitted, toggled, valueOf } from '../shared/element.ts';
import { type Content, button, messages, sortHeader } from '../shared/parts.ts';
import { RowWindow } from '../shared/row-window.ts';
import { assignForm, placementOf } from './assign-form.ts';
import { HAS_MENUS, type MenuItem, contextMenu } from './context-menu.ts';
import { pastedBlock, rowActions, selectionActions } from './row-actions.ts';

export interface RowsChange {
  readonly rows: LayoutRow[];
  /** What was done, for the undo button. */
  readonly label: string;
}

export interface ExtraColumn {
  readonly heading: string;
  /** The class of its cells. */
  readonly kind: string;
  readonly cell: (row: LayoutRow, tabindex: number) => Content;
}

/** What a table of channels shows beyond the fields. */
export interface RowExtras {
  readonly beforeFields?: ExtraColumn;
  readonly afterFields?: ExtraColumn;
  /** The fields that a row needs to count as assigned; by default, all. */
  readonly requiredFields?: readonly Field[];
  readonly otherName?: (row: LayoutRow) => string | undefined;
  readonly rowClass?: (row: LayoutRow) => string;
}

let count = 0;
const extraHeader = (column?: ExtraColumn): Content =>
  column && html`<th scope="col" class=${column.kind}>${column.heading}</th>`;
const cellText = (row: LayoutRow, column: Field | 'name'): string => String(row[column] ?? '');

/** An editable table of raw files or tags. It never changes `rows`, but fires `rows-change` with new ones. */
@customElement('row-table')
export class RowTable extends HeavyElement {
  @property({ attribute: false }) rows: readonly LayoutRow[] = [];
  @property({ attribute: false }) fields: readonly Field[] = [];
  @property({ attribute: false }) extras: RowExtras = {};
  /** What a row is: "raw file" or "tag". */
  @property() noun = 'raw file';
  @state() private selected: ReadonlySet<string> = new Set();
  @state() private filter = '';
  /** The order is fixed when the user sorts, so that rows do not jump while they are edited. */
  @state() private sorted?: { column: Field | 'name'; order: 1 | -1; ranks: Map<string, number> };
  @state() private active: { index: number; field?: Field } = { index: 0 };
  @state() private menu?: { x: number; y: number };
  private shown: readonly LayoutRow[] = [];
  /** The row last clicked, from which a shift-click selects. */
  private anchor = 0;
  private readonly window = new RowWindow(this);
  private readonly conditionList = `conditions-${count++}`;

  override willUpdate(changed: PropertyValues): void {
    if (!['rows', 'filter', 'sorted'].some((key) => changed.has(key))) return;
    const words = this.filter.toLowerCase().split(/\s+/);
    const ranks = this.sorted?.ranks;
    const matching = this.rows.filter((row) =>
      words.every((word) => `${row.name} ${row.condition}`.toLowerCase().includes(word)),
    );
    this.shown = ranks
      ? matching.sort((a, b) => (ranks.get(a.name) ?? 0) - (ranks.get(b.name) ?? 0))
      : matching;
  }

  override render(): TemplateResult {
    const { fields, extras, shown, noun, conditionList } = this;
    const names = this.selectedNames();
    const [selecting, editing] = this.menuItems();
    const tool = ({ text, isEnabled, choose }: MenuItem): TemplateResult =>
      button(text, choose, { kind: 'small', disabled: !isEnabled });
    const header = (column: Field | 'name', text: string): TemplateResult =>
      sortHeader(
        capitalised(text),
        this.sorted?.column === column ? this.sorted.order : undefined,
        () => this.sort(column),
        column,
      );
    const tabStop = this.window.tabStop(this.active.index, shown.length);
    return html`<div class="toolbar">
        <input
          type="search"
          aria-label="Filter ${noun}s"
          placeholder="Filter ${noun}s"
          @input=${(event: Event) => (this.filter = valueOf(event))}
        />
        ${selecting.map(tool)}
        <span class="muted">${formatCount(names.length)} of ${formatCount(shown.length)} selected</span>
      </div>
      <div class="table-scroll" @scroll=${this.window.onScroll}>
        <table class="grid editable" aria-label="${capitalised(noun)}s" aria-rowcount=${shown.length + 1}>
          <thead>
            <tr>
              <th scope="col" class="check"><span class="unseen">Selected</span></th>
              ${header('name', noun)} ${extraHeader(extras.beforeFields)}
              ${fields.map((field) => header(field, FIELD_NAMES[field]))} ${extraHeader(extras.afterFields)}
              <th scope="col" class="used">Used</th>
            </tr>
          </thead>
          <tbody>
            ${this.window.rows(
              shown,
              ({ name }) => name,
              (row, index) => this.renderRow(row, index, index === tabStop),
            )}
          </tbody>
        </table>
        ${shown.length === 0 ? html`<p class="empty">No ${noun} matches the filter.</p>` : nothing}
      </div>
      <datalist id=${conditionList}>
        ${unique(this.rows.map(({ condition }) => condition))
          .filter(Boolean)
          .map((name) => html`<option value=${name}></option>`)}
      </datalist>
      ${messages('error', this.problems)}
      ${fields.length > 1 || fields[0] !== 'fraction' ? assignForm({ fields, conditionList, selectedCount: names.length, onSubmit: (event) => this.assign(event) }) : nothing}
      <div class="toolbar">${editing.map(tool)}</div>
      ${this.renderMenu([...selecting, ...editing])}`;
  }

  private renderRow(row: LayoutRow, index: number, isTabStop: boolean): TemplateResult {
    const { name, used } = row;
    const tab = isTabStop ? 0 : -1;
    const { beforeFields, afterFields, otherName, rowClass } = this.extras;
    const extra = (column?: ExtraColumn): Content =>
      column && html`<td class=${column.kind}>${column.cell(row, tab)}</td>`;
    const cell = (field: Field): TemplateResult =>
      html`<td class=${field}>
        <input
          tabindex=${tab}
          autocomplete="off"
          inputmode=${isTextField(field) ? 'text' : 'numeric'}
          aria-label="${capitalised(FIELD_NAMES[field])} of ${name}"
          placeholder="–"
          .value=${cellText(row, field)}
          @focus=${() => (this.active = { index, field })}
          @change=${(event: Event) => this.commit(event.target as HTMLInputElement, name, field)}
          @paste=${(event: ClipboardEvent) => this.paste(event, index, field)}
        />
      </td>`;
    return html`<tr
      class="${this.selected.has(name) ? 'selected' : ''} ${used ? '' : 'unused'} ${rowClass?.(row) ?? ''}"
      aria-rowindex=${index + 2}
      @keydown=${(event: KeyboardEvent) => this.onKey(event, index)}
      @contextmenu=${(event: MouseEvent) => this.openMenu(event, name)}
    >
      <td class="check">
        <input
          type="checkbox"
          tabindex=${tab}
          aria-label="Select ${name}"
          .checked=${this.selected.has(name)}
          @click=${(event: MouseEvent) => this.selectRow(event, index, true)}
        />
      </td>
      <th
        scope="row"
        class="name"
        title=${name}
        @click=${(event: MouseEvent) => this.selectRow(event, index, event.ctrlKey || event.metaKey)}
      >
        <span><bdi>${name}${otherName?.(row) ? html` <small>${otherName(row)}</small>` : nothing}</bdi></span>
      </th>
      ${extra(beforeFields)} ${this.fields.map(cell)} ${extra(afterFields)}
      <td class="used">
        <input
          type="checkbox"
          tabindex=${tab}
          aria-label="Use ${name}"
          .checked=${used}
          @change=${(event: Event) => this.change('mark used or unused', () => setUsed(this.rows, this.fields, [name], isChecked(event)))}
        />
      </td>
    </tr>`;
  }

  private renderMenu(items: readonly MenuItem[]): Content {
    const assign = {
      text: 'Assign…',
      isEnabled: true,
      choose: () => this.querySelector<HTMLElement>('.assign input')?.focus(),
    };
    return this.menu ? contextMenu(this.menu, [assign, ...items], () => (this.menu = undefined)) : nothing;
  }

  private selectedNames(): string[] {
    return this.shown.filter(({ name }) => this.selected.has(name)).map(({ name }) => name);
  }

  private menuItems(): [selecting: MenuItem[], editing: MenuItem[]] {
    const { rows, fields } = this;
    const field = fields.find((entry) => entry === this.active.field) ?? fields[0];
    return [
      selectionActions(this.shown, this.extras.requiredFields ?? fields, this.selected).map(
        ({ text, names }) => ({ text, isEnabled: true, choose: () => (this.selected = new Set(names)) }),
      ),
      rowActions({ rows, fields, field, names: this.selectedNames() }).map(({ text, isEnabled, apply }) => ({
        text,
        isEnabled,
        choose: () => void this.change(text.toLowerCase(), apply),
      })),
    ];
  }

  private change(label: string, edit: () => LayoutRow[]): Promise<boolean> {
    return this.act('The edit', () => this.emit<RowsChange>('rows-change', { rows: edit(), label }));
  }

  private selectRow({ shiftKey }: MouseEvent, index: number, isAdding: boolean): void {
    const { name } = this.shown[index];
    const span = this.shown
      .slice(Math.min(index, this.anchor), Math.max(index, this.anchor) + 1)
      .map((row) => row.name);
    if (shiftKey && !this.selected.has(name)) this.selected = new Set([...this.selected, ...span]);
    else this.selected = isAdding ? toggled(this.selected, name) : new Set([name]);
    this.anchor = index;
    this.active = { ...this.active, index };
  }

  private sort(column: Field | 'name'): void {
    const order = this.sorted?.column === column && this.sorted.order === 1 ? -1 : 1;
    const rows = this.rows.toSorted((a, b) => order * naturalOrder(cellText(a, column), cellText(b, column)));
    this.sorted = { column, order, ranks: new Map(rows.map(({ name }, rank) => [name, rank])) };
  }

  private assign(event: SubmitEvent): void {
    const typed = submitted(event);
    void this.change('assign', () =>
      assignRows(this.rows, this.fields, this.selectedNames(), placementOf(typed)),
    );
  }

  private async commit(input: HTMLInputElement, name: string, field: Field): Promise<void> {
    await this.change('edit a cell', () =>
      writeCells(this.rows, this.fields, [name], [field], [[input.value]]),
    );
    await this.updateComplete;
    // The edit may have been refused or renumbered, and the cell must show the stored value.
    const row = this.rows.find((entry) => entry.name === name);
    if (row) input.value = cellText(row, field);
  }

  private paste(event: ClipboardEvent, index: number, field: Field): void {
    const block = pastedBlock(event);
    if (!block) return;
    const names = this.shown.slice(index).map(({ name }) => name);
    const columns = this.fields.slice(this.fields.indexOf(field));
    void this.change('paste', () => writeCells(this.rows, this.fields, names, columns, block));
  }

  private onKey(event: KeyboardEvent, index: number): void {
    const { field } = this.active;
    const step = { ArrowDown: 1, ArrowUp: -1, Enter: 1, PageDown: 10, PageUp: -10 }[event.key];
    if (step) void this.moveFocus(event.target as HTMLInputElement, index + step);
    else if ((event.ctrlKey || event.metaKey) && event.key === 'd' && field) {
      const chosen = this.selectedNames();
      const names =
        chosen.length > 1
          ? chosen
          : this.shown.slice(Math.max(0, index - 1), index + 1).map(({ name }) => name);
      void this.change('fill down', () => fillDown(this.rows, this.fields, names, field));
    } else return;
    event.preventDefault();
  }

  private async moveFocus(from: HTMLInputElement, wanted: number): Promise<void> {
    const index = Math.max(0, Math.min(this.shown.length - 1, wanted));
    const column = [...(from.closest('tr')?.querySelectorAll('input') ?? [])].indexOf(from);
    from.blur();
    this.active = { ...this.active, index };
    await this.window.reveal(index);
    const input =
      this.querySelectorAll<HTMLInputElement>(`tr[aria-rowindex="${index + 2}"] input`)[column] ?? from;
    input.focus();
    input.select();
  }

  private openMenu(event: MouseEvent, name: string): void {
    // In a cell, the browser's own menu is the one with Paste.
    if (!HAS_MENUS || (event.target as Element).matches('input:not([type])')) return;
    event.preventDefault();
    if (!this.selected.has(name)) this.selected = new Set([name]);
    this.menu = { x: event.clientX, y: event.clientY };
  }
}
