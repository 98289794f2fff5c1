// The design that goes with the files, for approval. From here one click runs the analysis.

import { html, nothing } from 'lit';
import { unique } from '../../common/collections.ts';
import { listed, plural } from '../../common/text.ts';
import { checkLayout, checkSettings } from '../../core/design/checks.ts';
import type { Layout } from '../../core/design/layout.ts';
import { resolveDesign } from '../../core/design/resolve.ts';
import type { Suggestion } from '../../core/guess/design.ts';
import { proposalFor } from '../../core/guess/proposal.ts';
import { replicatesOf } from '../../core/model/samples.ts';
import { analysis, workspace } from '../../state/app.ts';
import { memoised } from '../../state/observable.ts';
import type { Study } from '../../state/workspace.ts';
import { designPicture } from '../design/design-picture.ts';
import { type Content, button, messages } from '../shared/parts.ts';

const MOST_NAMED = 4;

const proposed = memoised((layout: Layout, dataset: Study['dataset']) => {
  const proposal = proposalFor(layout, dataset);
  if (!proposal) return undefined;
  const design = resolveDesign(proposal.layout, dataset);
  return { proposal, design, findings: checkLayout(proposal.layout, dataset, design) };
});

/** The proposed design or, if there is none, the one that the project has. */
const review = (study: Study): Pick<Study, 'design' | 'findings'> & { proposal?: Suggestion } =>
  proposed(study.layout, study.dataset) ?? study;

const settingsProblems = memoised(checkSettings);
const picture = memoised(designPicture);

export const canRunFromFiles = (study: Study): boolean => review(study).findings.blockers.length === 0;

export function proposalCard(study: Study): Content {
  const { dataset, settings } = study;
  const { proposal, design, findings } = review(study);
  if (findings.blockers.length > 0) return nothing;
  const goTo = (step: 'design' | 'parameters' | 'results'): void => {
    if (proposal) workspace.editLayout('use the suggestion', proposal.layout);
    workspace.update({ step });
    if (workspace.step === 'results' && analysis.state.kind !== 'done') void analysis.run();
  };
  const members = [...replicatesOf(design)].slice(0, 2 * MOST_NAMED).map(([condition, { length }]) => {
    const cells = design.assignments.filter((cell) => cell.condition === condition);
    const files = unique(cells.map(({ rawFile }) => rawFile));
    const labels = unique(cells.map(({ label }) => label));
    const sources = labels[0]
      ? `${labels.length > 1 ? 'Labels' : 'Label'} ${listed(labels, 8)} in ${files.length > MOST_NAMED ? plural(files.length, 'raw file') : listed(files)}`
      : listed(files, MOST_NAMED);
    return html`<dt>${condition}</dt>
      <dd>${plural(length, 'biological replicate')} <small>${sources}</small></dd>`;
  });
  const isReady = settingsProblems(settings, design).length === 0;
  return html`<section class="card proposal" aria-label="Design">
    <h2>${proposal ? 'Is this your design?' : 'Your design'}</h2>
    ${proposal ? html`<p class="muted">${proposal.notes.join(' ')}</p>` : nothing}
    <div class="columns">
      <div>${picture(design)}</div>
      <dl class="definitions">${members}</dl>
    </div>
    ${messages('warning', findings.warnings)}
    <div class="actions">
      ${isReady ? button('Run analysis', () => goTo('results'), { kind: 'primary' }) : button('Choose the questions', () => goTo('parameters'), { kind: 'primary' })}
      ${button('Edit the design', () => goTo('design'))}
      <span class="muted"
        >${dataset.warnings.length > 0 ? `First read the ${dataset.warnings.length > 1 ? 'warnings' : 'warning'} below.` : design.conditions.length === 2 && isReady ? `It compares ${design.conditions[1]} with ${design.conditions[0]}.` : ''}</span
      >
    </div>
  </section>`;
}
