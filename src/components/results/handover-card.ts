import { type TemplateResult, html, nothing } from 'lit';
import type { Results } from '../../core/analysis/results.ts';
import {
  parameterLimits,
  scriptKey,
  scriptLimits,
  scriptRefusal,
} from '../../core/handover/script-limits.ts';
import { listed, quoted } from '../../core/text.ts';
import { downloadParameters } from '../../exports/parameters-file.ts';
import { downloads } from '../../state/app.ts';
import type { Study } from '../../state/workspace.ts';
import { button, message } from '../shared/parts.ts';

export function handoverCard(study: Study, results: Results | undefined): TemplateResult {
  const { dataset } = study;
  const refusal = scriptRefusal(study, dataset);
  const key = scriptKey(study, dataset);
  const limits = [
    ...(key.length > 0 ? [`In its results, ${listed(key, 8)}.`] : []),
    ...scriptLimits(study, dataset),
    ...(refusal
      ? []
      : ['The README in the folder says where to get it, what to install, and the one line to edit.']),
  ];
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
    ${[...(refusal ? [refusal] : []), ...parameterLimits(study, dataset)].map((text) => message('info', { message: text, remedy: '' }))}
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
