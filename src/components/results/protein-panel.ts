import { Task } from '@lit/task';
import { type TemplateResult, html, nothing } from 'lit';
import { customElement, property, state } from 'lit/decorators.js';
import { problemsOf } from '../../common/problems.ts';
import { capitalised, plural } from '../../common/text.ts';
import { middleOf } from '../../core/explore/kinases/match.ts';
import { samplesOf } from '../../core/explore/quality/views.ts';
import { shortId } from '../../core/input/identifiers.ts';
import { callOf } from '../../core/model/calls.ts';
import { changesBeside, isCorrected } from '../../core/model/correction.ts';
import { conditionsIn } from '../../core/model/questions.ts';
import { Status } from '../../core/model/results.ts';
import {
  correctionText,
  effectName,
  proteinLabel,
  shownEffectName,
  statusText,
} from '../../core/output/wording.ts';
import type { PeptideProfile } from '../../core/pipeline/steps/summarise/peptide-profiles.ts';
import { rowOf } from '../../core/stats/matrix.ts';
import { formatEffect, formatFixed, formatP } from '../../exports/number-format.ts';
import type { ComparisonScene } from '../../figures/figure.ts';
import { proteinValues } from '../../figures/protein-figure.ts';
import { sitesAlongSequence } from '../../figures/site-figures.ts';
import { analysis } from '../../state/app.ts';
import { memoised } from '../../state/observable.ts';
import { HeavyElement } from '../shared/element.ts';
import { type Content, messages } from '../shared/parts.ts';
import './figure-card.ts';
import './protein-terms.ts';
import { removeEffectsCheckbox } from './view-controls.ts';

/** Keeps the table of a protein like titin, in a large cohort, to a size that a page can hold. */
const MOST_CELLS = 3000;

const fact = (name: string, value: Content): TemplateResult =>
  html`<div>
    <dt>${name}</dt>
    <dd>${value}</dd>
  </div>`;
const pFact = (name: string, p: number): Content => (Number.isNaN(p) ? nothing : fact(name, formatP(p)));

function siteFacts({ results, comparison }: ComparisonScene, row: number): Content {
  const site = results.rows.sites?.byRow[row];
  if (!site) return nothing;
  const [window, correction] = [
    middleOf(site.window) || site.window,
    correctionText(results, comparison, row),
  ];
  const middle = (window.length - 1) / 2;
  return html`<dl class="facts">
    ${changesBeside(comparison).map(({ name, values }) => (Number.isNaN(values[row]) ? nothing : fact(name, formatEffect(comparison, values[row]))))}
    ${correction && !isCorrected(comparison, row) ? fact('Not corrected', correction) : nothing}
    ${Number.isNaN(site.localisation) ? nothing : fact('Localisation', formatFixed(site.localisation, 2))}
    ${site.multiplicity > 1 ? fact('Modifications on the peptide', String(site.multiplicity)) : nothing}
    ${window ? fact('Sequence', html`<span class="window">${window.slice(0, middle)}<mark>${window[middle]}</mark>${window.slice(middle + 1)}</span>`) : nothing}
  </dl>`;
}

/** One protein or site: its test, its value in each sample, and its peptides. */
@customElement('protein-panel')
export class ProteinPanel extends HeavyElement {
  @property({ attribute: false }) scene!: ComparisonScene;
  @property({ attribute: false }) row?: number;
  @state() private showsValues = false;
  private readonly figure = memoised(proteinValues);
  private readonly alongSequence = memoised(sitesAlongSequence);
  private readonly peptides = new Task(this, {
    args: () => [this.showsValues ? this.row : undefined, this.scene.results] as const,
    task: async ([row]) => (row === undefined ? undefined : analysis.call((worker) => worker.peptides(row))),
  });

