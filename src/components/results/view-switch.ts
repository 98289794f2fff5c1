// With a total proteome: the choice between the corrected sites, the sites as measured, and the proteins.

import { html } from 'lit';
import type { ResultsView } from '../../core/model/correction.ts';
import type { Content } from '../shared/parts.ts';

const VIEWS: readonly (readonly [ResultsView, string])[] = [
  ['corrected', 'Sites, corrected'],
  ['measured', 'Sites, as measured'],
  ['proteome', 'Total proteome'],
];

export function viewSwitch(shown: ResultsView, onChoose: (view: ResultsView) => unknown): Content {
  return html`<div class="view-switch" role="group" aria-label="What is shown">
    ${VIEWS.map(([view, text]) => html`<button type="button" aria-pressed=${view === shown} @click=${() => onChoose(view)}>${text}</button>`)}
  </div>`;
}
