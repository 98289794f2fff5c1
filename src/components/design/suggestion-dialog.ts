// Shows the design that was guessed from the names of the raw files, for the user to accept.

import { type TemplateResult, html } from 'lit';
import { groupBy, unique } from '../../common/collections.ts';
import type { Experiment, Layout } from '../../core/design/layout.ts';
import { resolveDesign } from '../../core/design/resolve.ts';
import type { Suggestion } from '../../core/guess/design.ts';
import { button, closeDialog, modal } from '../shared/parts.ts';
import { designPicture } from './design-picture.ts';

const MOST_LISTED = 300;

function preview(
  { layout, notes }: Suggestion,
  experiment: Experiment,
  onAccept: (layout: Layout) => void,
): TemplateResult {
  const design = resolveDesign(layout, experiment);
  const isOfMixtures = experiment.experimentType === 'IL' && layout.mode === 'mixtures';
  const lines = isOfMixtures
    ? layout.rows.map(({ name, mixture, techrep, fraction }) => [name, mixture, techrep, fraction])
    : [...groupBy(design.assignments, ({ rawFile }) => rawFile)].map(([name, cells]) => [
        name,
        unique(cells.map(({ condition }) => condition)).join(', '),
        cells[0].biorep,
        cells[0].techrep,
        cells[0].fraction,
      ]);
  const headings = [
    'Raw file',
    ...(isOfMixtures ? ['Mixture'] : ['Conditions', 'Biological replicate']),
    'Technical replicate',
    'Fraction',
  ];
  const accept = (event: Event): void => {
    closeDialog(event);
    onAccept(layout);
  };
  return html`${notes.map((note) => html`<p>${note}</p>`)} ${isOfMixtures ? '' : designPicture(design)}
    <div class="table-scroll" tabindex="0" role="group" aria-label="The suggestion by raw file">
      <table class="grid suggested">
        <thead>
          <tr>
            ${headings.map((name) => html`<th scope="col">${name}</th>`)}
          </tr>
        </thead>
        <tbody>
          ${lines.slice(0, MOST_LISTED).map(
            ([name, ...values]) =>
              html`<tr>
                <th scope="row" title=${name ?? ''}>${name}</th>
                ${values.map((value) => html`<td>${value}</td>`)}
              </tr>`,
          )}
        </tbody>
      </table>
    </div>
    <div class="actions pinned">
      ${button('Use this design', accept, { kind: 'primary' })} ${button('Cancel', closeDialog)}
      <span class="muted">It replaces what is in the table. You can edit it there, or undo.</span>
    </div>`;
}

export function suggestionDialog(
  suggestion: Suggestion | undefined,
  experiment: Experiment,
  onAccept: (layout: Layout) => void,
  onClose: () => void,
): TemplateResult {
  if (suggestion)
    return modal('Suggested design', preview(suggestion, experiment, onAccept), onClose, 'wide');
  const body = html`<p>
      The names of these raw files and experiments show no clear pattern of conditions and replicates, so
      there is no good guess.
    </p>
    <p>Fill in the table, or use “Save sheet” to get a sheet to fill in and load.</p>
    <div class="actions">${button('OK', closeDialog, { kind: 'primary' })}</div>`;
  return modal('No suggestion', body, onClose);
}