  override render(): TemplateResult {
    const { row, scene } = this;
    if (row === undefined)
      return html`<p class="empty">
        Click a dot or a row to see that ${scene.results.rows.kind}'s values and peptides.
      </p>`;
    const { results, comparison } = scene;
    const { id, description } = results.rows;
    const [change, margin] = [comparison.log2fc[row], comparison.margin[row]];
    const detection = comparison.detections.get(row);
    const score = comparison.detectionScores.get(row);
    const guarded = detection?.guardedAdjP ?? comparison.guard?.adjP[row] ?? NaN;
    const effect = (value: number): string => formatEffect(comparison, value);
    const alongSequence = this.alongSequence(scene, row);
    const changeFact = fact(
      isCorrected(comparison, row) ? shownEffectName(comparison) : effectName(comparison),
      effect(change),
    );
    return html`<h2 class="protein-name">
        ${proteinLabel(results, row)}
        ${proteinLabel(results, row) === shortId(id[row]) ? nothing : html`<small>${shortId(id[row])}</small>`}
      </h2>
      <p class="muted">${description[row]}</p>
      <dl class="facts">
        ${
          comparison.status[row] === Status.tested
            ? html`${changeFact}
              ${fact('95% interval', `${effect(change - margin)} to ${effect(change + margin)}`)}
              ${fact('Adjusted p', formatP(comparison.adjP[row]))}`
            : html`${Number.isNaN(change) ? nothing : changeFact}
              ${fact(detection ? 'No fold change' : 'Not tested', statusText(results, comparison, comparison.status[row]))}
              ${score === undefined ? nothing : fact('Detection score', Math.abs(score).toFixed(1))}
              ${pFact('Detection test, adjusted p', detection?.adjP ?? NaN)}`
        }
        ${pFact('With the cross-talk guard', callOf(comparison, row, scene.thresholds) === 'marginal' ? guarded : NaN)}
        ${pFact('F-test of all, adjusted p', results.conditions.length > 2 && !comparison.correction?.isApplied ? results.fTests.adjP[row] : NaN)}
      </dl>
      ${siteFacts(scene, row)}
      <figure-card .figure=${this.figure(scene, row)}></figure-card>
      ${alongSequence ? html`<figure-card .figure=${alongSequence} .selected=${row}></figure-card>` : nothing}
      ${removeEffectsCheckbox(scene, (view) => this.emit('view', view))}
      <details @toggle=${({ target }: Event) => (this.showsValues = (target as HTMLDetailsElement).open)}>
        <summary>
          Values${results.countsPeptides ? ` and ${plural(results.rows.peptides[row], 'peptide')}` : ''}
        </summary>
        ${this.peptides.render({
          complete: (peptides) => peptides && this.renderPeptides(row, peptides),
          error: (error) => messages('error', problemsOf(error, 'Listing the peptides')),
        })}
      </details>
      <protein-terms .row=${row}></protein-terms>`;
  }

  private renderPeptides(row: number, peptides: readonly PeptideProfile[]): Content {
    const { results, comparison } = this.scene;
    const samples = samplesOf(results, ...conditionsIn(comparison));
    const shown = peptides.slice(0, Math.ceil(MOST_CELLS / samples.length));
    const line = (name: Content, values: ArrayLike<number>): TemplateResult =>
      html`<tr>
        <th scope="row">${name}</th>
        ${samples.map((sample) => html`<td>${formatFixed(values[sample], 1) || '–'}</td>`)}
      </tr>`;
    return html`<div class="picture-scroll" tabindex="0" role="group" aria-label="Peptides">
        <table class="peptides">
          <thead>
            <tr>
              <th scope="col">log2 intensity</th>
              ${samples.map((sample) => html`<th scope="col">${results.samples[sample].name}</th>`)}
            </tr>
          </thead>
          <tbody>
            ${line(html`<strong>${capitalised(results.rows.kind)}, as modelled</strong>`, rowOf(results.matrix, row))}
            ${shown.map(({ sequence, values }) => line(sequence, values))}
          </tbody>
        </table>
      </div>
      <small>
        ${peptides.length > 0 ? 'Peptides are shown as measured, before normalisation and quantitation filtering.' : `The files hold no peptide intensities for this ${results.rows.kind}.`}
        ${shown.length < peptides.length ? `These are the ${shown.length} most intense.` : ''}
      </small>`;
  }
}
