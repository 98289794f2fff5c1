import { Task } from '@lit/task';
import { type TemplateResult, html, nothing } from 'lit';
import { customElement, property } from 'lit/decorators.js';
import { problemsOf } from '../../common/problems.ts';
import { listed, quoted } from '../../common/text.ts';
import type { Results } from '../../core/model/results.ts';
import type { HandoverNotes } from '../../core/proteosign/script/limits.ts';
import { downloadParameters } from '../../exports/parameters-file.ts';
import { analysis, downloads } from '../../state/app.ts';
import type { Study } from '../../state/workspace.ts';
import { PageElement } from '../shared/element.ts';
import { type Content, button, info, message, messages } from '../shared/parts.ts';

/** The downloads for ProteoSign and R, with notes on what its script cannot do with this design. */
@customElement('handover-card')
export class HandoverCard extends PageElement {
  protected override readonly watched = [downloads];
  @property({ attribute: false }) study!: Study;
  @property({ attribute: false }) results?: Results;
  private readonly notes = new Task(this, {
    args: () => [this.study] as const,
    // In the worker, because the notes translate the whole design twice, which is slow with thousands of channels.
    task: ([{ layout, settings, dataset }]) =>
      analysis.call((worker) => worker.handoverNotes({ layout, settings }, dataset)),
  });

  override render(): Content {
    return this.notes.render({
      complete: (notes) => this.renderCard(notes),
      error: (error) => messages('error', problemsOf(error, 'Preparing the hand-over')),
    });
  }

  private renderCard({ refusal, ofScript: limits, ofParameters }: HandoverNotes): TemplateResult {
    const { study, results } = this;
    const absent = refusal ? [] : downloads.absentFiles();
    const lacking = {
      message: `The hand-over will lack its copy of ${listed(absent.map(quoted))}: the page keeps the values that it read, not the files.`,
      remedy: "Only ProteoSign's script needs the copy. Add the files again in the Files step.",
    };
    return html`<section class="card">
      <h2>Parameters file and R hand-over</h2>
      <p class="muted">
        The parameters file holds the design and all settings; this app and ProteoSign both load it. The
        hand-over is a folder for R, with the files for ProteoSign's script and,
        ${results ? 'now that' : 'once'} the analysis has run, a short script that repeats it with limma.
      </p>
      <div class="actions">
        ${button('Download parameters file', () => downloadParameters(study))}
        ${button('Download R hand-over', () => downloads.handover(study, results), { disabled: downloads.job !== undefined })}
      </div>
      ${[...(refusal ? [refusal] : []), ...ofParameters].map((text) => info(text))}
      ${absent.length > 0 ? message('info', lacking) : nothing}
      ${
        limits.length > 0
          ? html`<h3>If you run ProteoSign's own script</h3>
              <ul class="limits">
                ${limits.map((limit) => html`<li>${limit}</li>`)}
              </ul>`
          : nothing
      }
    </section>`;
  }
}
