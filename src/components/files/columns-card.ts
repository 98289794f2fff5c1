// The first rows of a plain table, in which the user says which column is which.

import { type PropertyValues, type TemplateResult, html, nothing } from 'lit';
import { customElement, property, state } from 'lit/decorators.js';
import { live } from 'lit/directives/live.js';
import { range, sameValue } from '../../common/collections.ts';
import { formatCount, plural } from '../../common/text.ts';
import type { TablePreview } from '../../core/model/measurements.ts';
import type { TableColumns } from '../../core/model/reading.ts';
import { HeavyElement, isChecked, valueOf } from '../shared/element.ts';
import { type Choice, button, plainChoice, select } from '../shared/parts.ts';
import { editReading } from './reading-card.ts';

type Role = Exclude<keyof TableColumns, 'samples'>;

const ROLES: Record<Role, string> = {
  id: 'Protein identifier',
  gene: 'Gene name',
  peptide: 'Peptide sequence',
  peptideCount: 'Number of peptides',
};

/** A wider table is shown so many columns at a time. */
const MOST_RENDERED = 150;

@customElement('columns-card')
export class ColumnsCard extends HeavyElement {
  @property({ attribute: false }) preview!: TablePreview;
  @property({ attribute: false }) chosen!: Partial<TableColumns>;
  @state() private first = 0;

  /** Samples often stand far to the right, and are what the user should check. */
  protected override updated(changed: PropertyValues): void {
    const earlier = changed.get('preview') as TablePreview | undefined;
    if (!changed.has('preview') || sameValue(earlier?.names, this.preview.names)) return;
    const [scroller, sample] = [
      this.querySelector('.table-preview'),
      this.querySelector<HTMLElement>('.is-sample'),
    ];
    if (scroller && sample && sample.offsetLeft > scroller.clientWidth / 2)
      scroller.scrollLeft = sample.offsetLeft - scroller.clientWidth / 4;
  }

  override render(): TemplateResult {
    const { preview, chosen } = this;
    const { names, rows, tiers = [] } = preview;
    // The user's choice overrides the preview, which is outdated until the file has been read again.
    const columns = { ...preview.columns, ...chosen };
    const known = new Set(names);
    const samples = new Set(
      columns.samples.every((name) => known.has(name)) ? columns.samples : preview.columns.samples,
    );
    const numeric = new Set(preview.numeric);
    const change = (changes: Partial<TableColumns>): void =>
      editReading('change the columns', { columns: { ...columns, samples: [...samples], ...changes } });
    const roleOf = (name: string): Role | undefined =>
      (Object.keys(ROLES) as Role[]).find((role) => columns[role] === name);
    // Among thousands of samples, a column has to be unticked before it can get another role.
    const isOffered = (name: string): boolean => names.length <= MOST_RENDERED || !samples.has(name);
    const roleField = (role: Role): TemplateResult => {
      const fitting = names.filter(
        (name) =>
          name === columns[role] ||
          (role === 'peptideCount'
            ? numeric.has(name) && isOffered(name)
            : role === 'id'
              ? isOffered(name)
              : !numeric.has(name)),
      );
      const choices: Choice<string>[] = [
        ...(role === 'id' ? [] : [{ value: '', text: 'None' }]),
        ...fitting.map(plainChoice),
      ];
      return select(ROLES[role], choices, columns[role], (name) => change({ [role]: name }));
    };
    const toggle = (name: string, isSample: boolean): void =>
      change({ samples: names.filter((other) => (other === name ? isSample : samples.has(other))) });
    const tickMatching = (event: Event): void => {
      const text = valueOf(event).trim().toLowerCase();
      if (text) change({ samples: preview.numeric.filter((name) => name.toLowerCase().includes(text)) });
    };
    const first = this.first < names.length ? this.first : 0;
    const shown = range(Math.min(MOST_RENDERED, names.length - first)).map((at) => first + at);
    const useOf = (name: string): string =>
      roleOf(name) ? 'has-role' : samples.has(name) ? 'is-sample' : 'is-unused';
    const useCell = (name: string): TemplateResult => {
      const role = roleOf(name);
      const box = html`<label>
        <input
          type="checkbox"
          aria-label=${`${name} is a sample`}
          .checked=${live(samples.has(name))}
          @change=${(event: Event) => toggle(name, isChecked(event))}
        />
        Sample
      </label>`;
      return html`<td class=${useOf(name)}>
        ${role ? ROLES[role] : numeric.has(name) || samples.has(name) ? box : 'Text'}
      </td>`;
    };
    const line = (cells: readonly string[]): TemplateResult =>
      html`<tr>
        ${shown.map((column) => html`<td class=${useOf(names[column])}>${cells[column]}</td>`)}
      </tr>`;
    const turn = (text: string, to: number): TemplateResult =>
      button(text, () => (this.first = to), { kind: 'small', disabled: to < 0 || to >= names.length });
    const pages = html`<div class="actions">
      <span class="muted"
        >Columns ${formatCount(first + 1)} to ${formatCount(first + shown.length)} of
        ${formatCount(names.length)}</span
      >
      ${turn('Earlier', first - MOST_RENDERED)} ${turn('Later', first + MOST_RENDERED)}
    </div>`;
    return html`<section class="card">
      <div class="heading">
        <h2>Which column is which?</h2>
        <div class="actions">
          ${Object.keys(chosen).length > 0 ? button('Guess again', () => editReading('guess the columns', { columns: {} }), { kind: 'quiet' }) : button('These are right', () => change({}))}
        </div>
      </div>
      <div class="columns column-roles">
        ${roleField('id')} ${roleField('gene')} ${roleField('peptide')}
        ${columns.peptide ? nothing : roleField('peptideCount')}
      </div>
      <div class="preview-heading">
        <p>
          ${plural(samples.size, 'column is a sample', 'columns are samples')}, of
          ${formatCount(names.length)}.
        </p>
        <input
          type="text"
          aria-label="Tick the columns whose name contains"
          placeholder="Tick those that contain…"
          @change=${tickMatching}
        />
      </div>
      <div class="table-scroll table-preview" tabindex="0" role="region" aria-label="Columns">
        <table class="grid">
          <thead>
            <tr class="uses">
              ${shown.map((column) => useCell(names[column]))}
            </tr>
            ${tiers.map(line)}
            <tr>
              ${shown.map((column) => html`<th scope="col" class=${useOf(names[column])}><div>${names[column]}</div></th>`)}
            </tr>
          </thead>
          <tbody>
            ${rows.map(line)}
          </tbody>
        </table>
      </div>
      ${names.length > MOST_RENDERED ? pages : nothing}
    </section>`;
  }
}
