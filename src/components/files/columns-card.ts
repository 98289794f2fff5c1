// The first rows of a plain table, in which the user says which column is which.

import { type TemplateResult, html, nothing } from 'lit';
import { customElement, property } from 'lit/decorators.js';
import { live } from 'lit/directives/live.js';
import { range } from '../../common/collections.ts';
import { plural } from '../../common/text.ts';
import type { TablePreview } from '../../core/model/measurements.ts';
import type { TableColumns } from '../../core/model/reading.ts';
import { HeavyElement, isChecked, valueOf } from '../shared/element.ts';
import { type Choice, button, plainChoice, select } from '../shared/parts.ts';
import { RowWindow } from '../shared/row-window.ts';
import { editReading } from './reading-card.ts';

type Role = Exclude<keyof TableColumns, 'samples'>;

const ROLES: Record<Role, string> = {
  id: 'Protein identifier',
  gene: 'Gene name',
  peptide: 'Peptide sequence',
  peptideCount: 'Number of peptides',
};

const PREVIEW_VALUES = 3;
/** Up to this many columns are all in the page, where the browser's search finds them. */
const MOST_RENDERED = 150;

@customElement('columns-card')
export class ColumnsCard extends HeavyElement {
  @property({ attribute: false }) preview!: TablePreview;
  @property({ attribute: false }) chosen!: Partial<TableColumns>;
  private readonly window = new RowWindow(this);

  override render(): TemplateResult {
    const { preview, chosen, window } = this;
    const { names, rows } = preview;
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
    const line = (name: string, column: number): TemplateResult => {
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
      return html`<tr class=${role ? 'has-role' : samples.has(name) ? 'is-sample' : 'is-unused'}>
        <th scope="row" title=${name}>${name}</th>
        <td>${role ? ROLES[role] : numeric.has(name) || samples.has(name) ? box : 'Text'}</td>
        ${range(PREVIEW_VALUES).map((row) => html`<td>${rows.at(row)?.[column]}</td>`)}
      </tr>`;
    };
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
        <p>${plural(samples.size, 'column is a sample', 'columns are samples')}.</p>
        <input
          type="text"
          aria-label="Tick the columns whose name contains"
          placeholder="Tick those that contain…"
          @change=${tickMatching}
        />
      </div>
      <div
        class="table-scroll table-preview"
        tabindex="0"
        role="region"
        aria-label="Columns"
        @scroll=${window.onScroll}
      >
        <table class="grid">
          <thead>
            <tr>
              <th scope="col">Column</th>
              <th scope="col">Read as</th>
              <th scope="colgroup" colspan=${PREVIEW_VALUES}>First values</th>
            </tr>
          </thead>
          <tbody>
            ${names.length > MOST_RENDERED ? window.rows(range(names.length), String, (at) => line(names[at], at)) : names.map(line)}
          </tbody>
        </table>
      </div>
    </section>`;
  }
}
