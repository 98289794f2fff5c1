import { type TemplateResult, html, nothing } from 'lit';
import { customElement } from 'lit/decorators.js';
import { keyed } from 'lit/directives/keyed.js';
import { listed, plural } from '../../common/text.ts';
import { PROGRAM_NAMES } from '../../core/input/programs/index.ts';
import { TYPE_NAMES } from '../../core/model/measurements.ts';
import { replicatesOf, withoutConditions } from '../../core/model/samples.ts';
import { analysis, downloads, workspace } from '../../state/app.ts';
import type { Study } from '../../state/workspace.ts';
import { PageElement } from '../shared/element.ts';
import { type Content, button, messages, progress } from '../shared/parts.ts';
import './handover-card.ts';

@customElement('results-step')
export class ResultsStep extends PageElement {
  protected override readonly watched = [workspace, analysis, downloads];

  override connectedCallback(): void {
    super.connectedCallback();
    void this.act('Loading the figures', () => import('./results-view.ts'));
    if (workspace.project.wasAnalysed && analysis.state.kind === 'idle') void analysis.run();
  }

  override render(): Content {
    const { study } = workspace;
    const { state } = analysis;
    if (!study) return nothing;
    return html`${messages('error', this.problems)}
    ${
      state.kind === 'done'
        ? keyed(
            state.quality,
            html`<results-view
              .study=${study}
              .results=${state.results}
              .whole=${state.whole}
              .shown=${state.view}
              .quality=${state.quality}
            ></results-view>`,
          )
        : this.renderStart(study)
    }`;
  }

  private renderStart(study: Study): TemplateResult {
    const { dataset, design, settings } = study;
    const { state } = analysis;
    const conditions = [...replicatesOf(withoutConditions(design, settings.excluded))].map(
      ([name, bioreps]) => `${name} (${plural(bioreps.length, 'replicate')})`,
    );
    return html`<div class="narrow">
      <h1>Results</h1>
      <section class="card">
        <h2>
          ${state.kind === 'failed' ? 'The analysis could not be done' : state.kind === 'running' ? 'Analysing' : 'Ready to analyse'}
        </h2>
        <p>
          ${PROGRAM_NAMES[dataset.program]},
          ${dataset.hidesLabelling ? '' : `${TYPE_NAMES[dataset.experimentType]},`}
          ${plural(dataset.rows, 'row')}. Comparing ${listed(conditions, 8)}.
        </p>
        ${state.kind === 'failed' ? messages('error', state.problems) : nothing}
        ${
          state.kind === 'running'
            ? progress(state.stage, state.share, () => analysis.cancel())
            : html`<div class="actions">
                ${button('Run analysis', () => analysis.run(), { kind: 'primary' })}
                ${workspace.proteome ? button('Back to the files', () => workspace.update({ step: 'files' })) : nothing}
                ${button('Back to the design', () => workspace.update({ step: 'design' }))}
                ${button('Back to the parameters', () => workspace.update({ step: 'parameters' }))}
              </div>`
        }
      </section>
      ${state.kind === 'running' ? nothing : html`<handover-card .study=${study}></handover-card>`}
    </div>`;
  }
}
