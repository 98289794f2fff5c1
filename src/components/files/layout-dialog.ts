// Lets the user say where in a file the table lies: its sheet, its header row, and which way round it is.

import { Task } from '@lit/task';
import { type TemplateResult, html, nothing } from 'lit';
import { customElement, property, state } from 'lit/decorators.js';
import { live } from 'lit/directives/live.js';
import { largest, range, unique } from '../../common/collections.ts';
import { problemsOf } from '../../common/problems.ts';
import type { Outline } from '../../core/input/outline.ts';
import { AND_COLUMN, type Shape, type TableLayout, sampleNameColumns } from '../../core/model/reading.ts';
import { readQueue, workspace } from '../../state/app.ts';
import { readWithLayout } from '../../state/reading-questions.ts';
import { withLoader } from '../../workers/clients.ts';
import { PageElement } from '../shared/element.ts';
import {
  type Choice,
  type Content,
  button,
  closeDialog,
  info,
  messages,
  modal,
  plainChoice,
  select,
} from '../shared/parts.ts';

const SHAPES: readonly Choice<Shape | undefined>[] = [
  { value: undefined, text: 'Work it out' },
  { value: 'proteins-in-rows', text: 'A protein or peptide' },
  { value: 'samples-in-rows', text: 'A sample' },
  { value: 'long', text: 'One protein in one sample' },
];
const COLUMNS = { sampleNames: "Samples' names", proteinNames: "Proteins' names", values: 'Quantities' };
const SHOWN_COLUMNS = 12;

@customElement('layout-dialog')
export class LayoutDialog extends PageElement {
  @property({ attribute: false }) file!: File;
  /** Where the table was found, if the file could be read. */
  @property({ attribute: false }) found: TableLayout = {};
  /** Only what the user changes is stored, so that the rest is still guessed. */
  @state() private chosen = workspace.project.plan.settings.reading.table ?? {};
  private readonly outlines = new Task(this, {
    args: () => [this.file],
    task: ([file]) => withLoader((loader) => loader.outlinesOf(file)),
  });

  override render(): TemplateResult {
    const body = this.outlines.render({
      pending: () => html`<p class="muted">Looking at the file…</p>`,
      error: (error) => messages('error', problemsOf(error, 'Looking at the file')),
      complete: (outlines) =>
        outlines.length > 0
          ? this.renderForm(outlines)
          : info('This kind of file has no sheets or rows to choose from.'),
    }) as Content;
    return modal('Where is the table?', body, () => this.emit('closed'), 'wide');
  }

  private renderForm(outlines: readonly Outline[]): TemplateResult {
    const { chosen, found } = this;
    const { sheet, rows } =
      outlines.find((outline) => outline.sheet === (chosen.sheet ?? found.sheet)) ?? outlines[0];
    const shown = { ...(sheet === (found.sheet ?? '') ? found : {}), ...chosen };
    const choose = (changes: TableLayout): void => void (this.chosen = { ...chosen, ...changes });
    const names = unique(rows[(shown.headerRow ?? 1) - 1] ?? []).filter(Boolean);
    const columnField = (key: keyof typeof COLUMNS): TemplateResult =>
      select(
        COLUMNS[key],
        [{ value: undefined, text: 'Work it out' }, ...names.map(plainChoice)],
        shown[key],
        (name) => choose({ [key]: name }),
      );
    const naming = shown.sampleNames === undefined ? [] : sampleNameColumns(shown.sampleNames, names);
    // A long table's samples may be named by several columns, so there is always a field for one more.
    const namingField = (at: number): TemplateResult =>
      select(
        at === 0 ? COLUMNS.sampleNames : `Together with (${at + 1})`,
        [{ value: undefined, text: at === 0 ? 'Work it out' : 'No other column' }, ...names.map(plainChoice)],
        naming.at(at),
        (name) => {
          const columns = name === undefined ? naming.slice(0, at) : unique(naming.toSpliced(at, 1, name));
          choose({ sampleNames: columns.join(AND_COLUMN) || undefined });
        },
      );
    const read = (event: Event): void => {
      closeDialog(event);
      const stated = Object.entries({ ...chosen, sheet: sheet || undefined }).filter(
        ([, value]) => value !== undefined,
      );
      void readWithLayout(workspace, readQueue, Object.fromEntries(stated));
    };
    const width = Math.min(
      SHOWN_COLUMNS,
      largest(
        rows.map(({ length }) => length),
        1,
      ),
    );
    const line = (cells: readonly string[], at: number): TemplateResult =>
      html`<tr class=${shown.headerRow === at + 1 ? 'selected' : ''}>
        <th scope="row">
          <label>
            <input
              type="radio"
              name="header-row"
              aria-label="Row ${at + 1} is the header"
              .checked=${live(shown.headerRow === at + 1)}
              @change=${() => (this.chosen = { sheet: chosen.sheet, shape: chosen.shape, headerRow: at + 1 })}
            />
            ${at + 1}
          </label>
        </th>
        ${range(width).map((column) => html`<td title=${cells[column] ?? ''}>${cells[column]}</td>`)}
      </tr>`;
    return html`<div class="columns">
        ${
          outlines.length > 1
            ? select(
                'Sheet',
                outlines.map((outline) => plainChoice(outline.sheet)),
                sheet,
                (name) => (this.chosen = { sheet: name }),
              )
            : nothing
        }
        ${select('Each row holds', SHAPES, shown.shape, (shape) => (this.chosen = { sheet: chosen.sheet, headerRow: chosen.headerRow, shape }))}
        ${shown.shape === 'samples-in-rows' ? columnField('sampleNames') : nothing}
        ${shown.shape === 'long' ? [range(naming.length + 1).map(namingField), columnField('proteinNames'), columnField('values')] : nothing}
      </div>
      <p>Mark the row that names the columns.</p>
      <div class="table-scroll outline" tabindex="0" role="group" aria-label="The file's first rows">
        <table class="grid">
          <tbody>
            ${rows.map(line)}
          </tbody>
        </table>
      </div>
      <div class="actions pinned">
        ${button('Read the file', read, { kind: 'primary' })} ${button('Cancel', closeDialog)}
      </div>`;
  }
}
